//! Where the plot area lies, and how large a picture may be.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::Span;

/// The longest side of a picture before zooming, in any format.
pub const MAX_SIDE: i64 = 1_000_000;
/// The most lines that a grid may have.
pub const MAX_LINES: usize = 100_000;

/// The plot area within the picture.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Frame {
    pub left: i64,
    pub top: i64,
    pub width: i64,
    pub height: i64,
    pub picture_width: i64,
    pub picture_height: i64,
}

impl Frame {
    /// A picture that is the plot area alone.
    pub(super) fn bare(width: i64, height: i64) -> Self {
        Self { width, height, picture_width: width, picture_height: height, left: 0, top: 0 }
    }

    pub fn right(&self) -> i64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.top + self.height
    }

    /// Where an instant lies across the plot area, cut to whole units.
    pub fn x(&self, span: Span, time: i64) -> i64 {
        self.exact_x(span, time) as i64
    }

    pub(super) fn exact_x(&self, span: Span, time: i64) -> f64 {
        if span.start == span.end {
            return self.left as f64;
        }
        let per_second = self.width as f64 / (span.end - span.start) as f64;
        self.left as f64 + per_second * (time - span.start) as f64
    }
}

pub fn check_side(length: i64) -> Result<()> {
    if length > MAX_SIDE { Err(Error::limit("pixels on a side", MAX_SIDE)) } else { Ok(()) }
}
