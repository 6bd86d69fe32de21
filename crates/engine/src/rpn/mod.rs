//! The expressions of CDEF and the functions of VDEF.
//!
//! An [`Expression`] is compiled to instructions, which a stack machine runs for a block of rows at
//! once: each slot of its stack holds a value for every row, so that an operator is a short loop of
//! vector instructions. A block whose rows need different work is run again row by row. The
//! operators are rows of a table, from which the manual is made too.
//!
//! An [`Aggregate`] is a VDEF's function, and an [`Accumulator`] computes it. Both kinds of
//! computing draw on one allowance of [`Work`].

mod accumulator;
mod aggregate;
mod compile;
mod expression;
mod fault;
mod machine;
mod operator;
mod recurrence;
#[cfg(test)]
mod reference;
mod rows;
mod sets;
mod sliding;
mod stack;
mod table;
#[cfg(test)]
mod tests;
mod window;
mod work;

pub use accumulator::{Accumulator, Stretch};
pub use aggregate::{Aggregate, Method, Statistic};
pub use compile::{Scope, Term, Variable};
pub use expression::{Environment, Expression};
pub use work::Work;

/// The name that a [`Term::Operator`] takes, if a word is an operator's.
pub fn operator_named(word: &str) -> Option<&'static str> {
    table::operators().map(|operator| operator.name).find(|name| *name == word)
}
