//! Running tokens. Calls nest on the heap, since recursion is the language's only loop.

use std::ops::Range;
use std::rc::Rc;

use rrdgraph_base::error::{Error, error};

use super::{Machine, Shows};
use crate::code::{Code, Token};
use crate::fault::{End, Fault, Outcome};
use crate::names::{Binding, Function};

/// Only [`Machine::evaluate`] uses the processor's stack.
const MOST_EVALUATIONS: usize = 32;

/// How far the line has come.
#[derive(Default)]
pub struct Run {
    frames: Vec<Frame>,
    evaluations: usize,
    steps: u64,
    pub shows: Shows,
    pub hard_errors: u32,
    pub messages: usize,
    /// The token last begun.
    pub token: Rc<str>,
}

/// A line, function body, branch or string in progress.
struct Frame {
    code: Rc<Code>,
    rest: Range<usize>,
    /// The function that this is, or is part of.
    function: Option<Rc<Function>>,
    /// For a frame that a hard error abandons, how many there had been when it began.
    fragile_since: Option<u32>,
}

impl Frame {
    fn whole(code: Rc<Code>) -> Self {
        Self { rest: 0..code.tokens().len(), code, function: None, fragile_since: None }
    }
}

impl Run {
    pub fn function(&self) -> Option<&Rc<Function>> {
        self.frames.last()?.function.as_ref()
    }

    pub fn is_standard(&self) -> bool {
        self.function().is_some_and(|function| function.standard)
    }

    /// Abandons the standard functions in progress, and blames the one that the user called.
    pub fn leave_standard(&mut self) {
        while let Some(function) = self.function().filter(|function| function.standard) {
            self.token = function.name.clone();
            self.frames.pop();
        }
    }

    /// The next token of the frames above `floor`.
    fn advance(&mut self, floor: usize) -> Option<(Rc<Code>, usize)> {
        loop {
            let frame = self.frames.get_mut(floor..)?.last_mut()?;
            let abandoned = frame.fragile_since.is_some_and(|count| count != self.hard_errors);
            match frame.rest.next() {
                Some(position) if !abandoned => return Some((frame.code.clone(), position)),
                _ => self.frames.pop(),
            };
        }
    }
}

impl Machine<'_> {
    /// Runs the code of a line to its end, whatever errors it meets.
    pub(super) fn run_code(&mut self, code: Rc<Code>) -> Result<(), End> {
        self.run.frames = vec![Frame::whole(code)];
        loop {
            match self.run_above(0) {
                Ok(()) => return Ok(()),
                Err(Fault::End(end)) => return Err(end),
                Err(Fault::Stop) => self.run.frames.clear(),
                Err(Fault::Interrupt) => {
                    self.fail(&error!("interrupted"));
                    self.run.frames.clear();
                    self.run.shows = Shows::Nothing;
                    self.requested.clear();
                    self.files.clear();
                }
                Err(overflow) => {
                    self.report(overflow);
                    self.run.frames.truncate(1);
                }
            }
        }
    }

    /// Runs until only `floor` frames are left, or a fault reaches further down.
    fn run_above(&mut self, floor: usize) -> Outcome {
        while let Some((code, position)) = self.run.advance(floor) {
            match self.step(&code.tokens()[position]) {
                Err(fault @ (Fault::Soft(_) | Fault::Plain(_) | Fault::Hard(_))) => {
                    self.report(fault)
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn step(&mut self, token: &Token) -> Outcome {
        self.spend_step()?;
        self.run.token = token.text.clone();
        if self.tracing && !self.run.is_standard() {
            self.trace(token);
        }
        if token.quoted {
            return self.strings.push(token.text.clone());
        }
        if let Some(value) = self.lookup(&token.text) {
            return self.recall(value.clone());
        }
        if let Some(&word) = self.operators.get(&*token.text) {
            let is_silent_store =
                self.run.function().is_some() && matches!(word.entry.name, "sto" | "ssto");
            let outcome = (word.run)(self);
            if !is_silent_store {
                self.run.shows = word.shows;
            }
            return outcome;
        }
        match token.number {
            Some(number) => self.numbers.push(number),
            None => Err(Fault::Plain(self.unknown(&token.text))),
        }
    }

    fn spend_step(&mut self) -> Outcome {
        if self.console.take_interrupt() {
            return Err(Fault::Interrupt);
        }
        self.run.steps += 1;
        if self.run.steps > self.setup.limits.steps {
            return Err(End::Fatal(Error::limit("steps", self.setup.limits.steps)).into());
        }
        Ok(())
    }

    fn recall(&mut self, value: Binding) -> Outcome {
        match value {
            Binding::Number(number) => {
                self.run.shows = Shows::Number;
                self.numbers.push(number)
            }
            Binding::Text(text) => {
                self.run.shows = Shows::Nothing;
                self.strings.push(text)
            }
            Binding::Function(function) => self.call(function),
        }
    }

    fn call(&mut self, function: Rc<Function>) -> Outcome {
        if self.run.function().is_none() {
            self.run.shows = Shows::Nothing;
        }
        if function.standard && !self.run.is_standard() {
            self.numbers.need(self.standard_operands(&function.name))?;
        }
        let body = Frame::whole(function.code.clone());
        self.enter(Frame { function: Some(function), ..body })
    }

    fn enter(&mut self, frame: Frame) -> Outcome {
        if self.run.frames.len() > self.setup.limits.depth {
            return Err(Fault::overflow("nested calls and branches", self.setup.limits.depth));
        }
        self.run.frames.push(frame);
        Ok(())
    }

    /// Makes the code of a string the next to run.
    pub fn enter_string(&mut self, code: Rc<Code>) -> Outcome {
        let (function, fragile_since) = (self.run.function().cloned(), Some(self.run.hard_errors));
        self.enter(Frame { function, fragile_since, ..Frame::whole(code) })
    }

    /// Runs the code of a string to its end, for an operator that needs the result.
    pub fn evaluate(&mut self, code: &Rc<Code>) -> Outcome {
        if self.run.evaluations == MOST_EVALUATIONS {
            return Err(Fault::overflow("nested integrals", MOST_EVALUATIONS));
        }
        self.spend_step()?;
        let (floor, operator) = (self.run.frames.len(), self.run.token.clone());
        self.enter_string(code.clone())?;
        self.run.evaluations += 1;
        let outcome = self.run_above(floor);
        self.run.evaluations -= 1;
        outcome.map(|()| self.run.token = operator)
    }

    /// Enters one part of the conditional whose `?` is being run.
    pub fn branch(&mut self, condition: bool) -> Outcome {
        let Some(frame) = self.run.frames.last_mut() else { return Ok(()) };
        let first = frame.rest.start;
        let delimiters = frame.code.tokens()[first - 1].delimiters;
        let (colon, end) =
            delimiters.ok_or_else(|| error!("needs a ':' and then a '$' after it"))?;
        frame.rest.start = end + 1;
        let fragile = frame.function.is_none() || frame.fragile_since.is_some();
        let part = Frame {
            code: frame.code.clone(),
            rest: if condition { first..colon } else { colon + 1..end },
            function: frame.function.clone(),
            fragile_since: fragile.then_some(self.run.hard_errors),
        };
        self.enter(part)
    }

    /// Takes the token after the operator being run, instead of running it.
    pub fn take_token(&mut self) -> Option<Rc<str>> {
        let frame = self.run.frames.last_mut()?;
        Some(frame.code.tokens()[frame.rest.next()?].text.clone())
    }
}
