//! Whole commands, from their arguments to what they print.
//!
//! An [`Invocation`] takes a script through the pipeline, saves the result, and writes what rrdtool
//! would print. The program, pipe mode, batches and the libraries all come through here; [`host`]
//! adds what a process needs that outlives its commands.

mod graph;
pub mod host;
mod info;
pub mod inspect;
mod invocation;
mod lazy;
mod outcome;
#[cfg(feature = "prometheus")]
pub mod query;
mod verb;

pub use info::{Info, Value};
pub use invocation::{Arguments, Invocation, graph, ready, table};
pub use outcome::Outcome;
pub use verb::{HANDED_ON, Verb, check_is_file};
