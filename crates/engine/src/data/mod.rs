//! Every series and single value of a script, fetched and computed.
//!
//! As in rrdtool, all DEFs are read first, and then CDEFs, VDEFs and SHIFTs are worked through in
//! order. A DEF arrives from its [`Source`] already reduced to about a row for each pixel, so memory
//! follows the picture's width and not its range. `--per` reduces to [`Periods`] instead, and
//! `--exact-stats` takes the statistics from a second, finer reading.

mod budget;
mod exact;
mod periods;
mod read;
mod tally;
mod warnings;

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

use crate::rpn::{Accumulator, Environment, Expression, Statistic, Stretch};
use crate::script::Script;
use crate::script::element::{Element, Print, Scalar, Subject};
use crate::source::Source;
use budget::Budget;
use periods::Coverage;
pub use periods::Periods;
pub use read::Updates;
use read::{Order, Reader};
use tally::Tally;

/// Longer steps and shifts are held to this many seconds, so that no sum of them overflows.
const LONGEST_TIME: i64 = 1 << 48;

#[derive(Debug)]
pub struct Dataset {
    /// DEFs and CDEFs, by their index.
    pub series: Vec<Series>,
    /// VDEFs, and CDEFs of those, by their index.
    pub values: Vec<Statistic>,
    /// Under `--per`, every series has a row for each of these, whatever its step says.
    pub periods: Option<Periods>,
    partial: Vec<Vec<bool>>,
    summaries: Summaries,
    /// A daemon could not be reached, and the files were read in its place.
    pub fault: Option<Error>,
    pub warnings: Vec<Warning>,
    /// Those that were read, each with how it is kept up to date if its source can tell.
    pub files: Vec<(String, Option<Updates>)>,
    /// Those that it was loaded under, which hold for its export too.
    pub(crate) limits: Limits,
}

/// The value of each `PRINT:series:CF`.
type Summaries = HashMap<(usize, Reducer), f64>;

struct Statistics {
    values: Vec<Statistic>,
    summaries: Summaries,
}

/// A dataset whose DEFs are read, on its way through the other elements.
struct Computation<'a, 'b> {
    script: &'a Script,
    dataset: &'a mut Dataset,
    budget: &'a mut Budget<'b>,
    amounts: &'a [bool],
    /// Empty unless the rows are periods.
    coverage: Vec<Coverage>,
    /// Whether `--exact-stats` has already given the statistics.
    has_statistics: bool,
}

impl Dataset {
    /// When a command is only checked, nothing is read, and no series has any rows.
    pub fn load(script: &Script, source: &dyn Source, limits: &Limits) -> Result<Self> {
        let options = &script.options;
        let mut dataset = Self::empty(script, limits)?;
        if options.check {
            return check(script).map(|()| dataset);
        }
        let mut reader = Reader::new(script, source, Budget::new(limits));
        let coverage = dataset.read(&mut reader)?;
        let (amounts, has_statistics) =
            (amounts(script), options.exact_stats && options.per.is_none());
        let mut extents = Vec::from_iter(dataset.series.iter().map(Series::extent));
        reader.budget.foresee(script, &mut extents, !has_statistics)?;
        if has_statistics {
            Statistics { values: dataset.values, summaries: dataset.summaries } =
                exact::statistics(&mut reader, &amounts)?;
        } else if options.exact_stats {
            let message = "--exact-stats has no effect with --per: statistics are of the periods";
            reader.warnings.push(Warning::new(message));
        }
        let (budget, amounts) = (&mut reader.budget, &amounts);
        Computation { script, dataset: &mut dataset, budget, amounts, coverage, has_statistics }
            .run()?;
        let files =
            reader.files.into_iter().map(|(name, updates)| (name.to_owned(), updates)).collect();
        Ok(Self { fault: reader.fault, files, warnings: reader.warnings.finish(), ..dataset })
    }

