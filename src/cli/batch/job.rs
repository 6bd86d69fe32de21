//! One line of a batch.

use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_base::words;
use rrdgraph_engine::script::options::{self, Command};

use crate::command::host;
use crate::command::{Outcome, Verb};
use crate::system::context::Context;

pub struct Job {
    pub verb: Verb,
    pub arguments: Vec<String>,
    word: Option<String>,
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
        let verb = Verb::leading(&arguments);
        let word = verb.map(|_| arguments.remove(0));
        Ok(Self { verb: verb.unwrap_or(Verb::ShortGraph), arguments, word })
    }

    /// The command's name, as rrdtool would need it.
    #[cfg_attr(not(feature = "compare"), allow(dead_code))]
    pub fn word(&self) -> &str {
        self.word.as_deref().unwrap_or("graph")
    }

    pub fn run(&self, context: &Context) -> Outcome {
        host::run(self.verb, &self.arguments, context)
    }

    /// What this writes, if the order of writing to it matters.
    pub fn target(&self, context: &Context) -> Option<Target> {
        let file = self.file(context).filter(|file| file != "-" && file != "/dev/null")?;
        let path = Path::new(".").join(raw::path(&file));
        let path = path.read_link().map(|link| path.with_file_name(link)).unwrap_or(path);
        let folder = path.parent()?.metadata().ok()?;
        Some(Target { folder: (folder.dev(), folder.ino()), name: path.file_name()?.to_owned() })
    }

    /// Which argument names the file that this writes, unless that is stdout.
    #[cfg_attr(not(feature = "compare"), allow(dead_code))]
    pub fn output(&self, context: &Context) -> Option<usize> {
        let file = self.file(context).filter(|file| file != "-")?;
        // An option's value may be spelt the same, but changing that changes no file.
        let is_operand = |&index: &usize| {
            let mut arguments = self.arguments.clone();
            arguments[index].insert(0, '/');
            Self { verb: self.verb, arguments, word: None }.file(context).is_some_and(|f| f != file)
        };
        (0..self.arguments.len()).filter(|&index| self.arguments[index] == file).find(is_operand)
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
