//! One line of a batch.

use std::ffi::OsString;
use std::io::{self, Write};
use std::mem;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_base::words;
use rrdgraph_engine::script::is_element;
use rrdgraph_engine::script::options::{self, Command};

use crate::cli::rrdtool::HANDED_ON;
use crate::command::host;
use crate::command::{Outcome, Verb, check_is_file};
use crate::system::context::Context;

/// What a line may print before it must wait for its turn: more than most pictures.
const HELD_BYTES: usize = 1 << 20;

/// The commands that a line can begin with.
pub const WORDS: [&str; 11] = [
    "graph",
    "graphv",
    "xport",
    "query",
    "info",
    "fetch",
    "last",
    "first",
    "lastupdate",
    "dump",
    "list",
];

pub struct Job {
    pub verb: Verb,
    pub arguments: Vec<String>,
}

/// A file that may not exist yet, however its path is spelt.
#[derive(PartialEq)]
pub struct Target {
    folder: (u64, u64),
    name: OsString,
}

impl Job {
    pub fn parse(line: &str) -> Result<Self> {
        let mut arguments = words::split(line).ok_or_else(|| error!("a quote is not closed"))?;
        let is_program =
            |word: &&String| matches!(word.rsplit('/').next(), Some("rrdtool" | "rrdgraph"));
        arguments.drain(..arguments.first().filter(is_program).map_or(0, |_| 1));
        let word =
            arguments.first().ok_or_else(|| error!("no command follows the program's name"))?;
        if HANDED_ON.contains(&word.as_str()) {
            bail!("a batch draws and reads, and leaves '{word}' to rrdtool");
        }
        let Some(verb) = Verb::leading(word) else {
            // Stored tests have lines that only print, under a name with no ending.
            let is_plain_graph = !word.contains('.') && arguments.iter().any(|it| is_element(it));
            if !is_plain_graph || word.starts_with('-') {
                check_is_file(word, &WORDS)?;
                return Ok(Self { verb: Verb::ShortGraph, arguments });
            }
            return Ok(Self { verb: Verb::Graph, arguments });
        };
        arguments.remove(0);
        Ok(Self { verb, arguments })
    }

    /// The command's name, as rrdtool would need it.
    pub fn word(&self) -> &'static str {
        match self.verb {
            Verb::Graph | Verb::ShortGraph => "graph",
            Verb::Graphv => "graphv",
            Verb::Xport => "xport",
            Verb::Read(command) => command.word(),
            #[cfg(feature = "prometheus")]
            Verb::Query => "query",
        }
    }

    /// Its outcome has what it printed last. A long output goes to `spill` before that, a block at
    /// a time, until `spill` returns false.
    pub fn run(&self, context: &Context, spill: &dyn Fn(Vec<u8>) -> bool) -> Outcome {
        let (mut held, mut warnings) = (Held { bytes: Vec::new(), spill }, Vec::new());
        let run = || self.verb.run(&self.arguments, context, &mut held, &mut warnings);
        let error = host::surviving(run).err();
        Outcome { stdout: held.bytes, error, warnings }
    }

    /// What this writes, if the order of writing to it matters.
    pub fn target(&self, context: &Context) -> Option<Target> {
        let file = self.file(context).filter(|file| file != "-" && file != "/dev/null")?;
        let path = Path::new(".").join(raw::path(&file));
        let path = path.read_link().map(|link| path.with_file_name(link)).unwrap_or(path);
        let folder = path.parent()?.metadata().ok()?;
        Some(Target { folder: (folder.dev(), folder.ino()), name: path.file_name()?.to_owned() })
    }

    /// The file that this writes, as it was typed.
    pub fn file(&self, context: &Context) -> Option<String> {
        match self.verb {
            Verb::Graph | Verb::ShortGraph | Verb::Graphv => self.picture(context),
            Verb::Read(command) => command.file(&self.arguments, context),
            #[cfg(feature = "prometheus")]
            Verb::Query => crate::command::query::file(&self.arguments),
            Verb::Xport => None,
        }
    }

    /// The options are read, a second time, only if they come before it.
    fn picture(&self, context: &Context) -> Option<String> {
        let first = self.arguments.first()?;
        if first == "-" || !first.starts_with('-') {
            return Some(first.clone());
        }
        let parse = || options::parse(Command::Graph, &self.arguments, &context.defaults());
        host::surviving(parse).ok()?.1.into_iter().next()
    }
}

/// What a line has printed and not yet passed on.
struct Held<'a> {
    bytes: Vec<u8>,
    spill: &'a dyn Fn(Vec<u8>) -> bool,
}

impl Write for Held<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() == HELD_BYTES && !(self.spill)(mem::take(&mut self.bytes)) {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.bytes.write(&bytes[..bytes.len().min(HELD_BYTES - self.bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
