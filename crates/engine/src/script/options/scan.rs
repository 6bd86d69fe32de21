//! Finds the options among the arguments with clap, and words its errors as rrdtool does.

use std::borrow::Cow;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches};
use rrdgraph_base::error::{Error, error};
use rrdgraph_base::raw;

use super::Command;
use super::table::{self, Opt};
use crate::script::hints;

/// The name of the arguments that are no options.
const REST: &str = "ELEMENT";

/// clap drops the `=` of `-t=x` and rrdtool keeps it, so it travels behind this character.
const SHIELD: &str = "\u{FFFF}=";

pub struct Given {
    pub option: &'static Opt,
    pub value: String,
}

pub struct Scanned {
    /// From left to right, up to the fault.
    pub options: Vec<Given>,
    pub rest: Vec<String>,
    pub fault: Option<Error>,
}

/// A command's options, for its help, man page and completions.
pub fn command(kind: Command) -> clap::Command {
    let described = table::options(kind)
        .map(|(heading, option)| argument(option).help(option.help).help_heading(heading));
    command_of(described)
}

fn command_of(options: impl Iterator<Item = Arg>) -> clap::Command {
    let rest = Arg::new(REST).action(ArgAction::Append).num_args(0..).hide(true);
    let bare = clap::Command::new("rrdgraph").no_binary_name(true).disable_help_flag(true);
    bare.args(options).arg(rest)
}

/// Setting up an option costs clap as much as parsing it, so it gets only those that may be there.
fn mentioned(kind: Command, arguments: &[String]) -> Vec<&'static Opt> {
    let dashed: Vec<_> = arguments.iter().filter_map(|word| word.strip_prefix('-')).collect();
    let may_name = |option: &Opt, word: &str| match word.strip_prefix('-') {
        Some(long) => long.starts_with(option.long),
        None => option.short.is_some_and(|letter| word.contains(letter)),
    };
    let all = table::options(kind).map(|(_, option)| option);
    all.filter(|option| dashed.iter().any(|word| may_name(option, word))).collect()
}

fn argument(option: &Opt) -> Arg {
    let argument =
        Arg::new(option.long).long(option.long).short(option.short).action(ArgAction::Append);
    match option.value {
        Some(name) => argument.value_name(name).allow_hyphen_values(true),
        None => argument.num_args(0).default_missing_value(""),
    }
}

pub fn scan(kind: Command, arguments: &[String]) -> Scanned {
    let known = mentioned(kind, arguments);
    let parse = |lenient: bool| {
        let shielded = arguments.iter().map(|argument| shield(argument).into_owned());
        let command = command_of(known.iter().copied().map(argument));
        command.ignore_errors(lenient).try_get_matches_from(shielded)
    };
    // A bad value before the fault is reported first, so what precedes it is still wanted.
    let (mut matches, fault) = match parse(false) {
        Ok(matches) => (matches, None),
        Err(fault) => (parse(true).unwrap_or_default(), Some(reworded(kind, &fault, arguments))),
    };
    let mut options: Vec<_> =
        known.iter().flat_map(|option| occurrences(&mut matches, option)).collect();
    options.sort_by_key(|(index, _)| *index);
    let options = options.into_iter().map(|(_, given)| given).collect();
    Scanned { options, rest: values(&mut matches, REST).collect(), fault }
}

fn shield(argument: &str) -> Cow<'_, str> {
    let short = argument.starts_with('-') && !argument.starts_with("--");
    if short { argument.replacen('=', SHIELD, 1).into() } else { argument.into() }
}

fn values(matches: &mut ArgMatches, name: &str) -> impl Iterator<Item = String> + use<> {
    let unshield = |v: String| if v.contains(SHIELD) { v.replacen(SHIELD, "=", 1) } else { v };
    matches.try_remove_many::<String>(name).ok().flatten().into_iter().flatten().map(unshield)
}

fn occurrences(matches: &mut ArgMatches, option: &'static Opt) -> Vec<(usize, Given)> {
    if !matches.try_contains_id(option.long).unwrap_or(false) {
        return Vec::new();
    }
    let indexes: Vec<_> = matches.indices_of(option.long).into_iter().flatten().collect();
    indexes
        .into_iter()
        .zip(values(matches, option.long).map(|value| Given { option, value }))
        .collect()
}

fn reworded(kind: Command, fault: &clap::Error, arguments: &[String]) -> Error {
    let named = fault.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let name = named.trim_start_matches('-');
    let last = arguments.last().map_or("", String::as_str);
    match (fault.kind(), last.strip_prefix("--")) {
        (ErrorKind::UnknownArgument, _) => unknown(kind, &named, arguments),
        (ErrorKind::TooManyValues, _) => {
            error!("option takes no arguments -- '{}'", name.trim_end_matches('.'))
        }
        // Only the last argument can lack its value.
        (_, Some(long)) => error!("option requires argument -- '{long}'").within(last),
        (_, None) => {
            let letter = last.chars().last().unwrap_or_default();
            error!("option requires an argument -- '{letter}'").within(last)
        }
    }
}

/// `named` is clap's name for it: `--word` without any value, or `-x` out of a cluster.
fn unknown(kind: Command, named: &str, arguments: &[String]) -> Error {
    let longs = || table::options(kind).map(|(_, option)| format!("--{}", option.long));
    if named.starts_with("--") {
        let is_it = |argument: &&String| argument.split('=').next() == Some(named);
        let typed = arguments.iter().find(is_it).map_or(named, String::as_str);
        let error = error!("invalid option -- '{}'", &typed[2..]);
        let value = &typed[named.len()..];
        let whole = longs().filter(|long| named.len() > 3 && long.starts_with(named));
        let whole: Vec<_> = whole.map(|long| long + value).collect();
        let error = match whole[..] {
            [] => error.suggest(named, longs()),
            _ => error.hint(format!("options cannot be abbreviated; write {}", whole.join(" or "))),
        };
        return hints::explain(error, typed, "");
    }
    let letter = named.get(1..).unwrap_or_default();
    let letter = if SHIELD.starts_with(letter) { "=" } else { letter };
    let is_it = |argument: &&String| {
        argument.starts_with('-') && !argument.starts_with("--") && argument.contains(letter)
    };
    let typed = arguments.iter().find(is_it).map_or(named, String::as_str);
    let error = error!("invalid option -- '{}'", raw::cut(letter, 1)).at(letter, 0..letter.len());
    hints::explain(error.suggest(&format!("-{typed}"), longs()), typed, "")
}
