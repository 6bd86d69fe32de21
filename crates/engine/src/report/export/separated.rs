//! rrdtool's CSV, and its relatives with tabs and semicolons.

use rrdgraph_base::csv::{is_formula, quoted};
use rrdgraph_base::error::Result;

use super::{Export, Output};

pub(super) fn write(out: &mut Output, export: &Export, separator: char) -> Result<()> {
    let (between, marks) = (separator.to_string(), export.marks());
    let legends = export.columns.iter().map(|column| column.legend);
    let headings = ["time"].into_iter().chain(legends).chain(marks.iter().map(|(name, _)| *name));
    out.push_raw(&Vec::from_iter(headings.map(quoted)).join(&between));
    out.push("\r\n");
    export.each_row(|row| {
        if export.formats_times() {
            let time = export.time(row.end);
            let plain = !time.contains([separator, '"', '\r', '\n']) && !is_formula(&time);
            out.push_raw(&if plain { time } else { quoted(&time) });
        } else {
            out.push_integer(row.end);
            out.push_fraction(row.fractions[1]);
        }
        for &value in row.values {
            out.push(&between);
            out.push("\"");
            out.push_cell(value);
            out.push("\"");
        }
        for &(_, is_marked) in &marks {
            out.push(&between);
            out.push_raw(&quoted(&export.marked(is_marked, row.index)));
        }
        out.push("\r\n");
        out.end_row()
    })
}
