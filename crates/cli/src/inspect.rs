//! `rrdgraph inspect`: what files and whole trees hold.

use std::process::ExitCode;

use clap::{Arg, ArgMatches, Command, ValueHint};
use rrdgraph_base::error::{ErrorKind, Result, bail};
use rrdgraph_base::{ending, raw};
use rrdgraph_engine::script::{self, Draft};
use rrdgraph_system::command::inspect::{Facts, State, text};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::tree::{self, Found};
use rrdgraph_system::{is_rrd, parallel};

use crate::arguments::{Borrowed, Subcommand, flag, words};
use crate::streams::{self, Detail};

/// A thread reads this many files at a time, which are then printed with one write.
const SHARE: usize = 256;

const DETAILS: &str = "\
A folder stands for every RRD under it. A file is stale when its last update is older than its
heartbeat, two of its steps and 15 minutes. The status is 1 if a file is damaged or missing, and
with --problems also if one is stale.

RRD files alone as the arguments of rrdgraph are inspected too.";

pub const COMMAND: Subcommand = Subcommand { word: "inspect", describe, run: inspect, failure: 1 };

fn describe(command: Command) -> Command {
    let paths = Arg::new("PATH").value_hint(ValueHint::AnyPath).num_args(1..).required(true);
    command
        .about("Show what files hold, and mark those that are stale or damaged")
        .after_help(DETAILS)
        .arg(paths.help("An RRD file, a CSV file or a folder"))
        .arg(flag("json", "Print a JSON array, with an object for each file"))
        .arg(flag("problems", "List only stale and damaged files, a line for each"))
        .args(OPTIONS.arguments())
}

/// Those of a graph that bear on reading a file.
const OPTIONS: Borrowed = Borrowed {
    command: script::Command::Xport,
    takes: |_, name| matches!(name, "now" | "timezone" | "daemon") || name.starts_with("csv-"),
};

/// Whether the arguments of the program are data files and nothing else, and so name no picture.
pub fn is_implied(arguments: &[String]) -> bool {
    let paths = || {
        arguments.iter().filter(|argument| !matches!(argument.as_str(), "--json" | "--problems"))
    };
    let is_an_rrd =
        |name: &String| ending::is_rrd(name) && !name.contains(':') || is_rrd(&raw::path(name));
    match (paths().next(), paths().nth(1)) {
        (Some(lone), None) => is_an_rrd(lone) || ending::is_csv(lone) || raw::path(lone).is_dir(),
        // The first is nearly always a picture, whose name rules it out without a look at it.
        (Some(first), Some(_)) => ending::is_rrd(first) && paths().all(is_an_rrd),
        (None, _) => false,
    }
}

fn inspect(matches: &ArgMatches) -> Result<ExitCode> {
    let context = Context::from_env().with_pipes();
    streams::warn(&context);
    let draft = OPTIONS.draft(matches, &context)?;
    let (as_json, only_problems) = (matches.get_flag("json"), matches.get_flag("problems"));
    let reader = Reader { draft: &draft, context: &context, as_json, only_problems };

    let mut report = Report { as_json, only_problems, ..Report::default() };
    for path in &words(matches, "PATH") {
        if !raw::path(path).is_dir() {
            report.add(vec![reader.entry(Facts::read(path, &draft, &context))])?;
            continue;
        }
        let found: Vec<_> = tree::files(&raw::path(path)).collect();
        let read = |share: &[Found]| share.iter().filter_map(|it| reader.read(it)).collect();
        parallel::for_each(found.chunks(SHARE), parallel::cores(), read, |entries| {
            report.add(entries)
        })?;
    }
    report.finish()
}

struct Reader<'a> {
    draft: &'a Draft,
    context: &'a Context,
    as_json: bool,
    only_problems: bool,
}

/// What is printed for a file.
struct Entry {
    state: State,
    text: String,
}

impl Reader<'_> {
    /// In a tree, a file counts if it is an RRD or is named like one.
    fn read(&self, found: &Found) -> Option<Entry> {
        let facts = match found {
            Found::File(name) if ending::is_rrd(name) || is_rrd(&raw::path(name)) => {
                Facts::read(name, self.draft, self.context)
            }
            Found::File(_) => return None,
            Found::Closed(name, error) => Facts::damaged(name, error.clone()),
        };
        Some(self.entry(facts))
    }

    fn entry(&self, facts: Facts) -> Entry {
        let clock = &self.draft.clock;
        let text = if self.as_json {
            facts.json(clock.now).to_string()
        } else if self.only_problems {
            text::problem(&facts, clock).unwrap_or_default()
        } else {
            text::describe(&facts, clock)
        };
        Entry { state: facts.state, text }
    }
}

#[derive(Default)]
struct Report {
    as_json: bool,
    only_problems: bool,
    /// Those that were printed, and those that were not for having no problem.
    files: usize,
    sound: usize,
    stale: usize,
    damaged: usize,
    has_missing: bool,
}

impl Report {
    fn add(&mut self, entries: Vec<Entry>) -> Result<()> {
        let mut out = String::new();
        for Entry { state, text } in entries {
            match state {
                State::Ok if self.only_problems => {
                    self.sound += 1;
                    continue;
                }
                State::Ok => {}
                State::Stale => self.stale += 1,
                State::Damaged(error) if error.kind() == ErrorKind::NotFound => {
                    streams::fail(&error, Detail::Line);
                    self.has_missing = true;
                    continue;
                }
                State::Unread(_) => self.has_missing = true,
                State::Damaged(_) => self.damaged += 1,
            }
            let before = match (self.as_json, self.files) {
                (true, 0) => "[\n",
                (true, _) => ",\n",
                (false, 0) => "",
                (false, _) => {
                    if self.only_problems {
                        ""
                    } else {
                        "\n"
                    }
                }
            };
            out.extend([before, &text]);
            self.files += 1;
        }
        streams::print(&raw::encode(&out))
    }

    fn finish(self) -> Result<ExitCode> {
        let end = match (self.as_json, self.files) {
            (true, 0) => "[]\n".to_owned(),
            (true, _) => "\n]\n".to_owned(),
            (false, 0) if !self.has_missing && self.sound == 0 => {
                bail!(NotFound: "found no RRD files")
            }
            (false, 0 | 1) => String::new(),
            (false, _) if self.only_problems => String::new(),
            (false, files) => format!("\n{}", text::total(files, self.stale, self.damaged)),
        };
        streams::print(end.as_bytes())?;
        let has_failed =
            self.damaged > 0 || self.has_missing || (self.only_problems && self.stale > 0);
        Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }
}
