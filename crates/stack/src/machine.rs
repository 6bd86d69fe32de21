//! The stack, and the ways in which a word can take its operands from it.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use rrdgraph_base::error::{Error, Result, error};

use crate::expression::{Expression, Style};
use crate::token::Token;
use rrdgraph_engine::chart::Theme;

/// What the stack holds.
#[derive(Debug, Clone)]
pub enum Item<'a> {
    Text(Token<'a>),
    /// The place of the whole list, and its items.
    List(Token<'a>, Rc<[Token<'a>]>),
    Expression(Box<Expression<'a>>),
}

impl<'a> Item<'a> {
    fn kind(&self) -> &'static str {
        match self {
            Self::Text(_) => "String",
            Self::List(..) => "List",
            Self::Expression(_) => "Expression",
        }
    }

    pub fn into_expression(self) -> Result<Expression<'a>> {
        match self {
            Self::Text(token) => Ok(Expression::implied(token)),
            Self::Expression(expression) => Ok(*expression),
            Self::List(place, _) => {
                Err(place.blame(error!("expecting time series expr, found a list")))
            }
        }
    }
}

#[derive(Default)]
pub struct Machine<'a> {
    /// The top is at the back.
    pub stack: VecDeque<Item<'a>>,
    pub frozen: Vec<Item<'a>>,
    pub variables: HashMap<String, Item<'a>>,
    pub theme: Theme,
    /// What the variable `tz` holds until it is set.
    pub zone: &'a str,
}

/// One use of a word.
pub struct Call<'m, 'a> {
    pub machine: &'m mut Machine<'a>,
    pub word: &'m Token<'a>,
    effect: &'static str,
    /// The kinds of the operands taken so far, to tell what the word found if it fails.
    taken: Vec<&'static str>,
}

impl<'m, 'a> Call<'m, 'a> {
    pub fn new(machine: &'m mut Machine<'a>, word: &'m Token<'a>, effect: &'static str) -> Self {
        Self { machine, word, effect, taken: Vec::new() }
    }

    pub fn mismatch(&self) -> Error {
        let left = self.machine.stack.iter().map(Item::kind);
        let kinds: Vec<_> = left.chain(self.taken.iter().rev().copied()).collect();
        let (word, kinds) = (&self.word.text, kinds.join(","));
        let takes = self.effect.split('→').next().unwrap_or_default().trim();
        self.word
            .blame(error!("no matches for word '{word}' with stack [{kinds}]: it takes {takes}"))
    }

    pub fn push(&mut self, values: impl IntoIterator<Item = Item<'a>>) -> Result<()> {
        self.machine.stack.extend(values);
        Ok(())
    }

    pub fn push_expression(&mut self, expression: Expression<'a>) -> Result<()> {
        self.push([Item::Expression(expression.into())])
    }

    pub fn any(&mut self) -> Result<Item<'a>> {
        let value = self.machine.stack.pop_back().ok_or_else(|| self.mismatch())?;
        self.taken.push(value.kind());
        Ok(value)
    }

    pub fn text(&mut self) -> Result<Token<'a>> {
        match self.any()? {
            Item::Text(token) => Ok(token),
            _ => Err(self.mismatch()),
        }
    }

    /// A number of items on the stack.
    pub fn count(&mut self) -> Result<usize> {
        let token = self.text()?;
        let count: i32 = token.text.parse().map_err(|_| self.mismatch())?;
        let negative = |_| error!("'{}' needs a count of 0 or more, not {count}", self.word.text);
        usize::try_from(count).map_err(negative).map_err(|error| token.blame(error))
    }

    /// Replaces the top `N` values with those that `order` picks from them.
    pub fn shuffle<const N: usize>(&mut self, order: &[usize]) -> Result<()> {
        let first = self.machine.stack.len().checked_sub(N).ok_or_else(|| self.mismatch())?;
        let operands = self.machine.stack.split_off(first);
        self.push(order.iter().map(|&index| operands[index].clone()))
    }

    /// Changes the style of the expression on top.
    pub fn restyle(&mut self, change: impl FnOnce(&mut Style) -> Result<()>) -> Result<()> {
        let mut expression = self.any()?.into_expression().map_err(|_| self.mismatch())?;
        change(&mut expression.style)?;
        self.push_expression(expression)
    }

    /// Takes a string, reads it, and sets what it says in the style of the expression below.
    pub fn setting<T>(
        &mut self,
        read: impl FnOnce(&str) -> Result<T>,
        set: impl FnOnce(&mut Style, T),
    ) -> Result<()> {
        let operand = self.text()?;
        self.restyle(|style| operand.read(read).map(|value| set(style, value)))
    }
}
