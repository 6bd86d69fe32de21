//! Dates, times of day and offsets as ISO 8601 writes them.
//!
//! Each reader takes what it can from the start of a text, and returns the rest. A minus and a
//! number may belong to a date or a zone, as in `2024-03-10`, or move the time, as in
//! `2024-03-10d`: it is the unit after the number that tells.

use super::civil::{Civil, HOUR, MINUTE};
use super::zone::Zone;
use crate::number::parse::split_digits;

/// `2024-03-01`, or `2024-03` with no day. The numbers are not checked yet.
pub struct Date {
    year: i64,
    month: i64,
    pub day: Option<i64>,
}

impl Date {
    /// Its first midnight, if the calendar has such a date.
    pub fn start(&self) -> Option<Civil> {
        let day = self.day.unwrap_or(1);
        let civil = Civil { year: self.year, month: self.month - 1, day, second: 0 };
        (Civil::from_wall(civil.wall()?) == civil).then_some(civil)
    }
}

pub fn date(text: &str) -> Option<(Date, &str)> {
    let (year, rest) = number(text, 4, 4)?;
    let (month, rest) = number(rest.strip_prefix('-')?, 1, 2)?;
    let day = rest.strip_prefix('-').and_then(|rest| number(rest, 1, 2));
    Some(match day.filter(|(_, rest)| !has_unit(rest) || rest.starts_with(['T', 't', 'Z'])) {
        Some((day, rest)) => (Date { year, month, day: Some(day) }, rest),
        None => (Date { year, month, day: None }, rest),
    })
}

/// `T08`, `T08:00`, or ` 08:00:30.5`, in whole seconds since midnight.
pub fn time_of_day(text: &str) -> Option<(i64, &str)> {
    let (hour, rest) = number(text.strip_prefix(['T', 't', ' '])?, 1, 2)?;
    let part = |rest| number(str::strip_prefix(rest, ':')?, 2, 2);
    let (minute, rest) = part(rest).unwrap_or((0, rest));
    let (second, rest) = match part(rest) {
        Some((second, rest)) => {
            (second, rest.strip_prefix(['.', ',']).map_or(rest, |rest| split_digits(rest).1))
        }
        None => (0, rest),
    };
    let time = hour * HOUR + minute * MINUTE + second;
    let half_day = rest.trim_start().starts_with(['a', 'A', 'p', 'P']);
    (time <= 24 * HOUR && minute < 60 && second < 60 && !half_day).then_some((time, rest))
}

/// `Z`, `UTC`, `+01`, `+0100` or `+01:00`, in seconds east of Greenwich.
pub fn zone(text: &str) -> Option<(i64, &str)> {
    let text = text.strip_prefix(' ').unwrap_or(text);
    if let Some(rest) = ["Z", "z", "UTC", "GMT"].iter().find_map(|name| text.strip_prefix(name)) {
        // In `UTC+02`, the number would be taken for seconds.
        return Some(signed_zone(rest).unwrap_or((0, rest)));
    }
    signed_zone(text)
}

fn signed_zone(text: &str) -> Option<(i64, &str)> {
    let unsigned = text.strip_prefix(['+', '-'])?;
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
    let written = &text[..text.len() - rest.len()];
    let east = offset(written).filter(|_| written.len() > 2 && !has_unit(rest.trim_start()))?;
    Some((east, rest))
}

/// A whole text such as `+2`, `-0330` or `+05:30:15`, in seconds east of Greenwich.
pub fn offset(text: &str) -> Option<i64> {
    let unsigned = text.strip_prefix(['+', '-']).filter(|rest| rest.is_ascii())?;
    let parts: Vec<_> = match unsigned.len() {
        4 | 6 if !unsigned.contains(':') => {
            (0..unsigned.len()).step_by(2).map(|at| &unsigned[at..at + 2]).collect()
        }
        _ => unsigned.splitn(3, ':').collect(),
    };
    let mut size = 0;
    for (part, unit) in parts.into_iter().zip([HOUR, MINUTE, 1]) {
        let (count, rest) = number(part, if unit == HOUR { 1 } else { 2 }, 2)?;
        size += (rest.is_empty() && count < 60).then_some(count * unit)?;
    }
    (size <= 18 * HOUR).then_some(if text.starts_with('-') { -size } else { size })
}

/// Such as `2024-03-01T08:00:00+01:00`. The standard has no seconds in an offset.
pub fn text(time: i64, zone: &Zone) -> String {
    let east = zone.offset(time).seconds / MINUTE * MINUTE;
    let Civil { year, month, day, second } = Civil::from_wall(time + east);
    let clock = |seconds: i64| format!("{:02}:{:02}", seconds / HOUR, seconds % HOUR / MINUTE);
    let (date, sign) =
        (format!("{year:04}-{:02}-{day:02}", month + 1), if east < 0 { '-' } else { '+' });
    format!("{date}T{}:{:02}{sign}{}", clock(second), second % MINUTE, clock(east.abs()))
}

/// A run of `least` to `most` digits.
pub fn number(text: &str, least: usize, most: usize) -> Option<(i64, &str)> {
    let (digits, rest) = split_digits(text);
    Some((digits.parse().ok().filter(|_| (least..=most).contains(&digits.len()))?, rest))
}

fn has_unit(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_ascii_alphabetic())
}
