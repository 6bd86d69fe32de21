//! `xport`.

use std::io::{self, Write};

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::report::export::{Export, Table};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::{Command, Document, XportFlags};

use crate::system::context::Context;

/// The rows. If there is an `out`, their document is written to it too.
pub fn table(
    arguments: &[String],
    context: &Context,
    out: Option<&mut dyn Write>,
) -> Result<Table> {
    let (script, dataset) = load(arguments, context)?;
    let table = Table::new(&script, &dataset, false)?;
    if let Some(out) = out {
        write(&script, &dataset, out)?;
    }
    Ok(table)
}

pub fn document(
    arguments: &[String],
    context: &Context,
    out: &mut dyn Write,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let (script, dataset) = load(arguments, context)?;
    warnings.extend(super::warnings(&script, &dataset));
    write(&script, &dataset, out)
}

fn load(arguments: &[String], context: &Context) -> Result<(Script, Dataset)> {
    let script = super::parse(Command::Xport, arguments, context)?;
    let mut dataset = super::load(&script, context)?;
    // Unlike a picture, an export does not make do with the files when its daemon is down.
    match dataset.fault.take() {
        Some(fault) => Err(fault),
        None => Ok((script, dataset)),
    }
}

fn write(script: &Script, dataset: &Dataset, out: &mut dyn Write) -> Result<()> {
    let document = match script.options.xport {
        XportFlags { csv: true, json: true, .. } => bail!("give either --csv or --json"),
        XportFlags { csv: true, .. } => Document::Spreadsheet,
        XportFlags { json: true, times, .. } => Document::Json { times },
        XportFlags { times, numbered, .. } => Document::Xml { times, numbered },
    };
    let out = if script.options.check { &mut io::sink() } else { out };
    Export::new(script, dataset, false)?.write(document, out, super::unwritten)
}
