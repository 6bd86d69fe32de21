//! The words that commands begin with.

use rrdgraph_base::error::{Result, error};
use rrdgraph_engine::script::Command;

use crate::reading;

/// The commands that change files, which stay rrdtool's job.
pub const HANDED_ON: [&str; 7] =
    ["create", "update", "updatev", "tune", "resize", "restore", "flushcached"];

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

impl Verb {
    /// Those that rrdtool has too.
    pub fn of_rrdtool() -> impl Iterator<Item = Self> {
        [Self::Graph, Self::Graphv, Self::Xport]
            .into_iter()
            .chain(reading::Command::ALL.map(Self::Read))
    }

    /// All that have a word of their own.
    pub fn all() -> impl Iterator<Item = Self> {
        #[cfg(feature = "prometheus")]
        return Self::of_rrdtool().chain([Self::Query]);
        #[cfg(not(feature = "prometheus"))]
        Self::of_rrdtool()
    }

    /// The command's name, as rrdtool would need it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Graph | Self::ShortGraph => "graph",
            Self::Graphv => "graphv",
            Self::Xport => "xport",
            Self::Read(command) => command.word(),
            #[cfg(feature = "prometheus")]
            Self::Query => "query",
        }
    }

    /// The kind of script that it runs, if it runs one.
    pub fn command(self) -> Option<Command> {
        match self {
            Self::Graph | Self::Graphv => Some(Command::Graph),
            Self::ShortGraph => Some(Command::ShortGraph),
            Self::Xport => Some(Command::Xport),
            _ => None,
        }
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
