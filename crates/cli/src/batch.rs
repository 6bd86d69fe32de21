//! `rrdgraph batch`: a command on each line, drawn on all cores.
//!
//! Lines are read as they are needed, and run so that files and output end up as if one had run
//! after the other.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::mem;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::ExitCode;

use clap::{Arg, ArgMatches, Command, ValueHint};
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::batch::{commands, split};
use rrdgraph_system::command::{Invocation, Outcome, host};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::output::{closer, unwritten};
use rrdgraph_system::parallel::{self, Early};

use crate::arguments::{self, Subcommand, jobs_option};
use crate::progress::Progress;
use crate::streams::{self, Detail, fail, write_stdout};

/// What a line may print before it must wait for its turn: more than most pictures.
const HELD_BYTES: usize = 1 << 20;

const DETAILS: &str = "\
A line is FILE [OPTION...] [ELEMENT...], or starts with a command such as graph, xport or info.
The word rrdtool or rrdgraph may come first. Either kind of quote protects spaces, and nothing is
expanded. A line that ends in a backslash goes on in the next; one that starts with # is a comment.

Output comes in the order of the lines. One that fails is reported with its number and stops no
other; the status is then 1.";

pub const COMMAND: Subcommand = Subcommand { word: "batch", describe, run: draw_all, failure: 1 };

fn describe(command: Command) -> Command {
    let file = Arg::new("FILE").value_hint(ValueHint::FilePath).default_value("-");
    command
        .about("Draw many graphs at once, from one command a line")
        .after_help(DETAILS)
        .args([file.help("The commands; - is stdin"), jobs_option()])
}

fn draw_all(matches: &ArgMatches) -> Result<ExitCode> {
    let file = arguments::text(matches, "FILE").unwrap_or("-");
    closer::allow();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    crate::glibc::spare_addresses();
    let context = Context::of_program();
    streams::warn(&context);
    let lines = commands(file)?.map(|(number, line)| {
        let mut invocation =
            line.and_then(|line| split(&line)).map(|(verb, words)| Invocation::new(verb, &words));
        let target = invocation.as_mut().ok().and_then(|it| Target::of(it.output()?.1));
        (target, (number, invocation))
    });
    let run = |(number, invocation): (usize, Result<Invocation>), early: Early<Part>| {
        let (mut held, mut warnings) = (Held { bytes: Vec::new(), early }, Vec::new());
        let error = host::surviving(|| invocation?.run(&context, &mut held, &mut warnings)).err();
        Part::End(number, Outcome { stdout: held.bytes, error, warnings, ..Outcome::default() })
    };
    let mut report = Report::new(total(file));
    parallel::for_each_in_parts(lines, arguments::jobs(matches), run, |part| match part {
        Part::Block(block) => report.print(&block),
        Part::End(number, outcome) => report.add(number, outcome),
    })?;
    Ok(report.status)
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

/// A file that may not exist yet, however its path is spelt.
#[derive(PartialEq)]
struct Target {
    folder: (u64, u64),
    name: OsString,
}

impl Target {
    /// Nothing if the order of writing to it does not matter.
    fn of(file: &str) -> Option<Self> {
        let file = Some(file).filter(|&file| file != "-" && file != "/dev/null")?;
        let path = Path::new(".").join(raw::path(file));
        let path = path.read_link().map(|link| path.with_file_name(link)).unwrap_or(path);
        let folder = path.parent()?.metadata().ok()?;
        Some(Self { folder: (folder.dev(), folder.ino()), name: path.file_name()?.to_owned() })
    }
}

/// A line's result comes in parts, so that a long output is never held whole.
enum Part {
    Block(Vec<u8>),
    /// The line's number, and the rest of its result.
    End(usize, Outcome),
}

/// What a line has printed and not yet passed on.
struct Held<'a> {
    bytes: Vec<u8>,
    early: Early<'a, Part>,
}

impl Write for Held<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() == HELD_BYTES && !(self.early)(Part::Block(mem::take(&mut self.bytes)))
        {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.bytes.write(&bytes[..bytes.len().min(HELD_BYTES - self.bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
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
