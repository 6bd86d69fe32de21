//! `--exact-stats`: statistics of the finest rows, over exactly the range that was asked for.
//!
//! Those rows can be far more than are drawn, so they are not kept. The range is cut into slices;
//! in each, the DEFs are read, the CDEFs evaluated, and the rows added to the statistics. A CDEF
//! that uses a VDEF must wait for all slices of that, so there is a pass over the range for each
//! link in such a chain. Where a row depends on others, as in a TREND or after a SHIFT, the whole
//! range is one slice.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::series::{Extent, Series, align_down, align_up};
use rrdgraph_base::time::Span;
use rrdgraph_rrd::request::Reducer;

use super::read::{Order, Reader, Reading, Resolution};
use super::tally::Tally;
use super::warnings::{Topic, date};
use super::{Statistics, shift};
use crate::rpn::{Accumulator, Aggregate, Environment, Statistic, Stretch};
use crate::script::Script;
use crate::script::element::{Element, Print, Scalar, Subject};

/// A slice has about this many values in all its series, but never very few rows.
const SLICE_VALUES: f64 = 500_000.0;
const LEAST_SLICE_ROWS: f64 = 1000.0;

/// Steps of work for looking at an element in a pass.
const STEPS_PER_ELEMENT: u64 = 50;

const ALL_TIME: Span = Span { start: i64::MIN, end: i64::MAX };

/// A statistic that the script calls for.
#[derive(Clone, Copy)]
struct Goal<'a> {
    of: usize,
    /// It sees the series as it is before this element.
    before: usize,
    pass: usize,
    kind: Kind<'a>,
}

#[derive(Clone, Copy)]
enum Kind<'a> {
    /// With the index of its value.
    Vdef(usize, &'a Aggregate),
    Summary(Reducer),
}

/// One trip over the range.
struct Pass<'p, 'a> {
    /// In the order of the elements.
    goals: Vec<Goal<'a>>,
    /// Whether each series has a part in them.
    needed: Vec<bool>,
    values: &'p [Statistic],
    amounts: &'p [bool],
    tallies: Vec<Option<Tally>>,
}

pub fn statistics(reader: &mut Reader, amounts: &[bool]) -> Result<Statistics> {
    let script = reader.script;
    let (goals, value_passes) = goals(script);
    let mut values = vec![Statistic::UNKNOWN; value_passes.len()];
    let mut summaries = HashMap::new();
    let passes = goals.iter().map(|goal| goal.pass + 1).max().unwrap_or(0);
    reader.budget.work.spend(passes, script.elements.len() as u64 * STEPS_PER_ELEMENT)?;
    for number in 0..passes {
        let goals: Vec<_> = goals.iter().filter(|goal| goal.pass == number).copied().collect();
        let (needed, tallies) = (needed(script, &goals), Vec::new());
        let mut pass = Pass { goals, needed, values: &values, amounts, tallies };
        let held = reader.budget.held;
        pass.run(reader)?;
        reader.budget.held = held;
        let Pass { goals, tallies, .. } = pass;
        for (goal, tally) in goals.into_iter().zip(tallies) {
            let result = tally.map_or(Statistic::UNKNOWN, Tally::finish);
            match goal.kind {
                Kind::Vdef(index, _) => values[index] = result,
                Kind::Summary(by) => _ = summaries.insert((goal.of, by), result.value),
            }
        }
        for (index, element) in script.elements.iter().enumerate() {
            if let &Element::Formula { value, ref expression } = element
                && value_passes[value] == number
            {
                let result = expression.value(&values, &script.clock, &mut reader.budget.work);
                values[value] = result.map_err(|error| script.blame(index, error))?;
            }
        }
    }
    Ok(Statistics { values, summaries })
}

