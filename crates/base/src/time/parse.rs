//! The grammar of time specifications, which descends from that of `at`.
//!
//! A specification is a reference (`now`, `end`, a time of day, a date or a Unix time) and then
//! offsets such as `-1d12h`. The parser descends recursively, with rrdtool's messages and its
//! habits: where one of those hardly gives what was meant, it leaves a doubt for a warning.
//! ISO dates are ours. They take nothing from rrdtool, which refuses any four digits as a date.

use std::cell::Cell;

use super::civil::{Civil, HOUR, MINUTE};
use super::{Clock, Spec, Unit, iso, token::Tokens};
use crate::error::{Error, Result};
use crate::raw;
use crate::warning::Warning;

/// Ten years after 1970. Greater numbers are Unix times, and no graph starts earlier.
pub const EARLIEST: i64 = 315_360_000;

#[rustfmt::skip]
pub const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
];
pub const WEEKDAYS: [&str; 7] =
    ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
pub const NEARBY_DAYS: [(&str, i64); 3] = [("yesterday", -1), ("today", 0), ("tomorrow", 1)];
const NAMED_HOURS: [(&str, i64); 3] = [("midnight", 0), ("noon", 12), ("teatime", 16)];
const ANCHORS: [(&str, Reference); 3] =
    [("start s", Reference::Start), ("end e", Reference::End), ("epoch", Reference::Instant(0))];
const UNITS: [(&str, Unit); 7] = [
    ("s sec secs second seconds", Unit::Second),
    ("min mins minute minutes", Unit::Minute),
    ("h hr hrs hour hours", Unit::Hour),
    ("d day days", Unit::Day),
    ("w wk wks week weeks", Unit::Week),
    ("mo mon mons month months", Unit::Month),
    ("y yr yrs year years", Unit::Year),
];

const DATE_FORMS: &str = "a date is written YYYY-MM-DD, YYYYMMDD, MM/DD/YYYY or DD.MM.YYYY";

/// What the offsets of a specification count from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    Now,
    Start,
    End,
    Instant(i64),
    Local(Civil),
}

/// What the unit `m` means.
#[derive(Clone, Copy, PartialEq)]
pub enum LetterM {
    Guessed,
    Minutes,
}

pub fn parse(text: &str, clock: &Clock, m: LetterM) -> Result<Spec> {
    let now = clock.zone.civil(clock.now);
    let mut parser =
        Parser { tokens: Tokens::new(text), now, has_read_clock: Cell::new(false), m, doubt: None };
    let (reference, offset) = (parser.reference()?, parser.offsets()?);
    if !parser.tokens.peek().is_empty() {
        return Err(parser.trailing_text(""));
    }
    let ignored = Some(parser.tokens.rest()).filter(|rest| !rest.is_empty());
    let doubt = parser.doubt.or_else(|| Some(format!("'{}' is ignored", ignored?)));
    let warning = doubt.map(|doubt| Warning::new(format!("in the time '{text}', {doubt}")));
    let follows_clock = match reference {
        Reference::Local(_) => parser.has_read_clock.get(),
        reference => reference == Reference::Now,
    };
    Ok(Spec { reference, offset, follows_clock, text: Some(text.to_owned()), warning })
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    now: Civil,
    has_read_clock: Cell<bool>,
    m: LetterM,
    /// The first thing that was read as rrdtool reads it, but hardly as it was meant.
    doubt: Option<String>,
}

impl<'a> Parser<'a> {
    fn now(&self) -> Civil {
        self.has_read_clock.set(true);
        self.now
    }

    fn reference(&mut self) -> Result<Reference> {
        if self.tokens.take("now n") || self.tokens.at_sign() {
            let fits = self.tokens.at_sign() || self.tokens.peek().is_empty();
            self.require(fits, "if 'now' is followed by a token it must be +|- offset")?;
            return Ok(Reference::Now);
        }
        if let Some(anchor) = self.tokens.choose(&ANCHORS) {
            self.require(self.tokens.at_sign(), "'start' or 'end' MUST be followed by +|- offset")?;
            return Ok(anchor);
        }
        if let Some(time) = self.iso_time()? {
            return Ok(time);
        }
        if let Some(hour) = self.tokens.choose(&NAMED_HOURS) {
            return Ok(at_time(self.day()?, hour * HOUR));
        }
        if let Some(second) = self.time_of_day()? {
            return Ok(at_time(self.day()?, second));
        }
        let date = self.date()?.ok_or_else(|| self.unparsable())?;
        if let Reference::Instant(_) = date {
            return Ok(date);
        }
        match self.time_of_day()? {
            Some(second) => Ok(at_time(date, second)),
            None if self.tokens.at_number() => Err(self.refused_time()),
            None => Ok(date),
        }
    }

