//! The calendar, apart from any zone.
//!
//! A *wall* time is what a clock on the wall shows, as seconds since it showed 1970-01-01 00:00.

use crate::keyword;
use crate::number::parse::split_digits;
use chrono::{Datelike, NaiveDate};

pub const MINUTE: i64 = 60;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// The calendar repeats, weekdays and all, every 400 years. That extends `chrono`'s range to C's.
const CYCLE_YEARS: i64 = 400;
const CYCLE_DAYS: i64 = 146_097;

/// Whether a time lies in a year that fits C's `int`. No sum of a few such times overflows.
pub fn in_range(time: i64) -> bool {
    (-67_768_040_609_740_800..67_767_976_233_532_800).contains(&time)
}

/// A unit of the clock or the calendar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

impl Unit {
    /// Those that make a period of the calendar, by their names.
    pub const PERIODS: [(&str, Self); 5] = [
        ("hour", Self::Hour),
        ("day", Self::Day),
        ("week", Self::Week),
        ("month", Self::Month),
        ("year", Self::Year),
    ];

    const SYMBOLS: [(&str, Self); 7] = [
        ("s", Self::Second),
        ("min", Self::Minute),
        ("h", Self::Hour),
        ("d", Self::Day),
        ("w", Self::Week),
        ("mo", Self::Month),
        ("y", Self::Year),
    ];

    /// A count and a unit, as in `15min`, `1w` or `2 months`. A bare count is of seconds.
    pub fn length(text: &str) -> Option<(i64, Self)> {
        let (digits, word) = split_digits(text);
        let word = word.trim_start();
        let unit = keyword::find(&Self::SYMBOLS, word)
            .or_else(|| keyword::find(&Self::PERIODS, word.trim_end_matches('s')));
        let count = digits.parse::<u32>().ok().filter(|&count| count > 0)?;
        Some((count.into(), if word.is_empty() { Self::Second } else { unit? }))
    }

    /// What [`Self::length`] reads as this.
    pub fn length_text((count, unit): (i64, Self)) -> String {
        format!("{count}{}", keyword::name(&Self::SYMBOLS, &unit))
    }

    pub fn mean_seconds(self) -> i64 {
        [1, 60, 3600, 86_400, 604_800, 2_629_746, 31_556_952][self as usize]
    }

    /// How to name one in `strftime`'s terms, when it stands alone.
    pub fn full_format(self) -> &'static str {
        ["%a %F %T", "%a %F %R", "%a %F %R", "%a %F", "%a %F", "%b %Y", "%Y"][self as usize]
    }

    /// How to name one in a row of them, best first, and what those formats leave unsaid.
    pub fn short_formats(self) -> (&'static [&'static str], &'static str) {
        match self {
            Self::Second => (&["%H:%M:%S"], "%a %-d %b"),
            Self::Minute | Self::Hour => (&["%H:%M"], "%a %-d %b"),
            Self::Day => (&["%a %-d", "%-d"], "%b %Y"),
            Self::Week => (&["%-d %b"], "%Y"),
            Self::Month => (&["%b"], "%Y"),
            Self::Year => (&["%Y"], ""),
        }
    }
}

/// A date and a time of day. Any field may be out of range, and then carries into the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Civil {
    pub year: i64,
    /// January is 0.
    pub month: i64,
    /// Of the month, from 1.
    pub day: i64,
    /// Since midnight.
    pub second: i64,
}

impl Civil {
    /// The midnight that begins its day, week, month or year. Weekdays count from Sunday.
    pub fn beginning(self, unit: Unit, first_weekday: i64) -> Self {
        let day = Self { second: 0, ..self };
        match unit {
            Unit::Week => day.plus(-(day.weekday() - first_weekday).rem_euclid(7), Unit::Day),
            Unit::Month => Self { day: 1, ..day },
            Unit::Year => Self { month: 0, day: 1, ..day },
            _ => day,
        }
    }

    /// Where a sum of offsets begins.
    pub const ZERO: Self = Self { year: 0, month: 0, day: 0, second: 0 };

    pub fn from_wall(wall: i64) -> Self {
        let (date, years_away) = twin(wall.div_euclid(DAY));
        Self {
            year: i64::from(date.year()) + years_away,
            month: date.month0().into(),
            day: date.day().into(),
            second: wall.rem_euclid(DAY),
        }
    }

    /// Nothing if the result is not `in_range`.
    pub fn wall(self) -> Option<i64> {
        self.days()?.checked_mul(DAY)?.checked_add(self.second).filter(|&wall| in_range(wall))
    }

    pub fn plus(mut self, count: i64, unit: Unit) -> Self {
        let (field, size) = match unit {
            Unit::Second => (&mut self.second, 1),
            Unit::Minute => (&mut self.second, MINUTE),
            Unit::Hour => (&mut self.second, HOUR),
            Unit::Day => (&mut self.day, 1),
            Unit::Week => (&mut self.day, 7),
            Unit::Month => (&mut self.month, 1),
            Unit::Year => (&mut self.year, 1),
        };
        *field = field.saturating_add(count.saturating_mul(size));
        self
    }

    /// Sunday is 0.
    pub fn weekday(self) -> i64 {
        self.twin().0.weekday().num_days_from_sunday().into()
    }

    /// 1 January is 0.
    pub fn day_of_year(self) -> i64 {
        self.twin().0.ordinal0().into()
    }

    /// The year and the week number of ISO 8601.
    pub fn iso_week(self) -> (i64, i64) {
        let (date, years_away) = self.twin();
        (i64::from(date.iso_week().year()) + years_away, date.iso_week().week().into())
    }

    /// Days since 1970. The month is brought into range first, and then surplus days run over.
    fn days(self) -> Option<i64> {
        let year = self.year.checked_add(self.month.div_euclid(12))?;
        let month = self.month.rem_euclid(12) as u32 + 1;
        let first = NaiveDate::from_ymd_opt(year.rem_euclid(CYCLE_YEARS) as i32, month, 1)?;
        let cycles = year.div_euclid(CYCLE_YEARS).checked_mul(CYCLE_DAYS)?;
        cycles.checked_add(i64::from(first.to_epoch_days()) - 1)?.checked_add(self.day)
    }

    fn twin(self) -> (NaiveDate, i64) {
        twin(self.days().unwrap_or_default())
    }
}

/// The same day of the cycle that began in 1970, and how many years later the real one is.
fn twin(days: i64) -> (NaiveDate, i64) {
    let date = NaiveDate::from_epoch_days(days.rem_euclid(CYCLE_DAYS) as i32);
    (date.unwrap_or_default(), days.div_euclid(CYCLE_DAYS) * CYCLE_YEARS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_carry() {
        let february_31 = Civil { year: 2025, month: -11, day: 31, second: DAY + 5 };
        let carried = Civil::from_wall(february_31.wall().unwrap());
        assert_eq!(carried, Civil { year: 2024, month: 2, day: 3, second: 5 });
    }

    #[test]
    fn the_range_is_that_of_c() {
        let new_year = |year| Civil { year, month: 0, day: 1, second: 0 }.wall();
        let last = i64::from(i32::MAX);
        assert_eq!(new_year(last).map(|wall| Civil::from_wall(wall).year), Some(last));
        assert_eq!([last + 1, i64::MAX, i64::MIN].map(new_year), [None; 3]);
    }
}
