//! `rrdgraph compare`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use rayon::prelude::*;
use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::raw;
use rrdgraph_compare::pairs::{self, Outcome, Pair, Verdict};
use rrdgraph_compare::report::{self, Views};
use rrdgraph_compare::{Allowance, Comparison, Options, Region, summary};

use super::progress::Progress;
use super::streams::{Detail, error_text, print, write_stderr};
use crate::system::output;

const TROUBLE: u8 = 2;

pub fn command() -> Command {
    let operand =
        |name, help| Arg::new(name).required(true).value_hint(ValueHint::AnyPath).help(help);
    let flag = |name, help| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let option = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    let output = |name, value, help| option(name, value, help).value_hint(ValueHint::AnyPath);
    Command::new("compare")
        .bin_name("rrdgraph compare")
        .about("Compare two pictures, or two folders of pictures, pixel by pixel")
        .after_help("The status is 0 if all are the same, 1 if any differs, and 2 for trouble.")
        .args_override_self(true)
        .args([
            operand("EXPECTED", "A PNG or SVG file, or a folder of them"),
            operand("ACTUAL", "The same kind of thing; folders are matched by relative path"),
            option("tolerance", "N", "Forgive an error of up to N, of 255, in any channel")
                .value_parser(value_parser!(u8)),
            option("max-pixels", "N[%]", "Forgive this many differing pixels in a picture")
                .value_parser(str::parse::<Allowance>),
            option("ignore", "X,Y,W,H", "Leave out a region; may be repeated")
                .value_parser(str::parse::<Region>)
                .action(ArgAction::Append),
            flag(
                "ignore-rrdtool-tag",
                "Leave out the name that rrdtool writes down the right edge",
            ),
            output("diff", "PATH", "Write expected, actual and difference side by side, as PNG"),
            output("report", "FILE.html", "Write a page for looking through the differences"),
            output("junit", "FILE", "Write the results as JUnit XML"),
            flag("json", "Print the results as JSON"),
            flag("bless", "Copy new and differing pictures over the expected ones, and list them"),
        ])
}

/// Takes the arguments after the word `compare`.
pub fn run(arguments: &[String]) -> ExitCode {
    let status = match command().no_binary_name(true).try_get_matches_from(arguments) {
        Ok(matches) => Job::new(&matches).run().unwrap_or_else(|error| complain(&error)),
        Err(error) if error.print().is_ok() && !error.use_stderr() => 0,
        Err(_) => TROUBLE,
    };
    status.into()
}

fn complain(error: &Error) -> u8 {
    write_stderr(&error_text(error, Detail::Explained));
    TROUBLE
}

struct Job {
    expected: PathBuf,
    actual: PathBuf,
    options: Options,
    diff: Option<PathBuf>,
    report: Option<PathBuf>,
    junit: Option<PathBuf>,
    json: bool,
    bless: bool,
}

impl Job {
    fn new(matches: &ArgMatches) -> Self {
        let path = |name| matches.get_one::<String>(name).map(|text| raw::path(text));
        Self {
            expected: path("EXPECTED").unwrap_or_default(),
            actual: path("ACTUAL").unwrap_or_default(),
            options: Options {
                tolerance: matches.get_one("tolerance").copied().unwrap_or_default(),
                max_pixels: matches.get_one("max-pixels").copied().unwrap_or_default(),
                ignore: matches.get_many("ignore").unwrap_or_default().copied().collect(),
                ignore_rrdtool_tag: matches.get_flag("ignore-rrdtool-tag"),
            },
            diff: path("diff"),
            report: path("report"),
            junit: path("junit"),
            json: matches.get_flag("json"),
            bless: matches.get_flag("bless"),
        }
    }

