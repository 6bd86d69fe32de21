//! Reads a script's DEFs, and works through its other elements in order.
//!
//! A series as it is may have millions of rows. So it is read or derived only when a statistic needs
//! it, and dropped after the last, and memory follows the largest series and not their number.

mod statistics;

use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::series::{Series, UNKNOWN};
use rrdgraph_base::track::Kind;
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::request::Reducer;

use super::derive::{Operands, derive};
use super::periods::Coverage;
use super::read::{Order, Reader};
use super::tally::Tally;
use super::tracks::{self, Group, Needs};
use super::{Dataset, Exact, LONGEST_TIME, Marks};
use crate::rpn::{Accumulator, Environment, Expression};
use crate::script::element::{Element, Operand, Plot, Print, Subject};
use crate::script::{Format, Script};

/// The most columns that a profile is made for, whatever the width and the zoom.
const MOST_PIXELS: f64 = 8000.0;

/// So many values of series as they are stay in the dataset of a picture, in case its table is asked for.
const KEPT_VALUES: usize = 1 << 20;

struct Walk<'w, 'a> {
    script: &'a Script,
    dataset: &'w mut Dataset,
    reader: &'w mut Reader<'a>,
    needs: Needs,
    /// False if all is taken from the series as they are.
    has_rows: bool,
    /// Whether each series holds amounts and not rates.
    amounts: Vec<bool>,
    /// Empty unless the rows are periods.
    coverage: Vec<Coverage>,
    /// How far SHIFT has moved each series' rows, and its exact form.
    moved: Vec<[i64; 2]>,
    scratch: Vec<Series>,
    /// For each series whose exact form is still to be made, how.
    pending: Vec<Option<Pending<'a>>>,
    groups: Vec<Option<Group<'a>>>,
    /// For each series, how many elements will yet use it, and how it is printed and drawn.
    uses: Vec<Uses>,
    /// Values in the exact forms that were kept. Nothing once there were too many.
    kept: Option<usize>,
}

#[derive(Clone, Copy)]
enum Pending<'a> {
    /// With the place of its group.
    Def(usize),
    /// With the index of its element.
    Cdef(usize, &'a Expression),
}

#[derive(Clone, Default)]
struct Uses {
    left: usize,
    summaries: Vec<Reducer>,
    is_drawn: bool,
}

impl Uses {
    fn all(script: &Script, needs: &Needs) -> Vec<Self> {
        let mut all = vec![Self::default(); needs.is_exact.len()];
        for element in &script.elements {
            match *element {
                Element::Cdef { series, ref expression } if needs.is_exact[series] => {
                    expression.series_used().for_each(|input| all[input].left += 1)
                }
                Element::Vdef { of, .. } | Element::Shift { series: of, .. } => all[of].left += 1,
                Element::Print(Print { subject: Subject::Series(of, cf), .. })
                    if !all[of].summaries.contains(&cf.into()) =>
                {
                    all[of].summaries.push(cf.into())
                }
                Element::Plot(Plot { operand: Operand::Series(of), .. }) => all[of].is_drawn = true,
                _ => {}
            }
        }
        all
    }
}

pub fn run(dataset: &mut Dataset, reader: &mut Reader) -> Result<()> {
    let (script, needs) = (reader.script, Needs::of(reader.script));
    let is_measured = !needs.is_measured.is_empty() && needs.is_measured.iter().all(|&it| it);
    let exports = matches!(script.format(), Format::Data(_)) || script.options.add_json;
    let count = needs.is_measured.len();
    let mut walk = Walk {
        has_rows: !is_measured
            || dataset.periods.is_some()
            || (exports && !script.lists_own_rows()),
        amounts: vec![false; count],
        coverage: vec![Coverage::default(); if dataset.periods.is_some() { count } else { 0 }],
        moved: vec![[0; 2]; count],
        scratch: vec![Series::EMPTY; if needs.is_exact.contains(&true) { count } else { 0 }],
        pending: vec![None; count],
        groups: Vec::new(),
        uses: Uses::all(script, &needs),
        kept: Some(0),
        script,
        dataset,
        reader,
        needs,
    };
    walk.read()?;
    for (index, element) in script.elements.iter().enumerate() {
        walk.work_through(index, element).map_err(|error| script.blame(index, error))?;
    }
    walk.finish()
}

