//! The options as clap describes them, for the help, the man pages and the completions.

use clap::{Arg, ArgAction};

use super::Command;
use super::table::{self, Opt};

/// A command's options. It is not what parses them.
pub fn command(kind: Command) -> clap::Command {
    let rest = Arg::new("ELEMENT").action(ArgAction::Append).num_args(0..).hide(true);
    let bare = clap::Command::new("rrdgraph").no_binary_name(true).disable_help_flag(true);
    bare.args(table::options(kind).map(argument)).arg(rest)
}

fn argument((heading, option): (&'static str, &Opt)) -> Arg {
    let named = Arg::new(option.long).long(option.long).short(option.short);
    let argument = named.action(ArgAction::Append).help(option.help).help_heading(heading);
    match option.value {
        Some(name) => argument.value_name(name),
        None => argument.num_args(0),
    }
}
