//! One cell as a time, in any common spelling.
//!
//! The cell is scanned once for numbers, words, a time of day and an offset, wherever they stand.
//! The lengths of the numbers and the name of a month then tell which is which.

use rrdgraph_base::time::{Civil, DAY, HOUR, MINUTE, utc_offset};

use crate::DateOrder;
use crate::text::narrow;

/// What a cell says. Any part may be missing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Moment {
    pub date: Option<Date>,
    /// Seconds since midnight.
    pub clock: Option<i64>,
    /// Seconds east of Greenwich.
    pub offset: Option<i64>,
    /// It was rounded to a second.
    pub has_fraction: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Date {
    /// The wall time of its midnight.
    Certain(i64),
    /// As in `01/02/2024`, if the day comes first and if the month does.
    Either(Option<i64>, Option<i64>),
    /// As in `01-02-03`, where even the year is in doubt.
    Any,
}

/// English, and the German that differs from it.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "jänner"],
    &["february", "februar"],
    &["march", "märz", "mrz"],
    &["april"],
    &["may", "mai"],
    &["june", "juni"],
    &["july", "juli"],
    &["august"],
    &["september"],
    &["october", "oktober"],
    &["november"],
    &["december", "dezember"],
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const FILLERS: [&str; 11] = ["st", "nd", "rd", "th", "at", "of", "uhr", "年", "月", "日", "t"];

/// Hours east of Greenwich. CST, IST and BST each have several meanings, and are left out.
const ZONES: [(&str, i64); 16] = [
    ("utc", 0),
    ("gmt", 0),
    ("wet", 0),
    ("west", 1),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("jst", 9),
    ("est", -5),
    ("edt", -4),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// `is_surely_time` admits numbers that are more often something else: years, and the day numbers
/// of spreadsheets.
pub fn parse(cell: &str, order: Option<DateOrder>, is_surely_time: bool) -> Option<Moment> {
    if !cell.is_ascii() {
        return Scanner::new(&cell.chars().map(narrow).collect::<String>()).moment(order);
    }
    let (digits, rest) = cell.split_at(cell.bytes().take_while(u8::is_ascii_digit).count());
    let number = match rest.as_bytes().first() {
        None if is_compact_date(digits) => return Scanner::new(cell).moment(order),
        None | Some(b'.' | b'e' | b'E') => cell.parse().ok(),
        Some(b',') => cell.replace(',', ".").parse().ok(),
        _ => None,
    };
    match number {
        Some(number) => of_number(number, is_surely_time),
        None => Scanner::new(cell).moment(order),
    }
}

/// As Unix times, these would lie in the 1970s.
fn is_compact_date(digits: &str) -> bool {
    matches!(digits.len(), 8 | 12 | 14) && (digits.starts_with("19") || digits.starts_with("20"))
}

fn of_number(number: f64, is_surely_time: bool) -> Option<Moment> {
    /// The day that spreadsheets count from, in days since 1970.
    const SERIAL_EPOCH: f64 = -25_569.0;
    let moment = |seconds: f64, offset| Moment {
        date: Some(Date::Certain(0)),
        clock: Some(seconds.round() as i64),
        offset,
        has_fraction: offset.is_some() && seconds.fract() != 0.0,
    };
    // From 1973 to 2286, in seconds, milliseconds, microseconds or nanoseconds.
    let mut scaled = [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| number / unit);
    match scaled.find(|seconds| (1e8..1e10).contains(seconds)) {
        Some(seconds) => Some(moment(seconds, Some(0))),
        None if !is_surely_time => None,
        None if (20_000.0..80_000.0).contains(&number) => {
            Some(moment((number + SERIAL_EPOCH) * DAY as f64, None))
        }
        None if (1900.0..2200.0).contains(&number) && number.fract() == 0.0 => {
            let date = midnight(number as i64, 1, 1).map(Date::Certain);
            Some(Moment { date, ..Moment::default() })
        }
        None => None,
    }
}

fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    let wall = Civil { year, month: month - 1, day, second: 0 }.wall()?;
    let exists =
        (1..=12).contains(&month) && ((1..=28).contains(&day) || Civil::from_wall(wall).day == day);
    exists.then_some(wall)
}

/// Digits, as written.
#[derive(Clone, Copy, Default)]
struct Number {
    value: i64,
    digits: usize,
}

