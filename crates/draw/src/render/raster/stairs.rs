//! rrdtool's plain line: one pixel wide, in steps through the middles of pixels.
//!
//! Its outline stays within the pixels that it passes through, and fills all but those where it
//! turns or ends. So it is painted without being scanned, many times faster and to the same bit.
//! So are its dashes, if they are of whole pixels.

use super::canvas::Target;
use crate::render::dash::Dasher;
use crate::render::units::{Bounds, PIXEL, Vector};

/// What the scanner finds in a pixel where a line or dash ends, where it turns, and where it has no length.
const CAP: u8 = 223;
const CORNER: u8 = 239;
const DOT: u8 = 192;

#[derive(Default)]
pub struct Stairs {
    /// Rectangles of whole pixels, and their coverage.
    pieces: Vec<(Bounds, u8)>,
    /// Where the last flight ended.
    right: Option<i32>,
    /// The points of the dash in hand.
    dash: Vec<Vector>,
}

impl Stairs {
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.right = None;
    }

    /// Adds a subpath, and tells whether it is a flight of stairs right of those before it.
    pub fn add(&mut self, path: &[Vector]) -> bool {
        self.admit(path) && {
            self.add_run(path);
            true
        }
    }

    /// The same, if each dash also starts and ends in the middle of a pixel.
    pub fn add_dashed(&mut self, path: &[Vector], dasher: &mut Dasher, zoom: f64) -> bool {
        if !self.admit(path) {
            return false;
        }
        let mut dash = std::mem::take(&mut self.dash);
        dash.clear();
        dasher.restart();
        for ends in path.windows(2) {
            let (way, mut from) = (ends[1] - ends[0], ends[0]);
            let mut remaining = way.normalize().1 * zoom.recip();
            while remaining > 0.0 {
                let Ok(is_on) = dasher.step(&mut remaining) else { return false };
                let pixels_left = remaining * zoom;
                let to = ends[1] - way.with_length(pixels_left as i32 * PIXEL);
                if f64::from(pixels_left as i32) != pixels_left || to == from {
                    return false;
                }
                if is_on {
                    dash.extend(dash.is_empty().then_some(from).into_iter().chain([to]));
                } else {
                    self.add_run(&dash);
                    dash.clear();
                }
                from = to;
            }
            dash.extend((dash.is_empty() && dasher.is_on()).then_some(ends[1]));
        }
        self.add_run(&dash);
        self.dash = dash;
        true
    }

    /// Whether a path has treads to the right and risers by turns, from a tread to a tread.
    fn admit(&mut self, path: &[Vector]) -> bool {
        let (treads @ [[first, _], ..], []) = path.as_chunks() else { return false };
        let is_tread = |&[start, end]: &[Vector; 2]| {
            start.y == end.y && start.x < end.x && is_central(start) && is_central(end)
        };
        let is_riser = |&[from, to]: &[Vector; 2]| from.x == to.x && from.y != to.y;
        let before = self.right.replace(path[path.len() - 1].x);
        before.is_none_or(|right| right < first.x)
            && treads.iter().all(is_tread)
            && path[1..].as_chunks().0.iter().all(is_riser)
    }

    /// A subpath or a dash, which turns at each inner point.
    fn add_run(&mut self, points: &[Vector]) {
        let [first, .., last] = *points else {
            return points.iter().for_each(|&dot| self.add_pixel(dot, DOT));
        };
        self.add_pixel(first, CAP);
        for ends in points.windows(2) {
            self.add_between(ends[0], ends[1]);
            self.add_pixel(ends[1], if ends[1] == last { CAP } else { CORNER });
        }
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
