//! rrdtool's plain line: one pixel wide, in steps through the middles of pixels.
//!
//! Its outline stays within the pixels that it passes through, and fills all but those where it
//! turns or ends. So it is painted without being scanned, many times faster and to the same bit.

use super::canvas::Target;
use crate::render::units::{Bounds, PIXEL, Vector};

/// What the scanner finds in a pixel where the line ends, and in one where it turns.
const CAP: u8 = 223;
const CORNER: u8 = 239;

#[derive(Default)]
pub struct Stairs {
    /// Rectangles of whole pixels, and their coverage.
    pieces: Vec<(Bounds, u8)>,
}

impl Stairs {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    /// Adds a subpath, and tells whether it is a flight of stairs right of those before it.
    pub fn add(&mut self, path: &[Vector]) -> bool {
        let (treads, []) = path.as_chunks() else { return false };
        let mut before: Option<Vector> = None;
        for &[start, end] in treads {
            let follows = match before {
                Some(before) => before.x == start.x && before.y != start.y,
                None => self.pieces.last().is_none_or(|(last, _)| last.right < start.x),
            };
            let is_tread = start.y == end.y && start.x < end.x;
            if !(follows && is_tread && is_central(start) && is_central(end)) {
                return false;
            }
            match before {
                Some(before) => self.add_riser(before, start),
                None => self.add_pixel(start, CAP),
            }
            self.add_between(start, end);
            before = Some(end);
        }
        before.inspect(|&end| self.add_pixel(end, CAP)).is_some()
    }

    fn add_riser(&mut self, from: Vector, to: Vector) {
        self.add_pixel(from, CORNER);
        self.add_between(from, to);
        self.add_pixel(to, CORNER);
    }

    fn add_pixel(&mut self, middle: Vector, coverage: u8) {
        self.pieces.push((Bounds::between(middle, middle).rounded_out(), coverage));
    }

    fn add_between(&mut self, from: Vector, to: Vector) {
        let step = (to - from).with_length(PIXEL);
        if from + step != to {
            self.pieces.push((Bounds::between(from + step, to - step).rounded_out(), u8::MAX));
        }
    }

    /// The clip must be of whole pixels.
    pub fn paint(&self, clip: Bounds, target: &mut impl Target) {
        for &(piece, coverage) in &self.pieces {
            let shown = piece.intersection(clip);
            if !shown.is_empty() {
                target.cover(shown.columns(), shown.rows(), coverage);
            }
        }
    }
}

fn is_central(Vector { x, y }: Vector) -> bool {
    [x, y].map(|units| units.rem_euclid(PIXEL)) == [PIXEL / 2; 2]
}
