//! Lines and areas that only ever go to the right, where the pixels need not be Cairo's.
//!
//! Such a shape meets each upright line in one stretch. So it is two lists of heights, a top and a bottom
//! for each quarter of a pixel, and a pixel's coverage is how much of its four stretches lies in its row.
//! That needs no edges and no sorting, and sixteen columns are measured at once.

use fearless_simd::{Level, dispatch, i32x16, prelude::*};

use super::blend::GROUP;
use super::canvas::Target;
use crate::render::units::{Bounds, PIXEL, Vector};

/// Upright lines to a pixel, and the units between them.
const SLICES: usize = 4;
const SLICE: i32 = PIXEL / SLICES as i32;
const GROUP_SLICES: usize = GROUP * SLICES;
/// A top and a bottom with nothing between them, to which a line's radius can be added.
const EMPTY: [i32; 2] = [1 << 29, -1 << 29];
/// A thicker line costs less as a polygon. In pixels.
pub const MOST_RADIUS: f64 = 8.0;

/// Room that is kept from one shape to the next.
#[derive(Default)]
pub struct Upright {
    /// The first slice, counted from the picture's left edge. It begins a pixel.
    first: i32,
    tops: Vec<i32>,
    bottoms: Vec<i32>,
    /// The same of a line's path, before it is widened.
    path: [Vec<i32>; 2],
}

/// The height of a sloping or level segment at an x.
fn height_at(from: Vector, to: Vector) -> impl Fn(i32) -> i32 {
    let slope = (f64::from(to.y) - f64::from(from.y)) / (f64::from(to.x) - f64::from(from.x));
    move |x| (f64::from(from.y) + slope * (f64::from(x) - f64::from(from.x))) as i32
}

impl Upright {
    /// Makes room for the slices between two xs that lie within the clip.
    fn start(&mut self, [left, right]: [i32; 2], clip: Bounds) {
        self.first = left.max(clip.left).div_euclid(PIXEL) * SLICES as i32;
        let count = (right.min(clip.right).div_euclid(SLICE) + 1 - self.first).max(0) as usize;
        for (heights, empty) in [&mut self.tops, &mut self.bottoms].into_iter().zip(EMPTY) {
            heights.clear();
            heights.resize(count.next_multiple_of(GROUP_SLICES), empty);
        }
    }

    /// Of a path that never goes left, with round joins and caps.
    pub fn line(&mut self, path: &[Vector], radius: f64, clip: Bounds, target: &mut impl Target) {
        let [first, .., last] = path else { return };
        let reach = ((radius * SLICES as f64).round() as i32).max(1);
        self.start([first.x - reach * SLICE, last.x + reach * SLICE], clip);
        // Each slice has what the path passes through around its middle, and so takes from as many on
        // either side.
        let (origin, count) = (self.first - reach, self.tops.len() as i32 + 2 * reach);
        let [lows, highs] = &mut self.path;
        for (heights, empty) in [&mut *lows, highs].into_iter().zip(EMPTY) {
            heights.clear();
            heights.resize(count as usize, empty);
        }
        let cell = |x: i32| (x - SLICE / 2).div_euclid(SLICE) - origin;
        for pair in path.windows(2) {
            let ([from, to], height) = ([pair[0], pair[1]], height_at(pair[0], pair[1]));
            let (begins, ends) = (cell(from.x), cell(to.x));
            let edge = |cell: i32| height((origin + cell) * SLICE + SLICE / 2);
            let mut entry = if begins < 0 && ends >= 0 { edge(0) } else { from.y };
            for cell in begins.max(0)..(ends + 1).min(count) {
                let (exit, at) = (if cell == ends { to.y } else { edge(cell + 1) }, cell as usize);
                (lows[at], highs[at]) =
                    (lows[at].min(entry.min(exit)), highs[at].max(entry.max(exit)));
                entry = exit;
            }
        }
        for offset in 0..2 * reach {
            let across = (f64::from(offset - reach) + 0.5) / f64::from(reach);
            let rise = (radius * (1.0 - across * across).sqrt() * f64::from(PIXEL)) as i32;
            let tops = self.tops.iter_mut().zip(&lows[offset as usize..]);
            let bottoms = self.bottoms.iter_mut().zip(&highs[offset as usize..]);
            dispatch!(Level::new(), _simd => {
                tops.for_each(|(top, low)| *top = (*top).min(low - rise));
                bottoms.for_each(|(bottom, high)| *bottom = (*bottom).max(high + rise));
            });
        }
        self.paint(clip, target);
    }

