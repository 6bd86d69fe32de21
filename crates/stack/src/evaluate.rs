//! Runs the tokens of an expression.

use rrdgraph_base::error::{Result, error};

use crate::expression::Expression;
use crate::machine::{Call, Item, Machine};
use crate::token::{self, Token};
use crate::words::WORDS;
use rrdgraph_engine::chart::Theme;

/// What is to be drawn, in order.
pub fn expressions<'a>(text: &'a str, theme: Theme, zone: &'a str) -> Result<Vec<Expression<'a>>> {
    stack(text, theme, zone)?.into_iter().map(Item::into_expression).collect()
}

/// The final stack, bottom first. `zone` is the name of the main zone.
pub fn stack<'a>(text: &'a str, theme: Theme, zone: &'a str) -> Result<Vec<Item<'a>>> {
    let mut machine = Machine { theme, zone, ..Machine::default() };
    let mut tokens = token::split(text)?.into_iter();
    while let Some(token) = tokens.next() {
        match &*token.text {
            "(" => machine.stack.push_back(list(token, &mut tokens)?),
            ")" => return Err(token.blame(error!("unmatched closing parenthesis"))),
            name if name.starts_with(':') => call(&mut machine, &token)?,
            _ => machine.stack.push_back(Item::Text(token)),
        }
    }
    Ok(machine.frozen.into_iter().chain(machine.stack).collect())
}

fn list<'a>(opening: Token<'a>, tokens: impl Iterator<Item = Token<'a>>) -> Result<Item<'a>> {
    let mut items = Vec::new();
    let mut depth = 0;
    for token in tokens {
        match &*token.text {
            ")" if depth == 0 => return Ok(Item::List(opening.through(&token), items.into())),
            ")" => depth -= 1,
            "(" => depth += 1,
            _ => {}
        }
        items.push(token);
    }
    Err(opening.blame(error!("unmatched opening parenthesis")))
}

fn call<'a>(machine: &mut Machine<'a>, token: &Token<'a>) -> Result<()> {
    let word = token.read(|name| {
        let names = WORDS.iter().map(|word| word.name);
        let unknown = || error!("unknown word '{name}'").suggest(name, names);
        WORDS.iter().find(|word| word.name == name).ok_or_else(unknown)
    })?;
    (word.run)(&mut Call::new(machine, token, word.effect))
}
