//! `xport --csv`: a header, ISO times with their offset, and plain numbers.

use std::io::Write;

use rrdgraph_base::csv::{is_formula, quoted};
use rrdgraph_base::error::Result;
use rrdgraph_base::time::{DAY, HOUR, MINUTE, Zone, iso_text};

use super::{Export, Output};

pub(super) fn write(out: &mut Output, export: &Export) -> Result<()> {
    let (has_intervals, marks) = (export.has_intervals(), export.marks());
    out.push(if has_intervals { "start,end" } else { "time" });
    for title in export
        .columns
        .iter()
        .map(|column| column.title())
        .chain(marks.iter().map(|(name, _)| *name))
    {
        out.push(",");
        push_text(out, title);
    }
    out.push("\n");
    let mut times = Times { zone: &export.script.clock.zone, day: None };
    export.each_row(|row| {
        if has_intervals {
            times.push(out, row.start, row.fractions[0]);
            out.push(",");
        }
        times.push(out, row.end, row.fractions[1]);
        for &value in row.values {
            out.push(",");
            push_number(out, value);
        }
        for &(_, is_marked) in &marks {
            out.push(",");
            push_text(out, &export.marked(is_marked, row.index));
        }
        out.push("\n");
        out.end_row()
    })
}

/// Also quotes the separators that spreadsheets of other countries look for.
fn push_text(out: &mut Output, text: &str) {
    if text.contains([',', ';', '\t', '"', '\r', '\n']) || is_formula(text) {
        out.push_raw(&quoted(text));
    } else {
        out.push_raw(text);
    }
}

/// The fewest digits that read back as the same number. An unknown one leaves its cell empty.
fn push_number(out: &mut Output, value: f64) {
    // Writing to memory cannot fail.
    _ = match value.abs() {
        magnitude if magnitude.is_nan() => Ok(()),
        0.0 => write!(out.bytes, "0"),
        1e-9..1e21 => write!(out.bytes, "{value}"),
        _ => write!(out.bytes, "{value:e}"),
    };
}

/// Writes times such as `2024-03-01T08:00:00+01:00`.
struct Times<'a> {
    zone: &'a Zone,
    /// The last local day and offset, and the texts before and after the time of day.
    day: Option<((i64, i64), [String; 2])>,
}

impl Times<'_> {
    fn push(&mut self, out: &mut Output, time: i64, milliseconds: i64) {
        // ISO 8601 has no seconds in an offset.
        let offset = self.zone.offset(time).seconds / MINUTE * MINUTE;
        let (wall, second) = (time + offset, (time + offset).rem_euclid(DAY));
        let key = (wall - second, offset);
        self.day.take_if(|(last, _)| *last != key);
        let (_, [date, zone]) = self.day.get_or_insert_with(|| {
            let whole = iso_text(time, self.zone);
            let (date, rest) = whole.split_once('T').unwrap_or_default();
            (key, [date, &rest["00:00:00".len()..]].map(str::to_owned))
        });
        out.push(date);
        for (mark, part) in
            [(b'T', second / HOUR), (b':', second / MINUTE % 60), (b':', second % 60)]
        {
            out.bytes.extend([mark, b'0' + part as u8 / 10, b'0' + part as u8 % 10]);
        }
        out.push_fraction(milliseconds);
        out.push(zone);
    }
}
