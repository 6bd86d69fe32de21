//! One cell as a time, in any common spelling.
//!
//! The cell is scanned once for numbers, words, a time of day and an offset, wherever they stand.
//! The lengths of the numbers and the name of a month then tell which is which.

use std::ops::Range;

use rrdgraph_base::time::{Civil, DAY, HOUR, MINUTE, Unit, utc_offset};
use rrdgraph_base::track::SECOND;

use super::zone::Abbreviation;
use crate::DateOrder;
use crate::text::narrow;

/// In milliseconds.
pub const WHOLE_DAY: i64 = DAY * SECOND;

/// What a cell says. Any part may be missing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Moment {
    pub date: Option<Date>,
    /// Milliseconds since midnight.
    pub clock: Option<i32>,
    /// Seconds east of Greenwich.
    pub offset: Option<i32>,
    pub zone: Option<Abbreviation>,
    /// It names a whole week, month or year.
    pub period: Option<Unit>,
}

/// Days are counted from 1970.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Date {
    Certain(i32),
    /// As in `01/02/03`: the day that it is in each of [`DateOrder::ALL`].
    Open([Option<i32>; 3]),
    /// As in `16 May`.
    Yearless,
}

/// What is known of a column's cells beforehand.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spelling {
    pub order: Option<DateOrder>,
    /// Admits numbers that are more often something else: years, months, and the day numbers of spreadsheets.
    pub is_surely_time: bool,
    /// Ten digits are a date and an hour, and no Unix time.
    pub has_compact_hours: bool,
}

/// Where in a cell those digits stand that only add to its time of day.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Digits {
    /// Of the hour, the minute and the second.
    pub pairs: [Option<u8>; 3],
    pub fraction: Range<u8>,
}

impl Digits {
    pub fn varies(&self, at: usize) -> bool {
        let at = at as u8;
        self.fraction.contains(&at)
            || self.pairs.iter().flatten().any(|&first| at == first || at == first + 1)
    }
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
const FILLERS: [&str; 11] = ["st", "nd", "rd", "th", "at", "of", "uhr", "年", "月", "日", "m"];

pub fn parse(cell: &str, spelling: Spelling) -> Option<Moment> {
    parse_with_digits(cell, spelling).map(|(moment, _)| moment)
}

pub fn parse_with_digits(cell: &str, spelling: Spelling) -> Option<(Moment, Digits)> {
    if !cell.is_ascii() || cell.len() > u8::MAX.into() {
        let cell = cell.chars().take(u8::MAX.into()).map(narrow).collect::<String>();
        return Some((Scanner::new(&cell).moment(spelling.order)?.0, Digits::default()));
    }
    let (digits, rest) = cell.split_at(cell.bytes().take_while(u8::is_ascii_digit).count());
    let number = match rest.as_bytes().first() {
        None if is_compact_date(digits, spelling) => None,
        None | Some(b'.' | b'e' | b'E') => cell.parse().ok(),
        Some(b',') => cell.replace(',', ".").parse().ok(),
        _ => None,
    };
    match number.and_then(|number| of_number(number, spelling.is_surely_time)) {
        Some(moment) => Some((moment, Digits::default())),
        // A month may be written 03.2024.
        None if number.is_some()
            && !(spelling.is_surely_time && digits.len() <= 2 && rest.len() == 5) =>
        {
            None
        }
        None => Scanner::new(cell).moment(spelling.order),
    }
}

/// As Unix times, these would lie in the 1970s.
fn is_compact_date(digits: &str, spelling: Spelling) -> bool {
    let fits = match digits.len() {
        6 => spelling.is_surely_time,
        10 => spelling.has_compact_hours,
        length => matches!(length, 8 | 12 | 14),
    };
    fits && (digits.starts_with("19")
        || digits.starts_with("20")
        || (digits.starts_with("18") && digits.len() == 8))
}

/// The milliseconds of a Unix time from 1973 to 2286, in seconds, milliseconds, microseconds or nanoseconds.
#[inline]
pub fn unix_time(number: f64) -> Option<i64> {
    let (_, factor) = [(1e8..1e10, 1e3), (1e11..1e13, 1.0), (1e14..1e16, 1e-3), (1e17..1e19, 1e-6)]
        .into_iter()
        .find(|(range, _)| range.contains(&number))?;
    Some((number * factor + 0.5) as i64)
}

fn of_number(number: f64, is_surely_time: bool) -> Option<Moment> {
    /// The day that spreadsheets count from, in days since 1970.
    const SERIAL_EPOCH: f64 = -25_569.0;
    match unix_time(number) {
        Some(time) => Some(Moment { offset: Some(0), ..Moment::at(time) }),
        None if !is_surely_time => None,
        None if (20_000.0..80_000.0).contains(&number) => {
            // Its last digits are rounded, so it is only good for whole seconds.
            Some(Moment::at(((number + SERIAL_EPOCH) * DAY as f64).round() as i64 * SECOND))
        }
        None if (1600.0..2200.0).contains(&number) && number.fract() == 0.0 => Some(Moment {
            date: day(number as i64, 1, 1).map(Date::Certain),
            period: Some(Unit::Year),
            ..Moment::default()
        }),
        None => None,
    }
}

impl Moment {
    fn at(time: i64) -> Self {
        let (day, clock) = (time.div_euclid(WHOLE_DAY) as i32, time.rem_euclid(WHOLE_DAY) as i32);
        Self { date: Some(Date::Certain(day)), clock: Some(clock), ..Self::default() }
    }

