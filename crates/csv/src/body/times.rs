//! Puts a row's time together from its cells.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{Civil, DAY, HOUR, MINUTE, Unit, Zone};
use rrdgraph_base::track::SECOND;

use super::stamper::{Orders, Stamper};
use crate::cell::date::{self, Date, Digits, Moment, Spelling, WHOLE_DAY};
use crate::cell::memo::Memo;
use crate::cell::zone::Abbreviation;
use crate::layout::{Part, TimeColumns, Timing};
use crate::records::Row;
use crate::series::Times;
use crate::text::Subject;

/// Gathers the times of a table, row by row.
#[derive(Default)]
pub struct RowTimes {
    starts: Gatherer,
    ends: Gatherer,
    orders: Orders,
    has_clock: bool,
    /// Those of the first row.
    first: Option<Moment>,
    is_unix: bool,
}

/// Why a row has no time, and in which column.
#[derive(Clone, Copy)]
pub enum Unreadable {
    Start,
    End(usize),
    Zone(usize),
}

#[derive(Default)]
struct Gatherer {
    /// For the date and for the clock.
    memos: [Memo; 2],
    stamper: Stamper,
}

impl RowTimes {
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.stamper.stamps.len()
    }

    /// Whether none has a time of day.
    pub fn are_dates(&self) -> bool {
        !self.has_clock
    }

    pub fn bytes(&self) -> usize {
        self.starts.stamper.bytes() + self.ends.stamper.bytes()
    }

    /// If a time is one column, or a date and a clock: those, and whether they hold Unix times.
    pub fn plain_columns(
        &self,
        Timing { time, end, .. }: &Timing,
    ) -> Option<(impl Iterator<Item = usize>, bool)> {
        let is_plain =
            end.is_none() && time.parts.is_empty() && time.zone.is_none() && self.first.is_some();
        let is_unix = self.is_unix && time.clock.is_none() && !self.starts.stamper.is_local;
        (is_plain && (time.clock.is_none() || self.starts.stamper.is_local))
            .then(|| (time.date.into_iter().chain(time.clock), is_unix))
    }

    /// What a cell of the first or second of those adds to its row's time, and its length, if it is like an earlier one.
    #[inline(always)]
    pub fn recall(&self, which: u8, padded: &[u8]) -> Option<(i64, usize)> {
        let (memo, stamper) = (&self.starts.memos[usize::from(which > 0)], &self.starts.stamper);
        let (moment, added) = memo
            .recall(padded)
            .filter(|(moment, _)| moment.offset.is_none() == stamper.is_local)?;
        let day =
            if which == 0 { stamper.day_of(moment.date?)? } else { moment.clock.map(|_| 0)? };
        let clock = i64::from(moment.clock.unwrap_or(0) + added)
            - i64::from(moment.offset.unwrap_or(0)) * SECOND;
        Some((i64::from(day) * WHOLE_DAY + clock, memo.length))
    }

    pub fn extend(&mut self, times: &[i64], expected: usize) -> Result<()> {
        self.starts.stamper.stamps.extend(times, expected)
    }

    /// `zone` is asked what its abbreviations mean.
    pub fn push(
        &mut self,
        row: &Row,
        timing: &Timing,
        zone: &Zone,
    ) -> Result<Result<(), Unreadable>> {
        let read = |gatherer: &mut Gatherer, columns, start| {
            gatherer.read(row, columns, start, (timing.spelling, zone))
        };
        let both = read(&mut self.starts, &timing.time, None).and_then(|start| {
            let end = timing.end.as_ref().map(|columns| {
                read(&mut self.ends, columns, Some(start))
                    .map_err(|_| Unreadable::End(columns.all().next().unwrap_or_default()))
            });
            Ok((start, end.transpose()?))
        });
        let (start, end) = match both {
            Ok(both) => both,
            Err(cause) => return Ok(Err(cause)),
        };
        if self.first.is_none() {
            let is_number = row.text(timing.time.date.unwrap_or_default()).parse::<f64>().is_ok();
            (self.first, self.is_unix) = (Some(start), is_number && start.offset.is_some());
        }
        self.has_clock |= start.clock.is_some();
        let example = || row.example(timing.time.date.unwrap_or_default());
        self.starts.stamper.push(start, &mut self.orders, example)?;
        end.map_or(Ok(()), |end| self.ends.stamper.push(end, &mut self.orders, example)).map(Ok)
    }

    pub fn finish(self, timing: &Timing, subject: Subject, zone: &Zone) -> Result<Times> {
        let order = self.orders.settle(&self.starts.stamper, timing.custom, subject)?;
        let (starts, is_local) = self.starts.stamper.finish(order, zone)?;
        let ends = Some(self.ends.stamper.finish(order, zone)?.0).filter(|ends| !ends.is_empty());
        let first = self.first.unwrap_or_default();
        let period = first.period.or((!self.has_clock).then_some(Unit::Day));
        Ok(Times { starts, ends, is_local, period, offset: first.offset.unwrap_or(0).into() })
    }
}

