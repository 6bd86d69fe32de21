//! `rrdgraph batch`: a command on each line, drawn on all cores.
//!
//! Lines are read as they are needed. Each becomes a [`Job`], and [`ordered`] runs those so that
//! files and output end up as if one had run after the other.

pub mod job;
pub mod ordered;

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::process::ExitCode;
use std::thread;

use clap::{Arg, Command, ValueHint, value_parser};
use job::Job;
use ordered::Early;

use super::MAX_LINE_BYTES;
use super::progress::Progress;
use super::streams::{self, Detail, fail, unwritten, write_stdout};
use crate::command::Outcome;
use crate::system::context::Context;
use crate::system::output::closer;
use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::raw;
use rrdgraph_base::textfile;
use rrdgraph_base::warning::Warning;

const MAX_JOBS: i64 = 1024;

const DETAILS: &str = "\
A line is FILE [OPTION...] [ELEMENT...], or starts with a command such as graph, xport or info.
The word rrdtool or rrdgraph may come first. Either kind of quote protects spaces, and nothing is
expanded. A line that ends in a backslash goes on in the next; one that starts with # is a comment.

Output comes in the order of the lines. One that fails is reported with its number and stops no
other; the status is then 1.";

pub fn command() -> Command {
    let file = Arg::new("FILE").value_hint(ValueHint::FilePath).default_value("-");
    let jobs = Arg::new("jobs").long("jobs").short('j').value_name("N");
    Command::new("batch")
        .bin_name("rrdgraph batch")
        .about("Draw many graphs at once, from one command a line")
        .after_help(DETAILS)
        .args_override_self(true)
        .args([
            file.help("The commands; - is stdin"),
            jobs.value_parser(value_parser!(u16).range(1..=MAX_JOBS))
                .help("Draw at most this many at a time [default: one for each core]"),
        ])
}

/// Takes the arguments after the word `batch`.
pub fn run(arguments: &[String]) -> ExitCode {
    let matches = match command().no_binary_name(true).try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(error) if error.print().is_ok() && !error.use_stderr() => return ExitCode::SUCCESS,
        Err(_) => return ExitCode::FAILURE,
    };
    let threads = matches.get_one::<u16>("jobs").map_or_else(cores, |&jobs| jobs.into());
    let file = matches.get_one::<String>("FILE").map_or("-", String::as_str);
    draw_all(file, threads).unwrap_or_else(|error| fail(&error, Detail::Explained))
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

fn draw_all(file: &str, threads: usize) -> Result<ExitCode> {
    closer::allow();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    super::glibc::spare_addresses();
    let context = Context::of_program();
    streams::warn(&context);
    let jobs = commands(file)?.map(|(number, line)| {
        let job = line.and_then(|line| Job::parse(&line));
        (job.as_ref().ok().and_then(|job| job.target(&context)), (number, job))
    });
    let run = |(number, job): (usize, Result<Job>), early: Early<Part>| {
        let run = |job: Job| job.run(&context, &|block| early(Part::Block(block)));
        Part::End(number, job.map_or_else(|error| Err(error).into(), run))
    };
    let mut report = Report::new(total(file));
    ordered::for_each_in_parts(jobs, threads, run, |part| match part {
        Part::Block(block) => report.print(&block),
        Part::End(number, outcome) => report.add(number, outcome),
    })?;
    Ok(report.status)
}

/// The lines that are neither blank nor comments, with their numbers. As in a shell, a line that
/// ends in a backslash goes on in the next.
pub fn commands(file: &str) -> Result<impl Iterator<Item = (usize, Result<String>)> + Send> {
    let unopened =
        |cause| error!("opening '{file}': {}", reason(&cause)).of_kind(ErrorKind::of_io(&cause));
    let input: Box<dyn Read + Send> = match file {
        "-" => Box::new(io::stdin()),
        _ => Box::new(File::open(raw::path(file)).map_err(unopened)?),
    };
    let is_command = |line: &String| line.bytes().find(|&b| b > b' ').is_some_and(|b| b != b'#');
    let mut lines = (1..).zip(textfile::lines(BufReader::new(input), MAX_LINE_BYTES));
    Ok(std::iter::from_fn(move || {
        let (number, first) = lines.find(|(_, line)| line.as_ref().ok().is_none_or(is_command))?;
        Some((number, first.and_then(|first| continued(first, lines.by_ref().map(|(_, it)| it)))))
    }))
}

fn continued(
    mut command: String,
    mut following: impl Iterator<Item = Result<String>>,
) -> Result<String> {
    while let Some(head) = command.trim_ascii_end().strip_suffix('\\') {
        let next = following.next().transpose()?.unwrap_or_default();
        // Scripts are indented with tabs too, which elsewhere do not part words.
        let (before, after) = (head.trim_ascii_end(), next.trim_ascii_start());
        let gap = if before.len() < head.len() || after.len() < next.len() { " " } else { "" };
        command.truncate(before.len());
        command.extend([gap, after]);
        if command.len() > MAX_LINE_BYTES {
            return Err(Error::limit("bytes in a line", MAX_LINE_BYTES));
        }
    }
    Ok(command)
}

/// The length of the progress bar, if there is one and the commands can be read twice.
fn total(file: &str) -> Option<u64> {
    let countable = file != "-" && io::stderr().is_terminal() && raw::path(file).is_file();
    countable.then(|| commands(file))?.ok().map(|commands| commands.count() as u64)
}

/// The same warnings, each naming its line.
pub fn of_line(number: usize, warnings: &[Warning]) -> Vec<Warning> {
    let numbered = |warning: &Warning| {
        let message = format!("line {number}: {warning}");
        if warning.is_routine() { Warning::routine(message) } else { Warning::new(message) }
    };
    warnings.iter().map(numbered).collect()
}

/// Of what comes of a line.
enum Part {
    /// Of a long output.
    Block(Vec<u8>),
    /// The line's number, and the rest.
    End(usize, Outcome),
}

struct Report {
    progress: Progress,
    shares_terminal: bool,
    status: ExitCode,
}

impl Report {
    fn new(total: Option<u64>) -> Self {
        let shares_terminal = io::stdout().is_terminal();
        Self { progress: Progress::new(total), shares_terminal, status: ExitCode::SUCCESS }
    }

    fn print(&self, bytes: &[u8]) -> Result<()> {
        let print = || write_stdout(bytes).map_err(unwritten);
        if self.shares_terminal { self.progress.suspend(print) } else { print() }
    }

    fn add(&mut self, number: usize, outcome: Outcome) -> Result<()> {
        self.print(&outcome.stdout)?;
        if !outcome.warnings.is_empty() {
            self.progress.suspend(|| streams::show_warnings(&of_line(number, &outcome.warnings)));
        }
        if let Some(error) = outcome.error {
            let error = error.prefixed(&format!("line {number}: "));
            self.status = self.progress.suspend(|| fail(&error, Detail::Explained));
        }
        self.progress.advance();
        Ok(())
    }
}
