//! Times, durations and zones as Byblos writes them. Times and durations are in milliseconds.

use chrono::NaiveDateTime;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::parse::split_digits;
use rrdgraph_base::time::{Clock, DAY, HOUR, MINUTE, Zone};

pub const SECOND: i64 = 1000;

/// The years 1 to 9999. No duration is longer than this either, so sums cannot overflow.
const TIMES: std::ops::Range<i64> = -62_135_596_800 * SECOND..253_402_300_800 * SECOND;

const UNITS: [(&[&str], i64); 7] = [
    (&["s", "second", "seconds"], 1),
    (&["m", "min", "minute", "minutes"], MINUTE),
    (&["h", "hour", "hours"], HOUR),
    (&["d", "day", "days"], DAY),
    (&["w", "wk", "week", "weeks"], 7 * DAY),
    (&["month", "months"], 30 * DAY),
    (&["y", "year", "years"], 365 * DAY),
];

/// `90m` or `PT90M`.
pub fn duration(text: &str) -> Result<i64> {
    let seconds = text.strip_prefix('P').map_or_else(|| with_unit(text), iso_duration);
    let length = seconds.map(|seconds| (seconds * SECOND as f64).round() as i64);
    length.filter(|&length| length < TIMES.end).ok_or_else(|| {
        error!("invalid duration '{text}'")
            .hint("write a count and one unit (s, m, h, d, w, month, y), or as in P2DT6H30M")
    })
}

/// Writes seconds in the largest unit, up to days, that holds them exactly.
pub fn exact_duration(seconds: i64) -> String {
    let unit = UNITS.iter().rfind(|(_, size)| *size <= DAY && seconds % size == 0);
    let (names, size) = unit.unwrap_or(&UNITS[0]);
    format!("{}{}", seconds / size, names[0])
}

fn with_unit(text: &str) -> Option<f64> {
    let (count, unit) = split_digits(text);
    let (_, seconds) = UNITS.iter().find(|(names, _)| names.contains(&unit))?;
    Some(count.parse::<f64>().ok()? * *seconds as f64)
}

fn iso_duration(text: &str) -> Option<f64> {
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    let sum = |mut rest: &str, units: &[(char, i64)]| {
        let mut seconds = 0.0;
        for &(letter, size) in units {
            let Some((count, after)) = rest.split_once(letter) else { continue };
            let sound = |c: char| c.is_ascii_digit() || (c == '.' && letter == 'S');
            seconds +=
                count.parse::<f64>().ok().filter(|_| count.chars().all(sound))? * size as f64;
            rest = after;
        }
        rest.is_empty().then_some(seconds)
    };
    let seconds = sum(days, &[('D', DAY)])? + sum(time, &[('H', HOUR), ('M', MINUTE), ('S', 1)])?;
    (!text.is_empty() && !text.ends_with('T')).then_some(seconds)
}

/// A zone's name, or an offset such as `+02:00`.
pub fn zone(text: &str, clock: &Clock) -> Result<Zone> {
    let Some(east) = offset(text) else { return clock.zone_named(text) };
    let (hours, minutes, seconds) = (east.abs() / HOUR, east.abs() / MINUTE % 60, east.abs() % 60);
    // A POSIX rule counts westwards.
    let (sign, opposite) = if east < 0 { ('-', '+') } else { ('+', '-') };
    clock
        .zone_named(&format!("<{sign}{hours:02}{minutes:02}>{opposite}{hours}:{minutes}:{seconds}"))
}

/// Seconds east of Greenwich.
fn offset(text: &str) -> Option<i64> {
    if text == "Z" {
        return Some(0);
    }
    let unsigned = text.strip_prefix(['+', '-'])?;
    ["00", "0000", "00:00", "000000", "00:00:00"].iter().find(|form| has_form(unsigned, form))?;
    let digits: i64 = format!("{:0<6}", unsigned.replace(':', "")).parse().ok()?;
    let (hours, minutes, seconds) = (digits / 10_000, digits / 100 % 100, digits % 100);
    let size = hours * HOUR + minutes * MINUTE + seconds;
    let sign = if text.starts_with('-') { -1 } else { 1 };
    (size <= 18 * HOUR && minutes < 60 && seconds < 60).then_some(sign * size)
}

/// Whether the text is `form` with any digits in place of its zeros.
fn has_form(text: &str, form: &str) -> bool {
    text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte }).eq(form.bytes())
}

/// What times are read against.
pub struct Present<'a> {
    pub now: i64,
    pub zone: &'a Zone,
}

