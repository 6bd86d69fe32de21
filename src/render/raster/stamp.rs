//! Grid lines are thousands of dashes, but of a few kinds: each kind is measured only once.

use std::ops::Range;

use super::canvas::{Block, Target};
use crate::{
    render::units::Vector,
    scene::{Dash, Stroke},
};

/// Minor and major lines of two axes, with room to spare.
const KEPT: usize = 8;

/// The coverage of one upright segment.
pub struct Stamp {
    ends: [Vector; 2],
    width: f64,
    dash: Option<Dash>,
    blocks: Vec<Block>,
}

impl Stamp {
    pub fn new(stroke: &Stroke, ends: [Vector; 2], blocks: Vec<Block>) -> Self {
        Self { ends, width: stroke.width, dash: stroke.dash.clone(), blocks }
    }

    /// Whether the stroke is this one, moved by whole pixels.
    fn fits(&self, stroke: &Stroke, [start, end]: [Vector; 2]) -> bool {
        let shift = start - self.ends[0];
        shift == end - self.ends[1]
            && shift == shift.on_boundaries()
            && (self.width, &self.dash) == (stroke.width, &stroke.dash)
    }

    pub fn paint(&self, start: Vector, target: &mut impl Target) {
        let shift = start - self.ends[0];
        let moved = |pixels: &Range<usize>, units: i32| {
            let by = (units >> 8) as isize;
            pixels.start.wrapping_add_signed(by)..pixels.end.wrapping_add_signed(by)
        };
        for Block { columns, rows, coverage } in &self.blocks {
            target.cover(moved(columns, shift.x), moved(rows, shift.y), *coverage);
        }
    }
}

#[derive(Default)]
pub struct Stamps(Vec<Stamp>);

impl Stamps {
    pub fn find(&self, stroke: &Stroke, ends: [Vector; 2]) -> Option<&Stamp> {
        self.0.iter().find(|stamp| stamp.fits(stroke, ends))
    }

    pub fn keep(&mut self, stamp: Stamp) {
        self.0.truncate(KEPT - 1);
        self.0.insert(0, stamp);
    }
}