/// The goals, and for each single value the pass after which it is known.
fn goals(script: &Script) -> (Vec<Goal<'_>>, Vec<usize>) {
    let (mut goals, mut value_passes) = (Vec::new(), Vec::<usize>::new());
    let mut passes = vec![0; script.series_names.len()];
    for (before, element) in script.elements.iter().enumerate() {
        match *element {
            Element::Cdef { series, ref expression } => {
                let inputs = expression.series_used().map(|input| passes[input]);
                let values = expression.values_used().map(|value| value_passes[value] + 1);
                passes[series] = inputs.chain(values).max().unwrap_or(0);
            }
            Element::Shift { series, seconds: Scalar::Vdef(value) } => {
                passes[series] = passes[series].max(value_passes[value] + 1);
            }
            Element::Vdef { value, of, ref aggregate } => {
                let kind = Kind::Vdef(value, aggregate);
                goals.push(Goal { of, before, pass: passes[of], kind });
                value_passes.push(passes[of]);
            }
            Element::Formula { ref expression, .. } => {
                let last = expression.values_used().map(|value| value_passes[value]).max();
                value_passes.push(last.unwrap_or(0));
            }
            _ => {}
        }
    }
    for element in &script.elements {
        if let &Element::Print(Print { subject: Subject::Series(of, cf), .. }) = element {
            let before = script.elements.len();
            goals.push(Goal { of, before, pass: passes[of], kind: Kind::Summary(cf.into()) });
        }
    }
    (goals, value_passes)
}

/// Whether each series is that of a goal, or goes into one.
fn needed(script: &Script, goals: &[Goal]) -> Vec<bool> {
    let mut needed = vec![false; script.series_names.len()];
    goals.iter().for_each(|goal| needed[goal.of] = true);
    for element in script.elements.iter().rev() {
        if let Element::Cdef { series, expression } = element
            && needed[*series]
        {
            expression.series_used().for_each(|input| needed[input] = true);
        }
    }
    needed
}

