//! Shapes whose sides are all horizontal or vertical: a pixel's coverage is its exact area.
//!
//! A sweep from left to right keeps the horizontal sides that span the current x, sorted by y. Between
//! two places where a side starts or ends, the stretches with a non-zero winding number are rectangles.
//! Most cover whole pixels, or share none with another, and are painted at once; the areas of the rest
//! are added up first.

use super::canvas::Target;
use crate::render::units::{Bounds, PIXEL, Vector};

/// A horizontal side of a shape.
#[derive(Clone, Copy)]
struct Side {
    left: i32,
    right: i32,
    y: i32,
    sign: i32,
}

/// A shape as rectangles that do not overlap, in which those that share columns are neighbours.
#[derive(Default)]
pub struct Rectilinear {
    pub rectangles: Vec<Bounds>,
    sides: Vec<Side>,
    spanning: Vec<Side>,
    areas: Vec<u16>,
}

impl Rectilinear {
    /// Becomes the inside of a closed path.
    pub fn set_polygon(&mut self, path: &[Vector]) {
        self.sides.clear();
        self.sides.extend(path.windows(2).filter(|ends| ends[0].x != ends[1].x).map(|ends| {
            let (from, to) = (ends[0].x, ends[1].x);
            Side {
                left: from.min(to),
                right: from.max(to),
                y: ends[0].y,
                sign: (to - from).signum(),
            }
        }));
        self.sweep();
    }

    /// Recuts rectangles that may overlap.
    pub fn unite(&mut self) {
        self.sides.clear();
        for &Bounds { left, top, right, bottom } in self.rectangles.iter().filter(|r| !r.is_empty())
        {
            self.sides.extend([(top, 1), (bottom, -1)].map(|(y, sign)| Side {
                left,
                right,
                y,
                sign,
            }));
        }
        self.sweep();
    }

    /// Cuts the shape into vertical slabs wherever a side starts or ends.
    fn sweep(&mut self) {
        self.rectangles.clear();
        // The stable sort merges the two ordered runs of an area in linear time.
        self.sides.sort_by_key(|side| side.left);
        let mut waiting = self.sides.iter().peekable();
        let mut left = i32::MIN;
        loop {
            self.spanning.retain(|side| side.right > left);
            while let Some(&side) = waiting.next_if(|side| side.left == left) {
                let place = self.spanning.partition_point(|other| other.y <= side.y);
                self.spanning.insert(place, side);
            }
            let ends = self.spanning.iter().map(|side| side.right);
            let Some(right) = ends.chain(waiting.peek().map(|side| side.left)).min() else {
                return;
            };
            let (mut winding, mut top) = (0, 0);
            for side in &self.spanning {
                if winding == 0 {
                    top = side.y;
                }
                winding += side.sign;
                if winding == 0 && top < side.y {
                    self.rectangles.push(Bounds { left, top, right, bottom: side.y });
                }
            }
            left = right;
        }
    }

    pub fn clip(&mut self, clip: Bounds) {
        self.rectangles.retain_mut(|rectangle| {
            *rectangle = rectangle.intersection(clip);
            !rectangle.is_empty()
        });
    }

    pub fn bounds(&self) -> Option<Bounds> {
        bounds(&self.rectangles)
    }

    /// Paints a region that has been clipped.
    pub fn paint(&mut self, target: &mut impl Target) {
        let share_a_column = |a: &Bounds, b: &Bounds| {
            let (a, b) = (a.columns(), b.columns());
            a.start < b.end && b.start < a.end
        };
        for group in self.rectangles.chunk_by(share_a_column) {
            if group.len() == 1 || group.iter().all(|rectangle| rectangle.is_whole_pixels()) {
                group.iter().for_each(|&rectangle| paint_alone(rectangle, target));
            } else {
                paint_together(group, &mut self.areas, target);
            }
        }
    }
}

fn bounds(rectangles: &[Bounds]) -> Option<Bounds> {
    rectangles.iter().copied().reduce(Bounds::union)
}

/// Paints a rectangle that shares no pixel with another.
fn paint_alone(rectangle: Bounds, target: &mut impl Target) {
    if rectangle.is_whole_pixels() {
        return target.cover(rectangle.columns(), rectangle.rows(), u8::MAX);
    }
    bands(rectangle.top, rectangle.bottom, |top, bottom, height| {
        bands(rectangle.left, rectangle.right, |left, right, width| {
            target.cover(left..right, top..bottom, (width * height / PIXEL).min(255) as u8);
        });
    });
}

/// Splits a stretch into runs of pixels that it covers alike: from, to, and units of each.
#[inline]
fn bands(mut from: i32, to: i32, mut band: impl FnMut(usize, usize, i32)) {
    while from < to {
        let pixel = (from >> 8) as usize;
        let length = (PIXEL - (from & 255)).min(to - from);
        let count = if length == PIXEL { (to - from) >> 8 } else { 1 };
        band(pixel, pixel + count as usize, length);
        from += length * count;
    }
}

/// Adds up the areas first, as a pixel must be painted only once.
fn paint_together(group: &[Bounds], areas: &mut Vec<u16>, target: &mut impl Target) {
    let Some(whole) = bounds(group) else { return };
    let (columns, rows) = (whole.columns(), whole.rows());
    areas.clear();
    areas.resize(columns.len() * rows.len(), 0);
    for rectangle in group {
        for y in rectangle.rows() {
            let height = overlap(rectangle.top, rectangle.bottom, y);
            for x in rectangle.columns() {
                let area = &mut areas[(y - rows.start) * columns.len() + x - columns.start];
                let sum = i32::from(*area) + height * overlap(rectangle.left, rectangle.right, x);
                *area = sum.min(u16::MAX.into()) as u16;
            }
        }
    }
    for (y, areas) in rows.zip(areas.chunks_exact(columns.len())) {
        for (x, area) in columns.clone().zip(areas) {
            target.cover(x..x + 1, y..y + 1, (area >> 8) as u8);
        }
    }
}

/// The units of a stretch that lie within a pixel.
fn overlap(from: i32, to: i32, pixel: usize) -> i32 {
    let start = pixel as i32 * PIXEL;
    to.min(start + PIXEL) - from.max(start)
}
