//! `strftime`, with the conversions, flags and quirks of the GNU C library.

use super::civil::{Civil, HOUR, MINUTE};
use super::zone::{Offset, Zone};
use super::{LONGEST_TEXT, era::Era};
use crate::locale::{Dates, Words};
use crate::number::printf;
use crate::raw;

/// An instant with all that is needed to show it.
pub struct Moment<'a> {
    time: i64,
    civil: Civil,
    offset: Offset<'a>,
    dates: &'a Dates,
}

/// What a conversion stands for, before flags and width have their say.
enum Field<'a> {
    /// A value, its usual width, and what usually fills that.
    Number(i64, usize, char),
    Text(&'a str),
    Format(&'a str),
    UnixTime,
    Offset,
}

impl<'a> Moment<'a> {
    pub fn new(time: i64, zone: &'a Zone, dates: &'a Dates) -> Self {
        Self { time, civil: zone.civil(time), offset: zone.offset(time), dates }
    }

    pub fn format(&self, format: &str) -> String {
        // A stray byte takes four in a `String`, and wide fields must not fill the memory.
        const ENOUGH: usize = 4 * LONGEST_TEXT;
        let (mut text, mut rest) = (String::new(), format);
        while let Some(percent) = rest.find('%').filter(|_| text.len() < ENOUGH) {
            let conversion = Conversion::parse(&rest[percent..]);
            text.push_str(&rest[..percent]);
            text.push_str(&self.convert(&conversion));
            rest = &rest[percent + conversion.written.len()..];
        }
        text + rest
    }

    fn convert(&self, conversion: &Conversion) -> String {
        match self.field(conversion) {
            None => conversion.text(conversion.written),
            Some(Field::Text(text)) => conversion.text(text),
            Some(Field::Format(format)) => conversion.text(&self.format(format)),
            Some(Field::Number(value, digits, fill)) => {
                let numeral = self.dates.numerals.get(value).filter(|_| conversion.modifier == 'O');
                numeral
                    .map_or_else(|| conversion.number(value, digits, fill), |n| conversion.text(n))
            }
            Some(Field::UnixTime) => conversion.text(&self.time.to_string()),
            Some(Field::Offset) => {
                let sign = if self.offset.seconds < 0 { "-" } else { "+" };
                let minutes = self.offset.seconds.abs() / MINUTE;
                conversion.text(sign)
                    + &conversion.number(minutes / 60 * 100 + minutes % 60, 4, '0')
            }
        }
    }

    fn field(&self, conversion: &Conversion) -> Option<Field<'a>> {
        let letter = conversion.letter?;
        let variant = match conversion.modifier {
            'E' if !"cCnpPrRstTuxXyYzZ%".contains(letter) => return None,
            'O' if "aAcDFxXY".contains(letter) => return None,
            'E' => self.in_era(letter),
            'O' => self.lone_month(letter),
            _ => None,
        };
        variant.or_else(|| self.number(letter)).or_else(|| self.words(letter))
    }

    fn number(&self, letter: char) -> Option<Field<'a>> {
        let civil @ Civil { year, month, day, second } = self.civil;
        let hour = second / HOUR;
        let week_from =
            |first: i64| (civil.day_of_year() + 7 - (civil.weekday() + 7 - first) % 7) / 7;
        let (value, digits) = match letter {
            'C' => (year.div_euclid(100), 1),
            'Y' => (year, 1),
            'y' => (year.rem_euclid(100), 2),
            'G' => (civil.iso_week().0, 1),
            'g' => (civil.iso_week().0.rem_euclid(100), 2),
            'V' => (civil.iso_week().1, 2),
            'U' => (week_from(0), 2),
            'W' => (week_from(1), 2),
            'm' => (month + 1, 2),
            'j' => (civil.day_of_year() + 1, 3),
            'd' | 'e' => (day, 2),
            'u' => ((civil.weekday() + 6) % 7 + 1, 1),
            'w' => (civil.weekday(), 1),
            'H' | 'k' => (hour, 2),
            'I' | 'l' => ((hour + 11) % 12 + 1, 2),
            'M' => (second % HOUR / MINUTE, 2),
            'S' => (second % MINUTE, 2),
            _ => return None,
        };
        Some(Field::Number(value, digits, if "ekl".contains(letter) { ' ' } else { '0' }))
    }

    fn words(&self, letter: char) -> Option<Field<'a>> {
        let (dates, civil) = (self.dates, self.civil);
        let name = |list: &'a Words, index| Field::Text(list.get(index).unwrap_or_default());
        let format = |index| Field::Format(dates.formats.get(index).unwrap_or_default());
        Some(match letter {
            'a' => name(&dates.short_weekdays, civil.weekday()),
            'A' => name(&dates.weekdays, civil.weekday()),
            'b' | 'h' => name(&dates.short_months, civil.month),
            'B' => name(&dates.months, civil.month),
            'p' | 'P' => name(&dates.am_pm, civil.second / (12 * HOUR)),
            'c' => format(0),
            'x' => format(1),
            'X' => format(2),
            'r' => Field::Format(dates.formats.get(3).unwrap_or("%I:%M:%S %p")),
            'D' => Field::Format("%m/%d/%y"),
            'F' => Field::Format("%Y-%m-%d"),
            'R' => Field::Format("%H:%M"),
            'T' => Field::Format("%H:%M:%S"),
            's' => Field::UnixTime,
            'z' => Field::Offset,
            'Z' => Field::Text(self.offset.abbreviation),
            'n' => Field::Text("\n"),
            't' => Field::Text("\t"),
            '%' => Field::Text("%"),
            _ => return None,
        })
    }

    fn lone_month(&self, letter: char) -> Option<Field<'a>> {
        let names = match letter {
            'B' => &self.dates.lone_months,
            'b' | 'h' => &self.dates.short_lone_months,
            _ => return None,
        };
        names.get(self.civil.month).map(Field::Text)
    }

    fn in_era(&self, letter: char) -> Option<Field<'a>> {
        let era = || Era::of(self.civil, &self.dates.eras);
        match letter {
            'C' => Some(Field::Text(era()?.name)),
            'y' => Some(Field::Number(era()?.year, 2, '0')),
            'Y' => Some(Field::Format(era()?.format)),
            _ => self.dates.era_formats.get("cxX".find(letter)? as i64).map(Field::Format),
        }
    }
}