    /// Fills a closed path that goes to the right and then back. False if it is any other.
    pub fn area(&mut self, path: &[Vector], clip: Bounds, target: &mut impl Target) -> bool {
        let Some(turn) = (0..path.len()).max_by_key(|&place| path[place].x) else { return false };
        if !path[..=turn].is_sorted_by_key(|point| point.x)
            || !path[turn..].is_sorted_by_key(|point| -point.x)
        {
            return false;
        }
        self.start([path[0].x, path[turn].x], clip);
        // The first slice whose middle is not to the left of an x.
        let slice = |x: i32| {
            ((x + SLICE / 2 - 1).div_euclid(SLICE) - self.first).clamp(0, self.tops.len() as i32)
        };
        let slices = Vec::from_iter(path.iter().map(|point| slice(point.x)));
        for (pair, ends) in path.windows(2).zip(slices.windows(2)) {
            let height = height_at(pair[0], pair[1]);
            for slice in ends[0].min(ends[1])..ends[0].max(ends[1]) {
                let (y, at) = (height((self.first + slice) * SLICE + SLICE / 2), slice as usize);
                (self.tops[at], self.bottoms[at]) = (self.tops[at].min(y), self.bottoms[at].max(y));
            }
        }
        self.paint(clip, target);
        true
    }

    fn paint(&mut self, clip: Bounds, target: &mut impl Target) {
        let slices = |x: i32| {
            ((x + SLICE / 2).div_euclid(SLICE) - self.first).clamp(0, self.tops.len() as i32)
                as usize
        };
        let [left, right] = [clip.left, clip.right].map(slices);
        self.tops[..left].fill(EMPTY[0]);
        self.tops[right..].fill(EMPTY[0]);
        let groups = self
            .tops
            .as_chunks::<GROUP_SLICES>()
            .0
            .iter()
            .zip(self.bottoms.as_chunks::<GROUP_SLICES>().0);
        let lefts = (self.first as usize / SLICES..).step_by(GROUP);
        dispatch!(Level::new(), simd => {
            for (x, (tops, bottoms)) in lefts.zip(groups) {
                paint_group(simd, x, [tops, bottoms], clip, target);
            }
        });
    }
}

