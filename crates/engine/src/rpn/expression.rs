//! A CDEF's expression: compiled once, and then evaluated a block of rows at a time.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_base::series::{Extent, Series, UNKNOWN};
use rrdgraph_base::time::Clock;

use super::aggregate::Statistic;
use super::compile::{self, Instruction, Program, Scope, Term};
use super::fault::{self, Fault};
use super::machine::{Machine, Stop, Task};
use super::operator::{Action, Operator};
use super::recurrence::Recurrence;
use super::rows::{Input, Row};
use super::window::{ROWS_PER_STEP, STEPS_PER_SHIFT, TILE};
use super::work::Work;

/// Enough rows to hide the cost of choosing an instruction, and few enough to stay in the cache.
const BLOCK: usize = 4 * TILE;

#[derive(Debug, Clone)]
pub struct Expression {
    text: String,
    program: Program,
}

/// What an expression's names and operators refer to.
#[derive(Clone, Copy)]
pub struct Environment<'a> {
    pub series: &'a [Series],
    pub values: &'a [Statistic],
    pub clock: &'a Clock,
    /// If the rows are periods of the calendar, the instants between them. Otherwise empty.
    pub bounds: &'a [i64],
    /// rrdtool has no such result, so sums need not round as its do.
    pub is_free: bool,
}

impl Expression {
    pub fn compile(text: &str, scope: &dyn Scope) -> Result<Self> {
        Ok(Self { program: compile::compile(text, scope)?, text: text.to_owned() })
    }

    /// `names` has that of each series.
    pub fn of_terms(terms: &[Term], [series, values]: [&[String]; 2]) -> Result<Self> {
        let word = |term: &Term| match *term {
            Term::Series(index) => series[index].clone(),
            Term::Value(index) => values[index].clone(),
            Term::Number(number) => number.to_string(),
            Term::Operator(name) => name.to_owned(),
        };
        Ok(Self {
            program: compile::assemble(terms)?,
            text: Vec::from_iter(terms.iter().map(word)).join(","),
        })
    }

    /// In RPN.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An expression of the same text that is unknown in every row of a series.
    pub fn unknown_like(self, series: usize) -> Self {
        let instructions = vec![Instruction::Number(UNKNOWN)];
        Self { program: Program { instructions, inputs: vec![series] }, ..self }
    }

    /// The index of each series, as often as it is named.
    pub fn series_used(&self) -> impl Iterator<Item = usize> + Clone {
        self.program.inputs.iter().copied()
    }

    /// Those that are named other than in `PREV(name)`.
    pub fn series_used_in_own_row(&self) -> impl Iterator<Item = usize> {
        self.program.instructions.iter().filter_map(|instruction| match instruction {
            Instruction::Series(input) => Some(self.program.inputs[*input]),
            _ => None,
        })
    }

    /// The index of each single value, as often as it is named.
    pub fn values_used(&self) -> impl Iterator<Item = usize> {
        self.program.instructions.iter().filter_map(|instruction| match instruction {
            Instruction::Value(index) => Some(*index),
            _ => None,
        })
    }

    /// Whether it is made of single values and numbers, and so has no need of rows.
    pub fn is_single_value(&self) -> bool {
        let needs_a_row = |operator: &Operator| {
            operator.looks_at_other_rows()
                || matches!(operator.action, Action::Fact(_)) && operator.name != "NOW"
        };
        self.program.inputs.is_empty()
            && self.values_used().next().is_some()
            && !self.operators().any(needs_a_row)
    }

    /// Whether a row's result depends on other rows, or on how many came before it.
    pub fn looks_at_other_rows(&self) -> bool {
        let looks_back = |instruction| matches!(instruction, &Instruction::PreviousRow(_));
        self.program.instructions.iter().any(looks_back)
            || self.operators().any(Operator::looks_at_other_rows)
    }

    /// Whether a row's result depends on its time or its length.
    pub fn looks_at_times(&self) -> bool {
        self.operators().any(|operator| matches!(operator.action, Action::Fact(_)))
    }

