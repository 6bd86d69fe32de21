//! Keeps an automatic graph from being written over data.

use std::io::Read;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::{ending, raw};

use crate::context::Context;

/// `rrdgraph *.csv` would take the first file for the output, and replace it. So a table is replaced
/// only if it is an earlier export, and not one of a kind with the files that are read.
pub fn check(output: &str, inputs: &[&str], context: &Context) -> Result<()> {
    const HINT: &str = "the output comes first, as in: rrdgraph out.png a.rrd b.csv";
    if output == "-" {
        return Ok(());
    }
    if ending::is_rrd(output) {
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
    let Some(old) = ending::is_csv(output).then(|| start_of(output)).flatten() else {
        return Ok(());
    };
    let tables = inputs.iter().filter(|input| ending::is_csv(input));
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
    let row = row.chars().map(shape).collect::<String>().replacen("00.000-", "00-", 1);
    let forms = [
        ("time,", "0000-00-00T00:00:00-00:00,"),
        ("start,end,", "0000-00-00T00:00:00-00:00,"),
        ("\"time\"", "000000000"),
        ("\"start\"", ""),
    ];
    forms.iter().any(|(first, time)| heading.starts_with(first) && row.starts_with(time))
}
