//! Whole commands, from their arguments to what they print.
//!
//! A [`Verb`] takes the engine through its stages with what a [`Context`] holds, saves the result,
//! and writes what rrdtool would print. The program, pipe mode, batches and the libraries all come
//! through here; [`host`] adds what a process needs that outlives its commands.

pub mod auto;
pub mod fuzzing;
pub mod graph;
pub mod host;
mod info;
pub mod inspect;
mod lazy;
pub mod picture;
#[cfg(feature = "prometheus")]
pub mod query;
mod xport;

use std::io::{self, Write};

pub use graph::graph;
pub use info::{Info, Value};
use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::keyword;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::Command;
pub use xport::table;

use crate::reading;
use crate::system::context::Context;
use crate::system::csv::WithSheets;

/// A command that this program runs itself.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Verb {
    Graph,
    /// `graph` without the word, where the file's extension picks the format.
    ShortGraph,
    Graphv,
    Xport,
    Read(reading::Command),
    #[cfg(feature = "prometheus")]
    Query,
}

/// What a command prints, and why it failed if it did. Some failures come after output.
#[derive(Debug, Default)]
pub struct Outcome {
    pub stdout: Vec<u8>,
    pub error: Option<Error>,
    pub warnings: Vec<Warning>,
}

impl Outcome {
    /// What was printed, unless the command failed.
    pub fn into_result(self) -> Result<Vec<u8>> {
        match self.error {
            Some(error) => Err(error),
            None => Ok(self.stdout),
        }
    }
}

impl From<Result<Vec<u8>>> for Outcome {
    fn from(result: Result<Vec<u8>>) -> Self {
        match result {
            Ok(stdout) => Self { stdout, ..Self::default() },
            Err(error) => Self { error: Some(error), ..Self::default() },
        }
    }
}

impl Verb {
    pub fn from_word(word: &str) -> Option<Self> {
        keyword::find(
            &[("graph", Self::Graph), ("graphv", Self::Graphv), ("xport", Self::Xport)],
            word,
        )
        .or_else(|| reading::Command::from_word(word).map(Self::Read))
    }

    /// The verb that a line of the program's or of a batch's begins with.
    pub fn leading(word: &str) -> Option<Self> {
        #[cfg(feature = "prometheus")]
        if word == "query" {
            return Some(Self::Query);
        }
        Self::from_word(word)
    }

    /// Writes what the command prints as it goes, so a failure may come after output.
    pub fn run(
        self,
        arguments: &[String],
        context: &Context,
        out: &mut dyn Write,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        if let Some(command) = auto::explanation(self, arguments, context)? {
            return out.write_all(&command).map_err(unwritten);
        }
        let info = match self {
            Self::Graph | Self::Graphv => graph(Command::Graph, arguments, context)?,
            Self::ShortGraph => graph(Command::ShortGraph, arguments, context)?,
            Self::Xport => return xport::document(arguments, context, out, warnings),
            Self::Read(command) => return command.run(arguments, context, out),
            #[cfg(feature = "prometheus")]
            Self::Query => return query::run(arguments, context, out, warnings),
        };
        self.print(info, arguments, context, out, warnings)
    }

    /// Writes what a graph command prints.
    pub fn print(
        self,
        mut info: Info,
        arguments: &[String],
        context: &Context,
        out: &mut dyn Write,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        warnings.append(&mut info.warnings);
        let printed = match self {
            Self::Graphv => info.verbose(context.defaults.clock.locale.decimal_mark()),
            _ => info.brief(arguments),
        };
        let written = out.write_all(&printed).map_err(unwritten);
        info.checked().and(written)
    }

    /// Runs the command, and keeps what it prints.
    pub fn capture(self, arguments: &[String], context: &Context) -> Outcome {
        let mut kept = Kept { bytes: Vec::new(), most: context.limits.memory, is_full: false };
        let mut warnings = Vec::new();
        let error = self.run(arguments, context, &mut kept, &mut warnings).err();
        if kept.is_full {
            let error = Error::limit("bytes of output that can be held in memory", kept.most);
            return Err(error.hint("as a command of its own, it is written as it goes")).into();
        }
        Outcome { stdout: kept.bytes, error, warnings }
    }
}

/// Output in memory, which a command that streams could otherwise fill.
struct Kept {
    bytes: Vec<u8>,
    most: usize,
    is_full: bool,
}

impl Write for Kept {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() > self.most;
        if self.is_full || self.bytes.try_reserve(bytes.len()).is_err() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Refuses a first argument that is a mere word, and so was meant for one of the `commands`.
pub fn check_is_file(word: &str, commands: &[&str]) -> Result<()> {
    if word.starts_with('-') || word.contains(['.', '/', ':']) {
        return Ok(());
    }
    Err(error!("'{word}' is no command, and has no picture's ending")
        .suggest(word, commands)
        .hint(format!("the commands are {}", commands.join(", ")))
        .hint(format!("to draw, name the picture first, as in {word}.png")))
}

/// The script of a command that starts now.
pub fn parse(command: Command, arguments: &[String], context: &Context) -> Result<Script> {
    Script::parse(command, arguments, &context.defaults())
        .or_else(|refusal| auto::parse(command, arguments, refusal, context))
}

/// The script's data, from the context's source and from CSV files.
pub fn load(script: &Script, context: &Context) -> Result<Dataset> {
    Dataset::load(script, &WithSheets::new(context, script), &context.limits)
}

/// Those that `--quiet` leaves.
pub fn warnings(script: &Script, dataset: &Dataset) -> Vec<Warning> {
    let all = script.warnings.iter().chain(&dataset.warnings);
    all.filter(|_| !script.options.quiet).cloned().collect()
}

/// A failure to write what a command prints.
pub fn unwritten(cause: io::Error) -> Error {
    error!(Io: "writing to stdout: {}", reason(&cause))
}