impl<'a> Pass<'_, 'a> {
    fn run(&mut self, reader: &mut Reader<'a>) -> Result<()> {
        let defs = self.choose_archives(reader)?;
        let (whole, slice_length) = self.measure(reader, &defs)?;
        let held = reader.budget.held;
        if slice_length < whole.end - whole.start && self.can_be_sliced(reader, &defs) {
            let mut starts = (whole.start..whole.end).step_by(slice_length as usize);
            let mut is_steady = true;
            while let Some(start) = starts.next().filter(|_| is_steady) {
                let slice = Span { start, end: start + slice_length };
                is_steady = self.add_slice(reader, &defs, slice)?;
            }
            if is_steady {
                return Ok(());
            }
            // An update has moved the start of the range out of its archive.
            self.tallies.clear();
            reader.budget.held = held;
        }
        self.add_slice(reader, &defs, ALL_TIME).map(drop)
    }

    /// Asks each DEF for its first row, to learn its archive, and gives orders that keep to that.
    fn choose_archives(&self, reader: &mut Reader<'a>) -> Result<Vec<Order<'a>>> {
        let mut orders = Order::all(reader.script, 1);
        orders.retain(|order| self.needed[order.def.series]);
        let first_row = |order: &Order<'a>| Order {
            span: Span { end: order.span.start, ..order.span },
            ..*order
        };
        let readings = reader.read(&Vec::from_iter(orders.iter().map(first_row)), &[])?;
        for (order, reading) in orders.iter_mut().zip(readings) {
            warn_if_coarse(reader, order, &reading);
            order.resolution =
                Resolution { wanted: reading.archive_step, least: reading.series.step };
        }
        Ok(orders)
    }

    /// Refuses what would take too long. Gives the span of all DEFs, and the seconds in a slice.
    fn measure(&self, reader: &Reader, defs: &[Order]) -> Result<(Span, i64)> {
        let mut extents = vec![Series::EMPTY.extent(); self.needed.len()];
        let mut whole = Span { start: i64::MAX, end: 0 };
        let (mut steps, mut series, mut rows_a_second) = (0.0, 0.0, 0.0);
        let mut count = |extent: Extent, more_steps: u64| {
            steps += more_steps as f64;
            series += 1.0;
            rows_a_second += 1.0 / extent.step as f64;
        };
        for &Order { def, span: Span { start, end }, resolution, .. } in defs {
            extents[def.series] = Extent { start, end, step: resolution.least };
            whole = Span { start: whole.start.min(start), end: whole.end.max(end) };
            count(extents[def.series], extents[def.series].rows());
        }
        for element in &reader.script.elements {
            if let &Element::Cdef { series, ref expression } = element
                && self.needed[series]
                && let Ok(extent) = expression.extent(|input| extents[input])
            {
                extents[series] = extent;
                count(extent, expression.least_steps(extent, |input| extents[input]));
            }
        }
        let of_goal = |goal: &Goal| extents[goal.of].rows() as f64 * goal.kind.steps() as f64;
        reader.budget.work.foresee((steps + self.goals.iter().map(of_goal).sum::<f64>()) as u64)?;
        Ok((whole, (SLICE_VALUES.max(series * LEAST_SLICE_ROWS) / rows_a_second) as i64))
    }

    /// rrdcached cannot be held to one archive.
    fn can_be_sliced(&self, reader: &Reader<'a>, defs: &[Order<'a>]) -> bool {
        let needs_all_rows = |element: &Element| match *element {
            Element::Cdef { series, ref expression } => {
                self.needed[series] && expression.looks_at_other_rows()
            }
            Element::Shift { series, .. } => self.needed[series],
            _ => false,
        };
        !reader.script.elements.iter().any(needs_all_rows)
            && defs.iter().all(|order| reader.daemon_of(order.def).is_none())
    }

    /// Adds the rows that begin in a slice, unless they come at another step than was expected.
    fn add_slice(
        &mut self,
        reader: &mut Reader<'a>,
        defs: &[Order<'a>],
        slice: Span,
    ) -> Result<bool> {
        let (script, held) = (reader.script, reader.budget.held);
        let mut series = vec![Series::EMPTY; self.needed.len()];
        // What was asked for of each series.
        let mut asked = vec![Span { start: 0, end: 0 }; self.needed.len()];
        defs.iter().for_each(|order| asked[order.def.series] = order.span);
        let orders: Vec<_> = defs.iter().filter_map(|order| within(order, slice)).collect();
        for (order, reading) in orders.iter().zip(reader.read(&orders, &[])?) {
            if reading.series.step != order.resolution.least && slice != ALL_TIME {
                return Ok(false);
            }
            reader.budget.work.spend(reading.series.values.len(), 1)?;
            series[order.def.series] = reading.series;
        }

        self.tallies.resize_with(self.goals.len(), || None);
        let (mut moved, mut next_goal, mut kept) = (vec![0; series.len()], 0, 0);
        for index in 0..=script.elements.len() {
            while let Some(goal) = self.goals.get(next_goal).filter(|goal| goal.before == index) {
                let (rows, asked) = (&series[goal.of], asked[goal.of]);
                reader.budget.work.spend(rows.values.len(), goal.kind.steps())?;
                let slot = &mut self.tallies[next_goal];
                if slot.is_none() && (!rows.values.is_empty() || slice == ALL_TIME) {
                    let most_rows = (asked.end - asked.start).max(0) / rows.step + 2;
                    let (tally, room) = goal.kind.tally(most_rows as u64);
                    reader.budget.hold(room)?;
                    (*slot, kept) = (Some(tally), kept + room);
                }
                if let Some(tally) = slot {
                    let mut stretches = stretches(rows, asked, slice, self.amounts[goal.of]);
                    stretches.try_for_each(|stretch| tally.add(stretch))?;
                }
                next_goal += 1;
            }
            match script.elements.get(index) {
                Some(&Element::Cdef { series: made, ref expression }) if self.needed[made] => {
                    let inputs = expression.series_used().map(|input| asked[input]);
                    asked[made] = inputs.reduce(overlap).unwrap_or(asked[made]);
                    let clock = &script.clock;
                    let environment =
                        Environment { series: &series, values: self.values, clock, bounds: &[] };
                    let result = super::evaluate(expression, environment, &mut reader.budget);
                    series[made] = result.map_err(|error| script.blame(index, error))?;
                }
                Some(&Element::Shift { series: of, seconds }) => {
                    let by = shift(&mut series[of], seconds.resolve(self.values), &mut moved[of]);
                    asked[of] = Span { start: asked[of].start + by, end: asked[of].end + by };
                }
                _ => {}
            }
        }
        reader.budget.held = held + kept;
        Ok(true)
    }
}

