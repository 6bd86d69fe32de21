//! From values to heights in the picture.

use super::range::Range;
use super::{Frame, Transform};

#[derive(Debug, Clone, Copy)]
pub struct Scale {
    pub range: Range,
    pub top: f64,
    pub bottom: f64,
    transform: Transform,
    origin: f64,
    slope: f64,
}

impl Transform {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.log10(),
            Self::SignedLogarithmic => (1.0 + value.abs()).log10().copysign(value),
            Self::Square => value * value.abs(),
            Self::SquareRoot => value.abs().sqrt().copysign(value),
        }
    }
}

impl Scale {
    pub fn new(transform: Transform, range: Range, frame: &Frame) -> Self {
        let origin = transform.apply(range.low);
        let slope = frame.height as f64 / (transform.apply(range.high) - origin);
        let (top, bottom) = (frame.top as f64, frame.bottom() as f64);
        Self { range, top, bottom, transform, origin, slope }
    }

    pub fn y(&self, value: f64) -> f64 {
        if self.transform == Transform::Logarithmic && value < self.range.low {
            return self.bottom;
        }
        self.bottom - self.slope * (self.transform.apply(value) - self.origin)
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    /// The row of pixels that a line for this value would lie on.
    pub fn row(&self, value: f64) -> f64 {
        (self.y(value) + 0.5).floor()
    }

    pub fn holds(&self, y: f64) -> bool {
        (self.top..=self.bottom).contains(&y)
    }
}
