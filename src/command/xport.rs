//! `xport`.

use std::io::{self, Write};

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::report::export::{Export, Table};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::{Command, Document, XportFlags};

use crate::system::context::Context;

pub fn table(arguments: &[String], context: &Context) -> Result<Table> {
    let script = super::parse(Command::Xport, arguments, context)?;
    Table::new(&script, &load(&script, context)?, false)
}

pub fn document(
    arguments: &[String],
    context: &Context,
    out: &mut dyn Write,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let script = super::parse(Command::Xport, arguments, context)?;
    let document = match script.options.xport {
        XportFlags { csv: true, json: true, .. } => bail!("give either --csv or --json"),
        XportFlags { csv: true, .. } => Document::Spreadsheet,
        XportFlags { json: true, times, .. } => Document::Json { times },
        XportFlags { times, numbered, .. } => Document::Xml { times, numbered },
    };
    let dataset = load(&script, context)?;
    let export = Export::new(&script, &dataset, false)?;
    warnings.extend(super::warnings(&script, &dataset));
    let out = if script.options.check { &mut io::sink() } else { out };
    export.write(document, out, super::unwritten)
}

fn load(script: &Script, context: &Context) -> Result<Dataset> {
    let mut dataset = super::load(script, context)?;
    // Unlike a picture, an export does not make do with the files when its daemon is down.
    match dataset.fault.take() {
        Some(fault) => Err(fault),
        None => Ok(dataset),
    }
}
