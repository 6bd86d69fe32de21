//! The regular polygon that stands in for a round pen, and the arcs taken from it.
//!
//! It has just enough corners to stay within the tolerance of a circle. Its sides are sorted by
//! direction, so the arc for a turn is found by two binary searches: it is made of the sides whose
//! directions lie between those of the two segments. Whether a side that is parallel to a segment
//! counts, and whether the outermost corners do, differs between the two senses only to match Cairo.

use std::f64::consts::TAU;

use crate::render::units::{TOLERANCE, Vector, quantize};

/// In pixels. From any point of a line, such a pen covers the largest picture.
const LARGEST_RADIUS: f64 = 500_000.0;

pub struct Pen {
    /// In pixels.
    radius: f64,
    /// Clockwise, and twice round so that any arc is one slice.
    corners: Vec<Vector>,
    /// The direction from each corner to the next, sorted by [`precedes`].
    sides: Vec<Vector>,
    /// [`Self::rank`] for the four [`UPRIGHT`] directions, which are all that stairs have.
    upright_ranks: [[usize; 2]; 4],
}

const UPRIGHT: [(i32, i32); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];

impl Pen {
    pub fn new(radius: f64) -> Self {
        let radius = radius.min(LARGEST_RADIUS);
        let count = corner_count(radius);
        let corner = |index: usize| {
            let angle = TAU * index as f64 / count as f64;
            Vector::from_pixels(radius * angle.cos(), radius * angle.sin())
        };
        let mut corners: Vec<Vector> = (0..count).map(corner).collect();
        let side = |corners: &[Vector], index: usize| corners[(index + 1) % count] - corners[index];
        let first = (0..count)
            .reduce(|a, b| if precedes(side(&corners, b), side(&corners, a)) { b } else { a });
        corners.rotate_left(first.unwrap_or(0));
        let sides = (0..count).map(|index| side(&corners, index)).collect();
        let mut pen =
            Self { radius, corners: corners.repeat(2), sides, upright_ranks: [[0; 2]; 4] };
        pen.upright_ranks =
            UPRIGHT.map(|(x, y)| [false, true].map(|equal| pen.search(Vector { x, y }, equal)));
        pen
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// From the middle of a line to its right-hand side.
    pub fn offset(&self, direction: Vector) -> Vector {
        if direction.is_upright() {
            return Vector { x: -direction.y, y: direction.x }.with_length(quantize(self.radius));
        }
        let ((x, y), _) = direction.normalize();
        Vector::from_pixels(-y * self.radius, x * self.radius)
    }

    /// The corners inside a clockwise turn of at most half a circle.
    pub fn clockwise(&self, from: Vector, to: Vector) -> &[Vector] {
        match self.ends_of_sides(self.rank(from, false), self.rank(to, true)) {
            [_, inner @ .., _] => inner,
            _ => &[],
        }
    }

    /// The corners of an anticlockwise turn, last first. Cairo takes one more at either end here.
    pub fn anticlockwise(&self, from: Vector, to: Vector) -> &[Vector] {
        self.ends_of_sides(self.rank(-to, to.is_rightward()), self.rank(-from, from.is_rightward()))
    }

    /// The corners, last first, round the end of a solid line that points in `direction`.
    pub fn cap(&self, direction: Vector) -> &[Vector] {
        // Cairo finds no corner when the line runs along a side of the smallest pen.
        let along_a_side = self.sides.len() == 4 && direction.x == direction.y.abs();
        if along_a_side { &[] } else { self.anticlockwise(direction, -direction) }
    }

    /// How many sides come before `direction`, with or without one that equals it.
    fn rank(&self, direction: Vector, with_equal: bool) -> usize {
        match UPRIGHT.iter().position(|&way| way == (direction.x.signum(), direction.y.signum())) {
            Some(way) => self.upright_ranks[way][usize::from(with_equal)],
            None => self.search(direction, with_equal),
        }
    }

    fn search(&self, direction: Vector, with_equal: bool) -> usize {
        if with_equal {
            self.sides.partition_point(|&side| !precedes(direction, side))
        } else {
            self.sides.partition_point(|&side| precedes(side, direction))
        }
    }

    fn ends_of_sides(&self, first: usize, end: usize) -> &[Vector] {
        let end = if end < first { end + self.sides.len() } else { end };
        if end == first || end == first + self.sides.len() {
            &[]
        } else {
            &self.corners[first..=end]
        }
    }
}

fn corner_count(radius: f64) -> usize {
    if radius <= TOLERANCE {
        return 4;
    }
    ((TAU / (1.0 - TOLERANCE / radius).acos()).ceil() as usize).next_multiple_of(2).max(4)
}

/// Orders directions clockwise, starting just after straight up.
fn precedes(a: Vector, b: Vector) -> bool {
    if a.is_rightward() == b.is_rightward() { a.cross(b) > 0 } else { a.is_rightward() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wider_pens_have_more_corners() {
        let widths = [0.2, 1.0, 1.5, 2.0, 3.0];
        assert_eq!(widths.map(|width| corner_count(width / 2.0)), [4, 10, 14, 14, 18]);
    }
}
