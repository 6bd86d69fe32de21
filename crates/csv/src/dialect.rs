//! What a user can say about a file that the file itself does not.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::text::Encoding;
use rrdgraph_base::time::{Unit, Zone};
use rrdgraph_base::track::Side;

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
    pub stamp: Option<Side>,
    /// The names or numbers of the columns that tell series apart. `none` makes each row an event.
    pub keys: Vec<String>,
    /// Cells that stand for an unknown value. With any, no others are guessed at.
    pub missing: Vec<String>,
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

impl DateOrder {
    pub const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
}

impl Dialect {
    pub const DATE_ORDERS: [(&str, DateOrder); 3] = [
        ("dmy", DateOrder::DayFirst),
        ("mdy", DateOrder::MonthFirst),
        ("ymd", DateOrder::YearFirst),
    ];
    pub const DECIMAL_MARKS: [(&str, char); 2] = [("point", '.'), ("comma", ',')];
    pub const STAMPS: [(&str, Side); 2] = [("end", Side::End), ("start", Side::Start)];

    pub(crate) fn has_events(&self) -> bool {
        self.keys.iter().any(|key| key == "none")
    }
}

pub fn encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        error!("unknown encoding '{label}'")
            .hint("names are those of the web, such as utf-16le, windows-1251 or shift_jis")
    })
}

/// The seconds of a length of time such as `15min`.
pub fn length(text: &str) -> Result<i64> {
    let seconds = Unit::length(text)
        .map(|(count, unit)| count.saturating_mul(unit.mean_seconds()).min(1 << 40));
    seconds.ok_or_else(|| {
        error!("'{text}' is no length of time").hint("write 90, 15min, 2h, 1d or 1w")
    })
}
