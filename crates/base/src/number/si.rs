//! SI prefixes.

const PREFIXES: [&str; 17] =
    ["y", "z", "a", "f", "p", "n", "u", "m", " ", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const UNKNOWN_PREFIX: &str = "?";

/// The prefix of a power of 1000, from yocto to yotta; a space for none.
pub fn wide_prefix(exponent: i64) -> &'static str {
    match exponent {
        -8..=8 => PREFIXES[(exponent + 8) as usize],
        _ => UNKNOWN_PREFIX,
    }
}

/// A power of 1000 or 1024 that values are divided by.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Power {
    exponent: i64,
    pub factor: f64,
}

impl Power {
    /// The greatest power that does not exceed a value's size.
    pub fn of(value: f64, base: f64) -> Self {
        if value == 0.0 || value.is_nan() {
            return Self { exponent: 0, factor: 1.0 };
        }
        let exponent = (value.abs().ln() / base.ln()).floor();
        let factor = if value.is_finite() { base.powf(exponent) } else { 1.0 };
        Self { exponent: exponent as i64, factor }
    }

    /// rrdtool's prefixes for printed values end at atto and exa.
    pub fn prefix(self) -> &'static str {
        if (-6..=6).contains(&self.exponent) { wide_prefix(self.exponent) } else { UNKNOWN_PREFIX }
    }
}