    /// Whether it has a day, in one order at least.
    pub fn is_dated(&self) -> bool {
        self.date.is_some_and(|date| date != Date::Yearless)
    }
}

/// Nothing if there is no such day.
pub fn day(year: i64, month: i64, day: i64) -> Option<i32> {
    let wall = Civil { year, month: month - 1, day, second: 0 }
        .wall()
        .filter(|_| (1..=9999).contains(&year))?;
    let exists =
        (1..=12).contains(&month) && ((1..=28).contains(&day) || Civil::from_wall(wall).day == day);
    exists.then_some((wall / DAY) as i32)
}

/// From 1, of a name or its abbreviation.
pub fn month(word: &str) -> Option<i64> {
    let word = word.to_lowercase();
    let abbreviates = |name: &&str| word.len() >= 3 && name.starts_with(&word);
    MONTHS.iter().position(|names| names.iter().any(abbreviates)).map(|month| month as i64 + 1)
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
    length: usize,
    rest: &'a str,
    numbers: [Number; 3],
    count: usize,
    month: Option<i64>,
    week: Option<i64>,
    /// What follows the date's first number.
    separator: Option<char>,
    moment: Moment,
    digits: Digits,
}

impl<'a> Scanner<'a> {
    fn new(cell: &'a str) -> Self {
        Self { length: cell.len(), rest: cell, ..Self::default() }
    }

    fn moment(mut self, order: Option<DateOrder>) -> Option<(Moment, Digits)> {
        while let Some(c) = self.rest.chars().next() {
            let may_be_offset = self.moment.clock.is_some() && self.count != 1;
            match c {
                '0'..='9' => self.digits()?,
                '+' | '-' if may_be_offset && (self.count != 2 || self.month.is_some()) => {
                    self.offset()?;
                }
                ' ' | ',' | '.' | '/' | '-' | ':' | '_' | '[' | ']' | '(' | ')' => {
                    self.rest = &self.rest[1..]
                }
                _ => self.word()?,
            }
        }
        if self.count > 0 || self.month.is_some() {
            self.moment.date = Some(self.date(order)?);
        }
        (self.moment.date.is_some() || self.moment.clock.is_some())
            .then_some((self.moment, self.digits))
    }

    fn at(&self) -> u8 {
        (self.length - self.rest.len()) as u8
    }

