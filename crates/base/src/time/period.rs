//! Stretches of the local calendar by name, such as `last month` or `2024-03`.

use super::civil::{Civil, DAY, HOUR, Unit};
use super::parse::{MONTHS, NEARBY_DAYS, WEEKDAYS};
use super::token::Tokens;
use super::{Clock, Span, iso};
use crate::error::{Result, error};

/// Each with its length.
const KINDS: [(&str, (i64, Unit)); 6] = [
    ("hour hours", (1, Unit::Hour)),
    ("day days", (1, Unit::Day)),
    ("week weeks", (1, Unit::Week)),
    ("month months", (1, Unit::Month)),
    ("quarter quarters", (3, Unit::Month)),
    ("year years", (1, Unit::Year)),
];

/// A stretch of the calendar, from its first instant to the first of the next.
#[derive(Debug, Clone, PartialEq)]
pub struct Period {
    pub span: Span,
    /// Words that mean the same under any clock.
    pub name: String,
    /// Whether it is another stretch as time goes by.
    pub follows_clock: bool,
}

impl Period {
    /// `A..B` takes in both A and B.
    pub fn parse(text: &str, clock: &Clock) -> Result<Self> {
        // Only a year ties a period down, and it comes first or last.
        let is_year = |digits: &[u8]| digits.iter().all(u8::is_ascii_digit);
        let has_year = |part: &str| {
            let part = part.trim().as_bytes();
            [part.first_chunk::<4>(), part.last_chunk()].into_iter().flatten().any(|it| is_year(it))
        };
        let follows_clock = !text.split("..").all(has_year);
        Ok(Self { span: span_of(text, clock)?, name: text.to_owned(), follows_clock })
    }

    /// So many whole hours, days, weeks, months or years before the present one; for 0, that one.
    pub fn last(count: i64, unit: Unit, clock: &Clock) -> Result<Self> {
        let kind = KINDS.iter().find(|(_, length)| *length == (1, unit));
        let word = kind.and_then(|(words, _)| words.split(' ').next()).unwrap_or_default();
        let name = match count {
            0 => format!("this {word}"),
            1 => format!("last {word}"),
            _ => format!("last {count} {word}s"),
        };
        let span = relative(-count.signum(), count.max(1), (1, unit), clock);
        let span = span.ok_or_else(|| error!("'{name}' lies beyond the calendar"))?;
        Ok(Self { span, name, follows_clock: true })
    }

    /// A year, a month of it, or a day of that. Months count from 1.
    pub fn dated(year: i64, month: Option<i64>, day: Option<i64>, clock: &Clock) -> Result<Self> {
        let parts = [month, day].into_iter().flatten().map(|part| format!("-{part:02}"));
        let name = format!("{year:04}") + &parts.collect::<String>();
        let unit = day.and(Some(Unit::Day)).or(month.and(Some(Unit::Month))).unwrap_or(Unit::Year);
        let start = Civil { year, month: month.unwrap_or(1) - 1, day: day.unwrap_or(1), second: 0 };
        let exists = start.wall().is_some_and(|wall| Civil::from_wall(wall) == start);
        let span = local(start, (1, unit), clock).filter(|_| exists);
        let span = span.ok_or_else(|| error!("the calendar has no date {name}"))?;
        Ok(Self { span, name, follows_clock: false })
    }
}

fn span_of(text: &str, clock: &Clock) -> Result<Span> {
    let read = |part: &str| {
        single(part.trim(), clock).ok_or_else(|| {
            error!("unknown period '{}'", part.trim()).hint(
                "write today, yesterday, 'this week', 'last month', 'last 7 days', 2024, 2024-Q1, \
                 2024-03, 2024-W10, 2024-03-01, or two of them with .. between",
            )
        })
    };
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let span = Span { start: read(first)?.start, end: read(last)?.end };
    if span.end <= span.start {
        return Err(error!("the period '{text}' ends before it begins"));
    }
    Ok(span)
}

fn single(text: &str, clock: &Clock) -> Option<Span> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let (start, length) = numbered(text)?;
        return local(start, length, clock);
    }
    let text = text.replace('-', " ");
    let mut tokens = Tokens::new(&text);
    let span = named(&mut tokens, clock)?;
    tokens.rest().is_empty().then_some(span)
}

/// The start and length of `2024`, `2024-Q1`, `2024-03`, `2024-W10`, `2024-03-01` or `20240301`.
fn numbered(text: &str) -> Option<(Civil, (i64, Unit))> {
    if let Some((_, "")) = iso::number(text, 8, 8) {
        return numbered(&[&text[..4], &text[4..6], &text[6..]].join("-"));
    }
    if let Some((date, "")) = iso::date(text) {
        return Some((
            date.start()?,
            (1, if date.day.is_some() { Unit::Day } else { Unit::Month }),
        ));
    }
    let (year, rest) = iso::number(text, 4, 4)?;
    let new_year = Civil { year, month: 0, day: 1, second: 0 };
    if rest.is_empty() {
        return Some((new_year, (1, Unit::Year)));
    }
    let (letter, count) = rest.strip_prefix('-').unwrap_or(rest).split_at_checked(1)?;
    match (letter, iso::number(count, 1, 2)?) {
        ("Q" | "q", (quarter @ 1..=4, "")) => {
            Some((new_year.plus(3 * (quarter - 1), Unit::Month), (3, Unit::Month)))
        }
        ("W" | "w", (week, "")) => {
            // ISO's weeks begin on Monday, and the first has 4 January in it.
            let fourth = Civil { day: 4, ..new_year };
            let monday = fourth.plus(7 * (week - 1) - (fourth.weekday() + 6) % 7, Unit::Day);
            (monday.iso_week() == (year, week)).then_some((monday, (1, Unit::Week)))
        }
        _ => None,
    }
}