impl Number {
    /// Two digits are a year from 1969 to 2068, as in POSIX.
    fn year(self) -> Option<i64> {
        match self.digits {
            4 => Some(self.value),
            2 => Some(self.value + if self.value < 69 { 2000 } else { 1900 }),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Scanner<'a> {
    rest: &'a str,
    numbers: [Number; 3],
    count: usize,
    month: Option<i64>,
    /// What follows the date's first number.
    separator: Option<char>,
    moment: Moment,
}

impl<'a> Scanner<'a> {
    fn new(cell: &'a str) -> Self {
        Self { rest: cell, ..Self::default() }
    }

    fn moment(mut self, order: Option<DateOrder>) -> Option<Moment> {
        while let Some(c) = self.rest.chars().next() {
            let may_be_offset = self.moment.clock.is_some() && self.count != 1;
            match c {
                '0'..='9' => self.digits()?,
                '+' | '-' if may_be_offset && (self.count != 2 || self.month.is_some()) => {
                    self.offset()?;
                }
                ' ' | ',' | '.' | '/' | '-' | ':' | '_' | '[' | ']' => self.rest = &self.rest[1..],
                _ => self.word()?,
            }
        }
        if self.count > 0 || self.month.is_some() {
            self.moment.date = Some(self.date(order)?);
        }
        (self.moment.date.is_some() || self.moment.clock.is_some()).then_some(self.moment)
    }

    fn eat(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn digits_ahead(&self) -> usize {
        self.rest.bytes().take_while(u8::is_ascii_digit).count()
    }

    /// Takes exactly this many digits.
    fn number(&mut self, digits: usize) -> Option<Number> {
        let (text, rest) = self.rest.split_at_checked(digits)?;
        self.rest = rest;
        let add =
            |value: i64, byte: u8| Some(value * 10 + i64::from(char::from(byte).to_digit(10)?));
        Some(Number { value: text.bytes().try_fold(0, add)?, digits })
    }

    fn push(&mut self, digits: usize) -> Option<()> {
        let number = self.number(digits)?;
        *self.numbers.get_mut(self.count)? = number;
        self.count += 1;
        self.separator = self.separator.or(self.rest.chars().next());
        Some(())
    }

    fn digits(&mut self) -> Option<()> {
        match (self.digits_ahead(), self.count) {
            (digits @ 1..=2, _) if self.rest[digits..].starts_with(':') => self.clock(digits),
            (8 | 12 | 14, 0) => [4, 2, 2].into_iter().try_for_each(|digits| self.push(digits)),
            (2 | 4 | 6, 3) => self.clock(2),
            (1, 3) => self.clock(1),
            (digits @ ..=4, _) => self.push(digits),
            _ => None,
        }
    }

    fn clock(&mut self, hour_digits: usize) -> Option<()> {
        let mut seconds = self.number(hour_digits)?.value * HOUR;
        for unit in [MINUTE, 1] {
            // Some countries write 12.30 for 12:30.
            if self.eat(':') || (unit == MINUTE && self.eat('.')) || self.digits_ahead() > 0 {
                let most = if unit == 1 { 60 } else { 59 };
                seconds += self.number(2).filter(|it| it.value <= most)?.value * unit;
            }
        }
        if let [b'.' | b',', first @ b'0'..=b'9', ..] = *self.rest.as_bytes() {
            self.rest = self.rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
            self.moment.has_fraction = true;
            seconds += i64::from(first >= b'5');
        }
        (seconds <= DAY && self.moment.clock.replace(seconds).is_none()).then_some(())
    }

    fn offset(&mut self) -> Option<()> {
        let rest = self.rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
        self.moment.offset = Some(utc_offset(&self.rest[..self.rest.len() - rest.len()])?);
        self.rest = rest;
        Some(())
    }

    fn word(&mut self) -> Option<()> {
        let length = self.rest.find(|c: char| !c.is_alphabetic()).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        match word {
            "" => return None,
            "T" => return Some(()),
            "Z" | "z" => self.moment.offset = Some(0),
            _ => return self.name(&word.to_lowercase()),
        }
        Some(())
    }

    fn name(&mut self, word: &str) -> Option<()> {
        let abbreviates = |name: &&str| word.len() >= 3 && name.starts_with(word);
        if let "am" | "pm" = word {
            let clock = self.moment.clock.filter(|&clock| clock < 13 * HOUR)?;
            self.moment.clock =
                Some(clock % (12 * HOUR) + if word == "pm" { 12 * HOUR } else { 0 });
        } else if let Some((_, hours)) = ZONES.iter().find(|(name, _)| *name == word) {
            self.moment.offset = self.moment.offset.or(Some(hours * HOUR));
        } else if let Some(month) = MONTHS.iter().position(|names| names.iter().any(abbreviates)) {
            return self.month.replace(month as i64 + 1).is_none().then_some(());
        } else if !WEEKDAYS.iter().any(abbreviates) && !FILLERS.contains(&word) {
            return None;
        }
        Some(())
    }

    fn date(&self, order: Option<DateOrder>) -> Option<Date> {
        let on = |year: Number, month: i64, day: i64| midnight(year.year()?, month, day);
        let is_year_first = self.numbers[0].digits == 4 || order == Some(DateOrder::YearFirst);
        let certain = match (&self.numbers[..self.count], self.month) {
            (&[year], Some(month)) if year.digits == 4 => on(year, month, 1),
            (&[year, day], Some(month)) if is_year_first => on(year, month, day.value),
            (&[day, year], Some(month)) => on(year, month, day.value),
            (&[year, month], None) if year.digits == 4 => on(year, month.value, 1),
            (&[month, year], None) if year.digits == 4 => on(year, month.value, 1),
            (&[year, month, day], None) if is_year_first => on(year, month.value, day.value),
            (&[a, b, year], None) => {
                let (day_first, month_first) =
                    (on(year, b.value, a.value), on(year, a.value, b.value));
                match (order, self.separator) {
                    (Some(DateOrder::MonthFirst), _) => month_first,
                    // Nobody who writes dots puts the month first.
                    (Some(_), _) | (_, Some('.')) => day_first,
                    (_, Some('-')) if year.digits == 2 => return Some(Date::Any),
                    _ => {
                        let either = Date::Either(day_first, month_first);
                        return day_first.or(month_first).map(|_| either);
                    }
                }
            }
            _ => None,
        };
        certain.map(Date::Certain)
    }
}
