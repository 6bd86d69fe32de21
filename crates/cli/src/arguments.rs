//! What the commands' descriptions share, and the reading of their arguments.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use rrdgraph_base::error::Result;
use rrdgraph_base::options::Spelling;
use rrdgraph_base::raw;
use rrdgraph_engine::script::{self, Draft};
use rrdgraph_engine::syntax::{self, Opt, Scanned};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::parallel::cores;

use crate::streams::{Detail, fail};

/// A command that clap parses. Those that rrdtool has too follow its rules instead.
pub struct Subcommand {
    pub word: &'static str,
    /// Adds its arguments and its help to a bare command.
    pub describe: fn(Command) -> Command,
    pub run: fn(&ArgMatches) -> Result<ExitCode>,
    /// The status after an error.
    pub failure: u8,
}

impl Subcommand {
    pub fn command(&self) -> Command {
        let bare = Command::new(self.word).bin_name(format!("rrdgraph {}", self.word));
        (self.describe)(bare.args_override_self(true))
    }

    /// Takes the arguments after its word.
    pub fn dispatch(&self, arguments: &[String]) -> ExitCode {
        let failure = ExitCode::from(self.failure);
        match self.command().no_binary_name(true).try_get_matches_from(arguments) {
            Ok(matches) => (self.run)(&matches)
                .inspect_err(|it| _ = fail(it, Detail::Explained))
                .unwrap_or(failure),
            Err(help) if help.print().is_ok() && !help.use_stderr() => ExitCode::SUCCESS,
            Err(_) => failure,
        }
    }
}

pub fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

pub fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

/// An option of rrdtool's kind, as clap describes it.
pub fn spelt(Spelling { short, long, value, help }: Spelling) -> Arg {
    let argument = Arg::new(long).long(long).short(short).action(ArgAction::Append).help(help);
    match value {
        Some(name) => argument.value_name(name),
        None => argument.num_args(0),
    }
}

pub fn jobs_option() -> Arg {
    let help = "Draw at most this many at a time [default: one for each core]";
    option("jobs", "N", help).short('j').value_parser(value_parser!(u16).range(1..=1024))
}

pub fn jobs(matches: &ArgMatches) -> usize {
    matches.get_one::<u16>("jobs").map_or_else(cores, |&jobs| jobs.into())
}

pub fn text<'a>(matches: &'a ArgMatches, name: &str) -> Option<&'a str> {
    matches.get_one::<String>(name).map(String::as_str)
}

pub fn path(matches: &ArgMatches, name: &str) -> Option<PathBuf> {
    text(matches, name).map(raw::path)
}

pub fn words(matches: &ArgMatches, name: &str) -> Vec<String> {
    matches.get_many::<String>(name).into_iter().flatten().cloned().collect()
}

pub fn data() -> Arg {
    let help = "A file, a folder or a quoted pattern, perhaps with sources after a colon";
    Arg::new("DATA").value_hint(ValueHint::AnyPath).num_args(1..).required(true).help(help)
}

/// Those options of a graph or an export that another command has too.
pub struct Borrowed {
    pub command: script::Command,
    /// Is given an option's heading and its name.
    pub takes: fn(&str, &str) -> bool,
}

impl Borrowed {
    fn options(&self) -> impl Iterator<Item = (&'static str, &'static Opt)> {
        syntax::options(self.command)
            .filter(|(heading, it)| (self.takes)(heading, it.spelling.long))
    }

    pub fn arguments(&self) -> impl Iterator<Item = Arg> {
        self.options().map(|(heading, Opt { spelling, .. })| {
            let argument = spelt(*spelling).help_heading(heading);
            // Times such as `-1w` begin as options do.
            if spelling.value.is_some() {
                argument.allow_hyphen_values(true)
            } else {
                argument.default_missing_value("")
            }
        })
    }

    pub fn draft(&self, matches: &ArgMatches, context: &Context) -> Result<Draft> {
        let given = self.options().flat_map(|(_, option)| {
            words(matches, option.spelling.long).into_iter().map(move |it| (option, it))
        });
        let scanned = Scanned { options: given.collect(), operands: Vec::new(), fault: None };
        Ok(syntax::draft(self.command, scanned, &context.defaults())?.0)
    }
}
