//! Expressions with `PREV`, in which each row waits for the one before.
//!
//! Most of such an expression does not depend on `PREV`, and is computed for a block of rows at once. Only
//! the few operators between `PREV` and the result then go row by row, on registers and with no stack.

use std::ops::Range;

use rrdgraph_base::series::{UNKNOWN, canonical};

use super::compile::Instruction;
use super::machine::{Machine, Stop};
use super::operator::{Action, OfOneRow, Operator};

/// The register of the row before. Each later one holds the result of a part or a step.
const PREVIOUS: usize = 0;
/// A longer program could outgrow the stack or its share of the work, which only the machine notices.
const LONGEST: usize = 1000;

pub struct Recurrence<const N: usize> {
    /// The stretches of the program that each give a value without `PREV`, with their registers.
    parts: Vec<(Range<usize>, usize)>,
    /// The last gives the result of the row.
    steps: Vec<Step>,
    /// For each register, its value in each row of a block.
    registers: Vec<[f64; N]>,
}

/// An operator, and the registers that it works on.
struct Step {
    name: &'static str,
    formula: OfOneRow,
    operands: [usize; 3],
    result: usize,
}

enum Slot {
    Part(Range<usize>),
    Register(usize),
}

impl<const N: usize> Recurrence<N> {
    /// Nothing unless the program has `PREV`, and otherwise only values and formulas that leave one result.
    pub fn of(program: &[Instruction]) -> Option<Self> {
        let is_previous = |it: &Instruction| {
            matches!(it, Instruction::Operator(Operator { action: Action::Previous, .. }, _))
        };
        if program.len() > LONGEST || !program.iter().any(is_previous) {
            return None;
        }
        let mut all = Self { parts: Vec::new(), steps: Vec::new(), registers: vec![[UNKNOWN; N]] };
        let mut stack = Vec::new();
        for (place, instruction) in program.iter().enumerate() {
            let slot = match *instruction {
                Instruction::Operator(&Operator { name, action, .. }, _) => {
                    let mut apply = |count: usize, formula| {
                        let operands = stack.split_off(stack.len().checked_sub(count)?);
                        Some(all.apply(name, formula, operands, place))
                    };
                    match action {
                        Action::Unary(_, formula) => apply(1, formula)?,
                        Action::Binary(_, formula) => apply(2, formula)?,
                        Action::Ternary(_, formula) => apply(3, formula)?,
                        Action::Previous => Slot::Register(PREVIOUS),
                        Action::Constant(_) | Action::Fact(_) => Slot::Part(place..place + 1),
                        _ => return None,
                    }
                }
                _ => Slot::Part(place..place + 1),
            };
            stack.push(slot);
        }
        matches!(stack[..], [Slot::Register(_)]).then_some(all)
    }

    /// The operator at a `place` in the program lengthens a part, unless an operand depends on `PREV`.
    fn apply(
        &mut self,
        name: &'static str,
        formula: OfOneRow,
        slots: Vec<Slot>,
        place: usize,
    ) -> Slot {
        if let Slot::Part(first) = &slots[0]
            && slots.iter().all(|slot| matches!(slot, Slot::Part(_)))
        {
            return Slot::Part(first.start..place + 1);
        }
        let mut step = Step { name, formula, operands: [PREVIOUS; 3], result: self.new_register() };
        for (operand, slot) in step.operands.iter_mut().zip(slots) {
            *operand = match slot {
                Slot::Register(register) => register,
                Slot::Part(part) => {
                    let register = self.new_register();
                    self.parts.push((part, register));
                    register
                }
            };
        }
        // Nearly every running sum begins `PREV,UN,`, to have something to start from.
        let is_its_test = |last: &mut Step| last.name == "UN" && last.result == step.operands[0];
        if name == "IF"
            && let Some(test) = self.steps.pop_if(is_its_test)
        {
            step.operands[0] = test.operands[0];
            step.formula = if_unknown;
        }
        let result = Slot::Register(step.result);
        self.steps.push(step);
        result
    }

    fn new_register(&mut self) -> usize {
        self.registers.push([UNKNOWN; N]);
        self.registers.len() - 1
    }

    /// The results of the `N` rows that follow the `earlier` ones.
    pub fn results(
        &mut self,
        program: &[Instruction],
        earlier: &[f64],
        machine: &mut Machine<N>,
    ) -> Result<[f64; N], Stop> {
        let (steps, registers) = (self.steps.as_slice(), self.registers.as_mut_slice());
        for (part, register) in &self.parts {
            registers[*register] = machine.run(&program[part.clone()], earlier)?[0];
        }
        let (mut latest, mut results) = (earlier.last().copied().unwrap_or(UNKNOWN), [UNKNOWN; N]);
        for (row, result) in results.iter_mut().enumerate() {
            registers[PREVIOUS][row] = latest;
            let mut written = PREVIOUS;
            for step in steps {
                // What was computed last is nearly always an operand, and need not wait for memory.
                let operand = |it: usize| if it == written { latest } else { registers[it][row] };
                let [a, b, c] = step.operands;
                (written, latest) =
                    (step.result, (step.formula)(operand(a), operand(b), operand(c)));
                registers[written][row] = latest;
            }
            *result = latest;
        }
        Ok(results.map(canonical))
    }
}

fn if_unknown(value: f64, then: f64, otherwise: f64) -> f64 {
    if value.is_nan() {
        // As a branch, it keeps the next step from waiting for the test.
        std::hint::cold_path();
        return then;
    }
    otherwise
}
