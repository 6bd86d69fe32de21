//! Evenly spaced values, which every data source ends in.

use crate::error::{Error, Result};
use crate::memory;

/// The most rows of a series that is made from a range and a step alone: 160 MB of values.
pub const MAX_ROWS: usize = 20_000_000;

/// The unknown value. Its sign bit is set, as in every NaN that rrdtool makes on x86-64.
pub const UNKNOWN: f64 = f64::from_bits(0xFFF8 << 48);

/// Processors and writers differ in the NaNs that they make. Ours sorts below every number.
#[inline]
pub fn canonical(value: f64) -> f64 {
    if value.is_nan() { UNKNOWN } else { value }
}

/// Row `i` describes the time from `start + i × step` to its stamp, one step later.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub start: i64,
    /// In seconds, at least 1.
    pub step: i64,
    pub values: Vec<f64>,
}

/// Where a series' rows lie in time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Extent {
    pub start: i64,
    pub end: i64,
    pub step: i64,
}

impl Extent {
    pub fn rows(self) -> u64 {
        (self.end.saturating_sub(self.start) / self.step).max(0) as u64
    }

    /// The time that both cover, in the longest step that divides both of theirs.
    pub fn overlap(self, other: Self) -> Self {
        let start = self.start.max(other.start);
        let end = self.end.min(other.end).max(start);
        Self { start, end, step: common_step([self.step, other.step]) }
    }
}

impl Series {
    pub const EMPTY: Self = Self { start: 0, step: 1, values: Vec::new() };

    /// A series of unknown values, refused if it would be too long.
    pub fn unknown(start: i64, end: i64, step: i64) -> Result<Self> {
        Ok(Self { start, step, values: memory::filled(row_count(start, end, step)?, UNKNOWN)? })
    }

    pub fn end(&self) -> i64 {
        self.start + self.values.len() as i64 * self.step
    }

    pub fn extent(&self) -> Extent {
        Extent { start: self.start, end: self.end(), step: self.step }
    }

    /// The time at which a row ends.
    pub fn stamp(&self, row: usize) -> i64 {
        self.start + (row as i64 + 1) * self.step
    }

    /// The value at an instant. One on a boundary belongs to the later row.
    pub fn at(&self, time: i64) -> f64 {
        let row = usize::try_from((time - self.start).div_euclid(self.step)).ok();
        row.and_then(|row| self.values.get(row)).copied().unwrap_or(UNKNOWN)
    }

    /// The values at several instants.
    pub fn sample(&self, times: &[i64]) -> Vec<f64> {
        times.iter().map(|&time| self.at(time)).collect()
    }
}

/// How many rows of `step` seconds lie between two times, if that is within [`MAX_ROWS`].
pub fn row_count(start: i64, end: i64, step: i64) -> Result<usize> {
    match usize::try_from((end.saturating_sub(start) / step).max(0)) {
        Ok(rows) if rows <= MAX_ROWS => Ok(rows),
        _ => Err(Error::limit("rows in a series", MAX_ROWS)),
    }
}

/// The nearest multiple of `step` at or before `time`.
pub fn align_down(time: i64, step: i64) -> i64 {
    time - time.rem_euclid(step)
}

/// The nearest multiple of `step` at or after `time`.
pub fn align_up(time: i64, step: i64) -> i64 {
    time + (-time).rem_euclid(step)
}

/// The longest step that divides all of `steps`; 0 if there are none.
pub fn common_step(steps: impl IntoIterator<Item = i64>) -> i64 {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    steps.into_iter().fold(0, gcd)
}