/// `%`, flags, a width, a modifier and a letter.
struct Conversion<'a> {
    written: &'a str,
    flags: &'a str,
    width: usize,
    /// `E`, `O` or a space.
    modifier: char,
    /// Missing at the end of the format.
    letter: Option<char>,
}

impl<'a> Conversion<'a> {
    fn parse(text: &'a str) -> Self {
        let after_flags = text[1..].trim_start_matches(['_', '-', '0', '^', '#']);
        let flags = &text[1..text.len() - after_flags.len()];
        let (width, rest) = printf::count(after_flags);
        let modifier = rest.chars().next().filter(|c| matches!(c, 'E' | 'O'));
        let mut rest = rest[usize::from(modifier.is_some())..].chars();
        let letter = rest.next();
        let written = &text[..text.len() - rest.as_str().len()];
        Self { written, flags, width, modifier: modifier.unwrap_or(' '), letter }
    }

    fn padding_flag(&self) -> Option<char> {
        self.flags.chars().rfind(|flag| matches!(flag, '_' | '-' | '0'))
    }

    fn number(&self, value: i64, digits: usize, usual_fill: char) -> String {
        let width = self.width.max(digits);
        match (self.padding_flag(), usual_fill) {
            (Some('-'), _) => format!("{value:0$}", self.width),
            (Some('0'), _) | (None, '0') => format!("{value:0width$}"),
            _ => format!("{value:width$}"),
        }
    }

    /// Case and width go by bytes, as they do in C.
    fn text(&self, text: &str) -> String {
        let fill = if self.padding_flag() == Some('0') { "0" } else { " " };
        let mut padded = fill.repeat(self.width.saturating_sub(raw::encode(text).len())) + text;
        let swapped = self.flags.contains('#');
        match self.letter {
            Some('P') => padded.make_ascii_lowercase(),
            Some('p' | 'Z') if swapped => padded.make_ascii_lowercase(),
            Some('a' | 'A' | 'b' | 'B' | 'h') if swapped => padded.make_ascii_uppercase(),
            _ if self.flags.contains('^') => padded.make_ascii_uppercase(),
            _ => {}
        }
        padded
    }
}

/// What a time format shows when there is no time: mostly a dash for each digit.
pub fn dashes(format: &str) -> String {
    let (mut text, mut rest) = (String::new(), format.chars());
    while let Some(c) = rest.next() {
        if c != '%' {
            text.push(c);
            continue;
        }
        let letter = rest.next();
        if matches!(letter, Some('E' | 'O')) {
            rest.next();
        }
        text.push_str(letter.map_or("-", placeholder));
    }
    text
}

fn placeholder(letter: char) -> &'static str {
    match letter {
        'C' | 'd' | 'g' | 'H' | 'I' | 'm' | 'M' | 'S' | 'U' | 'V' | 'W' | 'y' => "--",
        'j' => "---",
        'G' | 'Y' => "----",
        'R' => "--:--",
        'T' => "--:--:--",
        'D' => "--/--/--",
        'F' => "----------",
        'n' => "\r\n",
        't' => "\t",
        '%' => "%",
        ' ' => "% ",
        '.' => "%.",
        '@' => "%@",
        _ => "-",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::{Clock, timestamp};

    #[test]
    fn conversions_flags_and_widths() {
        let clock = Clock::example("America/St_Johns");
        for (format, expected) in [
            ("%c", "Wed Apr  3 10:04:56 2024"),
            ("%F %r %z %Z", "2024-04-03 10:04:56 AM -0230 NDT"),
            ("%G-W%V-%u %j %U %W", "2024-W14-3 094 13 14"),
            ("%-d|%_m|%0e|%5H|%^a|%#Z|%6b|%P", "3| 4|03|00010|WED|ndt|   Apr|am"),
            ("%q %Ed %é 100%", "%q %Ed %é 100%"),
        ] {
            assert_eq!(clock.strftime(format, clock.now), expected);
        }
    }

    #[test]
    fn unix_time_does_not_depend_on_the_zone() {
        assert_eq!(Clock::example("Asia/Tokyo").in_utc().strftime("%s %Z", 1000), "1000 GMT");
    }

    #[test]
    fn a_long_text_is_cut() {
        let clock = Clock::example("UTC");
        assert_eq!(clock.strftime(&"%99999999999d".repeat(9999), 0), "0".repeat(199));
    }

    #[test]
    fn a_value_is_a_time_if_c_can_count_its_year() {
        let shown = |value| timestamp("", value, &Clock::example("Europe/Berlin"));
        assert_eq!(shown(-0.9).as_deref(), Some("1970-01-01 00:00:00"));
        assert_eq!(shown(1e16).as_deref(), Some("316889355-01-25 17:46:40"));
        assert_eq!([1e17, f64::NEG_INFINITY, f64::NAN].map(shown), [None, None, None]);
    }

    #[test]
    fn a_missing_time_is_dashes() {
        assert_eq!(dashes("%F %R %-d %Ey %% %. %"), "---------- --:-- -d - % %. -");
    }
}
