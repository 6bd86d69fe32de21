//! A CDEF's expression: compiled once, and then evaluated a block of rows at a time.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::series::{self, Series, UNKNOWN};
use rrdgraph_base::time::Clock;

use super::aggregate::Value;
use super::compile::{self, Instruction, Program, Scope};
use super::fault::{self, Fault, Work};
use super::machine::{Machine, Stop, Task};
use super::operator::Action;
use super::rows::{Input, Row};
use super::window::TILE;

/// Enough rows to hide the cost of choosing an instruction, and few enough to stay in the cache.
const BLOCK: usize = 4 * TILE;

#[derive(Debug, Clone)]
pub struct Expression {
    text: String,
    program: Program,
}

impl Expression {
    pub fn compile(text: &str, scope: &dyn Scope) -> Result<Self> {
        Ok(Self { program: compile::compile(text, scope)?, text: text.to_owned() })
    }

    /// The index of each series, as often as it is named.
    pub fn series_used(&self) -> impl Iterator<Item = usize> {
        self.program.inputs.iter().copied()
    }

    /// The start, end and step of the result: where all inputs overlap, in a step that fits each.
    pub fn grid(&self, series: &[Series]) -> Result<(i64, i64, i64)> {
        let inputs = || self.series_used().map(|index| &series[index]);
        let overlap = inputs().map(|x| x.start).max().zip(inputs().map(Series::end).min());
        let (start, end) = overlap.ok_or_else(|| self.without_series())?;
        Ok((start, end.max(start), series::common_step(inputs().map(|x| x.step))))
    }

    pub fn evaluate(
        &self,
        series: &[Series],
        values: &[Value],
        clock: &Clock,
        work: &mut Work,
    ) -> Result<Series> {
        let (start, end, step) = self.grid(series)?;
        let rows = series::row_count(start, end, step)?;
        let task = Task {
            inputs: self.series_used().map(|x| Input::new(&series[x], start, step)).collect(),
            values,
            first_row: Row { index: 0, stamp: start + step, step, clock },
            budget: work.for_one_of(rows),
        };
        Ok(Series { start, step, values: self.results(&task, rows, work)? })
    }

    /// Finds the faults that do not depend on data, by evaluating a row in which all is unknown.
    pub fn check(&self) -> Result<()> {
        if self.program.inputs.is_empty() {
            return Err(self.without_series());
        }
        let clock = &Clock::at(0);
        let task = Task {
            inputs: vec![Input::EMPTY; self.program.inputs.len()],
            values: &[],
            first_row: Row { index: 0, stamp: 0, step: 1, clock },
            budget: Work::full().for_one_of(1),
        };
        let program: Vec<_> = self.program.instructions.iter().copied().map(without_data).collect();
        match Machine::<1>::new(&task).results(&program, &[]) {
            Err(stop) if !stop.fault.comes_of_unknown() => {
                Err(self.explain(stop, &stack_after(&program[..stop.done], &task, &[])))
            }
            _ => Ok(()),
        }
    }

    /// A block that stops for any reason is done again row by row, which also finds the first
    /// fault in rrdtool's order.
    fn results(&self, task: &Task, rows: usize, work: &mut Work) -> Result<Vec<f64>> {
        let program = &self.program.instructions;
        let (mut wide, mut narrow) = (Machine::<BLOCK>::new(task), Machine::<1>::new(task));
        let mut results = Vec::with_capacity(rows);
        while results.len() < rows {
            let count = BLOCK.min(rows - results.len());
            if let Ok(block) = wide.results(program, &results) {
                results.extend_from_slice(&block[..count]);
                work.spend(count, wide.steps_taken())?;
                continue;
            }
            for _ in 0..count {
                results.push(match narrow.results(program, &results) {
                    Ok([value]) => value,
                    Err(Stop { fault: Fault::Shapeless, .. }) => UNKNOWN,
                    Err(stop) => {
                        let stack = stack_after(&program[..stop.done], task, &results);
                        return Err(self.explain(stop, &stack));
                    }
                });
                work.spend(1, narrow.steps_taken())?;
            }
        }
        Ok(results)
    }

    fn explain(&self, Stop { done, fault }: Stop, stack: &[f64]) -> Error {
        let end = self.text.len();
        let span = compile::tokens(&self.text).nth(done).unwrap_or(end..end);
        let error = fault.error().at(&self.text, span);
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
