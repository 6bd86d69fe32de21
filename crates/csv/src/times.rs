//! A column of times: the order of day and month, and local times.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{DAY, Zone};
use rrdgraph_base::warning::Warning;

use crate::date::{Date, Moment};
use crate::text::{Example, Text};

/// Gathers a column of times, row by row.
#[derive(Default)]
pub struct Times {
    /// Wall times where `is_local` says so.
    times: Vec<i64>,
    is_local: Vec<bool>,
    /// Rows that are entered with the day first, and what to add should the month come first.
    undecided: Vec<(usize, i64)>,
    only_day_first: Option<Example>,
    only_month_first: Option<Example>,
    either: Option<Example>,
    any: Option<Example>,
    pub has_clock: bool,
    pub has_fraction: bool,
}

impl Times {
    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn push(&mut self, date: Date, moment: Moment, example: impl Fn() -> Example) {
        let midnight = match date {
            Date::Certain(midnight) => midnight,
            Date::Either(day_first, month_first) => {
                let witness = match (day_first, month_first) {
                    (_, None) => Some(&mut self.only_day_first),
                    (None, _) => Some(&mut self.only_month_first),
                    _ => (day_first != month_first).then_some(&mut self.either),
                };
                witness.map(|witness| witness.get_or_insert_with(example));
                let entered = day_first.unwrap_or(0);
                self.undecided.push((self.times.len(), month_first.unwrap_or(0) - entered));
                entered
            }
            Date::Any => {
                self.any.get_or_insert_with(example);
                0
            }
        };
        self.times.push(midnight + moment.clock.unwrap_or(0) - moment.offset.unwrap_or(0));
        self.is_local.push(moment.offset.is_none());
        self.has_clock |= moment.clock.is_some();
        self.has_fraction |= moment.has_fraction;
    }

    /// Seconds since 1970, where `zone` is that of times without an offset.
    pub fn finish(
        mut self,
        text: &Text,
        zone: &Zone,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<i64>> {
        if self.is_month_first(text)? {
            self.undecided.iter().for_each(|&(row, change)| self.times[row] += change);
        }
        let is_newest_first = self.times.first() > self.times.last();
        let mut local = LocalTimes::new(zone);
        let rows = self.times.iter_mut().zip(&self.is_local).filter(|(_, is_local)| **is_local);
        let convert = |(time, _): (&mut i64, _)| *time = local.instant(*time);
        if is_newest_first {
            rows.rev().for_each(convert);
        } else {
            rows.for_each(convert);
        }
        // Meters often stamp the last interval before the change with the first time that is skipped.
        if local.skipped > 1 {
            warnings.push(Warning::new(format!(
                "'{}' has {} times that the clocks skipped for daylight saving; \
                 if its times are in another zone, give it as in --csv-zone UTC",
                text.name, local.skipped
            )));
        }
        Ok(self.times)
    }

    fn is_month_first(&self, text: &Text) -> Result<bool> {
        match (&self.any, &self.only_day_first, &self.only_month_first, &self.either) {
            (Some(any), ..) => Err(text.fault(
                any,
                "is ambiguous: it may begin with the day, the month or the year; \
                 give --csv-dates dmy, mdy or ymd",
            )),
            (_, Some(day), Some(month), _) => {
                let other = text.quote(month);
                Err(text.fault(day, &format!("has the day first, but {other} has the month first")))
            }
            (_, None, None, Some(either)) => Err(text.fault(
                either,
                "is ambiguous: the day or the month may come first; \
                 give --csv-dates dmy or --csv-dates mdy",
            )),
            (_, _, month, _) => Ok(month.is_some()),
        }
    }
}

/// Turns wall times into instants, oldest first.
struct LocalTimes<'a> {
    zone: &'a Zone,
    /// By day, the offset if no change of the clocks is near. A lookup in the zone is slow.
    steady: HashMap<i64, Option<i64>>,
    latest_day: Option<(i64, Option<i64>)>,
    /// By day, the latest time so far in the hour that is repeated. The maximum once it has begun
    /// again.
    repeated: HashMap<i64, i64>,
    skipped: usize,
}

impl<'a> LocalTimes<'a> {
    fn new(zone: &'a Zone) -> Self {
        let (steady, repeated) = (HashMap::new(), HashMap::new());
        Self { zone, steady, latest_day: None, repeated, skipped: 0 }
    }

    fn instant(&mut self, wall: i64) -> i64 {
        let day = wall.div_euclid(DAY);
        if let Some(offset) = self.steady_offset(day) {
            return wall - offset;
        }
        let [first, second] = [wall - DAY, wall + DAY].map(|hint| self.zone.instant(wall, hint));
        if first == second {
            self.skipped += usize::from(self.zone.wall(first) != wall);
            return first;
        }
        let latest = self.repeated.entry(day).or_insert(i64::MIN);
        let has_begun_again = wall <= *latest;
        *latest = if has_begun_again { i64::MAX } else { wall };
        if has_begun_again { second } else { first }
    }

    fn steady_offset(&mut self, day: i64) -> Option<i64> {
        if let Some((_, offset)) = self.latest_day.filter(|&(latest, _)| latest == day) {
            return offset;
        }
        let offset = *self.steady.entry(day).or_insert_with(|| {
            let [before, after] = [day - 1, day + 2].map(|day| self.zone.offset(day * DAY).seconds);
            (before == after).then_some(before)
        });
        self.latest_day = Some((day, offset));
        offset
    }
}
