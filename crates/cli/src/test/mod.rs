//! `rrdgraph test`: a batch file as a golden-image test.
//!
//! Each line is a [`Case`] with a name that outlasts edits to the file. It is run with its output
//! turned into a fresh folder, in pinned surroundings, and all that it draws and prints becomes
//! its [`results`]. The [`judge`] holds those against the files of a [`Store`], or against what a
//! real rrdtool makes of the same line, as [`against`] arranges.

mod against;
mod case;
mod judge;
mod results;
mod store;

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use against::Peer;
use case::Case;
use clap::{Arg, ArgMatches, Command, ValueHint};
use judge::{Judge, Judged};
use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_compare::outcome::Subject;
use rrdgraph_system::context::{Context, Hosted, process_variable};
use rrdgraph_system::parallel;
use rrdgraph_system::pictures::unreadable;
use store::Store;

use crate::arguments::{Subcommand, flag, option, path};
use crate::batch;
use crate::compare::reporting::{self, Reporter, absolute, resolved};

const DETAILS: &str = "\
The lines run in UTC and the C locale, with the bundled fonts, no default options and the clock
that --bless recorded. What they draw and print, and their errors, must be what is expected.";

pub const COMMAND: Subcommand =
    Subcommand { word: "test", describe, run, failure: reporting::TROUBLE };

fn describe(command: Command) -> Command {
    command
        .about("Run a batch file, and compare all its results with the expected ones")
        .after_help(format!("{DETAILS}\n\n{}", reporting::STATUSES))
        .args([
            Arg::new("FILE").required(true).value_hint(ValueHint::FilePath).help("A batch file"),
            Arg::new("PATTERN")
                .num_args(1..)
                .help("Run only lines that contain one; * is any text"),
            option("expected", "DIR", "The expected results [default: expected, beside FILE]")
                .value_hint(ValueHint::DirPath),
            flag("bless", "Record the results and the clock, and remove what is no longer drawn"),
            option("against", "PROGRAM", "Take the expected results from this real rrdtool")
                .value_hint(ValueHint::ExecutablePath)
                .conflicts_with_all(["bless", "expected"]),
            option("now", "TIME", "Set the clock [default: the recorded one, or the present]"),
        ])
        .args(reporting::arguments())
}

fn run(matches: &ArgMatches) -> Result<ExitCode> {
    let test = Test::new(matches);
    match path(matches, "against") {
        Some(program) => test.against(&program),
        None => test.against_store(path(matches, "expected")),
    }
}

struct Test {
    file: PathBuf,
    patterns: Vec<String>,
    now: Option<String>,
    bless: bool,
    judge: Judge,
    reporter: Reporter,
}

impl Test {
    fn new(matches: &ArgMatches) -> Self {
        let bless = matches.get_flag("bless");
        Self {
            file: path(matches, "FILE").unwrap_or_default(),
            patterns: matches.get_many("PATTERN").unwrap_or_default().cloned().collect(),
            now: matches.get_one("now").cloned(),
            bless,
            judge: Judge {
                options: reporting::options(matches),
                wants_views: matches.contains_id("report"),
                bless,
            },
            reporter: Reporter::new(matches),
        }
    }

    fn against_store(mut self, folder: Option<PathBuf>) -> Result<ExitCode> {
        let lines = case::read(&self.file)?;
        let is_default = folder.is_none();
        let folder = folder.unwrap_or_else(|| self.file.with_file_name("expected"));
        let mut store = Store::open(&folder, self.bless)?;
        for path in self.reporter.files().chain([self.file.as_path()]) {
            if resolved(path).starts_with(resolved(&folder)) {
                bail!("'{}' cannot be among the expected results", raw::decode_os(path));
            }
        }
        if self.bless && is_default {
            store.check_owner(&self.file)?;
        }
        let now = self.clock(store.clock())?;
        let is_whole = self.patterns.is_empty();
        if self.bless && !is_whole && store.clock().is_some_and(|recorded| recorded != now) {
            bail!("all lines share the clock, so it cannot be blessed for some of them");
        }
        let context = pinned(now, "");
        let cases = case::name_all(lines, store.lines());
        let chosen = self.choose(&cases)?;
        if self.bless {
            store.record(&self.file, now, &chosen, is_whole)?;
        }
        self.enter_data_folder(&cases)?;

        self.each(&chosen, Some(&store), |case| {
            let (actual, warnings) = results::of_rrdgraph(case, case.arguments(), &context)?;
            Ok((Sides { expected: store.results_of(case)?, actual }, warnings))
        })?;
        if is_whole {
            let claimed: BTreeSet<String> = cases.iter().flat_map(Case::result_names).collect();
            let (stale, foreign) = store.others(&claimed);
            let passed_over = |name| Warning::new(format!("passed over '{name}': not a result"));
            self.reporter.warn(&Vec::from_iter(foreign.into_iter().map(passed_over)));
            self.reporter.add(stale.into_iter().map(|name| self.judge.stale(name, &store)))?;
        }
        if self.bless {
            store.tidy();
        }
        self.reporter.finish(Subject::Results)
    }

