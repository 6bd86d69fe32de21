//! Where an edge meets the sample lines, of which each pixel row has fifteen.

use std::ops::Range;

use super::polygon::Edge;
use crate::render::units::round;

/// Sample lines to a row.
pub const LINES: i32 = 15;

pub fn lines_of(row: i32) -> Range<i32> {
    row * LINES..(row + 1) * LINES
}

/// The sample lines on which an edge is active.
pub fn active_lines(edge: &Edge) -> Range<i32> {
    let line = |y: i32| (LINES * y + 128) >> 8;
    line(edge.top)..line(edge.bottom)
}

/// An edge as the sample lines see it.
#[derive(Clone, Copy, Default)]
pub struct SampledEdge {
    /// The x on the first line. It is a hair too large, so that it rounds as exact fractions would.
    pub start: f64,
    /// What each further line adds.
    pub step: f64,
    pub first: i32,
    /// The first line on which the edge is no longer active.
    pub end: i32,
    pub sign: i32,
    /// The edge's number in its polygon.
    pub edge: u32,
}

impl SampledEdge {
    #[inline]
    pub fn new(edge: &Edge, number: usize, lines: Range<i32>) -> Self {
        // Lines lie at odd multiples of 256/30.
        let parts = 2 * i64::from(LINES);
        let unit = ((parts * i64::from(edge.slope.y)) as f64).recip();
        let x = edge.scaled_x(256 * (2 * i64::from(lines.start) + 1), parts);
        Self {
            start: (x as f64 + 0.5) * unit,
            step: 512.0 * f64::from(edge.slope.x) * unit,
            first: lines.start,
            end: lines.end,
            sign: edge.sign,
            edge: number as u32,
        }
    }

    /// The x on a line, to the nearest unit.
    #[inline]
    pub fn on(&self, line: i32) -> i32 {
        round(self.start + f64::from(line - self.first) * self.step) as i32
    }

    pub fn is_active_on(&self, line: i32) -> bool {
        (self.first..self.end).contains(&line)
    }
}

/// An edge that is active on all the lines of a row. They sort from left to right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passage {
    /// The x on the row's first line, and on that of the next row.
    pub top: i32,
    pub bottom: i32,
    /// In the edge table.
    pub place: u32,
}

impl Passage {
    #[inline]
    pub fn new(edge: &SampledEdge, place: u32, row: i32) -> Self {
        let lines = lines_of(row);
        Self { top: edge.on(lines.start), bottom: edge.on(lines.end), place }
    }
}
