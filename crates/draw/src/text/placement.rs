//! From a block's own coordinates to the picture's.
//!
//! The order of the arithmetic is rrdtool's, because it decides on which side of a tie a glyph falls.

use std::sync::Arc;

use super::size::units;
use crate::font::{GlyphRun, Placed, Strike};
use crate::scene::{Path, Point, point};

pub struct Placement {
    anchor: Point,
    corner: Point,
    degrees: f64,
    cos: f64,
    sin: f64,
    zoom: f64,
}

impl Placement {
    pub fn new(anchor: Point, corner: Point, degrees: f64, zoom: f64) -> Self {
        let (sin, cos) = (-degrees * std::f64::consts::PI / 180.0).sin_cos();
        let mut placement = Self { anchor, corner, degrees, cos, sin, zoom };
        let [x, y] = to_256ths(placement.to_device(corner.x, corner.y));
        placement.corner = placement.to_block(x, y);
        placement
    }

    /// A distance, in device pixels.
    fn turn(&self, a: f64, b: f64) -> (f64, f64) {
        let Self { cos, sin, zoom, .. } = *self;
        (cos * zoom * a + -sin * zoom * b, sin * zoom * a + cos * zoom * b)
    }

    fn to_device(&self, a: f64, b: f64) -> (f64, f64) {
        let (x, y) = self.turn(a, b);
        (x + self.anchor.x * self.zoom, y + self.anchor.y * self.zoom)
    }

    fn to_block(&self, a: f64, b: f64) -> Point {
        let Self { anchor: Point { x, y }, cos, sin, zoom, .. } = *self;
        let shrink = 1.0 / zoom;
        point(
            shrink * cos * a + shrink * sin * b + (-x * cos - y * sin),
            shrink * -sin * a + shrink * cos * b + (x * sin - y * cos),
        )
    }

    /// In device pixels, the point `(x, y)` layout units away from `start`.
    fn locate(&self, start: (i64, i64), (x, y): (f64, f64)) -> (f64, f64) {
        self.to_device(self.corner.x + units(start.0) + x, self.corner.y + units(start.1) + y)
    }

    pub fn run(
        &self,
        strike: &Arc<Strike>,
        text: &Arc<str>,
        start: (i64, i64),
        glyphs: impl Iterator<Item = Placed>,
    ) -> GlyphRun {
        let placed =
            glyphs.map(|glyph| Placed { origin: self.locate(start, glyph.origin), ..glyph });
        GlyphRun::new(strike.clone(), self.degrees, text.clone(), placed.collect())
    }

    /// rrdtool rounds one corner and the two sides, not each corner.
    pub fn rectangle(&self, start: (i64, i64), [left, top, right, bottom]: [f64; 4]) -> [Point; 4] {
        let [x, y] = to_256ths(self.locate(start, (left, top)));
        let across = to_256ths(self.turn(right - left, 0.0));
        let down = to_256ths(self.turn(0.0, bottom - top));
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(a, b)| {
            let [dx, dy] = [0, 1].map(|axis| a * across[axis] + b * down[axis]);
            point((x + dx) / self.zoom, (y + dy) / self.zoom)
        })
    }

    pub fn frame(&self, corners: [Point; 4]) -> Path {
        if self.degrees % 90.0 == 0.0 {
            return Path::Frame(corners);
        }
        Path::Round(vec![corners.into_iter().chain([corners[0]]).collect()])
    }
}

fn to_256ths((x, y): (f64, f64)) -> [f64; 2] {
    [x, y].map(|pixels| (pixels * 256.0).round_ties_even() / 256.0)
}
