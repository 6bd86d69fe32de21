//! Series as they are: values that each have a time, or a stretch of time, of their own.
//!
//! A [`Track`] is a table's column, or the finest rows of several archives end to end. Its
//! [`Timeline`] says what time each value stands for, in milliseconds. Whatever is wanted of it is
//! [gathered](Track::gather) into [`Bin`]s, so its cost follows its values and never the seconds in a range.

mod bin;
mod gaps;
mod profile;
mod stamps;
#[cfg(test)]
mod tests;
mod timeline;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub use bin::Bin;
pub use profile::Profile;
pub use stamps::{Order, Stamps};
pub use timeline::{Basis, Side, Timeline};

use crate::error::{Error, Result, bail};
use crate::memory;
use crate::series::{Series, UNKNOWN, canonical};

/// In the milliseconds that a track's times are counted in.
pub const SECOND: i64 = 1000;

/// What a series measures, which decides what it is over a longer time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Such as a temperature. Over a period it is the mean over time.
    Level,
    /// Such as watts. Over a period it is the mean, and its total is value × seconds.
    Rate,
    /// Such as a day's rain. Over a period it is the sum.
    Amount,
    /// That of a meter. Over a period it is the increase, over resets too.
    Reading,
}

/// Cloning one is cheap.
#[derive(Clone)]
pub struct Track {
    pub timeline: Timeline,
    /// One for each row of the timeline. NaN is unknown.
    pub values: Arc<Vec<f64>>,
    /// Where rows are means, the least and the greatest value within each.
    pub extremes: Option<Arc<[Vec<f64>; 2]>>,
    /// Up to this time there are only means of the source's own rows.
    pub coarse_until: i64,
    /// Up to this time their extremes are lost too.
    pub blurred_until: i64,
}

impl Kind {
    pub const NAMES: [(&str, Self); 4] = [
        ("level", Self::Level),
        ("rate", Self::Rate),
        ("amount", Self::Amount),
        ("reading", Self::Reading),
    ];
}

impl Track {
    pub fn new(timeline: Timeline, values: Vec<f64>) -> Self {
        debug_assert_eq!(timeline.len(), values.len());
        Self {
            timeline,
            values: Arc::new(values),
            extremes: None,
            coarse_until: i64::MIN,
            blurred_until: i64::MIN,
        }
    }

    /// Of points in any order, each of which holds for the interval that ends at its time.
    pub fn of_points(mut stamps: Stamps, values: Vec<f64>, longest: Option<i64>) -> Result<Self> {
        if stamps.len() != values.len() {
            bail!(Input: "there are {} values for {} times", values.len(), stamps.len());
        }
        let values = match stamps.sort()? {
            Some(order) => order.apply(&values)?,
            None => values,
        };
        Ok(Self::new(Timeline::spaced(stamps, Side::End, Basis::Told, longest), values))
    }

    pub fn of_rows(series: Series) -> Result<Self> {
        Ok(Self::new(Timeline::of_rows(&[series.extent()])?, series.values))
    }

    /// The same times with other values. `change` is given each row's value and milliseconds.
    pub fn map(&self, change: impl Fn(f64, i64) -> f64) -> Result<Self> {
        let changed = |values: &[f64]| {
            let mut changed = memory::with_capacity(values.len())?;
            let rows = self.timeline.intervals(0..values.len());
            changed.extend(
                values.iter().zip(rows).map(|(&value, row)| change(value, row.end - row.start)),
            );
            Ok::<_, Error>(changed)
        };
        let mut extremes = match self.extremes.as_deref() {
            Some([lows, highs]) => Some([changed(lows)?, changed(highs)?]),
            None => None,
        };
        if let Some(extremes) =
            extremes.as_mut().filter(|_| change(1.0, SECOND) < change(0.0, SECOND))
        {
            extremes.reverse();
        }
        Ok(Self {
            values: Arc::new(changed(&self.values)?),
            extremes: extremes.map(Arc::new),
            ..self.clone()
        })
    }

