//! The command line.

#[cfg(feature = "compare")]
mod compare;
mod help;
mod progress;
#[cfg(feature = "prometheus")]
mod query;
mod streams;

use std::process::ExitCode;

pub use help::commands;
use streams::{Detail, finish};

use crate::command::Verb;
use crate::context::Context;
use crate::raw;

/// Runs the `rrdgraph` program.
pub fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(raw::decode_os).collect();
    let Some((word, rest)) = arguments.split_first() else { return help::show(Verb::ShortGraph) };
    match (word.as_str(), Verb::from_word(word)) {
        (_, Some(verb)) => draw(verb, rest),
        ("help", _) if rest.is_empty() => help::show(Verb::ShortGraph),
        ("--version" | "-V", _) => help::show_version(),
        #[cfg(feature = "compare")]
        ("compare", _) => compare::run(rest),
        #[cfg(feature = "prometheus")]
        ("query", _) => query::run(rest),
        _ => draw(Verb::ShortGraph, &arguments),
    }
}

fn draw(verb: Verb, arguments: &[String]) -> ExitCode {
    if arguments.first().is_none_or(|first| first == "--help") {
        return help::show(verb);
    }
    let context = Context::from_env();
    streams::warn(&context);
    finish(verb.run(arguments, &context), Detail::Explained)
}