    fn against(mut self, program: &Path) -> Result<ExitCode> {
        let lines = case::read(&self.file)?;
        let peer = Peer::new(program)?;
        let recorded = Store::open(&self.file.with_file_name("expected"), false).ok();
        let now = self.clock(recorded.and_then(|store| store.clock()))?;
        let context = pinned(now, &format!("--like={}", peer.like));
        let cases = case::name_all(lines, &[]);
        let chosen = self.choose(&cases)?;
        self.enter_data_folder(&cases)?;
        self.reporter.note(&peer.introduction());

        self.each(&chosen, None, |case| {
            let (arguments, mut warnings) = against::arguments_for_both(case, &context)?;
            let expected = peer.results(case, &arguments)?;
            let (actual, more) = results::of_rrdgraph(case, &arguments, &context)?;
            against::check_comparable(case, &expected, &actual)?;
            warnings.extend(more);
            Ok((Sides { expected, actual }, warnings))
        })?;
        self.reporter.finish(Subject::Results)
    }

    /// Runs and judges the cases on all cores, and reports them in order.
    fn each(
        &mut self,
        cases: &[&Case],
        store: Option<&Store>,
        run: impl Fn(&Case) -> Result<(Sides, Vec<Warning>)> + Sync,
    ) -> Result<()> {
        let Self { judge, reporter, .. } = self;
        let settle = |case: &Case| match run(case) {
            Ok((sides, warnings)) => {
                (judge.case(case, sides, store), batch::of_line(case.number, &warnings))
            }
            Err(error) => (vec![judge::trouble(case, error)], Vec::new()),
        };
        reporter.begin(cases.len());
        let report = |(judged, warnings): (Vec<Judged>, Vec<Warning>)| {
            reporter.warn(&warnings);
            reporter.add(judged)
        };
        parallel::for_each(cases.iter().copied(), parallel::cores(), settle, report)
    }

    /// Once a clock is recorded, only `--now` moves it.
    fn clock(&self, recorded: Option<i64>) -> Result<i64> {
        if let (None, Some(recorded)) = (&self.now, recorded) {
            return Ok(recorded);
        }
        let context = Context::from_variables(|name| match name {
            "RRDGRAPH_NOW" => process_variable(name),
            _ => pinned_variable(name),
        });
        Ok(context.clock(None, self.now.as_deref())?.now)
    }

    fn choose<'a>(&self, cases: &'a [Case]) -> Result<Vec<&'a Case>> {
        let is_wanted = |case: &&Case| {
            self.patterns.is_empty() || self.patterns.iter().any(|pattern| case.matches(pattern))
        };
        let chosen: Vec<&Case> = cases.iter().filter(is_wanted).collect();
        let file = raw::decode_os(&self.file);
        match (&chosen[..], self.patterns.join("' or '")) {
            ([], _) if cases.is_empty() => Err(error!(Input: "'{file}' has no commands")),
            ([], patterns) => Err(error!(NotFound: "no line of '{file}' matches '{patterns}'")),
            _ => Ok(chosen),
        }
    }

    /// Paths count from FILE's folder, so that a test runs from anywhere; but from the current
    /// directory, as in a batch, if more of the files that the lines name are there.
    fn enter_data_folder(&self, cases: &[Case]) -> Result<()> {
        let named: BTreeSet<&str> = cases.iter().flat_map(Case::possible_inputs).collect();
        let found = |folder: &Path| {
            named.iter().filter(|name| folder.join(raw::path(name)).is_file()).count()
        };
        let beside = absolute(self.file.clone()).with_file_name("");
        if found(&beside) >= found(Path::new(".")) {
            env::set_current_dir(&beside).map_err(|cause| unreadable(&beside, &cause))?;
        }
        Ok(())
    }
}

/// One case's results, as they should be and as they are.
struct Sides {
    expected: results::Results,
    actual: results::Results,
}

/// Surroundings that are the same for every caller.
fn pinned(now: i64, options: &str) -> Context {
    Context::from_variables(|name| match name {
        "RRDGRAPH_NOW" => Some(now.to_string()),
        "RRDGRAPH_OPTIONS" => Some(options.to_owned()),
        _ => pinned_variable(name),
    })
    .with_mapping()
    .discreet()
}

fn pinned_variable(name: &str) -> Option<String> {
    let pinned = [("TZ", "UTC"), ("LC_ALL", "C"), ("RRDGRAPH_FONTS", "bundled")];
    rrdgraph_base::keyword::find(&pinned, name).map(str::to_owned)
}
