//! A shape as a list of edges, cut to the clip.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::memory;

use crate::render::units::{Bounds, Vector};

/// Edges in the outline of one shape. Only a line thousands of pixels wide comes near.
const MOST_EDGES: usize = 4_000_000;

/// Room for a line across a graph, since growing would leave its smaller copies about.
const USUAL_EDGES: usize = 8192;

/// The part from `top` to `bottom` of the line through `upper`. Cutting never moves the line.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub upper: Vector,
    /// Points downwards.
    pub slope: Vector,
    pub top: i32,
    pub bottom: i32,
    /// 1 if the outline runs down here, -1 if up.
    pub sign: i32,
}

impl Edge {
    pub fn is_vertical(&self) -> bool {
        self.slope.x == 0
    }

    /// Whether two edges that meet are sure to be the same line, with the same rounding.
    pub fn runs_along(&self, other: &Self) -> bool {
        (self.is_vertical() && other.is_vertical())
            || (self.upper, self.slope) == (other.upper, other.slope)
    }

    /// The line's x at `y / parts`, times `parts` and the slope's y.
    pub fn scaled_x(&self, y: i64, parts: i64) -> i64 {
        let below = y - parts * i64::from(self.upper.y);
        parts * i64::from(self.upper.x) * i64::from(self.slope.y) + below * i64::from(self.slope.x)
    }

    /// The same range on the vertical line at `x`.
    fn moved_to(self, x: i32) -> Self {
        Self { upper: Vector { x, ..self.upper }, slope: Vector { x: 0, ..self.slope }, ..self }
    }

    /// Where the edge is cut at the clip's side `x`. `inward` is the way along y to the inside.
    fn cut(&self, x: i32, inward: i32, clip: Bounds) -> i32 {
        let along = |distance: i32, rise: i32, run: i32| {
            (i64::from(distance) * i64::from(rise) / i64::from(run)) as i32
        };
        let down = along(x - self.upper.x, self.slope.y, self.slope.x);
        let reached = self.upper.x + along(down, self.slope.x, self.slope.y);
        let outside = if x == clip.left { reached < x } else { reached > x };
        (self.upper.y + down + if outside { inward } else { 0 }).clamp(self.top, self.bottom)
    }
}

/// Edges in the order of their making, which settles ties between them.
pub struct Polygon {
    pub edges: Vec<Edge>,
    pub clip: Bounds,
}

impl Polygon {
    pub fn new(clip: Bounds) -> Self {
        Self { edges: Vec::with_capacity(USUAL_EDGES), clip }
    }

    pub fn restart(&mut self, clip: Bounds) {
        self.edges.clear();
        self.clip = clip;
    }

    /// Adds the edges between `points`. A `sign` of -1 says that the outline runs against them.
    pub fn add_chain(&mut self, points: &[Vector], sign: i32) -> Result<()> {
        check_size(self.edges.len() + points.len())?;
        // Caps are added without a check, so the list grows before it is full.
        let wanted = points.len() + self.edges.len() / 4;
        if self.edges.spare_capacity_mut().len() < wanted {
            memory::reserve(&mut self.edges, wanted)?;
            // Scanning them takes about twice as much again.
            memory::expect(2 * self.edges.capacity() * size_of::<Edge>())?;
        }
        points.windows(2).for_each(|ends| self.add(ends[0], ends[1], sign));
        Ok(())
    }

    #[inline(always)]
    pub fn add(&mut self, from: Vector, to: Vector, sign: i32) {
        let (upper, lower, sign) = if from.y < to.y { (from, to, sign) } else { (to, from, -sign) };
        let (top, bottom) = (upper.y.max(self.clip.top), lower.y.min(self.clip.bottom));
        if top >= bottom {
            return;
        }
        let slope = lower - upper;
        if self.clip.left <= from.x.min(to.x) && from.x.max(to.x) <= self.clip.right {
            self.edges.push(Edge { upper, slope, top, bottom, sign });
        } else {
            self.add_protruding(upper, slope, [top, bottom], sign);
        }
    }

    /// Lays the parts of an edge that stick out of the clip onto its sides.
    #[cold]
    fn add_protruding(&mut self, upper: Vector, slope: Vector, [top, bottom]: [i32; 2], sign: i32) {
        let (edge, clip) = (Edge { upper, slope, top, bottom, sign }, self.clip);
        let (upper, lower) = (upper.x, upper.x + slope.x);
        if upper.max(lower) <= clip.left {
            return self.edges.push(edge.moved_to(clip.left));
        } else if upper.min(lower) >= clip.right {
            return self.edges.push(edge.moved_to(clip.right));
        }
        let side = |x: i32| x.clamp(clip.left, clip.right);
        let cut = |x: i32, inward, uncut| {
            if side(x) == x { uncut } else { edge.cut(side(x), inward, clip) }
        };
        let enters = cut(upper, 1, edge.top);
        let leaves = cut(lower, -1, edge.bottom).max(enters);
        let parts = [
            Edge { bottom: enters, ..edge.moved_to(side(upper)) },
            Edge { top: enters, bottom: leaves, ..edge },
            Edge { top: leaves, ..edge.moved_to(side(lower)) },
        ];
        self.edges.extend(parts.into_iter().filter(|part| part.top < part.bottom));
    }
}

pub fn check_size(edges: usize) -> Result<()> {
    if edges > MOST_EDGES {
        return Err(Error::limit("edges in the outline of a shape", MOST_EDGES));
    }
    Ok(())
}
