//! rrdtool's three drawing commands, from their arguments to what they print.

pub mod fuzzing;
mod graph;
pub mod host;
mod lazy;
pub mod picture;
mod xport;

pub use graph::graph;
pub use xport::table;

use crate::system::context::Context;
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::report::Info;
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::Command;

/// A command that this program runs itself.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Verb {
    Graph,
    /// `graph` without the word, where the file's extension picks the format.
    ShortGraph,
    Graphv,
    Xport,
}

/// What a command prints, and why it failed if it did. Some failures come after output.
#[derive(Debug, Default)]
pub struct Outcome {
    pub stdout: Vec<u8>,
    pub error: Option<Error>,
    pub warnings: Vec<Warning>,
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
        rrdgraph_base::keyword::find(
            &[("graph", Self::Graph), ("graphv", Self::Graphv), ("xport", Self::Xport)],
            word,
        )
    }

    pub fn run(self, arguments: &[String], context: &Context) -> Outcome {
        let printed = |command, print: &dyn Fn(&Info) -> Vec<u8>| {
            let info = graph(command, arguments, context)?;
            Ok(Outcome { stdout: print(&info), error: info.late_error, warnings: info.warnings })
        };
        let outcome = match self {
            Self::Graph => printed(Command::Graph, &|info| info.brief(arguments)),
            Self::ShortGraph => printed(Command::ShortGraph, &|info| info.brief(arguments)),
            Self::Graphv => printed(Command::Graph, &|info| {
                info.verbose(context.defaults.clock.locale.decimal_mark())
            }),
            Self::Xport => xport::document(arguments, context),
        };
        outcome.unwrap_or_else(|error| Err(error).into())
    }
}

fn warnings(script: &Script, dataset: &Dataset) -> Vec<Warning> {
    let all = script.warnings.iter().chain(&dataset.warnings);
    all.filter(|_| !script.options.quiet).cloned().collect()
}
