//! Years counted from a reign or another epoch, as `%EY` shows them in Japan or Thailand.

use super::Civil;
use crate::locale::Words;
use crate::number::parse::strict_integer;

/// A date's place in an era.
pub struct Era<'a> {
    pub name: &'a str,
    pub year: i64,
    /// How the name and the year go together.
    pub format: &'a str,
}

type Date = (i64, i64, i64);

impl<'a> Era<'a> {
    pub fn of(civil: Civil, eras: &'a Words) -> Option<Self> {
        eras.iter().find_map(|entry| Self::within(entry, (civil.year, civil.month + 1, civil.day)))
    }

    fn within(entry: &'a str, today: Date) -> Option<Self> {
        let fields: Vec<_> = entry.splitn(6, ':').collect();
        let [direction, first_year, start, end, name, format] = fields[..] else { return None };
        let (first_year, start, end) = (strict_integer(first_year)?, date(start)?, date(end)?);
        (start.min(end)..=start.max(end)).contains(&today).then(|| {
            let years = (today.0 - start.0).abs();
            Self { name, year: first_year + if direction == "-" { -years } else { years }, format }
        })
    }
}

fn date(text: &str) -> Option<Date> {
    match text {
        "-*" => Some((i64::MIN, 0, 0)),
        "+*" => Some((i64::MAX, 0, 0)),
        _ => {
            let mut fields = text.split('/').map(strict_integer);
            let year = fields.next()??;
            // There is no year 0 in this notation.
            Some((year + i64::from(year < 0), fields.next()??, fields.next()??))
        }
    }
}
