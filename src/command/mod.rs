//! rrdtool's three drawing commands, from their arguments to what they print.

mod graph;
mod lazy;
pub mod picture;
mod xport;

pub use graph::graph;
pub use xport::table;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::report::Info;
use crate::script::options::Command;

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
}

impl From<Result<Vec<u8>>> for Outcome {
    fn from(result: Result<Vec<u8>>) -> Self {
        match result {
            Ok(stdout) => Self { stdout, error: None },
            Err(error) => Self { stdout: Vec::new(), error: Some(error) },
        }
    }
}

impl Verb {
    pub fn from_word(word: &str) -> Option<Self> {
        crate::keyword::find(
            &[("graph", Self::Graph), ("graphv", Self::Graphv), ("xport", Self::Xport)],
            word,
        )
    }

    pub fn run(self, arguments: &[String], context: &Context) -> Outcome {
        let printed = |command, print: &dyn Fn(&Info) -> Vec<u8>| {
            let info = graph(command, arguments, context)?;
            Ok(Outcome { stdout: print(&info), error: info.late_error })
        };
        let outcome = match self {
            Self::Graph => printed(Command::Graph, &|info| info.brief(arguments)),
            Self::ShortGraph => printed(Command::ShortGraph, &|info| info.brief(arguments)),
            Self::Graphv => {
                printed(Command::Graph, &|info| info.verbose(context.locale.decimal_mark()))
            }
            Self::Xport => xport::document(arguments, context),
        };
        outcome.unwrap_or_else(|error| Err(error).into())
    }
}
