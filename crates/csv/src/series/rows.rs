//! The stretch of time that each row stands for, and what becomes of rows that share one.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::memory;
use rrdgraph_base::series::{UNKNOWN, common_step};
use rrdgraph_base::time::{Civil, HOUR, MINUTE, Unit, Zone, iso_text};
use rrdgraph_base::track::{Basis, Kind, Order, SECOND, Side, Stamps, Timeline, Track};
use rrdgraph_base::warning::Warning;

use super::local::LocalTimes;
use super::{Table, Times};
use crate::cell::date::WHOLE_DAY;
use crate::sheet::Reading;
use crate::text::Subject;

/// The rows of one group.
pub struct Rows {
    /// How to put them in the order of their times.
    order: Option<Order>,
    /// With a row for each time.
    timeline: Timeline,
    /// With every row, if they are events or some share a time.
    events: Option<Timeline>,
    verdict: Verdict,
    zone: Zone,
    /// Some of its times are such as the clocks of that zone skipped.
    has_skipped_times: bool,
}

/// Whether rows are events, such as requests or purchases, which each count for themselves.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Events,
    /// They come at odd fractions of a second.
    Likely,
    No,
}

impl Rows {
    pub fn new(
        mut times: Times,
        table: &Table,
        reading: &Reading,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let (dialect, zone) = (reading.dialect, table.zone.clone());
        let mut local = LocalTimes::new(&zone, times.starts.len());
        let is_at_midnights = times.is_local
            && table.told.is_none_or(|told| told == (Side::Start, Basis::Told))
            && times.starts.iter().all(|time| time % WHOLE_DAY == 0);
        let period = times
            .period
            .or(is_at_midnights.then_some(Unit::Day))
            .filter(|_| dialect.stamp != Some(Side::End));
        let basis = match (&mut times.ends, period) {
            (Some(ends), _) => close_intervals(&times.starts, ends, times.period.is_some())
                .map(|()| Basis::Intervals)?,
            (None, Some(period)) => Basis::Periods(make_periods(&mut times, period)?),
            (None, None) => Basis::Assumed,
        };
        let Times { mut starts, mut ends, is_local, offset, .. } = times;
        if is_local {
            let walls = ends.as_ref().map(|_| starts.clone());
            local.convert(&mut starts)?;
            // Meters often stamp the last interval before the change with the first time that is skipped.
            if local.skipped > 1 && period.is_none() {
                warnings.push(Warning::new(format!(
                    "'{}' has {} times that the clocks skipped for daylight saving; if its times are in another zone, give it as in --csv-zone UTC",
                    reading.name, local.skipped
                )));
            }
            ends = ends
                .zip(walls)
                .map(|(ends, walls)| local_ends(&ends, &walls, &starts, &mut local))
                .transpose()?;
        }
        let order = starts.sort()?;
        let is_odd = ends.is_none() && are_odd(&starts);
        let has_repeats = matches!(&starts, Stamps::Listed(times) if times.windows(2).any(|pair| pair[0] == pair[1]));
        let told = dialect.stamp.map(|side| (side, Basis::Told)).or(table.told);
        let is_dense =
            || starts.get(starts.len() - 1) - starts.get(0) < starts.len() as i64 * 2 * SECOND;
        let verdict = match () {
            () if dialect.has_events() => Verdict::Events,
            () if is_odd && told.is_none() && (has_repeats || is_dense()) => Verdict::Likely,
            () => Verdict::No,
        };
        let longest = dialect.gap.map(|seconds| seconds * SECOND);
        let events = (has_repeats || verdict != Verdict::No)
            .then(|| Timeline::spaced(starts.clone(), Side::Instant, Basis::Told, longest));
        let is_first =
            |all: &Timeline, row: usize| row == 0 || all.stamp(row) != all.stamp(row - 1);
        if let Some(all) = &mut ends {
            let rows = (0..all.len())
                .filter(|&row| events.as_ref().is_none_or(|events| is_first(events, row)));
            *all = Stamps::of(
                rows.map(|row| all.get(order.as_ref().map_or(row, |order| order.0[row] as usize))),
                1,
            )?;
        }
        if let Some(all) = events.as_ref().filter(|_| has_repeats) {
            starts = Stamps::of(
                (0..all.len()).filter(|&row| is_first(all, row)).map(|row| all.stamp(row)),
                1,
            )?;
        }
        let timeline = match ends {
            Some(ends) => Timeline::of_intervals(starts, &ends, basis),
            None => {
                let inferred = || {
                    side_of_whole_days(&starts, &zone).or_else(|| {
                        side_of_whole_days(&starts, &Zone::fixed(offset)).filter(|_| !is_local)
                    })
                };
                let (side, basis) = told
                    .or_else(|| Some((inferred()?, Basis::Inferred)))
                    .unwrap_or((Side::End, Basis::Assumed));
                Timeline::spaced(starts, side, basis, longest)
            }
        };
        let has_skipped_times = local.skipped > 0;
        Ok(Self { order, timeline, events, verdict, zone, has_skipped_times })
    }