    /// An ISO date with a time of day, a zone or both.
    fn iso_time(&mut self) -> Result<Option<Reference>> {
        let Some((date, rest)) = self.iso_date()? else { return Ok(None) };
        let (second, rest) = match iso::time_of_day(rest) {
            Some(time) => time,
            // After a date, only a colon tells a zone from a count of seconds.
            None if rest.starts_with('Z') || rest.get(..6).and_then(iso::offset).is_some() => {
                (0, rest)
            }
            None => return Ok(None),
        };
        let local = Civil { second, ..date };
        let (reference, rest) = match iso::zone(rest).zip(local.wall()) {
            Some(((east, rest), wall)) => (Reference::Instant(wall - east), rest),
            None => (Reference::Local(local), rest),
        };
        self.tokens.resume(rest);
        Ok(Some(reference))
    }

    /// The ISO date that comes next, and the text after it. Nothing is taken.
    fn iso_date(&self) -> Result<Option<(Civil, &'a str)>> {
        let text = self.tokens.rest();
        let Some((date, rest)) = iso::date(text) else { return Ok(None) };
        let written = &text[..text.len() - rest.len()];
        let impossible = || self.tokens.error(format!("the calendar has no date {written}"));
        Ok(Some((date.start().ok_or_else(|| impossible().hint(DATE_FORMS))?, rest)))
    }

    /// `H` or `H:M`, perhaps with `am` or `pm`, in seconds. Takes nothing if the number is no hour.
    fn time_of_day(&mut self) -> Result<Option<i64>> {
        let before = self.tokens;
        let hour = self.tokens.number().filter(|_| before.peek().len() <= 2);
        if let Some(hour) = hour.filter(|_| !matches!(self.tokens.peek(), "." | "/")) {
            let minute = if self.tokens.take(":") { self.minute()? } else { 0 };
            let hour = match self.tokens.choose(&[("am", 0), ("pm", 12)]) {
                Some(half) if hour <= 12 => hour % 12 + half,
                Some(_) => return Err(before.error("there cannot be more than 12 AM or PM hours")),
                None => hour,
            };
            if hour < 24 {
                return Ok(Some(hour * HOUR + minute * MINUTE));
            }
        }
        self.tokens = before;
        Ok(None)
    }

    fn minute(&mut self) -> Result<i64> {
        let before = self.tokens;
        match self.number("Parsing HH:MM syntax, expecting MM as number, got none")? {
            minute @ ..60 => Ok(minute),
            minute => Err(before.error(format!("parsing HH:MM syntax, got MM = {minute} (>59!)"))),
        }
    }

    /// What may follow a time of day; today if nothing does.
    fn day(&mut self) -> Result<Reference> {
        let weekday = self.tokens.name(&WEEKDAYS).map(|weekday| weekday - self.now().weekday());
        Ok(match weekday.or_else(|| self.tokens.choose(&NEARBY_DAYS)) {
            Some(days) => Reference::Local(Civil { day: self.now().day + days, ..self.now() }),
            None => self.date()?.unwrap_or_else(|| Reference::Local(self.now())),
        })
    }

    fn date(&mut self) -> Result<Option<Reference>> {
        if let Some((date, rest)) = self.iso_date()? {
            self.tokens.resume(rest);
            return Ok(Some(Reference::Local(date)));
        }
        let start = self.tokens;
        if let Some(month) = self.tokens.name(&MONTHS) {
            let day = self.number("the day of the month should follow month name")?;
            let year = self.tokens.number();
            let year = self.full_year(year, start)?;
            return Ok(Some(Reference::Local(Civil { year, month, day, ..self.now() })));
        }
        Ok(match self.tokens.number() {
            Some(time) if time > EARLIEST => Some(Reference::Instant(time)),
            Some(first) => Some(Reference::Local(self.numeric_date(first, start)?)),
            None => None,
        })
    }

    fn numeric_date(&mut self, first: i64, start: Tokens) -> Result<Civil> {
        let (month, day, year) = match first {
            19700102..=24000100 => (first / 100 % 100, first % 100, Some(first / 10_000)),
            ..=31 if self.tokens.take("/") => {
                (first, self.number("there should be day number after '/'")?, self.year_after("/")?)
            }
            ..=31 if self.tokens.take(".") => {
                let month = self.number("there should be month number after '.'")?;
                (month, first, self.year_after(".")?)
            }
            _ => (first, 0, None),
        };
        if !(1..=12).contains(&month) {
            return Err(start
                .error(format!("did you really mean month {month}?"))
                .hint(DATE_FORMS));
        }
        if !(1..=31).contains(&day) {
            return Err(
                start.error(format!("I'm afraid that {day} is not a valid day of the month"))
            );
        }
        Ok(Civil { year: self.full_year(year, start)?, month: month - 1, day, second: 0 })
    }

    fn year_after(&mut self, separator: &str) -> Result<Option<i64>> {
        let missing = format!("there should be year number after '{separator}'");
        self.tokens.take(separator).then(|| self.number(&missing)).transpose()
    }

