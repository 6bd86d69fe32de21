//! What the rows of a stretch of time come to.

use super::timeline::Timeline;
use crate::error::Result;
use crate::memory;
use crate::series::UNKNOWN;

/// Independent sums, which the processor adds side by side.
const LANES: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bin {
    /// The milliseconds that are known, and those of them whose rows also lie in other bins.
    pub known: i64,
    pub shared: i64,
    /// How many rows are known, each by its share.
    rows: f64,
    sum: f64,
    /// Of value × milliseconds.
    integral: f64,
    /// Of the rows themselves, and of what lies within them.
    own: [f64; 2],
    extremes: [f64; 2],
    last: f64,
}

impl Bin {
    const NO_EXTREMES: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];
    const EMPTY: Self = Self {
        known: 0,
        shared: 0,
        rows: 0.0,
        sum: 0.0,
        integral: 0.0,
        own: Self::NO_EXTREMES,
        extremes: Self::NO_EXTREMES,
        last: UNKNOWN,
    };

    pub fn is_empty(&self) -> bool {
        self.rows == 0.0
    }

    fn known_or(&self, value: f64) -> f64 {
        if self.is_empty() || value.is_nan() { UNKNOWN } else { value }
    }

    /// Over time, or of the rows if they take none.
    pub fn mean(&self) -> f64 {
        if self.known == 0 || self.own[0] == self.own[1] {
            self.mean_row()
        } else {
            self.known_or(self.integral / self.known as f64)
        }
    }

    /// Of the rows, however long each is.
    pub fn mean_row(&self) -> f64 {
        self.known_or(if self.own[0] == self.own[1] { self.own[0] } else { self.sum / self.rows })
    }

    pub fn sum(&self) -> f64 {
        self.known_or(self.sum)
    }

    /// Of value × seconds.
    pub fn total(&self) -> f64 {
        self.known_or(self.integral / super::SECOND as f64)
    }

    pub fn low(&self) -> f64 {
        self.known_or(self.own[0].min(self.extremes[0]))
    }

    pub fn high(&self) -> f64 {
        self.known_or(self.own[1].max(self.extremes[1]))
    }

    pub fn last(&self) -> f64 {
        self.last
    }

    pub(super) fn widen(&mut self, outer: &Self) {
        self.extremes = [self.extremes[0].min(outer.own[0]), self.extremes[1].max(outer.own[1])];
    }

    /// `overlap` of a row's `length` lies in this bin.
    fn add(&mut self, value: f64, overlap: i64, length: i64) {
        let share = if overlap == length { 1.0 } else { overlap as f64 / length as f64 };
        self.known += overlap;
        self.shared += if overlap == length { 0 } else { overlap };
        self.rows += share;
        self.sum += value * share;
        self.integral += if overlap == 0 { 0.0 } else { value * overlap as f64 };
        (self.own, self.last) = ([self.own[0].min(value), self.own[1].max(value)], value);
    }

    /// Whole rows of one length.
    fn add_even(&mut self, values: &[f64], length: i64) {
        let (mut counts, mut sums, mut lows, mut highs) =
            ([0.0; LANES], [0.0; LANES], [self.own[0]; LANES], [self.own[1]; LANES]);
        let (blocks, rest) = values.as_chunks::<LANES>();
        let padded = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(UNKNOWN));
        for block in blocks.iter().chain([&padded]) {
            for (lane, &value) in block.iter().enumerate() {
                counts[lane] += if value.is_nan() { 0.0 } else { 1.0 };
                sums[lane] += if value.is_nan() { 0.0 } else { value };
                lows[lane] = if value < lows[lane] { value } else { lows[lane] };
                highs[lane] = if value > highs[lane] { value } else { highs[lane] };
            }
        }
        let [count, sum]: [f64; 2] = [counts, sums].map(|lanes| lanes.iter().sum());
        self.known += count as i64 * length;
        self.rows += count;
        self.sum += sum;
        self.integral += if length == 0 { 0.0 } else { sum * length as f64 };
        self.own = [
            lows.into_iter().fold(f64::INFINITY, f64::min),
            highs.into_iter().fold(f64::NEG_INFINITY, f64::max),
        ];
        self.last = values.iter().copied().rfind(|value| !value.is_nan()).unwrap_or(self.last);
    }

    /// Whole rows, from each of `edges` to the next.
    fn add_uneven(&mut self, values: &[f64], edges: &[i64]) {
        self.add_even(values, 0);
        let rows = values.iter().zip(edges.windows(2)).filter(|(value, _)| !value.is_nan());
        (self.known, self.integral) =
            rows.fold((self.known, self.integral), |(known, integral), (value, pair)| {
                (known + (pair[1] - pair[0]), integral + value * (pair[1] - pair[0]) as f64)
            });
    }
}

pub(super) fn gather(timeline: &Timeline, values: &[f64], bounds: &[i64]) -> Result<Vec<Bin>> {
    let mut bins = memory::filled(bounds.len().saturating_sub(1), Bin::EMPTY)?;
    let [start, .., end] = *bounds else { return Ok(bins) };
    let (rows, mut place) = (timeline.rows_in(&(start..end)), 0);
    let mut row = rows.start;
    while row < rows.end {
        let interval = timeline.interval(row);
        while bounds[place + 1] <= interval.start {
            place += 1;
        }
        let (whole, lengths) = timeline.stretch(row, bounds[place + 1]);
        if whole.len() > 1 && interval.start >= start {
            row = whole.end;
            match lengths {
                Ok(length) => bins[place].add_even(&values[whole], length),
                Err(edges) => bins[place].add_uneven(&values[whole], edges),
            }
            continue;
        }
        let (value, length) = (values[row], interval.end - interval.start);
        for (bin, pair) in bins[place..].iter_mut().zip(bounds[place..].windows(2)) {
            let overlap = pair[1].min(interval.end) - pair[0].max(interval.start);
            if !value.is_nan() && (overlap > 0 || length == 0) {
                bin.add(value, overlap, length);
            }
            if pair[1] >= interval.end {
                break;
            }
        }
        row += 1;
    }
    Ok(bins)
}
