//! The command line.
//!
//! [`run`] picks a command by the program's name and its first word. Whatever names no command is
//! a graph's file. Each command has a `clap` description, from which [`commands`] gives the help,
//! the man pages and the completions. `streams` prints results and errors.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod arguments;
mod batch;
#[cfg(feature = "compare")]
mod compare;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod glibc;
mod help;
mod inspect;
mod link;
mod progress;
mod rrdtool;
#[cfg(feature = "terminal")]
mod screen;
#[cfg(feature = "serve")]
mod serve;
mod show;
#[cfg(feature = "serve")]
mod site;
mod stats;
mod streams;
#[cfg(feature = "compare")]
mod test;

use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use arguments::Subcommand;
pub use help::commands;
use rrdgraph_base::error::error;
use rrdgraph_base::{keyword, raw};
use rrdgraph_system::command::{HANDED_ON, Invocation, Verb, check_is_file};
use rrdgraph_system::context::{Context, Hosted};
use streams::Detail;

const SUBCOMMANDS: &[Subcommand] = &[
    show::COMMAND,
    stats::COMMAND,
    inspect::COMMAND,
    #[cfg(feature = "serve")]
    serve::COMMAND,
    #[cfg(feature = "serve")]
    site::COMMAND,
    batch::COMMAND,
    #[cfg(feature = "compare")]
    test::COMMAND,
    #[cfg(feature = "compare")]
    compare::COMMAND,
    link::COMMAND,
];

/// The commands that a build may leave out, and the Cargo feature of each.
const OPTIONAL: [(&str, &str); 5] = [
    ("serve", "serve"),
    ("site", "serve"),
    ("test", "compare"),
    ("compare", "compare"),
    ("query", "prometheus"),
];

/// Runs the `rrdgraph` program.
pub fn main() -> ExitCode {
    run(std::env::args_os())
}

/// Runs it on a command line, which begins with the program's name.
pub fn run(mut given: impl Iterator<Item = std::ffi::OsString>) -> ExitCode {
    rrdgraph_system::output::signals::allow();
    let program = given.next().unwrap_or_default();
    let arguments: Vec<String> = given.map(raw::decode_os).collect();
    if Path::new(&program).ends_with(rrdtool::NAME) {
        return rrdtool::main(&arguments);
    }
    let Some((word, rest)) = arguments.split_first() else { return help::show(Verb::ShortGraph) };
    match word.as_str() {
        // Front ends ask for rrdtool's version with `-v`.
        "-" | "-v" if rest.is_empty() => rrdtool::main(&arguments),
        "help" if rest.is_empty() => help::show(Verb::ShortGraph),
        "--version" | "-V" => help::show_version(),
        _ if let Some(command) = SUBCOMMANDS.iter().find(|it| it.word == word) => {
            command.dispatch(rest)
        }
        _ if let Some(verb) = Verb::all().find(|it| it.word() == word) => draw(verb, rest),
        _ if let Some(feature) = keyword::find(&OPTIONAL, word) => {
            streams::fail(
                &error!("{word} needs a build with the feature '{feature}'"),
                Detail::Line,
            );
            // For `compare`, 1 would say that the pictures differ.
            ExitCode::from(2)
        }
        _ if HANDED_ON.contains(&word.as_str()) => rrdtool::main(&arguments),
        _ if inspect::is_implied(&arguments) => inspect::COMMAND.dispatch(&arguments),
        _ if show::is_implied(&arguments) => show::COMMAND.dispatch(&arguments),
        _ => {
            let words = SUBCOMMANDS.iter().map(|it| it.word).chain(Verb::all().map(Verb::word));
            match check_is_file(word, &Vec::from_iter(words.chain(HANDED_ON))) {
                Ok(()) => draw(Verb::ShortGraph, &arguments),
                Err(error) => streams::fail(&error, Detail::Explained),
            }
        }
    }
}

fn draw(verb: Verb, arguments: &[String]) -> ExitCode {
    let wants_help = match arguments.first() {
        Some(first) => first == "--help" && verb.command().is_some(),
        None => matches!(verb, Verb::Read(_)) || verb.command().is_some(),
    };
    if wants_help {
        return help::show(verb);
    }
    // The process is about to end, so its caches need not be taken apart.
    let context = ManuallyDrop::new(Context::of_program().with_pipes());
    streams::warn(&context);
    let mut invocation = Invocation::new(verb, arguments);
    let is_for_stdout = invocation.output().is_some_and(|(_, file)| file == "-");
    if is_for_stdout
        && verb != Verb::Graphv
        && let Some(done) = show::in_place_of_png(&invocation, &context)
    {
        return done
            .map_or_else(|error| streams::fail(&error, Detail::Explained), |()| ExitCode::SUCCESS);
    }
    streams::run(invocation, &context)
}
