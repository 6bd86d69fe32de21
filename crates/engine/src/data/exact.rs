//! A series as it is, and all that is taken from that: statistics, even rows, periods and a profile.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::memory;
use rrdgraph_base::number::tidied;
use rrdgraph_base::series::{Series, UNKNOWN, align_down, align_up, common_step, row_count};
use rrdgraph_base::time::{Clock, DAY, HOUR, MINUTE, Span, Unit};
use rrdgraph_base::track::{Basis, Bin, Kind, Profile, SECOND, Side, Track};
use rrdgraph_rrd::request::Reducer;

use super::periods::Coverage;
use crate::rpn::{Accumulator, Aggregate, Method, Statistic, Stretch};
use crate::script::element::Def;

/// A series may have this many even rows, however few its points.
const FREE_ROWS: i64 = 50_000;

#[derive(Debug, Clone)]
pub struct Exact {
    pub track: Track,
    /// A meter's readings have become amounts by now.
    pub(super) kind: Kind,
    /// What makes one value of a longer time.
    pub(super) reduce: Reducer,
    /// What was asked for of it, in its own times.
    pub(super) span: Span,
    /// By how many seconds it is shown later than it was, and the same in terms of the calendar.
    pub(super) shift: i64,
    pub(super) lag: Option<(i64, Unit)>,
    pub is_measured: bool,
    /// Whether its even rows come from this, and not from an archive as in rrdtool.
    pub(super) gives_rows: bool,
    pub(super) file: Arc<str>,
    pub(super) whole: OnceLock<Bin>,
}

fn milliseconds(seconds: i64) -> i64 {
    seconds.clamp(-1 << 50, 1 << 50) * SECOND
}

impl Exact {
    pub(super) fn new(track: Track, def: &Def, span: Span) -> Self {
        let (kind, reduce) = match (def.measure.map(|measure| measure.kind), def.reduce) {
            (Some(Kind::Level | Kind::Rate), Reducer::Total) => (Kind::Rate, Reducer::Total),
            (_, by) if by.adds_up() => (Kind::Amount, Reducer::Sum),
            (Some(Kind::Amount | Kind::Reading), by) => {
                (Kind::Amount, if by == Reducer::Average { Reducer::Sum } else { by })
            }
            (kind, by) => (kind.unwrap_or(Kind::Rate), by),
        };
        let (is_measured, file, whole) =
            (def.measure.is_some(), def.file.as_str().into(), OnceLock::new());
        Self {
            track,
            kind,
            reduce,
            span,
            shift: 0,
            lag: None,
            is_measured,
            gives_rows: true,
            file,
            whole,
        }
    }

    /// The same time of day, so many units of the local calendar before.
    pub(super) fn earlier(time: i64, lag: Option<(i64, Unit)>, clock: &Clock) -> i64 {
        let Some((count, unit)) = lag else { return time };
        let about = time.saturating_sub(count.saturating_mul(unit.mean_seconds()));
        let wall =
            clock.zone.civil(time).plus(-count, unit).wall().filter(|_| unit.mean_seconds() >= DAY);
        wall.map_or(about, |wall| clock.zone.instant(wall, about))
    }

    /// Its span, in a track's terms.
    pub fn range(&self) -> Range<i64> {
        milliseconds(self.span.start)..milliseconds(self.span.end)
    }

    /// By how many milliseconds it is shown later than it was.
    pub fn delay(&self) -> i64 {
        milliseconds(self.shift)
    }

    pub fn is_amount(&self) -> bool {
        self.kind == Kind::Amount
    }

    /// What its rows in its span come to.
    fn whole(&self) -> Result<Bin> {
        if let Some(&bin) = self.whole.get() {
            return Ok(bin);
        }
        let (range, track) = (self.range(), &self.track);
        let mut bin = track.gather(&[range.start, range.end])?[0];
        // As in rrdtool, what is infinite counts in no statistic.
        if bin.low().is_infinite() || bin.high().is_infinite() {
            let finite = track.map(|value, _| if value.is_finite() { value } else { UNKNOWN })?;
            bin = finite.gather(&[range.start, range.end])?[0];
        }
        Ok(*self.whole.get_or_init(|| bin))
    }

    /// How much of its span has values, from 0 to 1. Events take no time, so of those it is unknown.
    pub fn known_share(&self) -> Result<f64> {
        let (range, takes_time) = (self.range(), self.track.timeline.side != Side::Instant);
        Ok(if takes_time {
            self.whole()?.known as f64 / (range.end - range.start).max(1) as f64
        } else {
            UNKNOWN
        })
    }

