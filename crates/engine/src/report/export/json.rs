//! The JSON document, with rrdtool's odd white space.

use rrdgraph_base::number::exported;
use rrdgraph_base::raw;

use super::Sheet;
use super::notes::List;

/// Up to the end of the legend.
pub(super) fn head(out: &mut String, sheet: &Sheet) {
    let time = |text: String| if sheet.formats_times() { quoted(&text) } else { text };
    let (start, end, step) = (time(sheet.start()), time(sheet.end()), sheet.table.step());
    *out += "{ \"about\": \"RRDtool graph JSON output\",\n  \"meta\": {\n";
    *out += &format!("    \"start\": {start},\n    \"end\": {end},\n    \"step\": {step},\n");
    *out += "    \"legend\": [\n";
    lines(out, sheet.legends().map(|legend| format!("      {}", quoted(&legend))));
    *out += "          ]\n";
}

pub(super) fn body(out: &mut String, sheet: &Sheet, lists: &[List], times: bool) {
    for List { name, items } in lists {
        *out += &format!("    ,\"{name}\": [\n");
        lines(
            out,
            items.iter().map(|(kind, text)| format!("        {{ \"{kind}\": {} }}", quoted(text))),
        );
        *out += "        ]\n";
    }
    *out += "     },\n  \"data\": [\n";
    let cell =
        |&value: &f64| if value.is_finite() { exported::cell(value) } else { "null".to_owned() };
    let row = |(time, values): (i64, &[f64])| {
        let time = if times { quoted(&sheet.time(time)) + "," } else { String::new() };
        format!("    [ {time}{} ]", values.iter().map(cell).collect::<Vec<_>>().join(", "))
    };
    lines(out, sheet.table.rows().map(row));
    *out += "  ]\n}\n";
}

/// One item a line, with commas between them.
fn lines(out: &mut String, items: impl Iterator<Item = String>) {
    let mut items = items.peekable();
    while let Some(item) = items.next() {
        out.extend([item.as_str(), if items.peek().is_some() { ",\n" } else { "\n" }]);
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in raw::readable(text).chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            ..' ' => out += &format!("\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out + "\""
}
