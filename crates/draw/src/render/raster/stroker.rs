//! From a line that may slope to the polygon around it.
//!
//! Each segment is moved half the line's width to either side, which gives a right and a left *chain*
//! of points. At a vertex, the chain on the outside of the turn follows an arc of the pen, and the one
//! on the inside goes through the vertex itself. The outline runs up the right chain, round the end's
//! cap, back down the left and round the start's cap. It may overlap itself and have loops, which the
//! non-zero winding rule fills just once. Each dash is outlined like a subpath of its own.

use rrdgraph_base::error::Result;

use super::{
    pen::Pen,
    polygon::{self, Polygon},
};
use crate::render::{
    dash::Dasher,
    units::{TOLERANCE, Vector},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Cap {
    Butt,
    Round,
}

/// The way a segment runs.
#[derive(Clone, Copy)]
struct Heading {
    direction: Vector,
    /// From the middle of the line to its right-hand side.
    offset: Vector,
}

/// The two sides of a subpath or dash, each from its start to its end.
#[derive(Default)]
pub struct Chains {
    right: Vec<Vector>,
    left: Vec<Vector>,
}

pub struct Stroker<'a> {
    polygon: &'a mut Polygon,
    chains: &'a mut Chains,
    pen: Pen,
    cap: Cap,
    dashed: bool,
    /// A turn whose cosine is at least this gets no arc.
    bevels_from: Option<f64>,
    /// How the subpath or dash in hand starts and ends.
    ends: Option<[(Vector, Heading); 2]>,
}

/// A dot is drawn as a line of no length in this direction.
const DOT: Vector = Vector { x: 1, y: 0 };

impl<'a> Stroker<'a> {
    pub fn new(polygon: &'a mut Polygon, chains: &'a mut Chains, radius: f64, cap: Cap) -> Self {
        chains.right.clear();
        chains.left.clear();
        Self {
            polygon,
            chains,
            pen: Pen::new(radius),
            cap,
            dashed: false,
            bevels_from: None,
            ends: None,
        }
    }

    /// Leaves out each arc that would stray less than the tolerance from its chord.
    pub fn bevel_shallow_joins(&mut self) {
        let cosine_of_half = (1.0 - TOLERANCE / self.pen.radius()).max(0.0);
        self.bevels_from = Some(2.0 * cosine_of_half * cosine_of_half - 1.0);
    }

    /// Outlines a subpath without repeated points. A single point is a dot.
    pub fn solid(&mut self, path: &[Vector]) -> Result<()> {
        if let &[dot] = path {
            self.piece(dot, dot, self.heading(DOT))?;
        }
        for ends in path.windows(2) {
            self.piece(ends[0], ends[1], self.heading(ends[1] - ends[0]))?;
        }
        self.finish()
    }

    pub fn dashed(&mut self, path: &[Vector], dasher: &mut Dasher, zoom: f64) -> Result<()> {
        self.dashed = true;
        dasher.restart();
        if path.len() == 1 && dasher.is_on() {
            return self.solid(path);
        }
        for ends in path.windows(2) {
            self.dashed_segment(ends[0], ends[1], dasher, zoom)?;
        }
        self.finish()
    }

    fn dashed_segment(
        &mut self,
        start: Vector,
        end: Vector,
        dasher: &mut Dasher,
        zoom: f64,
    ) -> Result<()> {
        let heading = self.heading(end - start);
        let ((x, y), pixels) = heading.direction.normalize();
        let length = pixels * zoom.recip();
        let (mut from, mut remaining) = (start, length);
        while remaining > 0.0 {
            let on = dasher.step(&mut remaining)?;
            let done = length - remaining;
            let to = start + Vector::from_pixels(x * done * zoom, y * done * zoom);
            if on {
                self.piece(from, to, heading)?
            } else {
                self.finish()?
            }
            from = to;
        }
        if self.ends.is_none() && dasher.is_on() {
            self.piece(end, end, heading)?;
        }
        Ok(())
    }

    fn heading(&self, direction: Vector) -> Heading {
        Heading { direction, offset: self.pen.offset(direction) }
    }

    /// Starts a subpath or dash, or goes on with the one in hand.
    fn piece(&mut self, from: Vector, to: Vector, heading: Heading) -> Result<()> {
        let start = match self.ends {
            Some([start, (_, before)]) => {
                self.join(from, before, heading);
                start
            }
            None => (from, heading),
        };
        self.ends = Some([start, (to, heading)]);
        self.chains.right.extend([from + heading.offset, to + heading.offset]);
        self.chains.left.extend([from - heading.offset, to - heading.offset]);
        polygon::check_size(self.chains.right.len() + self.chains.left.len())
    }

    /// The outer chain follows the pen; the inner one makes a detour through the vertex.
    fn join(&mut self, vertex: Vector, before: Heading, after: Heading) {
        let (from, to) = (before.direction, after.direction);
        let clockwise = from.cross(to) > 0 || (from.cross(to) == 0 && from.is_rightward());
        let Chains { right, left } = self.chains;
        if clockwise { &mut *right } else { &mut *left }.push(vertex);
        if before.offset == after.offset
            || self.bevels_from.is_some_and(|least| cosine(from, to) >= least)
        {
            return;
        }
        if clockwise {
            left.extend(self.pen.clockwise(from, to).iter().map(|&corner| vertex + corner));
        } else {
            right.extend(
                self.pen.anticlockwise(from, to).iter().rev().map(|&corner| vertex + corner),
            );
        }
    }

    /// Hands over the subpath or dash in hand, in the order in which Cairo numbers its edges.
    fn finish(&mut self) -> Result<()> {
        let Some([(start, first), (end, last)]) = self.ends.take() else { return Ok(()) };
        self.polygon.add_chain(&self.chains.right, 1)?;
        self.add_cap(end, last.direction, last.offset);
        self.add_cap(start, -first.direction, -first.offset);
        self.polygon.add_chain(&self.chains.left, -1)?;
        self.chains.right.clear();
        self.chains.left.clear();
        Ok(())
    }

    /// Goes from the right-hand side round the `tip` to the left-hand side.
    fn add_cap(&mut self, tip: Vector, outward: Vector, offset: Vector) {
        let corners = match self.cap {
            Cap::Butt => &[],
            // Cairo caps dashes with other corners than solid lines.
            Cap::Round if self.dashed => self.pen.clockwise(outward, -outward),
            Cap::Round => self.pen.cap(outward),
        };
        let mut from = tip + offset;
        for &corner in corners.iter().rev().chain([&-offset]) {
            self.polygon.add(from, tip + corner, 1);
            from = tip + corner;
        }
    }
}

fn cosine(a: Vector, b: Vector) -> f64 {
    let [(a, _), (b, _)] = [a, b].map(Vector::normalize);
    a.0 * b.0 + a.1 * b.1
}
