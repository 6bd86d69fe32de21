//! A track in as many columns as a picture can show.

use std::ops::Range;

use super::timeline::{Basis, Side};
use super::{Bin, Kind, Track};
use crate::error::Result;
use crate::series::{align_down, align_up};
use crate::time::Unit;

/// Evenly spaced columns. Their times are in milliseconds.
#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    pub start: i64,
    pub step: i64,
    /// Each column is a bar, and no point on a curve.
    pub has_bars: bool,
    /// The mean of each column.
    pub values: Vec<f64>,
    /// The least and the greatest value in each, unless those are all the means.
    pub extremes: Option<[Vec<f64>; 2]>,
}

impl Track {
    /// Over a range that is so many pixels wide. A line runs on towards the samples beyond it, but not
    /// past the extremes that a legend gives for the range.
    pub fn profile(&self, kind: Kind, range: Range<i64>, pixels: i64) -> Result<Profile> {
        // The days of a diary, between which most have no row, are joined like samples.
        let is_diary = self.timeline.basis == Basis::Periods(Unit::Day)
            && self.timeline.extent().is_some_and(|all| {
                (all.end - all.start) / self.timeline.spacing > 2 * self.values.len() as i64
            });
        if is_diary && kind == Kind::Level {
            return self.as_samples()?.profile(kind, range, pixels);
        }
        let timeline = &self.timeline;
        let are_samples = kind != Kind::Amount
            && (matches!(timeline.basis, Basis::Assumed | Basis::Inferred)
                || timeline.side == Side::Instant);
        let pixel = ((range.end - range.start) / pixels).max(1);
        // Columns keep to the rows where they can, so that no row is smeared over two.
        let has_grid = !are_samples
            && (timeline.is_even() || self.coarse_until > i64::MIN)
            && !timeline.is_empty();
        let (origin, step) = match has_grid {
            true => (
                timeline.stamp(timeline.len() - 1),
                align_up((pixel * 2 / 3).max(1), timeline.spacing),
            ),
            false => (range.start, (pixel / 2).max(1)),
        };
        let start = origin + align_down(range.start - origin, step);
        let count = ((range.end - start + step - 1) / step).max(1);
        let bounds = Vec::from_iter(
            (0..=count).map(|column| (start + column * step).clamp(range.start, range.end)),
        );
        let on = |side| Self { timeline: timeline.on_side(side), ..self.clone() };
        let bins =
            if are_samples { on(Side::Instant).gather(&bounds)? } else { self.gather(&bounds)? };
        let column = |of: fn(&Bin) -> f64| Vec::from_iter(bins.iter().map(of));
        let mut values = column(if kind == Kind::Amount { Bin::mean_row } else { Bin::mean });
        let has_spread = bins.iter().any(|bin| bin.low() < bin.high());
        if are_samples {
            let held = on(Side::Start);
            for (column, time) in [(0, range.start), (values.len() - 1, range.end)] {
                if let Some(height) = held.line_at(time).filter(|_| bins[column].is_empty()) {
                    let whole = held.gather(&[range.start, range.end])?[0];
                    values[column] = height.max(whole.low()).min(whole.high());
                }
            }
            let known = values.split(|value| value.is_nan()).filter(|stretch| !stretch.is_empty());
            if known.count() > 1 {
                join_samples(&mut values, &held.gather(&bounds)?);
            }
        }
        Ok(Profile {
            start,
            step,
            has_bars: kind == Kind::Amount,
            values,
            extremes: has_spread.then(|| [column(Bin::low), column(Bin::high)]),
        })
    }

    /// The height of the straight line between the samples before and after a time, unless a gap parts
    /// them. Each has to hold until the next.
    fn line_at(&self, time: i64) -> Option<f64> {
        let row = self.timeline.rows_in(&(time - 1..time)).start;
        let &[from, to] = self.values.get(row..)?.first_chunk()?;
        let Range { start, end } = self.timeline.interval(row);
        let height = from + (to - from) * (time - start) as f64 / (end - start) as f64;
        (start < time && end == self.timeline.stamp(row + 1) && height.is_finite())
            .then_some(height)
    }
}

/// Draws a straight line from each sample to the next, across the columns that it `holds` for.
fn join_samples(values: &mut [f64], holds: &[Bin]) {
    let known = Vec::from_iter((0..values.len()).filter(|&column| !values[column].is_nan()));
    for pair in known.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        if holds[from + 1..to].iter().all(|bin| !bin.is_empty()) {
            let (first, rise) = (values[from], (values[to] - values[from]) / (to - from) as f64);
            (from + 1..to)
                .for_each(|column| values[column] = first + rise * (column - from) as f64);
        }
    }
}
