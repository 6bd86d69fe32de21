//! The options that `compare` and `test` share, and their ways of telling what they found.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, ValueHint, value_parser};
use rrdgraph_base::error::{Error, Result, failed};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_compare::outcome::{Outcome, Subject, Verdict};
use rrdgraph_compare::report::Views;
use rrdgraph_compare::summary::Summary;
use rrdgraph_compare::{Allowance, Options, Region};
use rrdgraph_system::output;

use super::page::Page;
use crate::arguments::{self, flag, option};
use crate::progress::Progress;
use crate::streams::{Detail, error_text, print, show_warnings, write_stderr};

pub const STATUSES: &str =
    "The status is 0 if all are the same, 1 if any differs, and 2 for trouble.";
pub const TROUBLE: u8 = 2;

/// What is forgiven, and where the outcomes go.
pub fn arguments() -> [Arg; 8] {
    let output = |name, value, help| option(name, value, help).value_hint(ValueHint::AnyPath);
    [
        option("tolerance", "N", "Forgive an error of up to N, of 255, in any channel")
            .value_parser(value_parser!(u8)),
        option("max-pixels", "N[%]", "Forgive this many differing pixels in a picture")
            .value_parser(str::parse::<Allowance>),
        option("ignore", "X,Y,W,H", "Leave out a region; may be repeated")
            .value_parser(str::parse::<Region>)
            .action(ArgAction::Append),
        flag("ignore-rrdtool-tag", "Leave out the name that rrdtool writes down the right edge"),
        output("report", "FILE.html", "Write a page for looking through the differences"),
        output("junit", "FILE", "Write the results as JUnit XML"),
        flag("json", "Print the results as JSON"),
        flag("quiet", "Show no warnings"),
    ]
}

pub fn options(matches: &ArgMatches) -> Options {
    Options {
        tolerance: matches.get_one("tolerance").copied().unwrap_or_default(),
        max_pixels: matches.get_one("max-pixels").copied().unwrap_or_default(),
        ignore: matches.get_many("ignore").unwrap_or_default().copied().collect(),
        ignore_rrdtool_tag: matches.get_flag("ignore-rrdtool-tag"),
    }
}

fn complain(error: &Error) {
    write_stderr(&error_text(error, Detail::Explained));
}

/// Collects outcomes as they come, and tells them at the end.
pub struct Reporter {
    page: Option<Page>,
    junit: Option<PathBuf>,
    json: bool,
    quiet: bool,
    progress: Option<Progress>,
    outcomes: Vec<Outcome>,
}

impl Reporter {
    /// Its paths count from the current directory, even if that changes.
    pub fn new(matches: &ArgMatches) -> Self {
        let path = |name| arguments::path(matches, name).map(absolute);
        Self {
            page: path("report").map(Page::new),
            junit: path("junit"),
            json: matches.get_flag("json"),
            quiet: matches.get_flag("quiet"),
            progress: None,
            outcomes: Vec::new(),
        }
    }

    /// Those that it will write.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.page.iter().map(Page::path).chain(self.junit.as_deref())
    }

    /// Shows the progress of this many calls of [`Self::add`].
    pub fn begin(&mut self, steps: usize) {
        self.progress = Some(Progress::new(Some(steps as u64)));
    }

    /// Tells a person what was chosen for them.
    pub fn note(&self, text: &str) {
        if !self.quiet {
            write_stderr(format!("{text}\n").as_bytes());
        }
    }

    pub fn warn(&self, warnings: &[Warning]) {
        if !self.quiet && !warnings.is_empty() {
            self.above_progress(|| show_warnings(warnings));
        }
    }

    pub fn add(&mut self, step: impl IntoIterator<Item = (Outcome, Option<Views>)>) -> Result<()> {
        for (outcome, views) in step {
            if let Verdict::Trouble(error) = &outcome.verdict {
                let place = outcome.line.map(|line| format!("line {line}: ")).unwrap_or_default();
                self.above_progress(|| complain(&error.clone().prefixed(&place)));
            }
            if let (Some(page), Some(views)) = (&mut self.page, views) {
                page.keep(self.outcomes.len(), &views)?;
            }
            self.outcomes.push(outcome);
        }
        self.progress.iter().for_each(Progress::advance);
        Ok(())
    }

    pub fn finish(mut self, subject: Subject) -> Result<ExitCode> {
        self.progress = None;
        let summary = Summary { subject, outcomes: &self.outcomes };
        // First, so that what was blessed is listed even if a file cannot be written.
        print(if self.json { summary.json() } else { summary.text() }.as_bytes())?;
        if let Some(path) = &self.junit {
            write(path, summary.junit().as_bytes())?;
        }
        if let Some(page) = self.page.take() {
            self.warn(page.write(summary)?.as_slice());
        }
        Ok(self.outcomes.iter().map(Outcome::exit_status).max().unwrap_or(TROUBLE).into())
    }

    fn above_progress(&self, print: impl FnOnce()) {
        match &self.progress {
            Some(progress) => progress.suspend(print),
            None => print(),
        }
    }
}

pub fn absolute(path: PathBuf) -> PathBuf {
    std::path::absolute(&path).unwrap_or(path)
}

/// The real path, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let real = |base: &Path| Some(base.canonicalize().ok()?.join(path.strip_prefix(base).ok()?));
    path.ancestors().find_map(real).unwrap_or_else(|| path.clone())
}

/// Replaces a file whole, and makes its folder.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let name = raw::decode_os(path);
    let folder = fs::create_dir_all(path.parent().unwrap_or(path));
    let written = folder.and_then(|()| output::write(&name, bytes));
    written.map_err(|cause| failed("writing", &name, &cause))
}