    fn empty(script: &Script, limits: &Limits) -> Result<Self> {
        let periods = |unit| Periods::covering(script.span, unit, &script.shown_clock());
        let is_shift = |element: &Element| matches!(element, Element::Shift { .. });
        if let Some(index) = script.options.per.and(script.elements.iter().position(is_shift)) {
            let error = error!("SHIFT cannot be used with --per, as periods differ in length");
            return Err(
                script.blame(index, error.hint("PREV(name) is a series one period earlier"))
            );
        }
        Ok(Self {
            series: vec![Series::EMPTY; script.series_names.len()],
            values: vec![Statistic::UNKNOWN; script.value_names.len()],
            periods: script
                .options
                .per
                .filter(|_| !script.options.check)
                .map(periods)
                .transpose()?,
            partial: Vec::new(),
            summaries: HashMap::new(),
            fault: None,
            warnings: Vec::new(),
            files: Vec::new(),
            limits: limits.clone(),
        })
    }

    /// Fills in the DEFs. If their rows are periods, gives each series' coverage.
    fn read(&mut self, reader: &mut Reader) -> Result<Vec<Coverage>> {
        let Some(periods) = &self.periods else {
            let orders = Order::all(reader.script, reader.script.step());
            for (order, reading) in orders.iter().zip(reader.read(&orders, &[])?) {
                self.series[order.def.series] = reading.series;
            }
            return Ok(Vec::new());
        };
        // Beside each value stand its known seconds, and two marks.
        reader.budget.hold(self.series.len() as u64 * periods.bounds.len() as u64 * 5 / 4)?;
        let mut coverage = vec![Coverage::default(); self.series.len()];
        for (index, series, known) in periods.read(reader)? {
            (self.series[index], coverage[index]) = (series, known);
        }
        Ok(coverage)
    }

    pub fn number(&self, scalar: Scalar) -> f64 {
        scalar.resolve(&self.values)
    }

    /// A number as a Unix time, or a VDEF's time: 0 if it has none.
    pub fn time(&self, scalar: Scalar) -> i64 {
        match scalar {
            Scalar::Number(number) => number as i64,
            Scalar::Vdef(index) => self.values[index].time.unwrap_or(0),
        }
    }

    /// A series' finite rows as one value, as `PRINT:series:CF` takes them.
    pub fn summary(&self, series: usize, cf: Cf) -> f64 {
        let known = self.summaries.get(&(series, cf.into())).copied();
        known.unwrap_or_else(|| tally::summary(&self.series[series].values, cf.into()))
    }

    /// Under `--per`, whether each of a series' periods is only partly known.
    pub fn partial(&self, series: usize) -> &[bool] {
        self.partial.get(series).map_or(&[], Vec::as_slice)
    }
}

impl Computation<'_, '_> {
    fn run(mut self) -> Result<()> {
        let script = self.script;
        // How far each series has been moved.
        let mut moved = vec![0; self.dataset.series.len()];
        for (index, element) in script.elements.iter().enumerate() {
            let done = self.work_through(element, &mut moved);
            done.map_err(|error| script.blame(index, error))?;
        }
        for element in script.elements.iter().filter(|_| !self.has_statistics) {
            if let &Element::Print(Print { subject: Subject::Series(of, cf), .. }) = element {
                let Dataset { series, periods, .. } = &*self.dataset;
                self.budget.work.spend(series[of].values.len(), 1)?;
                let value = match periods {
                    Some(_) => self.tallied(of, Tally::summary(cf.into()))?.value,
                    None => self.dataset.summary(of, cf),
                };
                self.dataset.summaries.insert((of, cf.into()), value);
            }
        }
        let partial = self.coverage.iter().zip(&self.dataset.series).map(|(it, of)| it.partial(of));
        self.dataset.partial = partial.collect();
        Ok(())
    }

