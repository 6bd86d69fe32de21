//! The expressions of CDEF and the functions of VDEF.

mod aggregate;
mod compile;
mod expression;
mod fault;
mod machine;
mod operator;
#[cfg(test)]
mod reference;
mod rows;
mod sets;
mod stack;
mod table;
#[cfg(test)]
mod tests;
mod window;

pub use aggregate::{Aggregate, Value};
pub use compile::{Scope, Variable};
pub use expression::Expression;
pub use fault::Work;
