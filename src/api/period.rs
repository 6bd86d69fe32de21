//! Stretches of the calendar.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock};

/// A unit of the local calendar. Weeks begin on Monday.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Unit {
    Hour,
    Day,
    Week,
    Month,
    Year,
}

/// Whole units of the calendar, in the graph's zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Period {
    /// The one that holds the present.
    This(Unit),
    /// So many before that one: `Last(1, Unit::Day)` is yesterday.
    Last(u32, Unit),
    /// A year.
    Year(i32),
    /// A year, and a month of it from 1 to 12.
    Month(i32, u8),
    /// A year, a month and a day.
    Day(i32, u8, u8),
}

impl Unit {
    pub(super) fn of_calendar(self) -> time::Unit {
        match self {
            Self::Hour => time::Unit::Hour,
            Self::Day => time::Unit::Day,
            Self::Week => time::Unit::Week,
            Self::Month => time::Unit::Month,
            Self::Year => time::Unit::Year,
        }
    }
}

impl Period {
    pub(super) fn resolve(self, clock: &Clock) -> Result<time::Period> {
        let dated = |year: i32, month: Option<u8>, day: Option<u8>| {
            time::Period::dated(year.into(), month.map(i64::from), day.map(i64::from), clock)
        };
        match self {
            Self::This(unit) => time::Period::last(0, unit.of_calendar(), clock),
            Self::Last(count, unit) => time::Period::last(count.into(), unit.of_calendar(), clock),
            Self::Year(year) => dated(year, None, None),
            Self::Month(year, month) => dated(year, Some(month), None),
            Self::Day(year, month, day) => dated(year, Some(month), Some(day)),
        }
    }
}
