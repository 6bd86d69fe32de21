//! The XML document.

use rrdgraph_base::number::exported;
use rrdgraph_base::xml::push_content;

use super::Sheet;
use super::notes::List;

/// Up to the end of the legend.
pub(super) fn head(out: &mut String, sheet: &Sheet) {
    let table = sheet.table;
    *out += "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n\n<xport>\n  <meta>\n";
    line(out, 4, "start", &sheet.start());
    line(out, 4, "end", &sheet.end());
    line(out, 4, "step", &table.step().to_string());
    line(out, 4, "rows", &table.rows().len().to_string());
    line(out, 4, "columns", &table.legends().len().to_string());
    *out += "    <legend>\n";
    sheet.legends().for_each(|legend| line(out, 6, "entry", &legend));
    *out += "    </legend>\n";
}

pub(super) fn body(out: &mut String, sheet: &Sheet, lists: &[List], times: bool, numbered: bool) {
    for List { name, items } in lists {
        out.extend(["    <", name, ">\n"]);
        items.iter().for_each(|(kind, text)| line(out, 8, kind, text));
        out.extend(["    </", name, ">\n"]);
    }
    *out += "  </meta>\n  <data>\n";
    let tag = |column| if numbered { format!("v{column}") } else { "v".to_owned() };
    let tags: Vec<_> = (0..sheet.table.legends().len()).map(tag).collect();
    for (time, values) in sheet.table.rows() {
        *out += "    <row>";
        if times {
            element(out, "t", &sheet.time(time));
        }
        tags.iter().zip(values).for_each(|(tag, &value)| element(out, tag, &exported::cell(value)));
        *out += "</row>\n";
    }
    *out += "  </data>\n</xport>\n";
}

fn line(out: &mut String, indent: usize, tag: &str, text: &str) {
    *out += &" ".repeat(indent);
    element(out, tag, text);
    out.push('\n');
}

fn element(out: &mut String, tag: &str, text: &str) {
    out.extend(["<", tag, ">"]);
    push_content(out, text);
    out.extend(["</", tag, ">"]);
}
