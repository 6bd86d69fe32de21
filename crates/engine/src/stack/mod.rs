//! The stack language of Byblos, which chooses PromQL queries and styles their series.
//!
//! [`Parameters`] are checked into [`Settings`]; a [`Graph`] evaluates their expression and
//! fetches its data; that becomes a [`picture`] or a [`Table`].

mod choice;
mod evaluate;
#[cfg(test)]
mod examples;
mod expression;
mod fuzz;
mod graph;
mod legend;
mod line;
mod machine;
pub mod matrix;
mod number;
mod palette;
mod parameters;
pub mod picture;
mod sample;
mod settings;
mod stairs;
mod statistics;
mod step;
mod table;
mod template;
mod token;
mod when;
mod words;

pub use fuzz::fuzz;
pub use graph::Graph;
pub use parameters::{Parameters, unescape};
pub use settings::Settings;
pub use table::Table;
pub use when::duration;