impl<'a> Walk<'_, 'a> {
    fn read(&mut self) -> Result<()> {
        let script = self.script;
        let mut orders = (self.dataset.periods.as_ref())
            .map_or_else(|| Order::all(script, script.step()), |it| it.orders(script));
        if let Some(periods) = &self.dataset.periods {
            // Beside each value stand its known seconds, and two marks.
            self.reader
                .budget
                .hold(self.amounts.len() as u64 * periods.bounds.len() as u64 * 5 / 4)?;
        }
        for Order { def, .. } in &orders {
            self.amounts[def.series] = def.reduce.adds_up()
                || def.measure.is_some_and(|it| matches!(it.kind, Kind::Amount | Kind::Reading));
        }
        let (found, groups) = tracks::sort(self.reader, &orders, &self.needs)?;
        let mut has_own_rows = vec![false; self.amounts.len()];
        for (order, exact) in found {
            has_own_rows[order.def.series] = exact.gives_rows;
            self.take(order, exact)?;
        }
        for group in groups {
            let (first, needs_rows) = (
                group.defs().next().map_or(0, |def| def.series),
                self.has_rows && group.defs().any(tracks::gives_rows),
            );
            group
                .defs()
                .for_each(|def| self.pending[def.series] = Some(Pending::Def(self.groups.len())));
            self.groups.push(Some(group));
            if needs_rows {
                self.make_exact(first)?;
            }
        }
        orders.retain(|order| !has_own_rows[order.def.series] && !tracks::gives_rows(order.def));
        let (of_archives, Dataset { series, periods, .. }) = (orders, &mut *self.dataset);
        match periods {
            Some(periods) => {
                for (index, rows, known) in periods.read(self.reader, of_archives)? {
                    (series[index], self.coverage[index]) = (rows, known);
                }
            }
            None => {
                for (order, reading) in of_archives.iter().zip(self.reader.read(&of_archives, &[])?)
                {
                    series[order.def.series] = reading.series;
                }
            }
        }
        if script.options.exact_stats && periods.is_some() {
            let message = "--exact-stats has no effect with --per: statistics are of the periods";
            self.reader.warnings.push(Warning::new(message));
        }
        let mut extents = Vec::from_iter(series.iter().map(Series::extent));
        self.reader.budget.foresee(script, &mut extents, !script.options.exact_stats)
    }

    /// Keeps a DEF's exact form, and makes its rows from that if they are wanted.
    fn take(
        &mut self,
        Order { def, element, resolution, span }: Order,
        exact: Exact,
    ) -> Result<()> {
        let (script, Dataset { series, periods, .. }) = (self.script, &mut *self.dataset);
        let blame = |error| script.blame(element, error);
        match periods {
            _ if !exact.gives_rows || !self.has_rows => {}
            Some(periods) => {
                let (values, coverage) =
                    exact.periods(&periods.bounds, &script.clock).map_err(blame)?;
                (series[def.series], self.coverage[def.series]) =
                    (periods.series(values), coverage);
            }
            None => {
                self.reader
                    .budget
                    .hold(((span.end - span.start) / exact.step(resolution.least)) as u64)
                    .map_err(blame)?;
                series[def.series] = exact.rows(resolution.least).map_err(blame)?;
            }
        }
        self.pending[def.series] = None;
        self.dataset.exact[def.series] =
            Some(exact).filter(|_| periods.is_none() || self.needs.is_exact[def.series]);
        Ok(())
    }

    fn make_exact(&mut self, of: usize) -> Result<()> {
        match self.pending[of].take() {
            Some(Pending::Def(place)) => {
                let found = self.groups[place]
                    .take()
                    .map(|group| group.read(self.reader, &self.needs))
                    .transpose()?;
                found.into_iter().flatten().try_for_each(|(order, exact)| self.take(order, exact))
            }
            Some(Pending::Cdef(index, expression)) => {
                expression.series_used().try_for_each(|input| self.make_exact(input))?;
                let (Dataset { exact, values, .. }, clock) =
                    (&mut *self.dataset, &self.script.clock);
                let operands = Operands { exact, values, clock, scratch: &mut self.scratch };
                exact[of] = derive(expression, operands, &mut self.reader.budget)
                    .map_err(|error| self.script.blame(index, error))?;
                expression.series_used().try_for_each(|input| self.used(input))
            }
            None => Ok(()),
        }
    }

    fn used(&mut self, of: usize) -> Result<()> {
        self.uses[of].left -= 1;
        if self.uses[of].left == 0 { self.release(of) } else { Ok(()) }
    }

    fn work_through(&mut self, index: usize, element: &'a Element) -> Result<()> {
        if let Element::Shift { series, .. } = *element {
            // What was defined before it must not see the series move.
            let derived = Vec::from_iter(
                (0..self.pending.len())
                    .filter(|&it| matches!(self.pending[it], Some(Pending::Cdef(..)))),
            );
            derived.into_iter().chain([series]).try_for_each(|it| self.make_exact(it))?;
        }
        let Dataset { series, exact, values, .. } = &mut *self.dataset;
        match *element {
            Element::Cdef { series, ref expression } => self.compute(index, series, expression)?,
            Element::Vdef { value, of, ref aggregate } => {
                let rows = series[of].values.len();
                self.dataset.values[value] = match self.exact_statistic(of, aggregate)? {
                    Some(statistic) => statistic,
                    None => {
                        self.reader.budget.work.spend(rows, aggregate.steps())?;
                        self.tallied(
                            of,
                            Tally::Aggregate(Accumulator::new(aggregate, rows as u64)),
                        )?
                    }
                };
                self.used(of)?;
            }
            Element::Formula { value, ref expression } => {
                values[value] =
                    expression.value(values, &self.script.clock, &mut self.reader.budget.work)?;
            }
            Element::Shift { series: of, seconds } => {
                let (seconds, [of_rows, of_exact]) = (seconds.resolve(values), &mut self.moved[of]);
                series[of].start += further(seconds, series[of].step, of_rows);
                if let Some(exact) = &mut exact[of] {
                    exact.shift +=
                        further(seconds, exact.track.timeline.common_step().unwrap_or(1), of_exact);
                }
                self.used(of)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn compute(&mut self, index: usize, made: usize, expression: &'a Expression) -> Result<()> {
        self.amounts[made] = expression.series_used().any(|input| self.amounts[input]);
        if self.needs.is_exact[made] {
            // A long chain of them would overflow the stack.
            let derived = Vec::from_iter(
                expression
                    .series_used()
                    .filter(|&it| matches!(self.pending[it], Some(Pending::Cdef(..)))),
            );
            derived.into_iter().try_for_each(|input| self.make_exact(input))?;
            self.pending[made] = Some(Pending::Cdef(index, expression));
            match (self.needs.is_measured[made], self.has_rows) {
                (true, false) => return Ok(()),
                (true, true) => self.make_exact(made)?,
                (false, _) => {}
            }
        }
        let Dataset { series, exact, values, periods, .. } = &mut *self.dataset;
        let (clock, budget) = (&self.script.clock, &mut self.reader.budget);
        if let Some(exact) = exact[made]
            .as_ref()
            .filter(|it| periods.is_none() && (it.is_measured || !self.has_rows))
        {
            series[made] =
                if self.has_rows { exact.rows(self.script.step())? } else { Series::EMPTY };
            return budget.hold(series[made].values.len() as u64);
        }
        let bounds = periods.as_ref().map_or(&[][..], |periods| &periods.bounds);
        series[made] = budget
            .evaluate(expression, Environment { series, values, clock, bounds, is_free: false })?;
        let Some(periods) = periods else { return Ok(()) };
        // A CDEF that is made from nothing but itself has come out without rows.
        if series[made].values.is_empty() {
            series[made] = periods.series(vec![UNKNOWN; periods.bounds.len() - 1]);
        }
        self.coverage[made] = Coverage::joined(expression, &self.coverage);
        if expression.looks_at_other_rows() {
            self.mark_what_rests_on_incomplete_periods(made, expression)
        } else {
            Ok(())
        }
    }

    /// What waits for a series' last SHIFT: each `PRINT:series:CF`, and what is to be drawn.
    fn release(&mut self, of: usize) -> Result<()> {
        let (script, options, uses) =
            (self.script, &self.script.options, std::mem::take(&mut self.uses[of]));
        self.make_exact(of)?;
        for by in uses.summaries {
            let summary = self.summary(of, by)?;
            self.dataset.summaries.insert((of, by), summary);
        }
        let Dataset { series, exact, profiles, periods, .. } = &mut *self.dataset;
        let Some(own) = exact[of].as_ref().filter(|it| it.is_measured && periods.is_none()) else {
            exact[of] = None;
            return Ok(());
        };
        if uses.is_drawn && own.reduce != Reducer::Total {
            let pixels = (options.width() as f64 * options.zoom.unwrap_or(1.0))
                .clamp(1.0, MOST_PIXELS) as i64;
            self.reader.budget.hold(6 * pixels as u64)?;
            profiles[of] = Some(own.profile(script.span, pixels)?);
        } else if uses.is_drawn && !self.has_rows {
            series[of] = own.rows(script.step())?;
        }
        // A table's own columns are in memory anyway.
        let is_free = matches!(script.format(), Format::Data(_))
            || options.add_json
            || Arc::strong_count(&own.track.values) > 1;
        self.kept = self
            .kept
            .map(|kept| kept + if is_free { 0 } else { own.track.values.len() })
            .filter(|&kept| kept <= KEPT_VALUES);
        if self.kept.is_none() {
            self.drop_exact(of)?;
        }
        Ok(())
    }

    /// Leaves its even rows in its place.
    fn drop_exact(&mut self, of: usize) -> Result<()> {
        if let Some(exact) = self.dataset.exact[of].take().filter(|_| !self.has_rows) {
            self.dataset.series[of] = exact.rows(self.script.step())?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        for of in 0..self.uses.len() {
            // One that has been released has nothing left to do.
            if self.uses[of].left == 0
                && (self.pending[of].is_some()
                    || self.uses[of].is_drawn
                    || !self.uses[of].summaries.is_empty())
            {
                self.release(of)?;
            }
        }
        if self.kept.is_none() {
            (0..self.uses.len()).try_for_each(|of| self.drop_exact(of))?;
        }
        for ((marks, coverage), series) in
            self.dataset.marks.iter_mut().zip(self.coverage).zip(&self.dataset.series)
        {
            *marks = Marks { partial: coverage.partial(series), estimated: coverage.estimated };
        }
        Ok(())
    }

    /// Those are the rows that come out differently once the incomplete periods are unknown.
    fn mark_what_rests_on_incomplete_periods(
        &mut self,
        made: usize,
        expression: &Expression,
    ) -> Result<()> {
        let Dataset { series, values, periods: Some(periods), .. } = &*self.dataset else {
            return Ok(());
        };
        self.reader.budget.work.spend(series.len(), 4)?;
        let mut whole = vec![Series::EMPTY; series.len()];
        for input in expression.series_used() {
            if whole[input].values.is_empty() {
                whole[input] = self.coverage[input].complete_periods(&series[input])?;
            }
        }
        let (clock, bounds) = (&self.script.clock, &periods.bounds);
        let environment = Environment { series: &whole, values, clock, bounds, is_free: false };
        let from_whole = expression.evaluate(environment, &mut self.reader.budget.work)?;
        self.coverage[made].mark_differences(&series[made], &from_whole);
        Ok(())
    }
}

/// By how many seconds to move rows of a step, so that they have moved by `seconds` in all, in whole rows.
fn further(seconds: f64, step: i64, moved: &mut i64) -> i64 {
    let seconds =
        if seconds.is_finite() { (seconds as i64).clamp(-LONGEST_TIME, LONGEST_TIME) } else { 0 };
    let whole = seconds - seconds % step;
    whole - std::mem::replace(moved, whole)
}