impl Gatherer {
    /// An end that is only a time of day follows its `start` within a day.
    fn read(
        &mut self,
        row: &Row,
        columns: &TimeColumns,
        start: Option<Moment>,
        (spelling, zone): (Spelling, &Zone),
    ) -> Result<Moment, Unreadable> {
        let mut cell = |which: usize, column: usize| {
            let (length, padded) = row.padded(column);
            if let Some(moment) = self.memos[which].get(length, padded) {
                return Ok(moment);
            }
            let text = row.text(column);
            let meant = columns.meant(column, &text).ok_or(Unreadable::Start)?;
            let (mut moment, digits) =
                date::parse_with_digits(meant, spelling).ok_or(Unreadable::Start)?;
            if let (Some(name), None) = (moment.zone, moment.offset) {
                moment.offset = Some(offset(name, moment, zone).ok_or(Unreadable::Zone(column))?);
            }
            // No two Unix times are alike.
            if meant.as_bytes() == &padded[..length]
                && (moment.offset.is_none() || digits != Digits::default())
            {
                self.memos[which].insert(length, padded, moment, digits);
            }
            Ok(moment)
        };
        let mut moment = columns.date.map_or(Ok(Moment::default()), |column| cell(0, column))?;
        if let Some(column) = columns.clock {
            let Moment { clock, offset, .. } = cell(1, column)?;
            moment = Moment {
                clock: Some(clock.ok_or(Unreadable::Start)?),
                offset: offset.or(moment.offset),
                ..moment
            };
        }
        if !columns.parts.is_empty() {
            moment = with_parts(moment, row, &columns.parts).ok_or(Unreadable::Start)?;
        }
        if let Some(column) = columns.zone {
            let offset =
                Abbreviation::of(&row.text(column)).and_then(|name| offset(name, moment, zone));
            moment.offset = Some(offset.ok_or(Unreadable::Zone(column))?);
        }
        if let (Some(start), None, Some(clock)) = (start, moment.date, moment.clock) {
            // An hour back is the clocks' own doing.
            let is_next_day = start.clock.is_some_and(|from| {
                i64::from(from - clock) > HOUR * SECOND || (from == clock && from == 0)
            });
            moment = Moment {
                clock: Some(clock + if is_next_day { WHOLE_DAY as i32 } else { 0 }),
                offset: moment.offset.or(start.offset),
                ..start
            };
        }
        Some(moment).filter(Moment::is_dated).ok_or(Unreadable::Start)
    }
}

fn offset(name: Abbreviation, moment: Moment, zone: &Zone) -> Option<i32> {
    let day = match moment.date {
        Some(Date::Certain(day)) => day,
        Some(Date::Open(days)) => days.into_iter().flatten().next()?,
        // Zones have had today's abbreviations since 2020 at least.
        _ => 50 * 365,
    };
    name.offset(i64::from(day) * DAY, zone).map(|seconds| seconds as i32)
}

fn with_parts(mut moment: Moment, row: &Row, parts: &[(Part, usize)]) -> Option<Moment> {
    for &(part, column) in parts {
        let cell = row.text(column);
        let value = cell.parse().ok().or_else(|| date::month(&cell).map(|it| it as f64))?;
        let (unit, most) = match (part, moment.date?) {
            (Part::Hour, _) => (HOUR, 24.0),
            (Part::Minute, _) => (MINUTE, 59.0),
            (Part::Second, _) => (1, 60.0),
            (_, Date::Certain(day)) => {
                let Civil { year, month, .. } = Civil::from_wall(i64::from(day) * DAY);
                let (day, period) = match part {
                    Part::Month => (date::day(year, value as i64, 1)?, Some(Unit::Month)),
                    Part::Day => (date::day(year, month + 1, value as i64)?, None),
                    _ => ((1.0..=366.0).contains(&value).then(|| day + value as i32 - 1)?, None),
                };
                moment = Moment { date: Some(Date::Certain(day)), period, ..moment };
                continue;
            }
            _ => return None,
        };
        let added = (0.0..=most)
            .contains(&value)
            .then(|| (value * (unit * SECOND) as f64).round() as i32)?;
        moment.clock = Some(moment.clock.unwrap_or(0) + added);
    }
    Some(moment)
}