impl Kind<'_> {
    fn steps(self) -> u64 {
        if let Self::Vdef(_, aggregate) = self { aggregate.steps() } else { 1 }
    }

    /// With the number of values that it may come to hold.
    fn tally(self, most_rows: u64) -> (Tally, u64) {
        match self {
            Self::Vdef(_, aggregate) => {
                let accumulator = Accumulator::new(aggregate, most_rows);
                let room = accumulator.room();
                (Tally::Aggregate(accumulator), room)
            }
            Self::Summary(by) => (Tally::summary(by), 0),
        }
    }
}

fn overlap(a: Span, b: Span) -> Span {
    Span { start: a.start.max(b.start), end: a.end.min(b.end) }
}

/// The order for the whole rows that overlap a slice, if any do.
fn within<'a>(order: &Order<'a>, slice: Span) -> Option<Order<'a>> {
    let (Span { start, end }, step) = (overlap(order.span, slice), order.resolution.least);
    let span = Span { start: align_down(start, step), end: align_up(end, step) };
    (start < end).then_some(Order { span, ..*order })
}

/// The rows that overlap the span that was `asked` for, and whose part in it begins in `slice`. A
/// row at either end of the span counts by its share.
fn stretches(
    series: &Series,
    asked: Span,
    slice: Span,
    is_amount: bool,
) -> impl Iterator<Item = Stretch<'_>> {
    let (Span { start, end }, step) = (overlap(asked, slice), series.step);
    let row_at = |time: i64| ((time - series.start) / step).clamp(0, series.values.len() as i64);
    let from = if start == asked.start { align_down(start, step) } else { align_up(start, step) };
    let (first, beyond) =
        if start < end { (row_at(from), row_at(align_up(end, step))) } else { (0, 0) };
    let whole_from = row_at(align_up(asked.start, step)).max(first).min(beyond);
    let whole_to = row_at(align_down(asked.end, step)).max(whole_from).min(beyond);
    let parts = [(first, whole_from), (whole_from, whole_to), (whole_to, beyond)];
    parts.into_iter().filter(|(from, to)| from < to).map(move |(from, to)| {
        let start = series.start + from * step;
        let counted = overlap(asked, Span { start, end: start + step });
        let seconds = (counted.end - counted.start) as f64;
        let (values, weight) = (&series.values[from as usize..to as usize], seconds / step as f64);
        Stretch { values, start, step, weight, factor: if is_amount { weight } else { seconds } }
    })
}

/// A DEF with a `step=` has chosen its archive itself.
fn warn_if_coarse<'a>(reader: &mut Reader<'a>, order: &Order<'a>, reading: &Reading) {
    if reading.finer.is_empty() || order.def.step.is_some() {
        return;
    }
    let (file, clock) = (order.def.file.as_str(), &reader.script.clock);
    reader.warnings.about(Topic::CoarseStatistics, file, || {
        let mut finer = reading.finer.clone();
        finer.sort_by_key(|archive| (archive.step, archive.start));
        finer.dedup_by_key(|archive| archive.step);
        let reaches = finer.iter().map(|archive| {
            format!("that of {} s goes back only to {}", archive.step, date(clock, archive.start))
        });
        format!(
            "--exact-stats uses the archive of {} s in '{file}', as {}",
            reading.archive_step,
            Vec::from_iter(reaches).join(", and ")
        )
    });
}
