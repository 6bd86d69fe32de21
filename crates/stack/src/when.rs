//! Times, durations and zones as Byblos writes them. Times and durations are in milliseconds.
//!
//! Where Byblos gives a time no meaning, it may be one of the forms that RRD graphs take.

use chrono::NaiveDateTime;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::parse::split_digits;
use rrdgraph_base::time::{Clock, DAY, Edge, HOUR, MINUTE, Spec, Zone, utc_offset};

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

/// A zone's name, or an offset such as `+02:00` or `GMT+2`, which counts eastwards as in Java.
pub fn zone(text: &str, clock: &Clock) -> Result<Zone> {
    let after = |prefix: &str| {
        let (start, rest) = text.split_at_checked(prefix.len())?;
        Some(rest).filter(|_| start.eq_ignore_ascii_case(prefix))
    };
    let mut offsets = ["UTC", "GMT", "UT"].into_iter().filter_map(after);
    // As a POSIX rule, which `GMT+25` would pass for, it would count westwards.
    let is_offset =
        |rest: &&str| rest.starts_with(['+', '-']) && !rest.contains(char::is_alphabetic);
    clock.zone_named(offsets.find(is_offset).unwrap_or(if text == "Z" { "+00:00" } else { text }))
}

/// Seconds east of Greenwich.
fn offset(text: &str) -> Option<i64> {
    if text == "Z" { Some(0) } else { utc_offset(text).filter(|_| text.len() > "+0".len()) }
}

/// Whether the text is `form` with any digits in place of its zeros.
fn has_form(text: &str, form: &str) -> bool {
    text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte }).eq(form.bytes())
}

/// The forms of time that are understood.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Times {
    Byblos,
    /// Also those of RRD graphs. `20240301` is then a date, and not a time in August 1970.
    Extended,
}

/// What times are read against.
pub struct Present {
    clock: Clock,
    now: i64,
    times: Times,
}

/// A time that has been read, but may still count from the other end of its range.
enum Time {
    At(i64),
    After(Edge, i64),
    Spec(Spec),
}

impl Time {
    fn counts_from(&self) -> Option<Edge> {
        match self {
            Self::At(_) => None,
            Self::After(edge, _) => Some(*edge),
            Self::Spec(spec) => spec.counts_from(),
        }
    }
}