    fn operators(&self) -> impl Iterator<Item = &'static Operator> {
        self.program.instructions.iter().filter_map(|instruction| match instruction {
            Instruction::Operator(operator, _) => Some(*operator),
            _ => None,
        })
    }

    /// Where all inputs overlap, in a step that fits each.
    pub fn extent(&self, of_series: impl Fn(usize) -> Extent) -> Result<Extent> {
        let overlap = self.series_used().map(of_series).reduce(Extent::overlap);
        overlap.ok_or_else(|| self.without_series())
    }

    /// The steps that evaluating is sure to take, as far as the text shows.
    pub fn least_steps(&self, extent: Extent, of_series: impl Fn(usize) -> Extent) -> u64 {
        use Instruction::{Number, Operator};
        let (program, rows) = (&self.program.instructions, extent.rows() as f64);
        let windows = (1..=program.len()).map(|end| match program[..end] {
            [.., Number(seconds), Operator(operator, Some(input))]
                if matches!(operator.action, Action::Trend { .. }) =>
            {
                let length = seconds / of_series(self.program.inputs[input]).step as f64;
                (length / ROWS_PER_STEP as f64).floor().max(0.0) * (rows - length).max(0.0)
            }
            [.., Number(shifts), Number(_), _, Operator(operator, _)]
                if matches!(operator.action, Action::Predict(kind) if !kind.takes_percent()) =>
            {
                shifts.abs().floor().min(fault::MAX_SHIFTS as f64) * STEPS_PER_SHIFT as f64 * rows
            }
            _ => 0.0,
        });
        (program.len() as f64 * rows + windows.sum::<f64>()) as u64
    }

    pub fn evaluate(&self, environment: Environment, work: &mut Work) -> Result<Series> {
        let Environment { series, values, clock, bounds, is_free } = environment;
        let extent = self.extent(|index| series[index].extent())?;
        let Extent { start, step, .. } = extent;
        let task = Task {
            inputs: self.series_used().map(|x| Input::new(&series[x], start, step)).collect(),
            values,
            first_row: Row { index: 0, stamp: start + step, step, clock, bounds, offset: None },
            is_free,
            budget: work.for_one_of(extent.rows()),
        };
        let rows = usize::try_from(extent.rows()).unwrap_or(usize::MAX);
        Ok(Series { start, step, values: self.results(&task, rows, work)? })
    }

    /// The result of an expression that [is a single value](Self::is_single_value).
    pub fn value(&self, values: &[Statistic], clock: &Clock, work: &mut Work) -> Result<Statistic> {
        let task = self.task_without_rows(values, clock, work);
        let is_estimate = self.values_used().any(|input| values[input].is_estimate);
        Ok(Statistic { value: self.results(&task, 1, work)?[0], time: None, is_estimate })
    }

    /// Finds the faults that do not depend on data, by evaluating a row in which all is unknown.
    pub fn check(&self) -> Result<()> {
        if self.program.inputs.is_empty() && !self.is_single_value() {
            return Err(self.without_series());
        }
        let (clock, limits) = (Clock::at(0), Limits::default());
        let work = Work::new(&limits);
        let task = self.task_without_rows(&[], &clock, &work);
        let program: Vec<_> = self.program.instructions.iter().copied().map(without_data).collect();
        match Machine::<1>::new(&task).results(&program, &[]) {
            Err(stop) if !stop.fault.comes_of_unknown() => {
                Err(self.explain(stop, &stack_after(&program[..stop.done], &task, &[]), &work))
            }
            _ => Ok(()),
        }
    }

    fn task_without_rows<'a>(
        &self,
        values: &'a [Statistic],
        clock: &'a Clock,
        work: &Work,
    ) -> Task<'a> {
        Task {
            inputs: vec![Input::EMPTY; self.program.inputs.len()],
            values,
            first_row: Row { index: 0, stamp: 0, step: 1, clock, bounds: &[], offset: None },
            is_free: false,
            budget: work.for_one_of(1),
        }
    }

    /// A block that stops for any reason is done again row by row, which also finds the first
    /// fault in rrdtool's order.
    fn results(&self, task: &Task, rows: usize, work: &mut Work) -> Result<Vec<f64>> {
        let program = &self.program.instructions;
        let (mut wide, mut narrow) = (Machine::<BLOCK>::new(task), Machine::<1>::new(task));
        let (mut recurrence, mut results) = (Recurrence::of(program), memory::with_capacity(rows)?);
        while results.len() < rows {
            let count = BLOCK.min(rows - results.len());
            let block = match &mut recurrence {
                Some(recurrence) => recurrence.results(program, &results, &mut wide),
                None => wide.results(program, &results),
            };
            if let Ok(block) = block {
                results.extend_from_slice(&block[..count]);
                work.spend(count, wide.steps_taken().max(program.len() as u64))?;
                continue;
            }
            for _ in 0..count {
                results.push(match narrow.results(program, &results) {
                    Ok([value]) => value,
                    Err(Stop { fault: Fault::Shapeless, .. }) => UNKNOWN,
                    Err(stop) => {
                        let stack = stack_after(&program[..stop.done], task, &results);
                        return Err(self.explain(stop, &stack, work));
                    }
                });
                work.spend(1, narrow.steps_taken())?;
            }
        }
        Ok(results)
    }

    fn explain(&self, Stop { done, fault }: Stop, stack: &[f64], work: &Work) -> Error {
        let end = self.text.len();
        let span = compile::tokens(&self.text).nth(done).unwrap_or(end..end);
        let error = fault.error(work).at(&self.text, span);
        match (fault, self.program.instructions.get(done)) {
            (Fault::TooLong | Fault::TooDeep, _) => error,
            (_, Some(Instruction::Operator(operator, _))) => {
                error.hint(describe(stack)).hint(operator.usage())
            }
            _ => error.hint(describe(stack)),
        }
    }

    fn without_series(&self) -> Error {
        error!("rpn expressions without DEF or CDEF variables are not supported")
            .at(&self.text, 0..self.text.len())
            .hint("a series gives the result its rows; for a series x, begin with 'x,POP,'")
    }
}

fn without_data(instruction: Instruction) -> Instruction {
    match instruction {
        Instruction::Value(_) => Instruction::Number(UNKNOWN),
        Instruction::Operator(operator, _) if matches!(operator.action, Action::Fact(_)) => {
            Instruction::Number(UNKNOWN)
        }
        other => other,
    }
}

/// What instructions leave in the row that follows the `earlier` ones.
pub(super) fn stack_after(program: &[Instruction], task: &Task, earlier: &[f64]) -> Vec<f64> {
    Machine::<1>::new(task).run(program, earlier).unwrap_or_default().as_flattened().to_vec()
}

fn describe(stack: &[f64]) -> String {
    const SHOWN: usize = 8;
    let hidden = stack.len().saturating_sub(SHOWN);
    let top = Vec::from_iter(stack[hidden..].iter().copied().map(fault::show)).join(" ");
    match stack.len() {
        0 => "the stack is empty here".to_owned(),
        1 => format!("the stack here holds 1 value: {top}"),
        depth @ ..=SHOWN => format!("the stack here holds {depth} values: {top}"),
        depth => format!("the stack here holds {depth} values: ... {top}"),
    }
}
