//! `--per`: rows that are periods of the local calendar.
//!
//! All periods are first read from the finest archive that covers the oldest one. Then, as long as
//! a finer archive covers some of the later ones, those are read again from it.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::memory;
use rrdgraph_base::series::{Series, UNKNOWN};
use rrdgraph_base::time::{Clock, DAY, HOUR, Span, Unit};

use super::read::{Order, Reader, Reading, Resolution};
use super::warnings::{Topic, date};
use crate::rpn::{Expression, Stretch};
use crate::script::Script;

/// More than a century of hours.
const MAX_PERIODS: i64 = 1_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct Periods {
    pub unit: Unit,
    /// When each period begins, and then when the last one ends.
    pub bounds: Vec<i64>,
}

/// How much is known of each of a series' periods.
#[derive(Debug, Clone, Default)]
pub struct Coverage {
    pub seconds: Vec<i64>,
    /// Whether some of the period is unknown, in this series or in one that it is made from.
    pub incomplete: Vec<bool>,
    /// Whether rows that reach beyond it were shared out by time. It may be empty.
    pub estimated: Vec<bool>,
}

impl Periods {
    /// The whole periods that cover a span: one at least.
    pub fn covering(span: Span, unit: Unit, clock: &Clock) -> Result<Self> {
        let mut periods = Self { unit, bounds: Vec::new() };
        if (span.end - span.start) / periods.usual_length() > MAX_PERIODS {
            return Err(Error::limit("periods", MAX_PERIODS));
        }
        let beginnings: Box<dyn Iterator<Item = i64>> = match unit {
            Unit::Hour => Box::new(hours(span.start, clock)),
            _ => Box::new(dates(span.start, unit, clock)),
        };
        for time in beginnings {
            if time <= span.start {
                periods.bounds.clear();
            }
            // A zone may skip a whole day.
            if periods.bounds.last() != Some(&time) {
                periods.bounds.push(time);
            }
            if time >= span.end && periods.bounds.len() > 1 {
                return Ok(periods);
            }
        }
        Err(error!("the range lies beyond the calendar"))
    }

    /// The step of its series, which windows and exports go by.
    pub fn usual_length(&self) -> i64 {
        match self.unit {
            Unit::Year => 365 * DAY,
            Unit::Month => 30 * DAY,
            Unit::Week => 7 * DAY,
            Unit::Day => DAY,
            _ => HOUR,
        }
    }

    pub fn span(&self) -> Span {
        Span { start: self.bounds[0], end: self.bounds[self.bounds.len() - 1] }
    }

    pub(super) fn series(&self, values: Vec<f64>) -> Series {
        Series { start: self.bounds[0], step: self.usual_length(), values }
    }

    fn lengths(&self) -> impl Iterator<Item = i64> {
        self.bounds.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// One for each DEF, over whole periods.
    pub(super) fn orders<'a>(&self, script: &'a Script) -> Vec<Order<'a>> {
        let (whole, mut orders) = (self.span(), Order::all(script, 1));
        for Order { span, resolution, .. } in &mut orders {
            let start = if span.start == script.span.start { whole.start } else { span.start };
            let end = if span.end == script.span.end { whole.end } else { span.end };
            *span = Span { start: start.max(whole.start).min(end), end };
            *resolution = Resolution { wanted: 1, least: 1 };
        }
        orders
    }

    /// The series and the coverage of each order, after its index.
    pub(super) fn read<'a>(
        &self,
        reader: &mut Reader<'a>,
        mut orders: Vec<Order<'a>>,
    ) -> Result<Vec<(usize, Series, Coverage)>> {
        let mut readings = reader.read(&orders, &self.bounds)?;
        let mut steps = Vec::from_iter(readings.iter().map(|it| vec![(0, it.archive_step)]));
        loop {
            let finer = |index: usize| {
                let (first, order) = self.finer_order(&orders[index], &readings[index])?;
                Some(((index, first), order))
            };
            let (places, again): (Vec<_>, Vec<_>) = (0..orders.len()).filter_map(finer).unzip();
            if again.is_empty() {
                break;
            }
            let held = reader.budget.held;
            let finer = reader.read(&again, &self.bounds)?;
            reader.budget.held = held;
            for (((index, first), order), mut finer) in places.into_iter().zip(again).zip(finer) {
                let coarser = &mut readings[index];
                finer.series.values[..first].copy_from_slice(&coarser.series.values[..first]);
                finer.known_seconds.splice(..first, coarser.known_seconds.drain(..first));
                steps[index].push((first, finer.archive_step));
                (orders[index], readings[index]) = (order, finer);
            }
        }
        let done = orders.iter().zip(readings).zip(steps).map(|((order, reading), steps)| {
            let Reading { series, known_seconds: mut seconds, .. } = reading;
            seconds.resize(series.values.len(), 0);
            self.warn_of_shared_rows(reader, order, &steps, &seconds);
            let incomplete =
                self.lengths().zip(&seconds).map(|(all, &known)| known < all).collect();
            let series = self.series(series.values);
            (order.def.series, series, Coverage { seconds, incomplete, estimated: Vec::new() })
        });
        Ok(done.collect())
    }

    /// The first period that a finer archive covers, and the order for it and those after it.
    fn finer_order<'a>(&self, order: &Order<'a>, reading: &Reading) -> Option<(usize, Order<'a>)> {
        let oldest = reading.finer.iter().map(|archive| archive.start).min()?;
        let first = self.bounds.partition_point(|&time| time < oldest || time <= order.span.start);
        let start = *self.bounds.get(first).filter(|_| first <= reading.known_seconds.len())?;
        let span = Span { start, ..order.span };
        (start < span.end.min(self.span().end)).then_some((first, Order { span, ..*order }))
    }

    /// `steps` has each archive's step, after the first period that was read from it.
    fn warn_of_shared_rows<'a>(
        &self,
        reader: &mut Reader<'a>,
        order: &Order<'a>,
        steps: &[(usize, i64)],
        known_seconds: &[i64],
    ) {
        let step_in = |period| steps.iter().rfind(|it| it.0 <= period).map_or(1, |it| it.1);
        let is_shared = |&period: &usize| {
            let cuts_a_row = |time: &i64| time % step_in(period) != 0;
            known_seconds[period] > 0 && self.bounds[period..=period + 1].iter().any(cuts_a_row)
        };
        if let Some(last) = (0..known_seconds.len()).rfind(is_shared) {
            let (file, clock) = (order.def.file.as_str(), &reader.script.clock);
            reader.warnings.about(Topic::SharedRows, file, || {
                format!(
                    "up to {}, '{file}' has only rows of {} s or more, which do not end where the \
                     periods do; such a row is shared out by time",
                    date(clock, self.bounds[last + 1]),
                    step_in(last)
                )
            });
        }
    }

    /// The rows of a series, as its statistics take them. An amount counts once, and a rate for the
    /// time that is known.
    pub(super) fn stretches<'a>(
        &'a self,
        series: &'a Series,
        coverage: &'a Coverage,
        is_amount: bool,
    ) -> impl Iterator<Item = Stretch<'a>> {
        let rows = series.values.chunks(1).zip(self.bounds.windows(2)).zip(&coverage.seconds);
        rows.map(move |((values, pair), &known)| {
            let (start, step) = (pair[0], pair[1] - pair[0]);
            // A CDEF may give a value to a period of which nothing is known.
            let seconds = if known == 0 { step } else { known };
            let weight = if is_amount { 1.0 } else { seconds as f64 };
            Stretch { values, start, step, weight, factor: weight }
        })
    }
}

