//! The JSON document, with rrdtool's odd white space.

use rrdgraph_base::error::Result;
use rrdgraph_base::keyword;

use super::notes::List;
use super::{Export, Output};
use rrdgraph_base::time::Unit;

/// Up to the end of the legend.
pub(super) fn head(out: &mut Output, export: &Export) {
    let time = |time| match export.time(time) {
        text if export.formats_times() => quoted(export, &text),
        number => number,
    };
    let (start, end, step) = (time(export.bound(1)), time(export.end()), export.step());
    out.push("{ \"about\": \"RRDtool graph JSON output\",\n  \"meta\": {\n");
    out.push(&format!("    \"start\": {start},\n    \"end\": {end},\n    \"step\": {step},\n"));
    if let Some(periods) = &export.dataset.periods {
        out.push(&format!("    \"per\": \"{}\",\n", keyword::name(&Unit::PERIODS, &periods.unit)));
    }
    out.push("    \"legend\": [\n");
    lines(out, export.columns.iter().map(|it| format!("      {}", quoted(export, it.legend))));
    out.push("          ]\n");
}

pub(super) fn body(out: &mut Output, export: &Export, lists: &[List], times: bool) -> Result<()> {
    for List { name, items } in lists {
        out.push(&format!("    ,\"{name}\": [\n"));
        let item = |(kind, text): &(_, String)| {
            format!("        {{ \"{kind}\": {} }}", quoted(export, text))
        };
        lines(out, items.iter().map(item));
        out.push("        ]\n");
    }
    out.push("     },\n  \"data\": [\n");
    let rows = export.rows();
    let close = |out: &mut Output, row: u64| {
        out.push(if row + 1 < rows { " ],\n" } else { " ]\n" });
        out.end_row()
    };
    export.each_row(|row| {
        out.push("    [ ");
        if times && export.formats_times() {
            out.push(&(quoted(export, &export.time(row.end)) + ","));
        } else if times {
            out.push("\"");
            out.push_integer(row.end);
            out.push_fraction(row.fractions[1]);
            out.push("\",");
        }
        for (column, &value) in row.values.iter().enumerate() {
            if column > 0 {
                out.push(", ");
            }
            if value.is_finite() { out.push_cell(value) } else { out.push("null") }
        }
        close(out, row.index)
    })?;
    for (name, is_marked) in export.marks() {
        out.push(&format!("  ],\n  \"{name}\": [\n"));
        for row in 0..rows {
            let marks = export.columns.iter().map(|column| is_marked(column, row).to_string());
            out.push(&format!("    [ {}", Vec::from_iter(marks).join(", ")));
            close(out, row)?;
        }
    }
    out.push("  ]\n}\n");
    Ok(())
}

/// One item a line, with commas between them.
fn lines(out: &mut Output, items: impl Iterator<Item = String>) {
    let mut items = items.peekable();
    while let Some(item) = items.next() {
        out.push(&item);
        out.push(if items.peek().is_some() { ",\n" } else { "\n" });
    }
}

/// JSON is UTF-8, so other text is read in the locale's character set.
fn quoted(export: &Export, text: &str) -> String {
    let mut out = String::from('"');
    for c in export.script.clock.locale.readable(text).chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            ..' ' => out += &format!("\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out + "\""
}
