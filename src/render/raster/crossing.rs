//! Where an edge meets the sample lines, of which each pixel row has fifteen.

use std::ops::Range;

use super::polygon::Edge;

/// Sample lines to a row.
pub const LINES: i32 = 15;

/// The sample lines on which an edge is alive.
pub fn lifetime(edge: &Edge) -> Range<i32> {
    let line = |y: i32| (LINES * y + 128) >> 8;
    line(edge.top)..line(edge.bottom)
}

/// An edge's x on one line, rounded to a unit, with the remainder that keeps stepping exact.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub x: i64,
    remainder: i64,
    step: i64,
    step_remainder: i64,
    divisor: i64,
}

impl Crossing {
    #[inline]
    pub fn new(edge: &Edge, line: i32) -> Self {
        if edge.is_vertical() {
            return Self {
                x: edge.upper.x.into(),
                remainder: 0,
                step: 0,
                step_remainder: 0,
                divisor: 1,
            };
        }
        // Lines lie at odd multiples of 256/30.
        let parts = 2 * i64::from(LINES);
        let divisor = parts * i64::from(edge.slope.y);
        let x = edge.scaled_x(256 * (2 * i64::from(line) + 1), parts) + divisor / 2;
        let step = 512 * i64::from(edge.slope.x);
        Self {
            x: x.div_euclid(divisor),
            remainder: x.rem_euclid(divisor),
            step: step.div_euclid(divisor),
            step_remainder: step.rem_euclid(divisor),
            divisor,
        }
    }

    /// Moves down one line.
    #[inline]
    pub fn advance(&mut self) {
        self.remainder += self.step_remainder;
        let carries = self.remainder >= self.divisor;
        self.remainder -= if carries { self.divisor } else { 0 };
        self.x += self.step + i64::from(carries);
    }
}
