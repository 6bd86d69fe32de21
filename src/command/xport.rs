//! `xport`.

use super::Outcome;
use crate::context::Context;
use crate::data::Dataset;
use crate::error::Result;
use crate::report::export::{self, Table};
use crate::script::Script;
use crate::script::options::{Command, Document, XportFlags};

pub fn table(arguments: &[String], context: &Context) -> Result<Table> {
    load(arguments, context).map(|(_, _, table)| table)
}

pub fn document(arguments: &[String], context: &Context) -> Result<Outcome> {
    let (script, dataset, table) = load(arguments, context)?;
    let XportFlags { json, times, numbered } = script.options.xport;
    let document = if json { Document::Json { times } } else { Document::Xml { times, numbered } };
    let written = export::write(document, &table, &script, &dataset, false);
    let stdout = if script.options.check { Vec::new() } else { written.bytes };
    Ok(Outcome { stdout, error: written.error })
}

fn load(arguments: &[String], context: &Context) -> Result<(Script, Dataset, Table)> {
    let script = Script::parse(Command::Xport, arguments, context)?;
    let mut dataset = Dataset::load(&script, context)?;
    // Unlike a picture, an export does not make do with the files when its daemon is down.
    dataset.fault.take().map_or(Ok(()), Err)?;
    let table = Table::new(&script, &dataset, false)?;
    Ok((script, dataset, table))
}
