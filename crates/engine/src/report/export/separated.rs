//! CSV, and its relatives with tabs and semicolons.

use rrdgraph_base::csv::{is_formula, quoted};
use rrdgraph_base::number::exported;

use super::Sheet;

pub(super) fn write(out: &mut String, sheet: &Sheet, separator: char) {
    *out += "\"time\"";
    for legend in sheet.legends() {
        out.push(separator);
        *out += &quoted(&legend);
    }
    *out += "\r\n";
    for (time, values) in sheet.table.rows() {
        let time = sheet.time(time);
        let plain = !time.contains([separator, '"', '\r', '\n']) && !is_formula(&time);
        *out += &if plain { time } else { quoted(&time) };
        for &value in values {
            out.push(separator);
            out.extend(["\"", &exported::cell(value), "\""]);
        }
        *out += "\r\n";
    }
}
