//! The stack language of Byblos, which chooses PromQL queries and styles their series.
//!
//! A link's [`Parameters`] are checked into [`Settings`]. A [`Graph`] then cuts their expression
//! into tokens, runs those on a stack machine whose words only attach styles, and asks its host for
//! the [`matrix`] of each query that is left on the stack. The series become named, coloured and
//! sorted lines, and those a figure, through the chart that RRD graphs use, or a [`Listing`].

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod choice;
mod evaluate;
#[cfg(test)]
mod examples;
mod expression;
mod fuzz;
mod graph;
mod legend;
mod line;
mod listing;
mod machine;
pub mod matrix;
mod number;
mod palette;
mod parameters;
mod picture;
mod placard;
mod promql;
mod sample;
mod settings;
mod stairs;
mod statistics;
mod step;
mod template;
mod token;
mod when;
mod words;

pub use fuzz::fuzz;
pub use graph::{Fetch, Graph};
pub use listing::Listing;
pub use parameters::{Parameters, unescape};
pub use placard::Placard;
pub use settings::Settings;
pub use when::{Times, duration};
