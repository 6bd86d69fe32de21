//! Expressions with `PREV`, in which each row waits for the one before.
//!
//! Most of such an expression does not depend on `PREV`, and is computed for a block of rows at once. Only
//! the few operators between `PREV` and the result then go row by row, on registers and with no stack.

use std::ops::Range;

use rrdgraph_base::series::UNKNOWN;

use super::compile::Instruction;
use super::machine::{Machine, Stop};
use super::operator::{Action, OfOneRow};

/// The register of the row before. Each later one holds the result of a part or a step.
const PREVIOUS: usize = 0;
/// A longer program could outgrow the stack or its share of the work, which only the machine notices.
const LONGEST: usize = 1000;

pub struct Recurrence<const N: usize> {
    /// The stretches of the program that each give a value without `PREV`, with their registers.
    parts: Vec<(Range<usize>, usize)>,
    /// Each with the registers of its operands and of its result. The last gives that of the row.
    steps: Vec<(OfOneRow, [usize; 3], usize)>,
    /// For each register, its value in each row of a block.
    registers: Vec<[f64; N]>,
}

enum Slot {
    Part(Range<usize>),
    Register(usize),
}

impl<const N: usize> Recurrence<N> {
    /// Nothing unless the program has `PREV`, and otherwise only values and formulas that leave one result.
    pub fn of(program: &[Instruction]) -> Option<Self> {
        let is_previous = |it: &Instruction| matches!(it, Instruction::Operator(it, _) if matches!(it.action, Action::Previous));
        if program.len() > LONGEST || !program.iter().any(is_previous) {
            return None;
        }
        let (mut parts, mut steps, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for (place, instruction) in program.iter().enumerate() {
            let formula = match instruction {
                Instruction::Operator(operator, _) => match operator.action {
                    Action::Unary(_, formula) => Some((1, formula)),
                    Action::Binary(_, formula) => Some((2, formula)),
                    Action::Ternary(_, formula) => Some((3, formula)),
                    Action::Previous | Action::Constant(_) | Action::Fact(_) => None,
                    _ => return None,
                },
                _ => None,
            };
            let Some((count, formula)) = formula else {
                stack.push(if is_previous(instruction) {
                    Slot::Register(PREVIOUS)
                } else {
                    Slot::Part(place..place + 1)
                });
                continue;
            };
            let operands = stack.split_off(stack.len().checked_sub(count)?);
            if let (Slot::Part(first), true) =
                (&operands[0], operands.iter().all(|it| matches!(it, Slot::Part(_))))
            {
                stack.push(Slot::Part(first.start..place + 1));
                continue;
            }
            let mut registers = [PREVIOUS; 3];
            for (register, operand) in registers.iter_mut().zip(operands) {
                *register = match operand {
                    Slot::Register(register) => register,
                    Slot::Part(part) => {
                        parts.push((part, 1 + parts.len() + steps.len()));
                        parts.len() + steps.len()
                    }
                };
            }
            steps.push((formula, registers, 1 + parts.len() + steps.len()));
            stack.push(Slot::Register(parts.len() + steps.len()));
        }
        let [Slot::Register(_)] = stack[..] else { return None };
        Some(Self { registers: vec![[UNKNOWN; N]; 1 + parts.len() + steps.len()], parts, steps })
    }

    /// The results of the `N` rows that follow the `earlier` ones.
    pub fn results(
        &mut self,
        program: &[Instruction],
        earlier: &[f64],
        machine: &mut Machine<N>,
    ) -> Result<[f64; N], Stop> {
        for (part, register) in &self.parts {
            self.registers[*register] = machine.run(&program[part.clone()], earlier)?[0];
        }
        let (mut previous, mut results) =
            (earlier.last().copied().unwrap_or(UNKNOWN), [UNKNOWN; N]);
        for (row, result) in results.iter_mut().enumerate() {
            // What was computed last is nearly always an operand, and need not wait for memory.
            let mut latest = (PREVIOUS, previous);
            self.registers[PREVIOUS][row] = previous;
            for &(formula, [a, b, c], register) in &self.steps {
                let operand =
                    |it: usize| if it == latest.0 { latest.1 } else { self.registers[it][row] };
                latest = (register, formula(operand(a), operand(b), operand(c)));
                self.registers[register][row] = latest.1;
            }
            previous = latest.1;
            if previous.is_nan() {
                std::hint::cold_path();
                previous = UNKNOWN;
            }
            *result = previous;
        }
        Ok(results)
    }
}
