//! Exact geometry in units of 1/256 pixel.

use std::ops::{Add, Neg, Range, Sub};

use crate::scene::{Point, Rect};

/// Units to a pixel.
pub const PIXEL: i32 = 256;

/// How far a curve or a dash may be off, in pixels.
pub const TOLERANCE: f64 = 0.1;

/// How far from the origin a coordinate may lie, so that 64 bits hold every product.
/// Data reaches ten times the height of the tallest picture, which is well within it.
const FARTHEST: f64 = (1 << 27) as f64;

/// Adding this pushes the fraction out of the mantissa, and leaves the integer in its low bits.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// Rounds to the nearest integer, ties to even, for magnitudes below 2⁵¹.
///
/// `round_ties_even` would be a library call on baseline x86-64.
pub fn round(value: f64) -> i64 {
    ((value + ROUNDER).to_bits() as i64).wrapping_sub(ROUNDER.to_bits() as i64)
}

/// From pixels to units.
pub fn quantize(pixels: f64) -> i32 {
    round((pixels * f64::from(PIXEL)).clamp(-FARTHEST, FARTHEST)) as i32
}

/// The pixel boundary that a coordinate moves to when edges are not smoothed.
pub fn nearest_boundary(units: i32) -> i32 {
    (units + 127) >> 8
}

/// A point or a direction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Vector {
    pub x: i32,
    pub y: i32,
}

impl Vector {
    pub fn from_pixels(x: f64, y: f64) -> Self {
        Self { x: quantize(x), y: quantize(y) }
    }

    pub fn from_layout(point: Point, zoom: f64) -> Self {
        Self::from_pixels(point.x * zoom, point.y * zoom)
    }

    /// Positive if the turn to `other` is clockwise on the screen.
    pub fn cross(self, other: Self) -> i64 {
        i64::from(self.x) * i64::from(other.y) - i64::from(self.y) * i64::from(other.x)
    }

    fn dot(self, other: Self) -> i64 {
        i64::from(self.x) * i64::from(other.x) + i64::from(self.y) * i64::from(other.y)
    }

    /// True of exactly one of two opposite directions, which settles half turns.
    pub fn is_rightward(self) -> bool {
        (self.x, self.y) > (0, 0)
    }

    pub fn is_upright(self) -> bool {
        self.x == 0 || self.y == 0
    }

    /// The direction at length 1, and the length in pixels.
    pub fn normalize(self) -> ((f64, f64), f64) {
        let (x, y) = (f64::from(self.x), f64::from(self.y));
        let length = (x * x + y * y).sqrt();
        ((x / length, y / length), length / f64::from(PIXEL))
    }

    /// An upright direction at the given length.
    pub fn with_length(self, length: i32) -> Self {
        Self { x: self.x.signum() * length, y: self.y.signum() * length }
    }

    pub fn on_boundaries(self) -> Self {
        Self { x: nearest_boundary(self.x) * PIXEL, y: nearest_boundary(self.y) * PIXEL }
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Neg for Vector {
    type Output = Self;
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }
}

/// An upright rectangle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Bounds {
    /// From two opposite corners.
    pub fn between(a: Vector, b: Vector) -> Self {
        Self { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    pub fn of_picture(width: u32, height: u32) -> Self {
        Self::between(Vector::default(), Vector::from_pixels(width.into(), height.into()))
    }

    pub fn from_layout(Rect { x, y, width, height }: Rect, zoom: f64) -> Self {
        let corner = Vector::from_pixels(x * zoom, y * zoom);
        Self::between(corner, corner + Vector::from_pixels(width * zoom, height * zoom))
    }

    pub fn around(points: impl Iterator<Item = Vector>) -> Option<Self> {
        points.map(|point| Self::between(point, point)).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    pub fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn grown(self, by: i32) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - by, top: top - by, right: right + by, bottom: bottom + by }
    }

    /// Grown to whole pixels.
    pub fn rounded_out(self) -> Self {
        let (down, up) = (|v: i32| v & -PIXEL, |v: i32| (v + PIXEL - 1) & -PIXEL);
        let Self { left, top, right, bottom } = self;
        Self { left: down(left), top: down(top), right: up(right), bottom: up(bottom) }
    }

    pub fn is_whole_pixels(self) -> bool {
        (self.left | self.top | self.right | self.bottom) % PIXEL == 0
    }

    pub fn on_boundaries(self) -> Self {
        let moved = |v| nearest_boundary(v) * PIXEL;
        let Self { left, top, right, bottom } = self;
        Self { left: moved(left), top: moved(top), right: moved(right), bottom: moved(bottom) }
    }

    /// The pixel columns that a rectangle on the canvas touches.
    pub fn columns(self) -> Range<usize> {
        touched(self.left, self.right)
    }

    /// The pixel rows that a rectangle on the canvas touches.
    pub fn rows(self) -> Range<usize> {
        touched(self.top, self.bottom)
    }
}

fn touched(from: i32, to: i32) -> Range<usize> {
    (from >> 8) as usize..((to + PIXEL - 1) >> 8) as usize
}

/// Sets `path` to the `points`, without repeats and those at which it goes straight on.
pub fn trace<'a>(path: &mut Vec<Vector>, points: impl IntoIterator<Item = &'a Point>, zoom: f64) {
    path.clear();
    points.into_iter().for_each(|&point| extend_path(path, Vector::from_layout(point, zoom)));
}

fn extend_path(path: &mut Vec<Vector>, next: Vector) {
    match path.as_mut_slice() {
        [.., last] if *last == next => {}
        [.., before, last] if goes_straight_on(*last - *before, next - *last) => *last = next,
        _ => path.push(next),
    }
}

fn goes_straight_on(a: Vector, b: Vector) -> bool {
    a.cross(b) == 0 && a.dot(b) > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_round_to_even() {
        assert_eq!([-2.5, -1.5, -0.4, 0.5, 1.5, 2.6].map(round), [-2, -2, 0, 0, 2, 3]);
    }

    #[test]
    fn a_path_keeps_the_point_where_it_doubles_back() {
        let mut path = Vec::new();
        for x in [0, 0, 1, 2, 5, 3] {
            extend_path(&mut path, Vector { x, y: 0 });
        }
        assert_eq!(path.iter().map(|point| point.x).collect::<Vec<_>>(), [0, 5, 3]);
    }
}
