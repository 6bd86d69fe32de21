//! `rrdgraph inspect`: what files and whole trees hold.

use std::process::ExitCode;
use std::thread;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};
use rrdgraph_base::error::{ErrorKind, Result, bail};
use rrdgraph_base::raw;
use rrdgraph_engine::auto::{is_named_csv, is_named_rrd};
use rrdgraph_engine::script::options::{self, Options};

use super::streams::{self, Detail};
use crate::command::inspect::{Facts, State, text};
use crate::system::context::Context;
use crate::system::rrd::is_rrd;
use crate::system::tree::{self, Found};

/// Each thread reads this many files between two writes.
const SHARE: usize = 256;

const DETAILS: &str = "\
A folder stands for every RRD under it. A file is stale when its last update is older than its
heartbeat, two of its steps and 15 minutes. The status is 1 if a file is damaged or missing.

RRD files alone as the arguments of rrdgraph are inspected too.";

pub fn command() -> Command {
    let paths = Arg::new("PATH").value_hint(ValueHint::AnyPath).num_args(1..).required(true);
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
    Command::new("inspect")
        .bin_name("rrdgraph inspect")
        .about("Show the sources, archives and last update of files, and mark those that are stale or damaged")
        .after_help(DETAILS)
        .arg(paths.help("An RRD file, a CSV file or a folder"))
        .arg(json.help("Print a JSON array, with an object for each file"))
        .args(shared_options())
}

/// Those of a graph that bear on reading a file.
fn shared_options() -> Vec<Arg> {
    let is_shared =
        |name: &str| matches!(name, "now" | "timezone" | "daemon") || name.starts_with("csv-");
    let all = options::command(options::Command::Xport);
    all.get_arguments().filter(|option| is_shared(option.get_id().as_str())).cloned().collect()
}

/// Whether the arguments of the program are data files and nothing else, and so name no picture.
pub fn is_implied(arguments: &[String]) -> bool {
    let paths = || arguments.iter().filter(|argument| *argument != "--json");
    let is_an_rrd =
        |name: &String| is_named_rrd(name) && !name.contains(':') || is_rrd(&raw::path(name));
    match (paths().next(), paths().nth(1)) {
        (Some(lone), None) => is_an_rrd(lone) || is_named_csv(lone) || raw::path(lone).is_dir(),
        // The first is nearly always a picture, whose name rules it out without a look at it.
        (Some(first), Some(_)) => is_named_rrd(first) && paths().all(is_an_rrd),
        (None, _) => false,
    }
}

/// Takes the arguments after the word `inspect`.
pub fn run(arguments: &[String]) -> ExitCode {
    let matches = match command().no_binary_name(true).try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(error) if error.print().is_ok() && !error.use_stderr() => return ExitCode::SUCCESS,
        Err(_) => return ExitCode::FAILURE,
    };
    inspect(&matches).unwrap_or_else(|error| streams::fail(&error, Detail::Explained))
}

fn inspect(matches: &ArgMatches) -> Result<ExitCode> {
    let context = Context::from_env().with_pipes();
    streams::warn(&context);
    let values = |name: &str| matches.get_many::<String>(name).into_iter().flatten();
    let mut given = Vec::new();
    for name in shared_options().iter().map(Arg::get_id) {
        given.extend(values(name.as_str()).map(|value| format!("--{name}={value}")));
    }
    let (options, _) = options::parse(options::Command::Xport, &given, &context.defaults())?;
    let reader = Reader { options: &options, context: &context, as_json: matches.get_flag("json") };

    let mut report = Report { as_json: reader.as_json, ..Report::default() };
    let threads = thread::available_parallelism().map_or(1, usize::from);
    for path in values("PATH") {
        if !raw::path(path).is_dir() {
            report.add(vec![reader.entry(Facts::read_under(path, &options, &context))])?;
            continue;
        }
        let found: Vec<_> = tree::files(&raw::path(path)).collect();
        for batch in found.chunks(threads * SHARE) {
            report.add(reader.read_all(batch))?;
        }
    }
    report.finish()
}

struct Reader<'a> {
    options: &'a Options,
    context: &'a Context,
    as_json: bool,
}

/// What is printed for a file.
struct Entry {
    state: State,
    text: String,
}

impl Reader<'_> {
    fn read_all(&self, batch: &[Found]) -> Vec<Entry> {
        let read =
            |share: &[Found]| share.iter().filter_map(|it| self.read(it)).collect::<Vec<_>>();
        thread::scope(|scope| {
            let start =
                |share| (share, thread::Builder::new().spawn_scoped(scope, move || read(share)));
            let started: Vec<_> = batch.chunks(SHARE).map(start).collect();
            // A share that got no thread is read here.
            let entries = started.into_iter().flat_map(|(share, thread)| match thread {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(_) => read(share),
            });
            entries.collect()
        })
    }

    /// In a tree, a file counts if it is an RRD or is named like one.
    fn read(&self, found: &Found) -> Option<Entry> {
        let facts = match found {
            Found::File(name) if is_named_rrd(name) || is_rrd(&raw::path(name)) => {
                Facts::read_under(name, self.options, self.context)
            }
            Found::File(_) => return None,
            Found::Closed(name, error) => Facts::damaged(name, error.clone()),
        };
        Some(self.entry(facts))
    }

    fn entry(&self, facts: Facts) -> Entry {
        let clock = &self.options.clock;
        let text = if self.as_json { facts.json(clock.now) } else { text::describe(&facts, clock) };
        Entry { state: facts.state, text }
    }
}

#[derive(Default)]
struct Report {
    as_json: bool,
    files: usize,
    stale: usize,
    damaged: usize,
    has_missing: bool,
}

impl Report {
    fn add(&mut self, entries: Vec<Entry>) -> Result<()> {
        let mut out = String::new();
        for Entry { state, text } in entries {
            match state {
                State::Ok => {}
                State::Stale => self.stale += 1,
                State::Damaged(error) if error.kind() == ErrorKind::NotFound => {
                    streams::fail(&error, Detail::Line);
                    self.has_missing = true;
                    continue;
                }
                State::Damaged(_) => self.damaged += 1,
            }
            let before = match (self.as_json, self.files) {
                (true, 0) => "[\n",
                (true, _) => ",\n",
                (false, 0) => "",
                (false, _) => "\n",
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
            (false, 0) if !self.has_missing => bail!(NotFound: "found no RRD files"),
            (false, 0 | 1) => String::new(),
            (false, files) => format!("\n{}", text::total(files, self.stale, self.damaged)),
        };
        streams::print(end.as_bytes())?;
        Ok(if self.damaged > 0 || self.has_missing { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }
}
