//! `xport`.

use std::io::Write;

use rrdgraph_base::error::Result;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::report::export::{self, Table};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::{Command, Document, XportFlags};

use crate::system::context::Context;

pub fn table(arguments: &[String], context: &Context) -> Result<Table> {
    load(arguments, context).map(|(_, _, table)| table)
}

pub fn document(
    arguments: &[String],
    context: &Context,
    out: &mut dyn Write,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let (script, dataset, table) = load(arguments, context)?;
    warnings.extend(super::warnings(&script, &dataset));
    let XportFlags { json, times, numbered } = script.options.xport;
    let document = if json { Document::Json { times } } else { Document::Xml { times, numbered } };
    let written = export::write(document, &table, &script, &dataset, false);
    if !script.options.check {
        out.write_all(&written.bytes).map_err(super::unwritten)?;
    }
    written.error.map_or(Ok(()), Err)
}

fn load(arguments: &[String], context: &Context) -> Result<(Script, Dataset, Table)> {
    let script = super::parse(Command::Xport, arguments, context)?;
    let mut dataset = Dataset::load(&script, context.source(), &context.limits)?;
    // Unlike a picture, an export does not make do with the files when its daemon is down.
    dataset.fault.take().map_or(Ok(()), Err)?;
    let table = Table::new(&script, &dataset, false)?;
    Ok((script, dataset, table))
}
