//! Runs instructions for `N` rows at once.

use rrdgraph_base::series::{UNKNOWN, canonical};

use super::aggregate::Statistic;
use super::compile::Instruction;
use super::fault::Fault;
use super::operator::Action;
use super::rows::{Input, Row};
use super::work::Budget;
use super::{sets, stack::Stack, window::Windows};

/// What the instructions of one CDEF work on.
pub struct Task<'a> {
    pub inputs: Vec<Input<'a>>,
    pub values: &'a [Statistic],
    pub first_row: Row<'a>,
    pub budget: Budget,
    /// Sums need not round as rrdtool's do.
    pub is_free: bool,
}

/// A fault, and how many instructions were done before it.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    pub done: usize,
    pub fault: Fault,
}

pub struct Machine<'a, const N: usize> {
    task: &'a Task<'a>,
    /// What each run may take.
    budget: Budget,
    stack: Stack<N>,
    windows: Windows,
}

impl<'a, const N: usize> Machine<'a, N> {
    pub fn new(task: &'a Task<'a>) -> Self {
        let budget = if N > 1 { task.budget.within_a_block() } else { task.budget };
        Self { task, budget, stack: Stack::new(budget), windows: Windows::new(task.is_free) }
    }

    /// The results of the `N` rows that follow the `earlier` ones.
    pub fn results(&mut self, program: &[Instruction], earlier: &[f64]) -> Result<[f64; N], Stop> {
        match self.run(program, earlier)? {
            [results] => Ok(results.map(canonical)),
            _ => Err(Stop { done: program.len(), fault: Fault::FinalSize }),
        }
    }

    /// The stack that the instructions leave.
    pub fn run(&mut self, program: &[Instruction], earlier: &[f64]) -> Result<&[[f64; N]], Stop> {
        self.stack.reset(self.budget);
        self.stack.budget.spend(program.len()).map_err(|fault| Stop { done: 0, fault })?;
        for (done, &instruction) in program.iter().enumerate() {
            self.execute(instruction, earlier).map_err(|fault| Stop { done, fault })?;
        }
        Ok(self.stack.slots())
    }

    /// What each row of the last run cost.
    pub fn steps_taken(&self) -> u64 {
        self.stack.budget.spent_of(self.budget)
    }

    fn execute(&mut self, instruction: Instruction, earlier: &[f64]) -> Result<(), Fault> {
        let (Task { inputs, values, .. }, first) = (self.task, earlier.len() as i64);
        match instruction {
            Instruction::Number(number) => self.stack.push([number; N]),
            Instruction::Value(index) => self.stack.push([values[index].value; N]),
            Instruction::Series(input) => self.stack.push(inputs[input].sample(first, 0)),
            Instruction::PreviousRow(input) => {
                let mut values = inputs[input].sample(first, 1);
                if first == 0 {
                    values[0] = UNKNOWN;
                }
                self.stack.push(values)
            }
            Instruction::Operator(operator, input) => {
                self.operate(operator.action, input.map(|input| &inputs[input]), earlier)
            }
        }
    }

    fn operate(&mut self, action: Action, x: Option<&Input>, earlier: &[f64]) -> Result<(), Fault> {
        let (stack, first) = (&mut self.stack, earlier.len());
        let known = |value: &f64| !value.is_nan();
        match action {
            Action::Constant(value) => stack.push([value; N]),
            Action::Fact(fact) => {
                let mut values = [0.0; N];
                fact(self.task.first_row.after(first).with_offset_for(N), &mut values);
                stack.push(values)
            }
            Action::Previous if N > 1 => Err(Fault::Diverged),
            Action::Previous => stack.push([earlier.last().copied().unwrap_or(UNKNOWN); N]),
            Action::Unary(formula, _) => stack.replace(|[a]| formula(a)),
            Action::Binary(formula, _) => stack.replace(|[a, b]| formula(a, b)),
            Action::Ternary(formula, _) => stack.replace(|[a, b, c]| formula(a, b, c)),
            Action::Shuffle(shuffle) => stack.shuffle(shuffle),
            Action::Statistic(function) => {
                stack.pop_count().and_then(|count| stack.reduce(count, known, function))
            }
            Action::Average => {
                stack.pop_lenient_count().and_then(|count| stack.reduce(count, known, sets::mean))
            }
            Action::Percent => percent(stack),
            Action::Trend { skip_unknown } => {
                let means = self.windows.trend(stack, x, first as i64, skip_unknown)?;
                stack.push(means)
            }
            Action::Predict(prediction) => {
                let predicted = self.windows.predict(stack, x, first as i64, prediction)?;
                stack.push(predicted)
            }
        }
    }
}

fn percent<const N: usize>(stack: &mut Stack<N>) -> Result<(), Fault> {
    stack.top::<3>()?;
    let (count, percent) = (stack.pop_count(), stack.pop_shared()?);
    if !(0.0..=100.0).contains(&percent) {
        return Err(Fault::BadPercent(percent));
    }
    let count = count?;
    let rank = (percent * count as f64 / 100.0).round() as usize;
    stack.reduce(count, |_| true, |values| sets::ranked(values, rank.saturating_sub(1)))
}
