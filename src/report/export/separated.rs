//! CSV, and its relatives with tabs and semicolons.

use super::Sheet;
use crate::number::exported;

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

/// A text as one field, which a spreadsheet will show and not run.
pub fn quoted(text: &str) -> String {
    format!("\"{}{}\"", if is_formula(text) { "'" } else { "" }, text.replace('"', "\"\""))
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '\t', '\r'])
}
