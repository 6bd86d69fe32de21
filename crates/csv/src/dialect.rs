//! What a user can say about a file that the file itself does not.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::number::parse;
use rrdgraph_base::text::Encoding;
use rrdgraph_base::time::{DAY, HOUR, MINUTE, Zone};

use crate::Stamp;

/// The `--csv-...` options. Whatever is not given is worked out from the file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dialect {
    pub encoding: Option<&'static Encoding>,
    /// The name or number of the column of times.
    pub time_column: Option<String>,
    pub date_order: Option<DateOrder>,
    /// The zone of times that have no offset, and its name.
    pub zone: Option<(Zone, String)>,
    /// `.` or `,`.
    pub decimal_mark: Option<char>,
    pub stamp: Option<Stamp>,
    /// A longer interval, in seconds, is a gap.
    pub gap: Option<i64>,
    /// Messages may reach people who cannot read the file. They then quote no cell, and no heading
    /// but that of a column of numbers.
    pub is_discreet: bool,
}

/// How to read `01/02/03`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

impl Dialect {
    pub const DATE_ORDERS: [(&str, DateOrder); 3] = [
        ("dmy", DateOrder::DayFirst),
        ("mdy", DateOrder::MonthFirst),
        ("ymd", DateOrder::YearFirst),
    ];
    pub const DECIMAL_MARKS: [(&str, char); 2] = [("point", '.'), ("comma", ',')];
    pub const STAMPS: [(&str, Stamp); 2] = [("end", Stamp::End), ("start", Stamp::Start)];
}

pub fn encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        error!("unknown encoding '{label}'")
            .hint("names are those of the web, such as utf-16le, windows-1251 or shift_jis")
    })
}

/// The seconds of a length of time such as `15min`.
pub fn length(text: &str) -> Result<i64> {
    let units = [("", 1), ("s", 1), ("min", MINUTE), ("h", HOUR), ("d", DAY), ("w", 7 * DAY)];
    let (digits, unit) = parse::split_digits(text);
    let seconds = digits.parse::<u32>().ok().zip(keyword::find(&units, unit));
    let seconds = seconds.map(|(count, unit)| i64::from(count) * unit).filter(|&it| it > 0);
    seconds.ok_or_else(|| {
        error!("'{text}' is no length of time").hint("write 90, 15min, 2h, 1d or 1w")
    })
}
