//! The XML document.

use rrdgraph_base::error::Result;
use rrdgraph_base::keyword;
use rrdgraph_base::xml::push_content;

use super::notes::List;
use super::{Export, Output};
use rrdgraph_base::time::Unit;

/// Up to the end of the legend.
pub(super) fn head(out: &mut Output, export: &Export) {
    out.push("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n\n<xport>\n  <meta>\n");
    line(out, 4, "start", &export.time(export.bound(1)));
    line(out, 4, "end", &export.time(export.end()));
    line(out, 4, "step", &export.step().to_string());
    if let Some(periods) = &export.dataset.periods {
        line(out, 4, "per", keyword::name(&Unit::PERIODS, &periods.unit));
    }
    line(out, 4, "rows", &export.rows().to_string());
    line(out, 4, "columns", &export.columns.len().to_string());
    out.push("    <legend>\n");
    export.columns.iter().for_each(|column| line(out, 6, "entry", column.legend));
    out.push("    </legend>\n");
}

pub(super) fn body(
    out: &mut Output,
    export: &Export,
    lists: &[List],
    times: bool,
    numbered: bool,
) -> Result<()> {
    for List { name, items } in lists {
        out.push(&format!("    <{name}>\n"));
        items.iter().for_each(|(kind, text)| line(out, 8, kind, text));
        out.push(&format!("    </{name}>\n"));
    }
    out.push("  </meta>\n  <data>\n");
    export.each_row(|row| {
        out.push("    <row>");
        if times && export.formats_times() {
            element(out, "t", &export.time(row.end));
        } else if times {
            out.push("<t>");
            out.push_integer(row.end);
            out.push_fraction(row.fractions[1]);
            out.push("</t>");
        }
        for (number, (column, &value)) in (0..).zip(export.columns.iter().zip(row.values)) {
            out.push("<v");
            if numbered {
                out.push_integer(number);
            }
            if column.is_partial(row.index) {
                out.push(" partial=\"true\"");
            }
            if column.is_estimated(row.index) {
                out.push(" estimated=\"true\"");
            }
            out.push(">");
            out.push_cell(value);
            out.push("</v");
            if numbered {
                out.push_integer(number);
            }
            out.push(">");
        }
        out.push("</row>\n");
        out.end_row()
    })?;
    out.push("  </data>\n</xport>\n");
    Ok(())
}

fn line(out: &mut Output, indent: usize, tag: &str, text: &str) {
    out.push(&" ".repeat(indent));
    element(out, tag, text);
    out.push("\n");
}

fn element(out: &mut Output, tag: &str, text: &str) {
    let mut element = ["<", tag, ">"].concat();
    push_content(&mut element, text);
    element.extend(["</", tag, ">"]);
    out.push_raw(&element);
}
