//! From values to heights in the picture.

use super::{Frame, Transform};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn largest(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Takes in 0 at the lower end and at the upper one, as asked.
    pub fn with_zero(self, [below, above]: [bool; 2]) -> Self {
        Self {
            low: if below { self.low.min(0.0) } else { self.low },
            high: if above { self.high.max(0.0) } else { self.high },
        }
    }

    pub fn padded(self, below: f64, above: f64) -> Self {
        Self { low: self.low - below, high: self.high + above }
    }

    pub fn to_multiples(self, step: f64) -> Self {
        Self { low: step * (self.low / step).floor(), high: step * (self.high / step).ceil() }
    }

    /// This range, or `other` if arithmetic at the ends of the doubles has spoilt it.
    pub fn or(self, other: Self) -> Self {
        let sound = self.low.is_finite() && self.high.is_finite() && self.low < self.high;
        if sound { self } else { other }
    }
}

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

    /// Replaces each value by its y.
    pub fn to_heights(self, values: &mut [f64]) {
        if self.transform == Transform::Linear {
            // Spelt out, so that the compiler can work on several values at once.
            values.iter_mut().for_each(|v| *v = self.bottom - self.slope * (*v - self.origin));
        } else {
            values.iter_mut().for_each(|value| *value = self.y(*value));
        }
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
