//! Every series and single value of a script, fetched and computed.

mod budget;
mod periods;
mod read;

use budget::{Budget, STEPS_PER_ROW};
pub use periods::Periods;

use crate::rpn::Value;
use crate::script::Script;
use crate::script::element::{Element, Print, Scalar, Subject};
use crate::source::Source;
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{self, Series};
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

/// Longer steps and shifts are held to this many seconds, so that no sum of them overflows.
const LONGEST_TIME: i64 = 1 << 48;

#[derive(Debug)]
pub struct Dataset {
    /// DEFs and CDEFs, by their index.
    pub series: Vec<Series>,
    /// VDEFs, by their index.
    pub values: Vec<Value>,
    /// Under `--per`, every series has a row for each of these, whatever its start and step say.
    pub periods: Option<Periods>,
    partial: Vec<Vec<bool>>,
    /// Under `--exact-stats`, the same series at their finest, which statistics come from.
    finest: Option<Vec<Series>>,
    /// A daemon could not be reached, and the files were read in its place.
    pub fault: Option<Error>,
    pub warnings: Vec<Warning>,
}

impl Dataset {
    pub fn load(script: &Script, source: &dyn Source, limits: &Limits) -> Result<Self> {
        if script.options.check {
            return Self::empty(script);
        }
        let mut reader = read::Reader::new(script, source, limits, Budget::full());
        let series = reader.defs(script.step())?;
        let finest = script.options.exact_stats.then(|| reader.defs(1)).transpose()?;
        let (budget, fault) = reader.finish();
        Self {
            series,
            values: Vec::new(),
            periods: None,
            partial: Vec::new(),
            finest,
            fault,
            warnings: Vec::new(),
        }
        .computed(script, budget)
    }

    /// Stands in for the data when a command is only checked: no series has any rows.
    fn empty(script: &Script) -> Result<Self> {
        for (index, element) in script.elements.iter().enumerate() {
            if let Element::Cdef { expression, .. } = element {
                expression.check().map_err(|error| script.blame(index, error))?;
            }
        }
        let series = vec![Series::EMPTY; script.series_names.len()];
        Self {
            series,
            values: Vec::new(),
            periods: None,
            partial: Vec::new(),
            finest: None,
            fault: None,
            warnings: Vec::new(),
        }
        .computed(script, Budget::full())
    }

    fn computed(mut self, script: &Script, mut budget: Budget) -> Result<Self> {
        let clock = &script.options.clock;
        // Statistics are paid for as soon as their series' length is known, to refuse early.
        let row_costs = statistics_row_costs(script);
        for (index, cost) in row_costs.iter().enumerate() {
            budget.work.spend(self.for_statistics(index).values.len(), *cost)?;
        }
        // How far each series has been moved, in each of the two sets.
        let mut shifts = vec![[0; 2]; self.series.len()];
        for (index, element) in script.elements.iter().enumerate() {
            let blame = |error| script.blame(index, error);
            match element {
                Element::Cdef { series, expression } => {
                    for set in [&mut self.series].into_iter().chain(&mut self.finest) {
                        let (start, end, step) = expression.grid(set).map_err(blame)?;
                        let rows = series::row_count(start, end, step).map_err(blame)?;
                        budget.allocate(rows)?;
                        budget.work.spend(rows, row_costs[*series])?;
                        let result =
                            expression.evaluate(set, &self.values, clock, &mut budget.work);
                        set[*series] = result.map_err(blame)?;
                    }
                }
                Element::Vdef { of, aggregate } => {
                    self.values.push(aggregate.apply(self.for_statistics(*of)));
                }
                Element::Shift { series, seconds } => {
                    let seconds = self.number(*seconds);
                    let sets = [&mut self.series].into_iter().chain(&mut self.finest);
                    for (set, moved) in sets.zip(&mut shifts[*series]) {
                        shift(&mut set[*series], seconds, moved);
                    }
                }
                _ => {}
            }
        }
        Ok(self)
    }

    fn for_statistics(&self, series: usize) -> &Series {
        &self.finest.as_ref().unwrap_or(&self.series)[series]
    }

    pub fn number(&self, scalar: Scalar) -> f64 {
        match scalar {
            Scalar::Number(number) => number,
            Scalar::Vdef(index) => self.values[index].value,
        }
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
        let values = self.for_statistics(series).values.iter().copied();
        let mut running = Reducer::from(cf).begin();
        running.add(values.filter(|value| value.is_finite()));
        running.result(1)
    }

    /// Under `--per`, whether each of a series' periods is only partly known.
    pub fn partial(&self, series: usize) -> &[bool] {
        self.partial.get(series).map_or(&[], Vec::as_slice)
    }
}

/// For each series, the steps that its VDEFs, PRINTs and GPRINTs take for one row.
fn statistics_row_costs(script: &Script) -> Vec<usize> {
    let mut costs = vec![0; script.series_names.len()];
    for element in &script.elements {
        if let Element::Vdef { of, .. }
        | Element::Print(Print { subject: Subject::Series(of, _), .. }) = element
        {
            costs[*of] += STEPS_PER_ROW;
        }
    }
    costs
}

/// Moves a series by whole rows, in place of any earlier move.
fn shift(series: &mut Series, seconds: f64, moved: &mut i64) {
    let seconds =
        if seconds.is_finite() { (seconds as i64).clamp(-LONGEST_TIME, LONGEST_TIME) } else { 0 };
    let whole = seconds - seconds % series.step;
    series.start += whole - std::mem::replace(moved, whole);
}