    pub fn statistic(&self, aggregate: &Aggregate) -> Result<Statistic> {
        let (range, track, whole) = (self.range(), &self.track, self.whole()?);
        let (rows, exact) = (track.timeline.rows_in(&range), Statistic::UNKNOWN);
        let is_known = |row: &usize| !track.values[*row].is_nan();
        let seconds = |time: i64| time.div_euclid(SECOND) + self.shift;
        let time = |row: usize| {
            seconds(if self.is_measured {
                track.timeline.stamp(row)
            } else {
                track.timeline.interval(row).end
            })
        };
        let of_row = |row: Option<usize>, time: &dyn Fn(usize) -> i64| Statistic {
            value: row.map_or(UNKNOWN, |row| track.values[row]),
            time: row.map(time),
            is_estimate: row.is_some_and(|row| track.timeline.stamp(row) <= track.coarse_until),
        };
        let extreme = |value: f64, side: usize| {
            // A block is searched without a branch for each row.
            const BLOCK: usize = 256;
            let may_have_it = |&first: &usize| {
                track.extremes.is_some()
                    || track.values[first..rows.end.min(first + BLOCK)].contains(&value)
            };
            let has_it = |&row: &usize| {
                track.values[row] == value
                    || track.extremes.as_ref().is_some_and(|it| it[side][row] == value)
            };
            Statistic {
                value,
                time: rows
                    .clone()
                    .step_by(BLOCK)
                    .filter(may_have_it)
                    .find_map(|first| (first..rows.end.min(first + BLOCK)).find(has_it))
                    .map(time),
                is_estimate: track.blurred_until > range.start,
            }
        };
        let is_coarse = track.coarse_until > range.start;
        Ok(match aggregate.method {
            Method::Minimum => extreme(whole.low(), 0),
            Method::Maximum => extreme(whole.high(), 1),
            Method::First => of_row(rows.clone().find(is_known), &|row| {
                seconds(track.timeline.interval(row).start)
            }),
            Method::Last => of_row(rows.clone().rfind(is_known), &time),
            Method::Average if self.is_amount() => Statistic { value: whole.mean_row(), ..exact },
            Method::Average => Statistic { value: whole.mean(), ..exact },
            Method::Total => {
                let total = if self.is_amount() { Bin::sum } else { Bin::total };
                if track
                    .timeline
                    .extent()
                    .is_some_and(|all| all.start < range.start || range.end < all.end)
                {
                    self.check_side(&[range.start, range.end], &[whole], total)?;
                }
                Statistic {
                    value: total(&whole),
                    is_estimate: self.is_shared_out(&whole, range.start),
                    ..exact
                }
            }
            Method::Percentile { skip_unknown } => Statistic {
                value: track.percentile(range, aggregate.percent, skip_unknown)?,
                is_estimate: is_coarse,
                ..exact
            },
            _ => {
                let series = self.rows(0)?;
                let inside = (align_up(self.span.end + self.shift, series.step) - series.start)
                    / series.step;
                let values = &series.values[..series.values.len().min(inside.max(0) as usize)];
                let mut accumulator = Accumulator::new(aggregate, values.len() as u64);
                accumulator.add(Stretch { values, ..Stretch::of(&series) })?;
                Statistic { is_estimate: is_coarse, ..accumulator.finish() }
            }
        })
    }

    /// Whether more than a hundredth of a bin is a guess at how rows divide.
    fn is_shared_out(&self, bin: &Bin, start: i64) -> bool {
        let divides = self.is_amount() || start < self.track.coarse_until;
        divides && bin.shared.saturating_mul(100) > bin.known
    }

    /// Refuses totals that depend on whether times start or end their rows, if nothing has told.
    fn check_side(&self, bounds: &[i64], bins: &[Bin], total: fn(&Bin) -> f64) -> Result<()> {
        let timeline = &self.track.timeline;
        if timeline.basis != Basis::Assumed
            || timeline.side == Side::Instant
            || !(self.is_measured || self.is_amount())
        {
            return Ok(());
        }
        let other =
            timeline.on_side(if timeline.side == Side::End { Side::Start } else { Side::End });
        let others = Track { timeline: other, ..self.track.clone() }.gather(bounds)?;
        let total = |bin: &Bin| if bin.is_empty() { 0.0 } else { total(bin) };
        // Samples of a rate are close together, and a total of them is never exact.
        let leeway = bins.iter().map(|bin| total(bin).abs()).fold(0.0, f64::max)
            * if self.is_amount() { 1e-9 } else { 0.01 };
        if bins.iter().zip(&others).all(|(one, other)| (total(one) - total(other)).abs() <= leeway)
        {
            return Ok(());
        }
        Err(error!(
            Input: "'{}' does not say whether its times start or end their intervals, and a total depends on it; \
             give --csv-stamp start or --csv-stamp end",
            self.file
        ))
    }

    /// The bins between times of its own, and the value of each.
    fn reduced(&self, times: impl Iterator<Item = i64>) -> Result<(Vec<Bin>, Vec<f64>)> {
        let range = if self.is_measured { self.range() } else { i64::MIN..i64::MAX };
        let mut bounds = memory::with_capacity(times.size_hint().0)?;
        bounds.extend(times.map(|time| milliseconds(time).clamp(range.start, range.end)));
        let value = match self.reduce {
            Reducer::Average => Bin::mean,
            Reducer::Minimum => Bin::low,
            Reducer::Maximum => Bin::high,
            Reducer::Last => Bin::last,
            Reducer::Total => Bin::total,
            Reducer::Sum | Reducer::Increase => Bin::sum,
        };
        let bins = self.track.gather(&bounds)?;
        let mut values = memory::with_capacity(bins.len())?;
        values.extend(bins.iter().map(value));
        Ok((bins, values))
    }