#[inline(always)]
fn paint_group<S: Simd>(
    simd: S,
    x: usize,
    [tops, bottoms]: [&[i32; GROUP_SLICES]; 2],
    clip: Bounds,
    target: &mut impl Target,
) {
    let [nothing, whole, most] =
        [i32x16::splat(simd, 0), i32x16::splat(simd, PIXEL), i32x16::splat(simd, 255)];
    let mut stretches = [[nothing; 2]; SLICES];
    // The highest and the lowest of the tops, and of the bottoms.
    let mut extremes = [[clip.bottom, clip.top]; 2];
    for (side, heights) in [tops, bottoms].into_iter().enumerate() {
        let mut slices = [[0; GROUP]; SLICES];
        for (place, height) in heights.iter().enumerate() {
            let height = (*height).max(clip.top).min(clip.bottom);
            slices[place % SLICES][place / SLICES] = height;
            extremes[side] = [extremes[side][0].min(height), extremes[side][1].max(height)];
        }
        for (stretch, heights) in stretches.iter_mut().zip(slices) {
            stretch[side] = i32x16::load_array(simd, heights);
        }
    }
    let [[mut row, lowest_top], [highest_bottom, lowest]] = extremes;
    let solid = (lowest_top + PIXEL - 1) / PIXEL..highest_bottom / PIXEL;
    row /= PIXEL;
    while row * PIXEL < lowest {
        let mut covered = nothing;
        for [top, bottom] in stretches {
            let [top, bottom] = [top - row * PIXEL, bottom - row * PIXEL];
            covered += (bottom.min(whole) - top.max(nothing)).max(nothing);
        }
        let end = if solid.contains(&row) { solid.end } else { row + 1 };
        target.shade(x, row as usize..end as usize, (covered >> SLICES.ilog2()).min(most));
        row = end;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::super::canvas::Block;
    use super::*;

    const SIZE: [usize; 2] = [70, 40];

    /// Some of it lies outside the picture.
    fn zigzag(rng: &mut TestRng) -> Vec<Vector> {
        let mut x = -5.0;
        let point = |_| {
            x += f64::from(rng.next_u32() % 80) / 10.0;
            Vector::from_pixels(x, f64::from(rng.next_u32() % 500) / 10.0 - 5.0)
        };
        (0..20).map(point).collect()
    }

    /// Holds each pixel to the share of 16 by 16 points in it that `contains` has.
    fn assert_covers(blocks: Vec<Block>, contains: impl Fn(f64, f64) -> bool) {
        let mut painted = vec![0.0; SIZE[0] * SIZE[1]];
        for Block { columns, rows, coverage } in blocks {
            assert!(columns.end <= SIZE[0] && rows.end <= SIZE[1]);
            rows.for_each(|y| {
                painted[y * SIZE[0]..][columns.clone()].fill(f64::from(coverage) / 255.0)
            });
        }
        let error = |(place, painted): (usize, f64)| {
            let at = |pixel: usize, step: usize| {
                (pixel as f64 + (step as f64 + 0.5) / 16.0) * f64::from(PIXEL)
            };
            let inside = (0..256)
                .filter(|it| contains(at(place % SIZE[0], it % 16), at(place / SIZE[0], it / 16)));
            (painted - inside.count() as f64 / 256.0).abs()
        };
        let errors = Vec::from_iter(painted.into_iter().enumerate().map(error));
        let (worst, mean) = (
            errors.iter().copied().fold(0.0, f64::max),
            errors.iter().sum::<f64>() / errors.len() as f64,
        );
        assert!(worst < 0.3 && mean < 0.02, "{worst} {mean}");
    }

    #[test]
    fn pixels_are_covered_as_the_geometry_says() {
        let (mut rng, clip) = (
            TestRng::deterministic_rng(RngAlgorithm::ChaCha),
            Bounds::of_picture(SIZE[0] as u32, SIZE[1] as u32),
        );
        for radius in [0.5, 0.75, 2.0] {
            let (path, mut blocks) = (zigzag(&mut rng), Vec::new());
            let segments =
                Vec::from_iter(path.windows(2).map(|it| {
                    [it[0].x, it[0].y, it[1].x - it[0].x, it[1].y - it[0].y].map(f64::from)
                }));
            Upright::default().line(&path, radius, clip, &mut blocks);
            assert_covers(blocks, |x, y| {
                segments.iter().any(|&[left, top, dx, dy]| {
                    let along =
                        (((x - left) * dx + (y - top) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                    (x - left - along * dx).hypot(y - top - along * dy) <= radius * f64::from(PIXEL)
                })
            });

            let (level, mut blocks) = (30 * PIXEL + 77, Vec::new());
            let feet = [path[19].x, path[0].x].map(|x| Vector { x, y: level });
            assert!(Upright::default().area(
                &[&path[..], &feet, &path[..1]].concat(),
                clip,
                &mut blocks
            ));
            assert_covers(blocks, |x, y| {
                let above =
                    segments.iter().find(|[left, _, dx, _]| (*left..left + dx).contains(&x));
                above.is_some_and(|[left, top, dx, dy]| {
                    (y > top + dy * (x - left) / dx) != (y > f64::from(level))
                })
            });
        }
    }
}
