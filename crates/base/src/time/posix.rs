//! Zones that are spelt out, such as `CET-1CEST,M3.5.0,M10.5.0/3`.
//!
//! The form is `NAME OFFSET [NAME [OFFSET] [,START [,END]]]`, where offsets count westwards. The C
//! library takes more than POSIX asks and than `tz-rs` does: names of any length, offsets out of
//! range, and changes that are left out. So the rule is read here, and handed on in a plain form.

use tz::TimeZone;

use super::civil::{HOUR, MINUTE};
use crate::number::parse::{loose_integer, split_digits};

/// Those of the United States, which the C library supposes.
const DEFAULT_CHANGES: [&str; 2] = ["M3.2.0", "M11.1.0"];

#[derive(Debug, PartialEq)]
pub struct Rule {
    /// Its abbreviations are stand-ins.
    pub offsets: TimeZone,
    /// For standard time, and for daylight saving.
    pub names: [String; 2],
}

/// The rule, and whether all of the text was understood. Only its standard time holds if not.
pub fn parse(text: &str) -> Option<(Rule, bool)> {
    let (standard, rest) = name(text)?;
    let (west, rest) = offset(rest)?;
    let fixed = format!("STD{}", spelt(west));
    let rule = |plain: &str, summer: &str| {
        Some(Rule { offsets: compile(plain)?, names: [standard.into(), summer.into()] })
    };
    match daylight_saving(rest, west).and_then(|(name, tail)| rule(&(fixed.clone() + &tail), name))
    {
        Some(rule) => Some((rule, true)),
        None => Some((rule(&fixed, "")?, rest.is_empty())),
    }
}

/// Its name, and its part of the plain rule.
fn daylight_saving(text: &str, standard_west: i64) -> Option<(&str, String)> {
    let (name, rest) = name(text)?;
    let (west, rest) = offset(rest).unwrap_or((standard_west - HOUR, rest));
    let mut changes = rest.strip_prefix(',').unwrap_or(rest).split_terminator(',');
    let [start, end] = DEFAULT_CHANGES.map(|default| changes.next().unwrap_or(default));
    Some((name, format!("DST{},{start},{end}", spelt(west))))
}

/// Three or more letters; or letters, digits and signs between `<` and `>`.
pub fn name(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = match text.strip_prefix('<') {
        Some(quoted) => quoted.split_once('>')?,
        None => text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count()),
    };
    let fits = |c: char| c.is_ascii_alphanumeric() || c == '+' || c == '-';
    (name.len() >= 3 && name.chars().all(fits)).then_some((name, rest))
}

/// `[+-]h[:m[:s]]` in seconds. A part that is too large counts as its largest.
fn offset(text: &str) -> Option<(i64, &str)> {
    let number = |text| Some(split_digits(text)).filter(|(digits, _)| !digits.is_empty());
    let (hours, mut rest) = number(text.strip_prefix(['+', '-']).unwrap_or(text))?;
    let mut seconds = loose_integer(hours).min(24) * HOUR;
    for unit in [MINUTE, 1] {
        if let Some((count, after)) = rest.strip_prefix(':').and_then(number) {
            (seconds, rest) = (seconds + loose_integer(count).min(59) * unit, after);
        }
    }
    Some((if text.starts_with('-') { -seconds } else { seconds }, rest))
}

fn spelt(seconds: i64) -> String {
    let (sign, size) = (if seconds < 0 { '-' } else { '+' }, seconds.abs());
    format!("{sign}{}:{}:{}", size / HOUR, size / MINUTE % 60, size % 60)
}

/// `tz-rs` accepts changes at hours such as 26 or -1 only in a zone file, so the rule is wrapped
/// in the smallest one: twice a header, one state and one name (RFC 8536).
fn compile(rule: &str) -> Option<TimeZone> {
    let block = [&b"TZif3"[..], &[0; 31], &[0, 0, 0, 1, 0, 0, 0, 4], &[0; 6], b"UTC\0"].concat();
    let file = [&block, &block, &b"\n"[..], rule.as_bytes(), b"\n"].concat();
    TimeZone::from_tz_data(&file).ok().filter(|zone| zone.as_ref().extra_rule().is_some())
}
