//! A column of times, and the order of day, month and year that its cells leave open.

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;
use rrdgraph_base::time::Zone;
use rrdgraph_base::track::{SECOND, Stamps};

use crate::DateOrder;
use crate::cell::date::{Date, Moment, WHOLE_DAY};
use crate::text::{Example, Subject};

/// The day that a cell is in each of [`DateOrder::ALL`].
type Days = [Option<i32>; 3];

#[derive(Default)]
pub struct Stamper {
    /// Wall times, unless they had an offset.
    pub stamps: Stamps,
    /// Of the latest row, and the rows at which that changed.
    pub is_local: bool,
    toggles: Vec<usize>,
    /// The latest date, and the day that it was entered as.
    latest: Option<(Date, i32)>,
    /// The one order that the cells have left.
    settled: Option<usize>,
    /// The rows from which on a date was in doubt, or none was. The first of its days was entered.
    open: Vec<(usize, Days)>,
}

/// What the cells have shown so far.
#[derive(Default)]
pub struct Orders {
    /// For each order, the first cell that rules it out.
    refuted: [Option<Example>; 3],
    ambiguous: Option<Example>,
}

impl Stamper {
    pub fn bytes(&self) -> usize {
        self.stamps.bytes() + size_of_val(&self.open[..])
    }

    /// The day that a date is entered as, if it tells nothing new.
    #[inline(always)]
    pub fn day_of(&self, date: Date) -> Option<i32> {
        match (date, self.settled) {
            (Date::Certain(day), _) if self.open.is_empty() => Some(day),
            (Date::Open(days), Some(order)) => days[order],
            _ => self.latest.filter(|(latest, _)| *latest == date).map(|(_, day)| day),
        }
    }

    pub fn push(
        &mut self,
        moment: Moment,
        orders: &mut Orders,
        example: impl Fn() -> Example,
    ) -> Result<()> {
        let date = moment.date.unwrap_or(Date::Yearless);
        let day = self.day_of(date).map_or_else(|| self.enter(date, orders, &example), Ok)?;
        if self.is_local != moment.offset.is_none() {
            self.is_local = !self.is_local;
            memory::push(&mut self.toggles, self.stamps.len())?;
        }
        let clock =
            i64::from(moment.clock.unwrap_or(0)) - i64::from(moment.offset.unwrap_or(0)) * SECOND;
        self.stamps.push(i64::from(day) * WHOLE_DAY + clock)
    }

    fn enter(
        &mut self,
        date: Date,
        orders: &mut Orders,
        example: &dyn Fn() -> Example,
    ) -> Result<i32> {
        let days = match date {
            Date::Open(days) => orders.narrowed(days, example),
            Date::Certain(day) => [Some(day), None, None],
            Date::Yearless => [None; 3],
        };
        let is_open = days.iter().flatten().count() > 1;
        if is_open || self.open.last().is_some_and(|(_, days)| *days != [None; 3]) {
            memory::push(
                &mut self.open,
                (self.stamps.len(), if is_open { days } else { [None; 3] }),
            )?;
        }
        let day = days.into_iter().flatten().next().unwrap_or(0);
        self.latest = Some((date, day));
        self.settled = orders
            .refuted
            .iter()
            .position(Option::is_none)
            .filter(|_| orders.refuted.iter().flatten().count() == 2);
        Ok(day)
    }

    /// The times, and whether they are wall times. If only some were, all become those of `zone`.
    pub fn finish(mut self, order: DateOrder, zone: &Zone) -> Result<(Stamps, bool)> {
        let count = self.stamps.len();
        for (place, &(start, days)) in self.open.iter().enumerate() {
            let change = days[order as usize]
                .zip(days.into_iter().flatten().next())
                .map_or(0, |(day, entered)| day - entered);
            if change != 0 {
                let rows = start..self.open.get(place + 1).map_or(count, |&(row, _)| row);
                self.stamps.list()?[rows]
                    .iter_mut()
                    .for_each(|time| *time += i64::from(change) * WHOLE_DAY);
            }
        }
        let is_local = !self.toggles.is_empty();
        let bounds = Vec::from_iter([0].into_iter().chain(self.toggles).chain([count]));
        for rows in bounds.chunks_exact(2).filter(|rows| is_local && rows[0] < rows[1]) {
            let to_wall =
                |time: &mut i64| *time += zone.offset(time.div_euclid(SECOND)).seconds * SECOND;
            self.stamps.list()?[rows[0]..rows[1]].iter_mut().for_each(to_wall);
        }
        Ok((self.stamps, is_local))
    }

    /// The days from each date in doubt to the next, added up.
    fn travel(&self, order: usize) -> i64 {
        let days = Vec::from_iter(self.open.iter().filter_map(|(_, days)| days[order]));
        days.windows(2).map(|pair| i64::from((pair[1] - pair[0]).abs())).sum()
    }
}

impl Orders {
    /// Those of a cell's days that are still possible.
    fn narrowed(&mut self, mut days: Days, example: &dyn Fn() -> Example) -> Days {
        for (day, refuted) in days.iter_mut().zip(&mut self.refuted) {
            if day.is_none() || refuted.is_some() {
                refuted.get_or_insert_with(example);
                *day = None;
            }
        }
        if days.iter().flatten().min() != days.iter().flatten().max() {
            self.ambiguous.get_or_insert_with(example);
        }
        days
    }

    /// Of several that fit every cell, one may do without the leaps that the others need.
    pub fn settle(
        &self,
        stamper: &Stamper,
        custom: Option<DateOrder>,
        subject: Subject,
    ) -> Result<DateOrder> {
        const LEAP: i64 = 20;
        let possible = Vec::from_iter((0..3).filter(|&order| self.refuted[order].is_none()));
        let (first, example) = match (&possible[..], &self.ambiguous, &self.refuted) {
            ([], _, [Some(month), Some(day), _]) => {
                return Err(subject.fault(
                    day,
                    &format!("has the day first, but {} has the month first", subject.quote(month)),
                ));
            }
            ([first, _, ..], Some(example), _) => (*first, example),
            _ => return Ok(DateOrder::ALL[possible.first().copied().unwrap_or(0)]),
        };
        let shortest =
            possible.iter().copied().min_by_key(|&order| stamper.travel(order)).unwrap_or(first);
        // A row for each month or year does leap, and read otherwise it would seem not to.
        let clock = |time: i64| time.rem_euclid(WHOLE_DAY);
        let has_rows_within_days = stamper.stamps.len() >= 3 * stamper.open.len()
            && stamper.stamps.iter().any(|time| clock(time) != clock(stamper.stamps.get(0)));
        let year_first = DateOrder::YearFirst as usize;
        let is_beaten = |&other: &usize| {
            other == shortest
                || ((has_rows_within_days || other == year_first)
                    && stamper.travel(other) > LEAP * stamper.travel(shortest).max(1))
        };
        match possible[..] {
            _ if possible.iter().all(is_beaten) => Ok(DateOrder::ALL[shortest]),
            _ if let Some(order) = custom => Ok(order),
            [0, 1] => Err(subject.fault(example, "is ambiguous: the day or the month may come first; give --csv-dates dmy or --csv-dates mdy")),
            _ => Err(subject.fault(example, "is ambiguous: it may begin with the day, the month or the year; give --csv-dates dmy, mdy or ymd")),
        }
    }
}