    /// The rows that are known, with the intervals that they have among themselves.
    pub fn without_unknown(&self) -> Result<Self> {
        let (mut stamps, mut values) = (Stamps::default(), Vec::new());
        for (row, &value) in self.values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            stamps.push(self.timeline.stamp(row))?;
            memory::push(&mut values, value)?;
        }
        Ok(Self::new(
            Timeline::spaced(stamps, self.timeline.side, self.timeline.basis, None),
            values,
        ))
    }

    /// The same, as samples that were taken at their stamps.
    pub fn as_samples(&self) -> Result<Self> {
        let mut samples = self.without_unknown()?;
        samples.timeline.basis = Basis::Assumed;
        Ok(samples)
    }

    /// What a meter has counted from each of its readings to the next.
    ///
    /// One that falls by over a tenth has begun again at zero. A smaller fall is noise, and nothing
    /// is counted until it is made up for.
    pub fn increases(&self) -> Result<Self> {
        let readings = self.without_unknown()?;
        let Some((&(mut highest), later)) = readings.values.split_first() else {
            return Ok(readings);
        };
        let mut increases = memory::with_capacity(later.len())?;
        increases.extend(later.iter().map(|&reading| {
            let from =
                if reading < highest - highest.abs() / 10.0 { reading.min(0.0) } else { highest };
            highest = reading.max(from);
            highest - from
        }));
        Ok(Self {
            coarse_until: self.coarse_until,
            ..Self::new(readings.timeline.between_stamps()?, increases)
        })
    }

    /// A bin from each of the rising `bounds` to the next. A row that lies in several counts in each
    /// by its share of the time.
    pub fn gather(&self, bounds: &[i64]) -> Result<Vec<Bin>> {
        let mut bins = bin::gather(&self.timeline, &self.values, bounds)?;
        for extremes in self.extremes.iter().flat_map(|both| both.iter()) {
            bins.iter_mut()
                .zip(bin::gather(&self.timeline, extremes, bounds)?)
                .for_each(|(bin, outer)| bin.widen(&outer));
        }
        Ok(bins)
    }

    /// The value that so many percent of the rows in a range do not exceed, by rrdtool's rule. A row
    /// that is several times as long as is usual counts as so many. Unknown rows are lowest, unless
    /// they are to be skipped.
    pub fn percentile(&self, range: Range<i64>, percent: f64, skips_unknown: bool) -> Result<f64> {
        let (rows, usual) = (self.timeline.rows_in(&range), self.timeline.spacing.max(1));
        let weight = |row: Range<i64>| {
            ((row.end.min(range.end) - row.start.max(range.start) + usual / 2) / usual).max(1)
                as u64
        };
        let weighed = || {
            let all = self.values[rows.clone()].iter().zip(self.timeline.intervals(rows.clone()));
            all.filter(|(value, _)| !(skips_unknown && value.is_nan()))
                .map(|(&value, row)| (canonical(value), weight(row)))
        };
        let rank = |total: u64| (percent * (total as f64 - 1.0) / 100.0).round() as u64;
        // Between even stamps, only the rows at the two ends can be longer.
        let is_usual = |row| weight(self.timeline.interval(row)) == 1;
        let is_even = self.timeline.is_even()
            && rows.clone().take(1).chain(rows.clone().last()).all(is_usual);
        let counts_once = is_even || weighed().all(|(_, weight)| weight == 1);
        if counts_once {
            let mut values = memory::with_capacity(rows.len())?;
            let counted = self.values[rows].iter().filter(|it| !(skips_unknown && it.is_nan()));
            values.extend(counted.map(|&value| canonical(value)));
            let place = Some(rank(values.len() as u64) as usize).filter(|_| !values.is_empty());
            return Ok(
                place.map_or(UNKNOWN, |it| *values.select_nth_unstable_by(it, f64::total_cmp).1)
            );
        }
        let mut all = memory::with_capacity(rows.len())?;
        all.extend(weighed());
        let mut rank = rank(all.iter().map(|(_, weight)| weight).sum());
        all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let found = all
            .into_iter()
            .find(|&(_, weight)| rank.checked_sub(weight).map(|rest| rank = rest).is_none());
        Ok(found.map_or(UNKNOWN, |(value, _)| value))
    }
}

impl fmt::Debug for Track {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Track")
            .field("rows", &self.values.len())
            .field("extent", &self.timeline.extent())
            .finish()
    }
}