    fn work_through(&mut self, element: &Element, moved: &mut [i64]) -> Result<()> {
        let Dataset { series, values, periods, .. } = &mut *self.dataset;
        let clock = &self.script.clock;
        match *element {
            Element::Cdef { series: made, ref expression } => {
                let bounds = periods.as_ref().map_or(&[][..], |periods| &periods.bounds);
                let environment = Environment { series, values, clock, bounds };
                series[made] = evaluate(expression, environment, self.budget)?;
                if let Some(periods) = periods {
                    // A CDEF that is made from nothing but itself has come out without rows.
                    if series[made].values.is_empty() {
                        series[made] = periods.unknown();
                    }
                    self.coverage[made] = Coverage::joined(expression, &self.coverage);
                    if expression.looks_at_other_rows() {
                        self.mark_what_rests_on_incomplete_periods(made, expression)?;
                    }
                }
            }
            Element::Vdef { value, of, ref aggregate } if !self.has_statistics => {
                let rows = series[of].values.len();
                self.budget.work.spend(rows, aggregate.steps())?;
                let tally = Tally::Aggregate(Accumulator::new(aggregate, rows as u64));
                self.dataset.values[value] = self.tallied(of, tally)?;
            }
            Element::Formula { value, ref expression } if !self.has_statistics => {
                values[value] = expression.value(values, clock, &mut self.budget.work)?;
            }
            Element::Shift { series: of, seconds } => {
                shift(&mut series[of], seconds.resolve(values), &mut moved[of]);
            }
            _ => {}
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
        self.budget.work.spend(series.len(), 4)?;
        let mut whole = vec![Series::EMPTY; series.len()];
        for input in expression.series_used() {
            if whole[input].values.is_empty() {
                whole[input] = self.coverage[input].complete_periods(&series[input])?;
            }
        }
        let (clock, bounds) = (&self.script.clock, &periods.bounds);
        let environment = Environment { series: &whole, values, clock, bounds };
        let from_whole = expression.evaluate(environment, &mut self.budget.work)?;
        self.coverage[made].mark_differences(&series[made], &from_whole);
        Ok(())
    }

    /// A statistic of all of a series' rows.
    fn tallied(&self, of: usize, mut tally: Tally) -> Result<Statistic> {
        let (series, is_amount) = (&self.dataset.series[of], self.amounts[of]);
        match &self.dataset.periods {
            Some(periods) => {
                let mut stretches = periods.stretches(series, &self.coverage[of], is_amount);
                stretches.try_for_each(|stretch| tally.add(stretch))?;
            }
            None if is_amount => tally.add(Stretch { factor: 1.0, ..Stretch::of(series) })?,
            None => tally.add(Stretch::of(series))?,
        }
        Ok(tally.finish())
    }
}

/// Finds the faults of the expressions that need no data to show.
fn check(script: &Script) -> Result<()> {
    for (index, element) in script.elements.iter().enumerate() {
        if let Element::Cdef { expression, .. } | Element::Formula { expression, .. } = element {
            expression.check().map_err(|error| script.blame(index, error))?;
        }
    }
    Ok(())
}

fn evaluate(
    expression: &Expression,
    environment: Environment,
    budget: &mut Budget,
) -> Result<Series> {
    budget.hold(expression.extent(|input| environment.series[input].extent())?.rows())?;
    expression.evaluate(environment, &mut budget.work)
}

/// Whether each series holds amounts and not rates: it has `reduce=TOTAL`, or is made from such.
fn amounts(script: &Script) -> Vec<bool> {
    let mut amounts = vec![false; script.series_names.len()];
    for element in &script.elements {
        match element {
            Element::Def(def) => amounts[def.series] = def.reduce == Reducer::Total,
            Element::Cdef { series, expression } => {
                amounts[*series] = expression.series_used().any(|input| amounts[input]);
            }
            _ => {}
        }
    }
    amounts
}

/// Moves a series by whole rows, in place of any earlier move. Gives the seconds that this adds.
fn shift(series: &mut Series, seconds: f64, moved: &mut i64) -> i64 {
    let seconds =
        if seconds.is_finite() { (seconds as i64).clamp(-LONGEST_TIME, LONGEST_TIME) } else { 0 };
    let whole = seconds - seconds % series.step;
    let further = whole - std::mem::replace(moved, whole);
    series.start += further;
    further
}
