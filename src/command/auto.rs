//! Automatic graphs and `--explain`: describes files to the engine, which does the choosing.

use std::io::Read;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_engine::auto::{self, Description, Expansion, is_named_csv, is_named_rrd, shell};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::{self, Command, Options};

use super::Verb;
use crate::system::context::Context;
use crate::system::csv;

/// The script of a command that has failed as rrdtool's with `refusal`, which stands unless the
/// command names a data file. So nothing that rrdtool accepts ever comes here.
pub fn parse(
    command: Command,
    arguments: &[String],
    refusal: Error,
    context: &Context,
) -> Result<Script> {
    let defaults = context.defaults();
    if refusal.is_limit() || options::parse(command, arguments, &defaults).is_err() {
        return Err(refusal);
    }
    let Expansion { arguments, warnings, .. } = expansion(command, arguments, context)?
        .ok_or_else(|| with_folder_hint(refusal, context))?;
    let mut script = Script::parse(command, &arguments, &defaults)?;
    script.warnings.extend(warnings);
    Ok(script)
}

/// A folder where an element belongs was meant to be drawn.
fn with_folder_hint(refusal: Error, context: &Context) -> Error {
    let is_folder =
        |name| context.files.open(name).is_ok_and(|it| it.metadata().is_ok_and(|it| it.is_dir()));
    match refusal.position() {
        Some((name, span)) if is_folder(name) => Error::new(refusal.message()).at(name, span).hint(
            "it is a folder: name files in it, or see them all with rrdgraph serve or rrdgraph site",
        ),
        _ => refusal,
    }
}

/// The arguments of the ordinary command that does the same, with its options spelled out.
pub fn expand(command: Command, arguments: &[String], context: &Context) -> Result<Vec<String>> {
    let defaults = context.defaults();
    let ordinary = match Script::parse(command, arguments, &defaults) {
        Ok(_) => arguments.to_vec(),
        Err(refusal) if refusal.is_limit() => return Err(refusal),
        Err(refusal) => {
            let Expansion { arguments, .. } =
                expansion(command, arguments, context)?.ok_or(refusal)?;
            Script::parse(command, &arguments, &defaults)?;
            arguments
        }
    };
    auto::tidy(command, &ordinary, &defaults)
}

/// What a command prints in place of its work, if it has `--explain`.
pub fn explanation(verb: Verb, arguments: &[String], context: &Context) -> Result<Option<Vec<u8>>> {
    let (command, program) = match verb {
        Verb::Graph => (Command::Graph, "rrdgraph graph"),
        Verb::Graphv => (Command::Graph, "rrdgraph graphv"),
        Verb::ShortGraph => (Command::ShortGraph, "rrdgraph"),
        Verb::Xport => (Command::Xport, "rrdgraph xport"),
        _ => return Ok(None),
    };
    // The word may also be another option's value.
    let is_asked = arguments.iter().any(|argument| argument == "--explain")
        && options::parse(command, arguments, &context.defaults()).is_ok_and(|it| it.0.explain);
    if !is_asked {
        return Ok(None);
    }
    let text = shell::command(program, &expand(command, arguments, context)?);
    Ok(Some(raw::encode(&text).into_owned()))
}

fn expansion(
    command: Command,
    arguments: &[String],
    context: &Context,
) -> Result<Option<Expansion>> {
    let describe = &mut |name: &str, options: &Options| describe(name, options, context);
    let expansion = auto::expand(command, arguments, &context.defaults(), describe)?;
    if let Some(expansion) = expansion.as_ref().filter(|_| command != Command::Xport) {
        spare_data(&expansion.arguments[0], &expansion.files, context)?;
    }
    Ok(expansion)
}

/// What an RRD or a CSV file holds.
pub fn describe(name: &str, options: &Options, context: &Context) -> Result<Description> {
    let Context { files, limits, .. } = context;
    let daemon = daemon(options).filter(|_| flush(name, options, context));
    // A DEF will read the daemon's file, which need not be on this machine.
    let told = daemon.and_then(|daemon| files.daemons().ok()?.summary(daemon, name, limits).ok());
    match told
        .map_or_else(|| files.summary(name, limits).map(|it| (it, None)), |it| Ok((it, daemon)))
    {
        Ok((summary, daemon)) => Description::of_rrd(name, &summary, files, daemon, limits),
        Err(refusal) => Ok(Description::of_sheet(&*csv::preview(name, refusal, options, context)?)),
    }
}

pub fn daemon(options: &Options) -> Option<&str> {
    options.daemon.as_deref().filter(|address| !address.is_empty())
}

/// Whether a daemon has written out what it held for a file.
pub fn flush(name: &str, options: &Options, context: &Context) -> bool {
    daemon(options)
        .zip(context.files.daemons().ok())
        .is_some_and(|(address, daemons)| daemons.flush(address, name, &context.limits).is_ok())
}

/// `rrdgraph *.csv` would take the first file for the output, and replace it. So a table is replaced
/// only if it is an earlier export, and not one of a kind with the files that are read.
fn spare_data(output: &str, inputs: &[String], context: &Context) -> Result<()> {
    const HINT: &str = "the output comes first, as in: rrdgraph out.png a.rrd b.csv";
    if output == "-" {
        return Ok(());
    }
    if is_named_rrd(output) {
        return Err(error!("'{output}' is named as an RRD, and so is no output").hint(HINT));
    }
    if inputs.iter().any(|input| raw::path(input) == raw::path(output)) {
        bail!("'{output}' is both the output and a file to draw");
    }
    let start_of = |name: &str| {
        let (file, mut start) = (context.files.open(name).ok()?, Vec::new());
        file.take(1 << 16).read_to_end(&mut start).ok()?;
        Some(raw::decode(&start)).filter(|start| !start.is_empty())
    };
    let Some(old) = is_named_csv(output).then(|| start_of(output)).flatten() else { return Ok(()) };
    let tables = inputs.iter().filter(|input| is_named_csv(input));
    let is_alike = |input: String| is_export(&input) && input.lines().next() == old.lines().next();
    if !is_export(&old) || tables.filter_map(|input| start_of(input)).any(is_alike) {
        let error = error!("'{output}' holds data, and is not replaced by an export");
        return Err(error.hint(HINT));
    }
    Ok(())
}

/// Whether a table begins as ours do: with their heading, and with a time in their very spelling.
fn is_export(table: &str) -> bool {
    let mut lines = table.lines();
    let (heading, row) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let shape = |c: char| {
        if c.is_ascii_digit() {
            '0'
        } else if c == '+' {
            '-'
        } else {
            c
        }
    };
    let row: String = row.chars().map(shape).collect();
    let forms = [
        ("time,", "0000-00-00T00:00:00-00:00,"),
        ("start,end,", "0000-00-00T00:00:00-00:00,"),
        ("\"time\"", "000000000"),
        ("\"start\"", ""),
    ];
    forms.iter().any(|(first, time)| heading.starts_with(first) && row.starts_with(time))
}