impl Present<'_> {
    /// The start and the end, each of which may refer to the other.
    pub fn span(&self, start: &str, end: &str) -> Result<(i64, i64)> {
        let span = match (split_base(start).0 == "e", split_base(end).0 == "s") {
            (true, true) => bail!("start and end are both relative"),
            (true, false) => {
                let end = self.time(end)?;
                (shifted(end, start)?, end)
            }
            (false, true) => {
                let start = self.time(start)?;
                (start, shifted(start, end)?)
            }
            (false, false) => (self.time(start)?, self.time(end)?),
        };
        if span.1 < span.0 {
            bail!("end time is before start time");
        }
        Ok(span)
    }

    pub fn time(&self, text: &str) -> Result<i64> {
        match split_base(text).0 {
            "now" => shifted(self.now, text),
            "epoch" => shifted(0, text),
            _ => checked(stamp(text).or_else(|| self.date(text)), text),
        }
    }

    fn date(&self, text: &str) -> Option<i64> {
        const FULL: &str = "0000-00-00T00:00:00.000";
        let zone_at = text.get(10..)?.find(['Z', '+', '-']).map_or(text.len(), |at| at + 10);
        let (local, zone) = text.split_at(zone_at);
        [10, 16, 19, 23].iter().find(|&&length| has_form(local, &FULL[..length]))?;
        let wall: NaiveDateTime = [local, &FULL[local.len()..]].concat().parse().ok()?;
        let (wall, fraction) =
            (wall.and_utc().timestamp(), wall.and_utc().timestamp_subsec_millis());
        let time = match zone {
            "" => self.zone.instant(wall, wall - DAY),
            _ => wall - offset(zone)?,
        };
        Some(time * SECOND + i64::from(fraction))
    }
}

/// Seconds since 1970, or milliseconds if too large for 32 bits.
fn stamp(text: &str) -> Option<i64> {
    let count: i64 = text.parse().ok().filter(|_| split_digits(text).1.is_empty())?;
    Some(if count > i32::MAX.into() { count } else { count * SECOND })
}

fn split_base(text: &str) -> (&str, &str) {
    text.split_at(text.find(['+', '-']).unwrap_or(text.len()))
}

/// Adds the `-3h` of `e-3h` to `base`.
fn shifted(base: i64, text: &str) -> Result<i64> {
    let shift = match split_base(text).1.split_at_checked(1) {
        Some(("-", length)) => -duration(length)?,
        Some((_, length)) => duration(length)?,
        None => 0,
    };
    checked(base.checked_add(shift), text)
}

fn checked(time: Option<i64>, text: &str) -> Result<i64> {
    time.filter(|time| TIMES.contains(time)).ok_or_else(|| invalid(text))
}

fn invalid(text: &str) -> Error {
    error!("invalid date '{text}'")
        .hint("write now-1d, e-3h (as the start), s+1h (as the end), 2023-06-05T11:25 or Unix time")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(start: &str, end: &str) -> Result<(i64, i64), String> {
        let zone = zone("Europe/Berlin", &Clock::at(0)).unwrap();
        let span = Present { now: 1_700_000_000_000, zone: &zone }.span(start, end);
        span.map_err(|error| error.to_string())
    }

    #[test]
    fn durations_have_one_unit_or_are_iso() {
        let seconds = |text| duration(text).ok().map(|length| length as f64 / 1e3);
        assert_eq!(["5m", "1month", "2wk"].map(seconds), [300.0, 2_592e3, 1_209.6e3].map(Some));
        assert_eq!(["PT90M", "P2DT6H", "PT1.5S"].map(seconds), [5400.0, 194.4e3, 1.5].map(Some));
        assert_eq!([10, 5400, 35 * DAY].map(exact_duration), ["10s", "90m", "35d"]);
        for text in ["60", "1h30m", "h", "-1h", "P", "PT", "P1W", "PT1S1H", "P1e3D", "99999y"] {
            assert_eq!(seconds(text), None, "{text}");
        }
    }

    #[test]
    fn every_form_of_time_is_read() {
        for (text, time) in [
            ("now-1w", 1_699_395_200_000),
            ("epoch+1d", 86_400_000),
            ("20230605", 20_230_605_000),
            ("2147483648", 2_147_483_648),
            ("2023-06-05", 1_685_916_000_000),
            ("2023-06-05Z", 1_685_923_200_000),
            ("2023-06-05T11:25-0130", 1_685_969_700_000),
            ("2023-06-05T11:25:10.123+02", 1_685_957_110_123),
            ("2023-10-29T02:30", 1_698_539_400_000),
        ] {
            assert_eq!(span(text, "s"), Ok((time, time)), "{text}");
        }
    }

    #[test]
    fn bad_spans_are_named() {
        assert_eq!(span("e-1h", "s+1h").unwrap_err(), "start and end are both relative");
        assert_eq!(span("now", "now-1s").unwrap_err(), "end time is before start time");
        for text in
            ["end-1h", "s-1h", "2023-02-30", "2023-06-05T11", "2023-06-05+25", "epoch-3000y"]
        {
            assert_eq!(span(text, "now").unwrap_err(), format!("invalid date '{text}'"));
        }
    }

    #[test]
    fn an_offset_is_a_zone() {
        let east = |text| zone(text, &Clock::at(0)).unwrap().offset(0).seconds;
        assert_eq!(["+02:00", "-0330", "Z", "Asia/Tokyo"].map(east), [7200, -12_600, 0, 32_400]);
    }
}