    fn full_year(&self, written: Option<i64>, date: Tokens) -> Result<i64> {
        match written {
            None => Ok(self.now().year),
            Some(year @ ..=37) => Ok(2000 + year),
            Some(38..=69) => Err(date.error("won't handle dates before epoch (01/01/1970), sorry")),
            Some(year @ 70..=138) => Ok(1900 + year),
            Some(year @ 139..=1970) => {
                Err(date.error(format!("invalid year {year} (should be either 00-99 or >1900)")))
            }
            Some(year) => Ok(year),
        }
    }

    fn offsets(&mut self) -> Result<Civil> {
        let mut sum = Civil::ZERO;
        while let Some((sign, symbol)) = self.tokens.choose(&[("+", (1, '+')), ("-", (-1, '-'))]) {
            self.require(
                self.tokens.at_number(),
                &format!("There should be number after '{symbol}'"),
            )?;
            let mut previous = None;
            while let Some(count) = self.tokens.number() {
                let (point, fraction) = (self.tokens, self.fraction()?);
                previous = self.unit(count, previous)?;
                let seconds = match previous {
                    Some(Unit::Hour) => HOUR,
                    Some(Unit::Minute) => MINUTE,
                    _ if fraction == 0.0 => 0,
                    _ => {
                        let error = point.error("only hours and minutes can have a fraction");
                        return Err(error.hint("a day and a half is written 1d12h or 36h"));
                    }
                };
                let rest = (fraction * seconds as f64).round() as i64;
                sum = sum.plus(sign * count, previous.unwrap_or(Unit::Second));
                sum = sum.plus(sign * rest, Unit::Second);
            }
        }
        Ok(sum)
    }

    /// What follows a count's decimal point, or 0. rrdtool takes the point for a unit.
    fn fraction(&mut self) -> Result<f64> {
        if !self.tokens.take(".") {
            return Ok(0.0);
        }
        let digits = self.tokens.peek();
        self.number("there should be digits after '.'")?;
        Ok(format!("0.{digits}").parse().unwrap_or_default())
    }

    /// rrdtool takes any token for a unit of seconds. Here a word must name a unit.
    fn unit(&mut self, count: i64, previous: Option<Unit>) -> Result<Option<Unit>> {
        if self.tokens.take("m") {
            let guessed = self.m == LetterM::Guessed;
            return Ok(Some(if guessed {
                minutes_or_months(count, previous)
            } else {
                Unit::Minute
            }));
        }
        if let Some(unit) = self.tokens.choose(&UNITS) {
            return Ok(Some(unit));
        }
        let (token, mut after) = (self.tokens.peek(), self.tokens);
        if token.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let spellings = UNITS.iter().flat_map(|(spellings, _)| spellings.split(' '));
            let error = self.tokens.error(format!("'{token}' is not a unit of time"));
            return Err(error
                .suggest(token, spellings)
                .hint("the units are s, min, h, d, w, mon and y"));
        }
        after.skip();
        let begins_offset = self.tokens.at_sign() && after.at_number();
        if !token.is_empty() && !begins_offset {
            let doubt =
                format!("'{token}' is no unit and is ignored, which leaves {count} seconds");
            self.doubt.get_or_insert(doubt);
            self.tokens = after;
        }
        Ok(None)
    }

    fn number(&mut self, missing: &str) -> Result<i64> {
        self.tokens.number().ok_or_else(|| self.tokens.error(missing))
    }

    fn require(&self, holds: bool, message: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.tokens.error(message)) }
    }

    /// rrdtool shows a first byte that belongs to no token twice.
    fn unparsable(&self) -> Error {
        let (rest, mut tokens) = (self.tokens.rest(), self.tokens);
        let stray = raw::cut(rest, usize::from(tokens.peek().is_empty()));
        let error = tokens.error(format!("unparsable time: {stray}{rest}"));
        if tokens.choose(&NEARBY_DAYS).or_else(|| tokens.name(&WEEKDAYS)).is_some() {
            return error.hint(format!("a day needs a time before it: 'midnight {rest}'"));
        }
        let openers = ["now", "start", "end", "midnight", "noon", "teatime"];
        error.suggest(tokens.peek(), openers.iter().chain(&MONTHS))
    }

    /// rrdtool has lost the leading zero of a number that it tried as an hour.
    fn refused_time(&self) -> Error {
        self.trailing_text(if self.tokens.peek().len() == 2 { "0" } else { "" })
    }

    fn trailing_text(&self, lost: &str) -> Error {
        let rest = self.tokens.rest();
        let shown = rest.strip_prefix(lost).unwrap_or(rest);
        self.tokens.error(format!("unparsable trailing text: '...{shown}'"))
    }
}

/// A Unix time has a time of day already, and keeps it.
fn at_time(date: Reference, second: i64) -> Reference {
    match date {
        Reference::Local(civil) => Reference::Local(Civil { second, ..civil }),
        other => other,
    }
}

/// rrdtool's guess at what `m` means.
fn minutes_or_months(count: i64, previous: Option<Unit>) -> Unit {
    match previous {
        Some(Unit::Second | Unit::Minute | Unit::Hour) => Unit::Minute,
        None if count >= 6 => Unit::Minute,
        _ => Unit::Month,
    }
}
