//! `rrdgraph query`: graphs of Prometheus, in the stack language.

use std::process::ExitCode;

use super::streams::{self, Detail};
use crate::command::Verb;
pub use crate::command::query::command;
use crate::system::context::Context;

/// Runs the command on the arguments after `query`.
pub fn run(arguments: &[String]) -> ExitCode {
    streams::run(Verb::Query, arguments, &Context::of_program(), Detail::Explained)
}