/// The instants at which the clocks show a full hour, from a few hours before `time`.
fn hours(time: i64, clock: &Clock) -> impl Iterator<Item = i64> {
    let full = |time: i64| time + (-clock.zone.wall(time)).rem_euclid(HOUR);
    std::iter::successors(Some(full(time - 3 * HOUR)), move |&time| Some(full(time + HOUR)))
}

/// When days, weeks, months or years begin, from the one before that of `time`.
fn dates(time: i64, unit: Unit, clock: &Clock) -> impl Iterator<Item = i64> {
    let first = clock.zone.civil(time).beginning(unit, clock.locale.dates().first_weekday);
    let walls = (-1..).map_while(move |count| first.plus(count, unit).wall());
    walls.map(|wall| clock.zone.instant(wall, wall - DAY))
}

impl Coverage {
    /// That of a CDEF: as long as its best known input, and incomplete where an operand is.
    pub(super) fn joined(expression: &Expression, of_series: &[Self]) -> Self {
        let inputs = expression.series_used().map(|input| &of_series[input].seconds);
        let periods = inputs.clone().map(Vec::len).max().unwrap_or(0);
        let (mut seconds, mut incomplete) = (vec![0; periods], vec![false; periods]);
        for input in inputs {
            seconds.iter_mut().zip(input).for_each(|(most, &known)| *most = known.max(*most));
        }
        for input in expression.series_used_in_own_row() {
            let marks = &of_series[input].incomplete;
            incomplete.iter_mut().zip(marks).for_each(|(any, &mark)| *any |= mark);
        }
        let is_estimated = |period| {
            expression
                .series_used()
                .any(|input| of_series[input].estimated.get(period) == Some(&true))
        };
        Self { seconds, incomplete, estimated: (0..periods).map(is_estimated).collect() }
    }

    /// A copy of the series in which the incomplete periods are unknown.
    pub(super) fn complete_periods(&self, series: &Series) -> Result<Series> {
        let mut values = memory::copied(&series.values)?;
        let marked = values.iter_mut().zip(&self.incomplete).filter(|(_, mark)| **mark);
        marked.for_each(|(value, _)| *value = UNKNOWN);
        Ok(Series { values, ..*series })
    }

    pub(super) fn mark_differences(&mut self, one: &Series, other: &Series) {
        for (mark, (a, b)) in self.incomplete.iter_mut().zip(one.values.iter().zip(&other.values)) {
            *mark |= a.to_bits() != b.to_bits();
        }
    }

    /// Whether each period has a value that rests on only a part of it.
    pub(super) fn partial(&self, series: &Series) -> Vec<bool> {
        self.incomplete
            .iter()
            .zip(&series.values)
            .map(|(&it, value)| it && !value.is_nan())
            .collect()
    }
}