    /// The step of even rows that are at least so long. It is that of the track's own rows if that
    /// will do, and makes no more than a few rows for each of them.
    pub(super) fn step(&self, least: i64) -> i64 {
        const ROUND: [i64; 10] = [2, 5, 10, 30, MINUTE, 300, 900, HOUR, 6 * HOUR, DAY];
        let timeline = &self.track.timeline;
        // Rows of more than a day would not fit the calendar.
        let own = timeline
            .common_step()
            .map_or(1, |step| if step > DAY { common_step([step, DAY]) } else { step });
        let affordable =
            (self.span.end - self.span.start) / FREE_ROWS.max(2 * timeline.len() as i64);
        let round =
            [own].into_iter().chain(ROUND).find(|&step| step >= affordable && step % own == 0);
        align_up(if least >= affordable { least.max(1) } else { round.unwrap_or(affordable) }, own)
    }

    /// Its values between two times, if they are the very rows of that step.
    fn own_rows(&self, times: Range<i64>, step: i64) -> Option<&[f64]> {
        let (timeline, range) =
            (&self.track.timeline, milliseconds(times.start)..milliseconds(times.end));
        let rows = timeline.rows_in(&range);
        let is_within =
            !self.is_measured || (self.span.start <= times.start && times.end <= self.span.end);
        let is_row = |(row, place): (Range<i64>, i64)| {
            row.start == range.start + place * milliseconds(step)
                && row.end - row.start == milliseconds(step)
        };
        let fits = self.reduce == Reducer::Average
            && is_within
            && rows.len() as i64 * step == times.end - times.start;
        (fits && timeline.intervals(rows.clone()).zip(0..).all(is_row))
            .then(|| &self.track.values[rows])
    }

    /// Like an archive's, they have a row more when the span ends on a boundary.
    pub(super) fn rows(&self, least: i64) -> Result<Series> {
        /// Bins are several times as large as the values that they come to.
        const BLOCK: usize = 1 << 12;
        let step = self.step(least);
        let start = align_down(self.span.start + self.shift, step);
        let count = row_count(start, align_down(self.span.end + self.shift, step) + step, step)?;
        let mut values = memory::with_capacity(count)?;
        for first in (0..count).step_by(BLOCK) {
            let (rows, time) =
                (first..count.min(first + BLOCK), |row| start + row as i64 * step - self.shift);
            match self.own_rows(time(rows.start)..time(rows.end), step) {
                Some(own) => values.extend(own),
                None => values.extend(self.reduced((rows.start..=rows.end).map(time))?.1),
            }
        }
        Ok(Series { start, step, values })
    }

    /// A value for each period between `bounds`, and how much of each is known.
    pub(super) fn periods(&self, bounds: &[i64], clock: &Clock) -> Result<(Vec<f64>, Coverage)> {
        let own = Vec::from_iter(bounds.iter().map(|&time| Self::earlier(time, self.lag, clock)));
        let own = Vec::from_iter(
            own.iter()
                .scan(i64::MIN, |latest, &time| Some((*latest = time.max(*latest), *latest).1)),
        );
        let (bins, values) =
            self.reduced(own.iter().map(|&time| time.clamp(self.span.start, self.span.end)))?;
        if self.reduce.adds_up() {
            let bounds = Vec::from_iter(
                own.iter().map(|&time| milliseconds(time.clamp(self.span.start, self.span.end))),
            );
            self.check_side(&bounds, &bins, if self.is_amount() { Bin::sum } else { Bin::total })?;
        }
        let periods = || bins.iter().zip(own.windows(2));
        let takes_time = self.track.timeline.side != Side::Instant;
        let coverage = Coverage {
            seconds: bins.iter().map(|bin| bin.known / SECOND).collect(),
            incomplete: periods()
                .map(|(bin, pair)| takes_time && bin.known < milliseconds(pair[1] - pair[0]))
                .collect(),
            estimated: periods()
                .map(|(bin, pair)| self.is_shared_out(bin, milliseconds(pair[0])))
                .collect(),
        };
        Ok((
            if self.is_measured { values.into_iter().map(tidied).collect() } else { values },
            coverage,
        ))
    }

    /// For a picture of a span that is so many pixels wide.
    pub(super) fn profile(&self, span: Span, pixels: i64) -> Result<Profile> {
        let [start, end] = [span.start, span.end].map(|time| milliseconds(time - self.shift));
        let profile = self.track.profile(self.kind, start..end.max(start + 1), pixels)?;
        Ok(Profile { start: profile.start + self.delay(), ..profile })
    }
}