    /// `values` are in the order of the file. `kind_of` is given them in that of their times.
    pub fn track(
        &self,
        values: Vec<f64>,
        label: &str,
        kind_of: impl Fn(&[f64]) -> Kind,
        subject: Subject,
    ) -> Result<(Track, Kind)> {
        if values.is_empty() {
            return Ok((
                Track::new(
                    Timeline::spaced(Stamps::default(), Side::End, Basis::Told, None),
                    values,
                ),
                Kind::Level,
            ));
        }
        let mut values = self
            .order
            .as_ref()
            .map_or(Ok(None), |order| order.apply(&values).map(Some))?
            .unwrap_or(values);
        if let Some(events) = &self.events {
            let kind = kind_of(&values);
            // A rate needs its intervals, to have a total.
            let is_sampled_rate = kind == Kind::Rate && events.len() == self.timeline.len();
            if self.verdict == Verdict::Events
                || (self.verdict == Verdict::Likely && !is_sampled_rate)
            {
                return Ok((Track::new(events.clone(), values), kind));
            }
            values = self.one_for_each_time(events, &values, label, subject)?;
        }
        let (kind, track) = (kind_of(&values), Track::new(self.timeline.clone(), values));
        if kind == Kind::Reading && matches!(track.timeline.basis, Basis::Periods(_)) {
            return Ok((track.as_samples()?, kind));
        }
        let has_own_times = kind != Kind::Amount
            && !matches!(track.timeline.basis, Basis::Intervals | Basis::Periods(_))
            && is_sparse(&track.values);
        Ok((if has_own_times { track.without_unknown()? } else { track }, kind))
    }

    /// Rows that share a time may repeat one another, or each have other columns.
    fn one_for_each_time(
        &self,
        all: &Timeline,
        values: &[f64],
        label: &str,
        subject: Subject,
    ) -> Result<Vec<f64>> {
        let mut kept = memory::with_capacity(self.timeline.len())?;
        for (row, &value) in values.iter().enumerate() {
            if row == 0 || all.stamp(row) != all.stamp(row - 1) {
                kept.push(UNKNOWN);
            }
            match kept.last_mut() {
                Some(known) if known.is_nan() => *known = value,
                Some(known) if !value.is_nan() && *known != value => {
                    return Err(self.clash(all.stamp(row).div_euclid(SECOND), label, subject));
                }
                _ => {}
            }
        }
        Ok(kept)
    }

    /// For rows that share a time and differ.
    fn clash(&self, time: i64, label: &str, Subject { name, .. }: Subject) -> Error {
        let [before, after] = [time - HOUR, time].map(|time| self.zone.offset(time).seconds);
        let time = iso_text(time, &self.zone);
        if self.has_skipped_times && before < after {
            return error!(Input: "'{name}' has rows in the hour that the clocks skipped before {time}, so its times are in another zone; give it as in --csv-zone UTC")
                .hint("a clock that keeps no daylight saving has a fixed offset, such as --csv-zone +01:00");
        }
        error!(Input: "'{name}' has several rows for {time}, and they differ in '{label}'; give --csv-key the column that tells them apart")
            .hint("--csv-key none takes each row as an event of its own")
    }
}

/// Whether a column has its values only in every few rows, as when tables were joined.
fn is_sparse(values: &[f64]) -> bool {
    let values = &values[values.len().saturating_sub(100_000)..];
    let known = values.iter().filter(|value| !value.is_nan()).count();
    let followed =
        || values.windows(2).filter(|pair| !pair[0].is_nan() && !pair[1].is_nan()).count();
    known >= 3 && 3 * known <= 2 * values.len() && 2 * followed() < known
}

/// Whether times come at odd fractions of a second. Several rows for each of some regular times do not.
fn are_odd(stamps: &Stamps) -> bool {
    let mut distances = Vec::from_iter(
        (1..stamps.len().min(5000)).map(|row| stamps.get(row) - stamps.get(row - 1)),
    );
    let all = distances.len();
    distances.retain(|&distance| distance > 0);
    let has_chance_repeats = distances.len() < all && 3 * distances.len() > 2 * all;
    stamps.iter().take(100).any(|time| time % SECOND != 0)
        && (has_chance_repeats || regularity(distances) < 0.9)
}

/// The share of the distances that are about as long as the middle one.
pub fn regularity(mut distances: Vec<i64>) -> f64 {
    distances.sort_unstable();
    let Some(&middle) = distances.get(distances.len() / 2) else { return 1.0 };
    distances
        .iter()
        .filter(|&&distance| distance > 0 && (distance - middle).abs() * 4 <= middle)
        .count() as f64
        / distances.len() as f64
}

