//! One command with its arguments.

use std::io::{self, Write};

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::report::export::Table;
use rrdgraph_engine::script::{Command, Format};
use rrdgraph_engine::syntax::{self, shell};

use super::info::{Brevity, Info};
use super::outcome::Outcome;
use super::verb::Verb;
use crate::context::{Context, Hosted};
use crate::output::unwritten;
use crate::pipeline::{Loaded, Provenance, Ready};
use crate::reading;

/// Its arguments are sorted into options and operands, and nothing has been read yet.
#[derive(Clone)]
pub struct Invocation {
    pub verb: Verb,
    pub arguments: Arguments,
    brevity: Brevity,
}

#[derive(Clone)]
pub enum Arguments {
    Script(Command, syntax::Scanned),
    Read(reading::Command, reading::Scanned),
    #[cfg(feature = "prometheus")]
    Query(super::query::Arguments),
}

impl Invocation {
    /// Takes the arguments after the verb's word.
    pub fn new(verb: Verb, words: &[String]) -> Self {
        let script = |command| Arguments::Script(command, syntax::scan(command, words));
        let arguments = match verb {
            Verb::Graph | Verb::Graphv => script(Command::Graph),
            Verb::ShortGraph => script(Command::ShortGraph),
            Verb::Xport => script(Command::Xport),
            Verb::Read(command) => Arguments::Read(command, command.scan(words)),
            #[cfg(feature = "prometheus")]
            Verb::Query => Arguments::Query(super::query::Arguments::parse(words)),
        };
        Self { verb, arguments, brevity: Brevity::of(words) }
    }

    /// The file that it writes, which may be `-`. With it comes its place among the words, unless
    /// the command is none of rrdtool's.
    pub fn output(&mut self) -> Option<(Option<usize>, &mut String)> {
        let operand = match &mut self.arguments {
            Arguments::Script(Command::Graph | Command::ShortGraph, scanned) => {
                scanned.operands.first_mut()
            }
            Arguments::Read(reading::Command::Dump, scanned) => scanned.operands.get_mut(1),
            #[cfg(feature = "prometheus")]
            Arguments::Query(super::query::Arguments::Graph { file, .. }) => {
                return Some((None, file));
            }
            _ => None,
        };
        operand.map(|(place, file)| (Some(*place), file))
    }

    /// Writes what the command prints as it goes, so a failure may come after output.
    pub fn run(
        self,
        context: &Context,
        out: &mut dyn Write,
        warnings: &mut Vec<Warning>,
    ) -> Result<Provenance> {
        let ready = match self.arguments {
            Arguments::Script(command, scanned) => prepare(command, scanned, context)?,
            Arguments::Read(command, scanned) => {
                return command.run(scanned, context, out).map(|()| Provenance::default());
            }
            #[cfg(feature = "prometheus")]
            Arguments::Query(arguments) => {
                return arguments.run(context, out, warnings).map(|()| Provenance::default());
            }
        };
        if ready.script.options.explain {
            let word = if self.verb == Verb::ShortGraph { "" } else { self.verb.word() };
            let program = format!("rrdgraph {word}");
            let text = Vec::from_iter(
                ready.words()?.iter().map(|it| shell::command(program.trim_end(), it)),
            )
            .join("\n");
            return out
                .write_all(&raw::encode(&text))
                .map(|()| Provenance::default())
                .map_err(unwritten);
        }
        let loaded = ready.load()?;
        let provenance = loaded.provenance();
        if self.verb == Verb::Xport {
            let loaded = loaded.faultless()?;
            warnings.extend(loaded.warnings());
            return write_document(&loaded, out).map(|()| provenance);
        }
        let mut info = super::graph::run(&loaded)?;
        warnings.append(&mut info.warnings);
        let printed = match self.verb {
            Verb::Graphv => info.verbose(loaded.script.clock.locale.decimal_mark()),
            _ => info.brief(self.brevity),
        };
        let written = out.write_all(&printed).map_err(unwritten);
        info.checked().and(written).map(|()| provenance)
    }

    /// Runs the command, and keeps what it prints.
    pub fn capture(self, context: &Context) -> Outcome {
        Outcome::capture(context.limits.memory, |out, warnings| self.run(context, out, warnings))
    }
}

/// The script of a command that starts now.
pub fn ready(command: Command, words: &[String], context: &Context) -> Result<Ready> {
    prepare(command, syntax::scan(command, words), context)
}

fn prepare(command: Command, scanned: syntax::Scanned, context: &Context) -> Result<Ready> {
    let (draft, operands) = syntax::draft(command, scanned, &context.defaults())?;
    Ready::of(draft, operands, context)
}

/// What `graphv` prints, as values.
pub fn graph(words: &[String], context: &Context) -> Result<Info> {
    super::graph::run(&ready(Command::Graph, words, context)?.load()?)?.checked()
}

/// The rows of `xport`. If there is an `out`, their document is written to it too.
pub fn table(words: &[String], context: &Context, out: Option<&mut dyn Write>) -> Result<Table> {
    let loaded = ready(Command::Xport, words, context)?.load()?.faultless()?;
    let table = loaded.export(false)?.table()?;
    out.map_or(Ok(()), |out| write_document(&loaded, out)).map(|()| table)
}

fn write_document(loaded: &Loaded, out: &mut dyn Write) -> Result<()> {
    let out = if loaded.script.options.check { &mut io::sink() } else { out };
    match loaded.script.format() {
        Format::Data(document) => loaded.export(false)?.write(document, out, unwritten),
        Format::Picture(_) => unreachable!("an export is always a document"),
    }
}
