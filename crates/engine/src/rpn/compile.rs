//! From the text of an expression to instructions.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::parse;

use super::operator::{Action, Operator};
use super::table::operators;

/// What a name stands for: an index into the series, or into the single values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    Series(usize),
    Value(usize),
}

/// The names that are defined where an expression stands.
pub trait Scope {
    fn find(&self, name: &str) -> Option<Variable>;
    /// All of them, to suggest one.
    fn names(&self) -> Vec<&str>;
}

/// What one token does. A series is an index into [`Program::inputs`].
#[derive(Debug, Clone, Copy)]
pub enum Instruction {
    Number(f64),
    Value(usize),
    Series(usize),
    PreviousRow(usize),
    /// With the series whose window it reads, if it is given one.
    Operator(&'static Operator, Option<usize>),
}

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    /// The series that is meant each time one is named.
    pub inputs: Vec<usize>,
}

/// One token of an expression that a program puts together.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Term {
    Series(usize),
    Value(usize),
    Number(f64),
    /// By its name, such as `+` or `ADDNAN`.
    Operator(&'static str),
}

pub fn assemble(terms: &[Term]) -> Result<Program> {
    let mut program = Program::default();
    for &term in terms {
        let instruction = match term {
            Term::Series(index) => program.refer(Variable::Series(index), Instruction::Series),
            Term::Value(index) => Instruction::Value(index),
            Term::Number(number) => Instruction::Number(number),
            Term::Operator(name) => {
                program.operator(name).ok_or_else(|| error!(Internal: "no operator {name}"))?
            }
        };
        program.instructions.push(instruction);
    }
    Ok(program)
}

pub fn compile(text: &str, scope: &dyn Scope) -> Result<Program> {
    if text.is_empty() {
        bail!("can not parse an empty rpn expression");
    }
    let mut program = Program::default();
    for span in tokens(text) {
        let instruction = program.read(&text[span.clone()], &text[span.start..], scope);
        program.instructions.push(instruction.map_err(|error| error.at(text, span))?);
    }
    Ok(program)
}

/// Where each token stands. One comma may end the expression.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_terminator(',').scan(0, |start, token| {
        let span = *start..*start + token.len();
        *start = span.end + 1;
        Some(span)
    })
}

impl Program {
    /// `rest` runs from the token to the end. To rrdtool, a number is one only before a comma.
    fn read(&mut self, token: &str, rest: &str, scope: &dyn Scope) -> Result<Instruction> {
        if let Some(number) = number(token).filter(|_| rest.len() > token.len()) {
            return Ok(Instruction::Number(number));
        }
        if let Some(operator) = self.operator(token) {
            return Ok(operator);
        }
        let previous = token.strip_prefix("PREV(").and_then(|inner| inner.split_once(')'));
        if let Some((name, after)) = previous.filter(|(name, _)| is_name(name)) {
            let missing = || error!("variable '{name}' not found").suggest(name, scope.names());
            let variable = scope.find(name).ok_or_else(missing)?;
            if !after.is_empty() {
                bail!("garbage in RPN: '{rest}'");
            }
            return Ok(self.refer(variable, Instruction::PreviousRow));
        }
        match scope.find(token).filter(|_| is_name(token)) {
            Some(variable) => Ok(self.refer(variable, Instruction::Series)),
            None => Err(advise(error!("don't understand '{rest}'"), token, scope)),
        }
    }

    fn operator(&self, name: &str) -> Option<Instruction> {
        let operator = operators().find(|operator| operator.name == name)?;
        Some(Instruction::Operator(operator, self.window_series(operator)))
    }

    fn refer(&mut self, variable: Variable, read: fn(usize) -> Instruction) -> Instruction {
        match variable {
            Variable::Value(index) => Instruction::Value(index),
            Variable::Series(index) => {
                self.inputs.push(index);
                read(self.inputs.len() - 1)
            }
        }
    }

    /// A window's series is found by its place in the text, not on the stack.
    fn window_series(&self, operator: &Operator) -> Option<usize> {
        use Instruction::{PreviousRow, Series};
        match (operator.action, &self.instructions[..]) {
            (Action::Trend { .. }, [.., Series(input), _])
            | (Action::Predict(_), [.., Series(input) | PreviousRow(input)]) => Some(*input),
            _ => None,
        }
    }
}

fn number(token: &str) -> Option<f64> {
    let (part, rest) = parse::split_part(token);
    parse::real(part).filter(|_| rest.is_empty())
}

fn is_name(token: &str) -> bool {
    let belongs = |b: u8| b.is_ascii_alphanumeric() || b == b'_' || b == b'-';
    (1..=255).contains(&token.len()) && token.bytes().all(belongs)
}

fn advise(error: Error, token: &str, scope: &dyn Scope) -> Error {
    if token.is_empty() {
        error.hint("there is a comma too many")
    } else if number(token).is_some() {
        error.hint("a number cannot be the last token, unless a comma follows it")
    } else if scope.find(token).is_some() {
        error.hint("an expression can use only names made of letters, digits, '_' and '-'")
    } else if token.contains(char::is_whitespace) {
        error.hint("tokens are separated by commas, with no white space")
    } else {
        let operators = operators().map(|operator| operator.name);
        error.suggest(token, scope.names().into_iter().chain(operators.map(|name| name as &str)))
    }
}