    fn run(&self) -> Result<u8> {
        let pairs = pairs::find(&self.expected, &self.actual, self.bless)?;
        self.check_outputs()?;
        let progress = Progress::new(Some(pairs.len() as u64));
        let settle = |pair| {
            let (outcome, views) = self.settle(pair);
            if let Verdict::Trouble(error) = &outcome.verdict {
                progress.suspend(|| complain(error));
            }
            progress.advance();
            (outcome, views)
        };
        let (outcomes, views): (Vec<_>, Vec<_>) = pairs.par_iter().map(settle).unzip();
        drop(progress);

        // First, so that what was blessed is listed even if a file cannot be written.
        let text = if self.json { summary::json(&outcomes) } else { summary::text(&outcomes) };
        print(text.as_bytes())?;
        if let Some(path) = &self.junit {
            write(path, summary::junit(&outcomes).as_bytes())?;
        }
        if let Some(path) = &self.report {
            write(path, report::page(&outcomes, views).as_bytes())?;
        }
        Ok(outcomes.iter().map(Outcome::exit_status).max().unwrap_or(TROUBLE))
    }

    /// No output may replace a picture that is compared, or be taken for one by the next run.
    fn check_outputs(&self) -> Result<()> {
        let inputs = [&self.expected, &self.actual].map(|path| resolved(path));
        let folders = self.actual.is_dir();
        let sheets = |diff: &PathBuf| match folders {
            true => diff.clone(),
            false => self.sheet_path(diff, &self.actual),
        };
        let reports = [&self.report, &self.junit].into_iter().flatten();
        let reports = reports.filter(|path| !folders || pairs::format_of(path).is_some());
        for path in reports.chain(&self.diff.as_ref().map(sheets)) {
            if inputs.iter().any(|input| resolved(path).starts_with(input)) {
                bail!("'{}' would be written among the compared pictures", raw::decode_os(path));
            }
        }
        Ok(())
    }

    fn settle(&self, pair: &Pair) -> (Outcome, Views) {
        let (mut verdict, views) =
            self.judge(pair).unwrap_or_else(|error| (Verdict::Trouble(error), Views::default()));
        let mut blessed = false;
        if self.bless && matches!(verdict, Verdict::Different(_) | Verdict::Extra) {
            match bless(pair) {
                Ok(()) => blessed = true,
                Err(error) => verdict = Verdict::Trouble(error),
            }
        }
        (Outcome { name: raw::decode_os(&pair.name), verdict, blessed }, views)
    }

    fn judge(&self, pair: &Pair) -> Result<(Verdict, Views)> {
        let pictures = pair.load()?;
        let (verdict, comparison) = match &pictures {
            [Some(expected), Some(actual)] => {
                let comparison = Comparison::new(expected, actual, &self.options);
                (Verdict::of(&comparison), Some(comparison))
            }
            [Some(_), None] => (Verdict::Missing, None),
            [None, _] => (Verdict::Extra, None),
        };
        let same = matches!(verdict, Verdict::Same(_));
        if let (Some(diff), Some(comparison)) = (&self.diff, &comparison)
            && (!same || !self.actual.is_dir())
        {
            write(&self.sheet_path(diff, &pair.name), &comparison.sheet()?.to_png())?;
        }
        let shown = self.report.is_some() && !same;
        let views =
            if shown { Views::new(&pictures, comparison.as_ref()) } else { Views::default() };
        Ok((verdict, views))
    }

    fn sheet_path(&self, diff: &Path, name: &Path) -> PathBuf {
        let mut path = match name.file_name() {
            _ if self.actual.is_dir() => diff.join(name),
            Some(name) if diff.is_dir() => diff.join(name),
            _ => return diff.into(),
        };
        if pairs::format_of(&path) != Some("png") {
            path.add_extension("png");
        }
        path
    }
}

fn bless(pair: &Pair) -> Result<()> {
    let refusal = |why: &str| error!("cannot bless '{}': {why}", raw::decode_os(&pair.actual));
    match [&pair.expected, &pair.actual].map(|path| pairs::format_of(path)) {
        [Some(old), Some(new)] if old != new => Err(refusal(&format!("it is no .{old} file"))),
        _ if !pair.actual.is_file() => Err(refusal("it is not a plain file")),
        _ => write(&pair.expected, &fs::read(&pair.actual).map_err(|e| refusal(&reason(&e)))?),
    }
}

/// The real path, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let real = |base: &Path| Some(base.canonicalize().ok()?.join(path.strip_prefix(base).ok()?));
    path.ancestors().find_map(real).unwrap_or_else(|| path.clone())
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let name = raw::decode_os(path);
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| output::write(&name, bytes));
    written.map_err(|error| error!("writing '{name}': {}", reason(&error)))
}
