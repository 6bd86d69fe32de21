//! `rrdgraph compare`.
//!
//! [`pairs`] finds what to compare, each pair is judged on one of all cores, and [`reporting`]
//! tells the outcomes. `rrdgraph test` shares its options and its ways of telling.

mod page;
pub mod pairs;
pub mod reporting;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgMatches, Command, ValueHint};
use pairs::{Found, Pair};
use reporting::{Reporter, resolved, write};
use rrdgraph_base::error::{Result, bail, error, reason};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_compare::Options;
use rrdgraph_compare::outcome::{Outcome, Subject, Verdict};
use rrdgraph_compare::report::Views;
use rrdgraph_system::parallel::{self, cores};

use crate::arguments::{Subcommand, flag, option, path};

pub const COMMAND: Subcommand = Subcommand {
    word: "compare",
    describe,
    run: |matches| Sides::new(matches).compare(Reporter::new(matches)),
    failure: reporting::TROUBLE,
};

fn describe(command: Command) -> Command {
    let operand =
        |name, help| Arg::new(name).required(true).value_hint(ValueHint::AnyPath).help(help);
    command
        .about("Compare two pictures, or two folders of pictures, pixel by pixel")
        .after_help(reporting::STATUSES)
        .args([
            operand("EXPECTED", "A PNG or SVG file, or a folder of them"),
            operand("ACTUAL", "The same kind of thing; folders are matched by relative path"),
        ])
        .args(reporting::arguments())
        .args([
            option("diff", "PATH", "Write expected, actual and difference side by side, as PNG")
                .value_hint(ValueHint::AnyPath),
            flag("bless", "Copy new and differing pictures over the expected ones, and list them"),
        ])
}

/// What is compared, and how.
struct Sides {
    expected: PathBuf,
    actual: PathBuf,
    options: Options,
    diff: Option<PathBuf>,
    wants_views: bool,
    bless: bool,
}

impl Sides {
    fn new(matches: &ArgMatches) -> Self {
        Self {
            expected: path(matches, "EXPECTED").unwrap_or_default(),
            actual: path(matches, "ACTUAL").unwrap_or_default(),
            options: reporting::options(matches),
            diff: path(matches, "diff"),
            wants_views: matches.contains_id("report"),
            bless: matches.get_flag("bless"),
        }
    }

    fn compare(&self, mut reporter: Reporter) -> Result<ExitCode> {
        let Found { pairs, passed_over } = pairs::find(&self.expected, &self.actual, self.bless)?;
        if pairs.is_empty() {
            let [expected, actual] = [&self.expected, &self.actual].map(raw::decode_os);
            bail!(NotFound: "no picture in '{expected}' or '{actual}'");
        }
        self.check_outputs(&reporter)?;
        for path in passed_over.iter().map(raw::decode_os) {
            reporter.warn(&[Warning::new(format!("passed over '{path}': not a picture"))]);
        }
        reporter.begin(pairs.len());
        parallel::for_each(
            pairs.iter(),
            cores(),
            |pair| self.settle(pair),
            |pair| reporter.add([pair]),
        )?;
        reporter.finish(Subject::Pictures)
    }

    /// No output may replace a picture that is compared, or be taken for one by the next run.
    fn check_outputs(&self, reporter: &Reporter) -> Result<()> {
        let inputs = [&self.expected, &self.actual].map(|path| resolved(path));
        let folders = self.actual.is_dir();
        let sheets = |diff: &PathBuf| match folders {
            true => diff.clone(),
            false => self.sheet_path(diff, &self.actual),
        };
        let reports = reporter.files().filter(|path| !folders || pairs::format_of(path).is_some());
        for path in reports.chain(self.diff.as_ref().map(sheets).as_deref()) {
            if inputs.iter().any(|input| resolved(path).starts_with(input)) {
                bail!("'{}' would be written among the compared pictures", raw::decode_os(path));
            }
        }
        Ok(())
    }

    fn settle(&self, pair: &Pair) -> (Outcome, Option<Views>) {
        let (verdict, views) =
            self.judge(pair).unwrap_or_else(|error| (Verdict::Trouble(error), None));
        let mut outcome = Outcome::new(raw::decode_os(&pair.name), verdict);
        if self.bless
            && matches!(
                outcome.verdict,
                Verdict::Different(_) | Verdict::Changed(_) | Verdict::Extra
            )
        {
            match bless(pair) {
                Ok(()) => outcome.blessed = true,
                Err(error) => outcome.verdict = Verdict::Trouble(error),
            }
        }
        (outcome, views)
    }

    fn judge(&self, pair: &Pair) -> Result<(Verdict, Option<Views>)> {
        if self.actual.is_dir() && pairs::has_no_pixels(&pair.name) {
            return Ok((pair.by_bytes()?, None));
        }
        let pictures = pair.load()?;
        let (verdict, comparison) = Verdict::of_pictures(&pictures, &self.options);
        let same = matches!(verdict, Verdict::Same(_));
        if let (Some(diff), Some(comparison)) = (&self.diff, &comparison)
            && (!same || !self.actual.is_dir())
        {
            write(&self.sheet_path(diff, &pair.name), &comparison.sheet()?.to_png())?;
        }
        let views = (self.wants_views && !same).then(|| Views::new(&pictures, comparison.as_ref()));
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
