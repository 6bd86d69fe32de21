//! The command line.
//!
//! [`run`] picks a command by the program's name and its first word. Whatever names no command is
//! a graph's file. Each command has a module with its `clap` description, from which [`commands`]
//! gives the help, the man pages and the completions. `streams` prints results and errors.

pub(crate) mod batch;
#[cfg(feature = "compare")]
mod compare;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod glibc;
mod help;
mod inspect;
mod link;
mod progress;
#[cfg(feature = "prometheus")]
mod query;
mod reading;
mod rrdtool;
#[cfg(feature = "serve")]
mod serve;
#[cfg(feature = "serve")]
mod site;
mod streams;
#[cfg(feature = "compare")]
mod test;

use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

pub use help::commands;
use streams::Detail;

use crate::command::{Verb, check_is_file};
use crate::system::context::Context;
use rrdgraph_base::raw;

/// The longest command in pipe mode or a batch.
const MAX_LINE_BYTES: usize = 8 << 20;

/// The commands that a batch does not have.
const OWN: [&str; 7] = ["inspect", "serve", "site", "batch", "test", "compare", "link"];

/// Runs the `rrdgraph` program.
pub fn main() -> ExitCode {
    run(std::env::args_os())
}

/// Runs it on a command line, which begins with the program's name.
pub fn run(mut given: impl Iterator<Item = std::ffi::OsString>) -> ExitCode {
    crate::system::output::signals::allow();
    let program = given.next().unwrap_or_default();
    let arguments: Vec<String> = given.map(raw::decode_os).collect();
    if Path::new(&program).ends_with(rrdtool::NAME) {
        return rrdtool::main(&arguments);
    }
    let Some((word, rest)) = arguments.split_first() else { return help::show(Verb::ShortGraph) };
    match word.as_str() {
        // Front ends ask for rrdtool's version with `-v`.
        "-" | "-v" if rest.is_empty() => rrdtool::main(&arguments),
        "batch" => batch::run(rest),
        "inspect" => inspect::run(rest),
        "link" => link::run(rest),
        "help" if rest.is_empty() => help::show(Verb::ShortGraph),
        "--version" | "-V" => help::show_version(),
        #[cfg(feature = "prometheus")]
        "query" => query::run(rest),
        #[cfg(feature = "compare")]
        "compare" => compare::run(rest),
        #[cfg(feature = "compare")]
        "test" => test::run(rest),
        #[cfg(feature = "serve")]
        "serve" => serve::run(rest),
        #[cfg(feature = "serve")]
        "site" => site::run(rest),
        #[cfg(not(feature = "serve"))]
        "serve" | "site" => left_out(word, "serve"),
        #[cfg(not(feature = "compare"))]
        "compare" | "test" => left_out(word, "compare"),
        #[cfg(not(feature = "prometheus"))]
        "query" => left_out(word, "prometheus"),
        _ if let Some(verb) = Verb::from_word(word) => draw(verb, rest),
        _ if rrdtool::HANDED_ON.contains(&word.as_str()) => rrdtool::main(&arguments),
        _ if inspect::is_implied(&arguments) => inspect::run(&arguments),
        _ => {
            match check_is_file(word, &[&OWN, &batch::job::WORDS[..], &rrdtool::HANDED_ON].concat())
            {
                Ok(()) => draw(Verb::ShortGraph, &arguments),
                Err(error) => streams::fail(&error, Detail::Explained),
            }
        }
    }
}

#[cfg(not(all(feature = "compare", feature = "serve")))]
fn left_out(command: &str, feature: &str) -> ExitCode {
    let error =
        rrdgraph_base::error::error!("{command} needs a build with the feature '{feature}'");
    streams::fail(&error, Detail::Line);
    // For `compare`, 1 would say that the pictures differ.
    ExitCode::from(2)
}

fn draw(verb: Verb, arguments: &[String]) -> ExitCode {
    if arguments.first().is_none_or(|first| first == "--help" && !matches!(verb, Verb::Read(_))) {
        return help::show(verb);
    }
    // The process is about to end, so its caches need not be taken apart.
    let context = ManuallyDrop::new(Context::of_program().with_pipes());
    streams::warn(&context);
    streams::run(verb, arguments, &context, Detail::Explained)
}