impl Present {
    /// `now` is a time to take for the present, in place of the clock's.
    pub fn new(clock: Clock, now: Option<&str>, times: Times) -> Result<Self> {
        let mut present = Self { now: clock.now.saturating_mul(SECOND), clock, times };
        present.now = present.instant(now.unwrap_or("now"), None)?;
        present.clock.now = present.now.div_euclid(SECOND);
        Ok(present)
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// The start and the end, each of which may refer to the other.
    pub fn span(&self, start: &str, end: &str) -> Result<(i64, i64)> {
        let span = match (self.read(start)?.counts_from(), self.read(end)?.counts_from()) {
            (Some(Edge::End), Some(Edge::Start)) => bail!("start and end are both relative"),
            (Some(Edge::End), _) => {
                let end = self.instant(end, None)?;
                (self.instant(start, Some((Edge::End, end)))?, end)
            }
            _ => {
                let start = self.instant(start, None)?;
                (start, self.instant(end, Some((Edge::Start, start)))?)
            }
        };
        if span.1 < span.0 {
            bail!("end time is before start time");
        }
        Ok(span)
    }

    /// Whether a time is another instant as the clock goes on.
    pub fn moves(&self, text: &str) -> bool {
        match self.read(text) {
            Ok(Time::Spec(spec)) => spec.follows_clock(),
            _ => text.starts_with("now"),
        }
    }

    /// `known` is the end of the range that the time may count from.
    fn instant(&self, text: &str, known: Option<(Edge, i64)>) -> Result<i64> {
        let time = self.read(text)?;
        let other = match (time.counts_from(), known) {
            (None, _) => self.now,
            (Some(wanted), Some((edge, other))) if wanted == edge => other,
            _ => return Err(invalid(text)),
        };
        let instant = match time {
            Time::At(instant) => Some(instant),
            Time::After(_, length) => other.checked_add(length),
            Time::Spec(spec) => {
                let seconds = spec.instant(other.div_euclid(SECOND), &self.clock);
                seconds.ok().and_then(|seconds| seconds.checked_mul(SECOND))
            }
        };
        instant.filter(|instant| TIMES.contains(instant)).ok_or_else(|| invalid(text))
    }

    fn read(&self, text: &str) -> Result<Time> {
        let byblos = self.read_as_byblos(text);
        if self.times == Times::Byblos || (byblos.is_ok() && !has_form(text, "00000000")) {
            return byblos;
        }
        let Ok(spec) = Spec::parse_with_minutes(text, &self.clock) else { return byblos };
        // What rrdtool would pass over is an error here.
        match spec.warning() {
            Some(doubt) => byblos.map_err(|error| error.hint(doubt.to_string())),
            None => Ok(Time::Spec(spec)),
        }
    }

    fn read_as_byblos(&self, text: &str) -> Result<Time> {
        let (base, signed) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let shift = || match signed.split_at_checked(1) {
            Some((sign, length)) => Ok(duration(length)? * if sign == "-" { -1 } else { 1 }),
            None => Ok::<_, Error>(0),
        };
        Ok(match base {
            "now" => Time::At(self.now.saturating_add(shift()?)),
            "epoch" => Time::At(shift()?),
            "s" => Time::After(Edge::Start, shift()?),
            "e" => Time::After(Edge::End, shift()?),
            _ => Time::At(stamp(text).or_else(|| self.date(text)).ok_or_else(|| invalid(text))?),
        })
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
            "" => self.clock.zone.instant(wall, wall - DAY),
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

fn invalid(text: &str) -> Error {
    error!("invalid date '{text}'")
        .hint("write now-1d, e-3h (as the start), s+1h (as the end), 2023-06-05T11:25 or Unix time")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span_by(times: Times, start: &str, end: &str) -> Result<(i64, i64), String> {
        let clock = Clock { now: 1_700_000_000, ..Clock::example("Europe/Berlin") };
        let span = Present::new(clock, None, times).unwrap().span(start, end);
        span.map_err(|error| error.to_string())
    }

    fn span(start: &str, end: &str) -> Result<(i64, i64), String> {
        span_by(Times::Byblos, start, end)
    }

    #[test]
    fn the_forms_of_rrd_graphs_fill_the_gaps() {
        for (start, end, same_start, same_end) in [
            ("20231101", "start+1d", "2023-11-01", "2023-11-02"),
            ("-1h", "-5m", "now-1h", "now-5m"),
            ("end-1h30m", "midnight", "e-90m", "2023-11-14"),
            ("2023-10", "s+1month", "2023-10-01", "s+30d"),
            ("e-60", "now-1m", "now-2m", "now-60s"),
            ("12345678", "s", "epoch+12345678s", "s"),
        ] {
            let wanted = span(same_start, same_end).unwrap();
            assert_eq!(span_by(Times::Extended, start, end), Ok(wanted), "{start}");
        }
        for start in ["-24huors", "-1.5d", "-1h*2", "start-1h", "2023-02-30"] {
            let refusal = span_by(Times::Extended, start, "now");
            assert_eq!(refusal, Err(format!("invalid date '{start}'")));
        }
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
        assert_eq!(["UTC+02:00", "GMT+2", "ut-0330", "UTC"].map(east), [7200, 7200, -12_600, 0]);
        assert_eq!(["Etc/GMT+2", "EST5"].map(east), [-7200, -18_000]);
        assert!(zone("GMT+25", &Clock::at(0)).is_err());
    }
}
