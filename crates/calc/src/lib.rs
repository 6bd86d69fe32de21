//! `rpn` and `rpnl`, the programmable calculator of the SDDS toolkit.
//!
//! The language is not that of `CDEF`, and no graph command leads here. A `machine` runs
//! `code` with the operators in `words`, and meets its user through a `console`.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod cli;
mod code;
mod confined;
mod console;
mod escapes;
mod fault;
mod format;
mod input;
mod literal;
mod machine;
mod names;
mod pattern;
mod random;
mod reference;
mod shell;
mod special;
mod stack;
mod standard;
mod terminal;
mod units;
mod words;

pub use cli::{rpn, rpnl};
pub use confined::evaluate_confined;
pub use reference::{Entry, Section};

/// The reference manual: every operator, then every standard name.
pub fn sections() -> Vec<Section> {
    words::all().map(machine::Group::section).chain(standard::sections()).collect()
}