/// Rows from 00:00 to 23:45 are starts, and those from 00:15 to 24:00 are ends. One such edge will
/// do if rows are short enough for it to be no accident, and the other does not contradict it.
fn side_of_whole_days(stamps: &Stamps, zone: &Zone) -> Option<Side> {
    let last = stamps.len().checked_sub(1).filter(|&last| last > 0)?;
    let step = stamps.get(1) - stamps.get(0);
    if step != stamps.get(last) - stamps.get(last - 1)
        || !(MINUTE * SECOND..WHOLE_DAY).contains(&step)
        || WHOLE_DAY % step != 0
    {
        return None;
    }
    let is_midnight = |time: i64| {
        usize::from(time % SECOND == 0 && zone.wall(time / SECOND) % (WHOLE_DAY / SECOND) == 0)
    };
    let (first, last, enough) = (
        stamps.get(0),
        stamps.get(last),
        if step <= HOUR * SECOND && stamps.len() as i64 * step > WHOLE_DAY { 1 } else { 2 },
    );
    match (
        is_midnight(first) + is_midnight(last + step),
        is_midnight(first - step) + is_midnight(last),
    ) {
        (starts, 0) if starts >= enough => Some(Side::Start),
        (0, ends) if ends >= enough => Some(Side::End),
        _ => None,
    }
}

/// Gives each date the end of the period that it names. Dates that are all the first or the last
/// of a month stand for months, quarters or years.
fn make_periods(times: &mut Times, named: Unit) -> Result<Unit> {
    let civil = |time: i64| Civil::from_wall(time.div_euclid(SECOND));
    let months = |time: i64| civil(time).year * 12 + civil(time).month;
    let all_begin_months =
        |shift: i64| times.starts.iter().all(|time| civil(time + shift).day == 1);
    let are_several = times.starts.iter().any(|time| time != times.starts.get(0));
    let shift = [0, WHOLE_DAY]
        .into_iter()
        .filter(|_| named == Unit::Day && are_several)
        .find(|&shift| all_begin_months(shift));
    let (count, unit) = match shift.or((named == Unit::Month && are_several).then_some(0)) {
        Some(shift) => {
            let step =
                common_step(times.starts.iter().map(|time| months(time + shift).abs()).chain([12]));
            // Two dates that happen to be a quarter apart prove little.
            let step = if step == 12 || (step == 3 && times.starts.len() > 2) { step } else { 1 };
            if step == 12 { (1, Unit::Year) } else { (step, Unit::Month) }
        }
        None => (1, named),
    };
    let moved = |by: i64, shift: i64| {
        times.starts.iter().map(move |time| civil(time + shift).plus(by, unit).wall().unwrap_or(0))
    };
    if shift == Some(WHOLE_DAY) {
        (times.ends, times.starts) = (
            Some(Stamps::of(moved(0, WHOLE_DAY), SECOND)?),
            Stamps::of(moved(-count, WHOLE_DAY), SECOND)?,
        );
    } else {
        times.ends = Some(Stamps::of(moved(count, 0), SECOND)?);
    }
    Ok(unit)
}

/// An end may name the last day, minute or second within its interval: 22:00 to 22:59 is an hour.
fn close_intervals(starts: &Stamps, ends: &mut Stamps, are_dates: bool) -> Result<()> {
    let rows = 0..starts.len().min(1000);
    let meets_next = |row: usize| {
        [row + 1, row.wrapping_sub(1)].into_iter().any(|other| {
            other < starts.len()
                && starts.get(other) == ends.get(row)
                && starts.get(other) != starts.get(row)
        })
    };
    let is_round = |time: i64| time % (5 * MINUTE * SECOND) == 0;
    let closes = |&tick: &i64| {
        rows.clone().all(|row| is_round(starts.get(row)) && is_round(ends.get(row) + tick))
    };
    let tick = match are_dates {
        true => Some(WHOLE_DAY).filter(|_| !rows.clone().any(meets_next)),
        false => [MINUTE * SECOND, SECOND, 1].into_iter().find(closes),
    };
    if let Some(tick) = tick {
        *ends = Stamps::of(ends.iter().map(|end| end + tick), 1)?;
    }
    Ok(())
}

/// Of the two instants that an end may be, the first after its start.
fn local_ends(
    ends: &Stamps,
    walls: &Stamps,
    starts: &Stamps,
    local: &mut LocalTimes,
) -> Result<Stamps> {
    let end = |row: usize| {
        let (start, [first, second]) = (starts.get(row), local.instants(ends.get(row)));
        [first, second]
            .into_iter()
            .find(|&end| end > start)
            .unwrap_or(start + (ends.get(row) - walls.get(row)).max(0))
    };
    Stamps::of((0..ends.len()).map(end), 1)
}
