//! Where an edge meets the sample lines, of which each pixel row has fifteen.

use std::ops::Range;

use super::polygon::Edge;
use crate::render::units::round;

/// Sample lines to a row.
pub const LINES: i32 = 15;

/// The sample lines on which an edge is alive.
pub fn lifetime(edge: &Edge) -> Range<i32> {
    let line = |y: i32| (LINES * y + 128) >> 8;
    line(edge.top)..line(edge.bottom)
}

/// Binary places after the unit.
const PLACES: u32 = 39;

/// An edge's x on one line, and what the next line adds to it.
///
/// Both are a hair too large, never too small, so that rounding down gives what exact fractions
/// would. The excess could first show on an edge over 2000 pixels tall.
#[derive(Clone, Copy)]
pub struct Crossing {
    position: i64,
    step: i64,
}

impl Crossing {
    #[inline]
    pub fn new(edge: &Edge, line: i32) -> Self {
        if edge.is_vertical() {
            return Self { position: i64::from(edge.upper.x) << PLACES, step: 0 };
        }
        // Lines lie at odd multiples of 256/30.
        let parts = 2 * i64::from(LINES);
        let divisor = parts * i64::from(edge.slope.y);
        let x = edge.scaled_x(256 * (2 * i64::from(line) + 1), parts) + divisor / 2;
        Self {
            position: quotient(x, divisor),
            step: quotient(512 * i64::from(edge.slope.x), divisor),
        }
    }

    /// To the nearest unit.
    #[inline]
    pub fn x(self) -> i64 {
        self.position >> PLACES
    }

    /// Moves down one line.
    #[inline]
    pub fn advance(&mut self) {
        self.position = self.position.wrapping_add(self.step);
    }
}

/// Holds the result within twice the width of the widest picture.
#[inline]
fn quotient(dividend: i64, divisor: i64) -> i64 {
    const LARGEST: i64 = (i64::MAX >> PLACES) - 1;
    let fraction = dividend.rem_euclid(divisor) as f64 / divisor as f64;
    let whole = dividend.div_euclid(divisor).clamp(-LARGEST, LARGEST);
    (whole << PLACES) + round(fraction * (1u64 << PLACES) as f64) + 1
}
