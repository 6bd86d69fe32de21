//! What a user can say about a file that the file itself does not.

use encoding_rs::Encoding;
use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::number::parse;
use rrdgraph_base::time::{DAY, HOUR, MINUTE, Zone};

use crate::Stamp;

/// The `--csv-...` options. Whatever is not given is worked out from the file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dialect {
    pub encoding: Option<&'static Encoding>,
    /// The name or number of the column of times.
    pub time_column: Option<String>,
    pub date_order: Option<DateOrder>,
    /// The zone of times that have no offset.
    pub zone: Option<Zone>,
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
    pub fn set_encoding(&mut self, label: &str) -> Result<()> {
        let unknown = || {
            error!("unknown encoding '{label}'")
                .hint("names are those of the web, such as utf-16le, windows-1251 or shift_jis")
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        self.encoding = Some(encoding.ok_or_else(unknown)?);
        Ok(())
    }

    pub fn set_date_order(&mut self, word: &str) -> Result<()> {
        use DateOrder::{DayFirst, MonthFirst, YearFirst};
        let orders = [("dmy", DayFirst), ("mdy", MonthFirst), ("ymd", YearFirst)];
        self.date_order = Some(choose(&orders, word, "order of dates")?);
        Ok(())
    }

    pub fn set_decimal_mark(&mut self, word: &str) -> Result<()> {
        self.decimal_mark = Some(choose(&[("point", '.'), ("comma", ',')], word, "decimal mark")?);
        Ok(())
    }

    pub fn set_stamp(&mut self, word: &str) -> Result<()> {
        let ends = [("end", Stamp::End), ("start", Stamp::Start)];
        self.stamp = Some(choose(&ends, word, "end of an interval")?);
        Ok(())
    }

    pub fn set_gap(&mut self, text: &str) -> Result<()> {
        let units = [("", 1), ("s", 1), ("min", MINUTE), ("h", HOUR), ("d", DAY), ("w", 7 * DAY)];
        let (digits, unit) = parse::split_digits(text);
        let seconds = digits.parse::<u32>().ok().zip(keyword::find(&units, unit));
        let seconds = seconds.map(|(count, unit)| i64::from(count) * unit).filter(|&it| it > 0);
        let unreadable =
            || error!("'{text}' is no length of time").hint("write 90, 15min, 2h, 1d or 1w");
        self.gap = Some(seconds.ok_or_else(unreadable)?);
        Ok(())
    }
}

fn choose<T: Copy>(table: &[(&str, T)], word: &str, what: &str) -> Result<T> {
    keyword::choose(table, word, || error!("unknown {what} '{word}'"))
}