fn named(tokens: &mut Tokens, clock: &Clock) -> Option<Span> {
    let today = Civil { second: 0, ..clock.zone.civil(clock.now) };
    let weekday =
        |tokens: &mut Tokens| Some(-(today.weekday() - tokens.name(&WEEKDAYS)?).rem_euclid(7));
    if let Some(days) = tokens.choose(&NEARBY_DAYS).or_else(|| weekday(tokens)) {
        return local(today.plus(days, Unit::Day), (1, Unit::Day), clock);
    }
    if let Some(month) = tokens.name(&MONTHS) {
        let year = match tokens.peek() {
            "" => today.year - i64::from(month > today.month),
            _ => tokens.number().filter(|year| (1000..=9999).contains(year))?,
        };
        return local(Civil { year, month, day: 1, second: 0 }, (1, Unit::Month), clock);
    }
    let direction = tokens.choose(&[("last previous", -1), ("this current", 0), ("next", 1)])?;
    let count = if direction == 0 { 1 } else { tokens.number().unwrap_or(1) };
    relative(direction, count, tokens.choose(&KINDS)?, clock)
}

/// `count` periods of a length: those before the present one, that one, or those after it.
fn relative(direction: i64, count: i64, (size, unit): (i64, Unit), clock: &Clock) -> Option<Span> {
    let count = Some(count).filter(|count| (1..1_000_000).contains(count))?;
    let today = Civil { second: 0, ..clock.zone.civil(clock.now) };
    let ahead = size * if direction < 0 { -count } else { direction };
    let current = match unit {
        Unit::Hour => {
            let start = clock.now - clock.zone.wall(clock.now).rem_euclid(HOUR) + ahead * HOUR;
            return Some(Span { start, end: start + count * HOUR });
        }
        Unit::Month => Civil { month: today.month - today.month % size, day: 1, ..today },
        _ => today.beginning(unit, clock.locale.dates().first_weekday),
    };
    local(current.plus(ahead, unit), (size * count, unit), clock)
}

/// Where the clocks show midnight twice, a day begins at the first.
fn local(start: Civil, (count, unit): (i64, Unit), clock: &Clock) -> Option<Span> {
    let instant = |civil: Civil| civil.wall().map(|wall| clock.zone.instant(wall, wall - DAY));
    Some(Span { start: instant(start)?, end: instant(start.plus(count, unit))? })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, zone: &str) -> String {
        let clock = Clock::example(zone);
        let Span { start, end } = span_of(text, &clock).unwrap();
        [start, end].map(|time| clock.strftime("%F %R", time)).join(" to ").replace(" 00:00", "")
    }

    #[test]
    fn periods_are_whole_and_local() {
        for (text, wanted) in [
            ("today", "2024-04-03 to 2024-04-04"),
            ("Yesterday", "2024-04-02 to 2024-04-03"),
            ("friday", "2024-03-29 to 2024-03-30"),
            ("last hour", "2024-04-03 13:00 to 2024-04-03 14:00"),
            ("this week", "2024-03-31 to 2024-04-07"),
            ("last month", "2024-03-01 to 2024-04-01"),
            ("last-quarter", "2024-01-01 to 2024-04-01"),
            ("next year", "2025-01-01 to 2026-01-01"),
            ("last 7 days", "2024-03-27 to 2024-04-03"),
            ("last 12 months", "2023-04-01 to 2024-04-01"),
            ("december", "2023-12-01 to 2024-01-01"),
            ("feb 2020", "2020-02-01 to 2020-03-01"),
            ("2023", "2023-01-01 to 2024-01-01"),
            ("2023-Q4", "2023-10-01 to 2024-01-01"),
            ("2024-03", "2024-03-01 to 2024-04-01"),
            ("2020-W53", "2020-12-28 to 2021-01-04"),
            ("20240229", "2024-02-29 to 2024-03-01"),
            ("2024-01..yesterday", "2024-01-01 to 2024-04-03"),
        ] {
            assert_eq!(shown(text, "Europe/Berlin"), wanted, "{text}");
        }
        assert_eq!(shown("this hour", "Asia/Kolkata"), "2024-04-03 18:00 to 2024-04-03 19:00");
    }

    #[test]
    fn a_day_has_all_the_instants_that_show_its_date() {
        // In these zones the clocks change at midnight, or by half an hour.
        for zone in ["America/Havana", "America/Santiago", "Asia/Beirut", "Australia/Lord_Howe"] {
            let clock = Clock::example(zone);
            let date = |time| clock.strftime("%F", time);
            for time in (0..366).map(|day| clock.now + day * DAY) {
                let Span { start, end } = span_of(&date(time), &clock).unwrap();
                let inside = [start - 1, start, end - 1, end].map(|edge| date(edge) == date(time));
                assert_eq!(inside, [false, true, true, false], "{zone} {}", date(time));
            }
        }
    }

    #[test]
    fn what_is_no_period_is_refused() {
        let texts = "|month|last|last 0 days|this 2 days|last week;|march 5|2023-02-29|2024-13|\
                     2024-W53|2024-Q5|2024é|2024-03..2024-01|last 99999999999999999999 years";
        for text in texts.split('|') {
            assert!(span_of(text, &Clock::example("UTC")).is_err(), "{text}");
        }
    }
}