    fn eat(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn digits_ahead(&self) -> usize {
        self.rest.bytes().take_while(u8::is_ascii_digit).count()
    }

    /// Takes exactly this many digits, of which there is at least one.
    fn number(&mut self, digits: usize) -> Option<Number> {
        let (text, rest) = self.rest.split_at_checked(digits).filter(|_| digits > 0)?;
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
        let has_date = self.count + usize::from(self.month.is_some()) == 3;
        match (self.digits_ahead(), self.count) {
            (digits @ 1..=2, _) if has_date || self.rest[digits..].starts_with(':') => {
                self.clock(digits)
            }
            (8 | 10 | 12 | 14, 0) => [4, 2, 2].into_iter().try_for_each(|digits| self.push(digits)),
            (6, 0) => [4, 2].into_iter().try_for_each(|digits| self.push(digits)),
            (4 | 6, 3) => self.clock(2),
            (digits @ ..=4, _) => self.push(digits),
            _ => None,
        }
    }

    fn clock(&mut self, hour_digits: usize) -> Option<()> {
        self.digits.pairs[0] = (hour_digits == 2).then_some(self.at());
        let mut seconds = self.number(hour_digits)?.value * HOUR;
        // Some countries write 12.30 for 12:30.
        let mark = if self.rest.starts_with('.') { '.' } else { ':' };
        for (place, unit, most) in [(1, MINUTE, 59), (2, 1, 60)] {
            if self.eat(mark) || self.digits_ahead() > 0 {
                let digits = self.digits_ahead().min(2);
                self.digits.pairs[place] = (digits == 2).then_some(self.at());
                seconds += self.number(digits).filter(|it| it.value <= most)?.value * unit;
            }
        }
        let mut clock = seconds * SECOND;
        if let [b'.' | b',' | b':', b'0'..=b'9', ..] = *self.rest.as_bytes() {
            self.rest = &self.rest[1..];
            let (start, digits) = (self.at(), self.digits_ahead());
            let fraction = self.number(digits.min(3))?;
            clock += fraction.value * 10_i64.pow(3 - fraction.digits as u32);
            self.rest = &self.rest[digits - fraction.digits..];
            self.digits.fraction = start..self.at();
        }
        (clock <= WHOLE_DAY && self.moment.clock.replace(clock as i32).is_none()).then_some(())
    }

    fn offset(&mut self) -> Option<()> {
        let rest = self.rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
        self.moment.offset = Some(utc_offset(&self.rest[..self.rest.len() - rest.len()])? as i32);
        self.rest = rest;
        Some(())
    }

    fn word(&mut self) -> Option<()> {
        let length = self.rest.find(|c: char| !c.is_alphabetic()).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        match word {
            "" => return None,
            "T" | "t" => {}
            "Z" | "z" => self.moment.offset = Some(0),
            "Q" | "q" => {
                self.month =
                    Some(self.number(1).filter(|it| (1..=4).contains(&it.value))?.value * 3 - 2)
            }
            "W" => {
                self.week = Some(self.number(2).filter(|it| (1..=53).contains(&it.value))?.value)
            }
            _ => return self.name(word),
        }
        Some(())
    }

    fn name(&mut self, word: &str) -> Option<()> {
        let lower = word.to_lowercase();
        let abbreviates = |name: &&str| word.len() >= 3 && name.starts_with(&lower);
        if let "am" | "pm" | "a" | "p" = &*lower {
            let half = (WHOLE_DAY / 2) as i32;
            let clock = self.moment.clock.filter(|&clock| clock < half / 12 * 13)?;
            self.moment.clock = Some(clock % half + if lower.starts_with('p') { half } else { 0 });
            self.digits.pairs[0] = None;
        } else if let Some(month) = month(word) {
            return self.month.replace(month).is_none().then_some(());
        } else if !WEEKDAYS.iter().any(abbreviates) && !FILLERS.contains(&&*lower) {
            self.moment.zone =
                Some(Abbreviation::of(word).filter(|_| self.moment.clock.is_some())?);
        }
        Some(())
    }

    fn date(&mut self, order: Option<DateOrder>) -> Option<Date> {
        let on = |year: Number, month: i64, of_month: i64| day(year.year()?, month, of_month);
        let is_year_first = self.numbers[0].digits == 4 || order == Some(DateOrder::YearFirst);
        let has_clock = self.moment.clock.is_some();
        let (certain, period) = match (&self.numbers[..self.count], self.month, self.week) {
            // The first week is the one with 4 January, and 1970 began on a Thursday.
            (&[year], None, Some(week)) => (
                on(year, 1, 4).map(|day| day - (day + 3).rem_euclid(7) + 7 * (week as i32 - 1)),
                Some(Unit::Week),
            ),
            (_, _, Some(_)) => return None,
            (&[year], Some(month), _) if year.digits == 4 => {
                (on(year, month, 1), Some(Unit::Month))
            }
            (&[year, month] | &[month, year], None, _) if year.digits == 4 => {
                (on(year, month.value, 1), Some(Unit::Month))
            }
            (&[_], Some(_), _) => return Some(Date::Yearless),
            (&[a, b], None, _) if has_clock => {
                return day(2000, a.value, b.value)
                    .or(day(2000, b.value, a.value))
                    .map(|_| Date::Yearless);
            }
            (&[year, day], Some(month), _) if is_year_first => (on(year, month, day.value), None),
            (&[day, year], Some(month), _) => (on(year, month, day.value), None),
            (&[year, month, day], None, _) if is_year_first => {
                (on(year, month.value, day.value), None)
            }
            (&[a, b, c], None, _) => {
                let is_padded = [a, b, c].iter().all(|it| it.digits == 2);
                let days = [
                    on(c, b.value, a.value),
                    on(c, a.value, b.value),
                    on(a, b.value, c.value).filter(|_| is_padded),
                ];
                match (order, self.separator) {
                    (Some(order), _) => (days[order as usize], None),
                    // Nobody who writes dots puts the month first.
                    (_, Some('.')) if is_padded => {
                        return days[0].or(days[2]).map(|_| Date::Open([days[0], None, days[2]]));
                    }
                    (_, Some('.')) => (days[0], None),
                    _ => return days.iter().any(Option::is_some).then_some(Date::Open(days)),
                }
            }
            _ => return None,
        };
        self.moment.period = period;
        certain.map(Date::Certain)
    }
}
