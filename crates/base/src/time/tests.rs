//! Specifications from text to instants, and formats beside the C library's.

use super::*;
use crate::error::Result;

fn span(start: &str, end: &str, clock: &Clock) -> Result<Span> {
    resolve(&Spec::parse(start, clock)?, &Spec::parse(end, clock)?, clock)
}

fn assert_means(zone: &str, table: &[(&str, &str)]) {
    let clock = Clock::example(zone);
    for &(text, expected) in table {
        let shown = instant(text, &clock).map(|time| clock.strftime("%F %T %Z", time));
        assert!(shown.as_ref().is_ok_and(|s| s.starts_with(expected)), "{text}: {shown:?}");
    }
}

#[test]
fn references() {
    assert_means(
        "UTC",
        &[
            ("N", "2024-04-03 12:34:56"),
            ("1700000000", "2023-11-14 22:13:20"),
            ("9", "2024-04-03 09:00:00"),
            ("12am", "2024-04-03 00:00:00"),
            ("8:15pm yesterday", "2024-04-02 20:15:00"),
            ("teatime sat", "2024-04-06 16:00:00"),
            ("noon 1700000000", "2023-11-14 22:13:20"),
            ("20240315 18:45", "2024-03-15 18:45:00"),
            ("02/30/24", "2024-03-01 00:00:00"),
            ("31.12.99", "1999-12-31 00:00:00"),
            ("jan 45", "2024-02-14 12:34:56"),
            ("Mar 15, 2023, 8pm", "2023-03-15 20:00:00"),
        ],
    );
}

#[test]
fn offsets() {
    assert_means(
        "UTC",
        &[
            ("now_- 1 hour, 30 min", "2024-04-03 11:04:56"),
            ("-1d+2h;-5h", "2024-04-02 14:34:56"),
            ("-5m", "2023-11-03 12:34:56"),
            ("-6m", "2024-04-03 12:28:56"),
            ("-1h5m", "2024-04-03 11:29:56"),
            ("-1d30m", "2021-10-02 12:34:56"),
            ("-1d-30m", "2024-04-02 12:04:56"),
            ("-2mins-90secs", "2024-04-03 12:31:26"),
            ("-24hrs", "2024-04-02 12:34:56"),
            ("-1yrs2mo1mons2wks", "2022-12-20 12:34:56"),
            ("-1.5h", "2024-04-03 11:04:56"),
            ("-0.05 hours+2.25min", "2024-04-03 12:34:11"),
            ("-7.5m", "2024-04-03 12:27:26"),
            ("-86400.0", "2024-04-02 12:34:56"),
            ("-3600 60", "2024-04-03 11:34:56"),
            ("mar 31 2024-1mon", "2024-03-02 12:34:56"),
        ],
    );
}

#[test]
fn iso_dates() {
    assert_means(
        "Europe/Berlin",
        &[
            ("2024-03", "2024-03-01 00:00:00 CET"),
            ("2024-03-01", "2024-03-01 00:00:00 CET"),
            ("2024-3-1 8pm", "2024-03-01 20:00:00"),
            ("noon 2024-03-01", "2024-03-01 12:00:00"),
            ("2024-03-01Z", "2024-03-01 01:00:00"),
            ("2024-03-01-02:00", "2024-03-01 03:00:00"),
            ("2024-03-01T08", "2024-03-01 08:00:00"),
            ("2024-03-01T24:00", "2024-03-02 00:00:00"),
            ("2024-03-01 08:00:30", "2024-03-01 08:00:30"),
            ("2024-03-01T08:00+01:00", "2024-03-01 08:00:00"),
            ("2024-03-01T08:00-05", "2024-03-01 14:00:00"),
            ("2024-03-01 08:00:00 +0530", "2024-03-01 03:30:00"),
            ("2024-03-01T08:00:01.999Z-1h", "2024-03-01 08:00:01"),
            ("2024-03-01 08:00 UTC", "2024-03-01 09:00:00"),
            ("2024-03-01T08:00-05h", "2024-03-01 03:00:00"),
            ("2024-03-01T08:00-10 min", "2024-03-01 07:50:00"),
            ("2024-03-01T08:00-3600", "2024-03-01 07:00:00"),
            ("2024-03-10d", "2024-02-20 00:00:00"),
            ("2024-03-01+1month", "2024-04-01 00:00:00 CEST"),
        ],
    );
}

#[test]
fn other_words_and_fractions_are_errors() {
    for (text, message) in [
        ("-2huors", "'huors' is not a unit of time"),
        ("-1d-500ms", "'ms' is not a unit of time"),
        ("-1.5d", "only hours and minutes can have a fraction"),
        ("-1.5m", "only hours and minutes can have a fraction"),
        ("-90.5", "only hours and minutes can have a fraction"),
        ("-1.h", "there should be digits after '.'"),
    ] {
        assert_eq!(Spec::parse(text, &Clock::example("UTC")).unwrap_err().message(), message);
    }
}

#[test]
fn a_doubtful_time_has_a_warning() {
    let warning = |text| Spec::parse(text, &Clock::example("UTC")).unwrap().warning();
    for (text, wanted) in [
        ("-3600 60", "'60' is no unit and is ignored, which leaves 3600 seconds"),
        ("now-1d*7", "'*7' is ignored"),
    ] {
        assert_eq!(warning(text).unwrap().to_string(), format!("in the time '{text}', {wanted}"));
    }
    for text in ["-86400", "-3600-60", "-1m", "-90secs", "now - 1 hour, 30 min\n", "1.2.2024"] {
        assert_eq!(warning(text), None, "{text}");
    }
}

#[test]
fn what_rrdtool_gets_wrong() {
    assert_means(
        "Europe/Berlin",
        &[
            ("1/5", "2024-01-05 00:00:00"),
            ("12:00 jan 5", "2024-01-05 12:00:00"),
            ("epoch+1700000000s", "2023-11-14 23:13:20"),
            ("20240105+1d", "2024-01-06 00:00:00"),
            ("-3600+60", "2024-04-03 13:35:56"),
            ("epoch+4294967296", "2106-02-07 07:28:16"),
        ],
    );
}

#[test]
fn clock_changes() {
    assert_means(
        "Europe/Berlin",
        &[
            ("now-1w", "2024-03-27 14:34:56 CET"),
            ("1712147696-1w", "2024-03-27 13:34:56 CET"),
            ("02:30 20240331", "2024-03-31 03:30:00 CEST"),
            ("02:30 20231029", "2023-10-29 02:30:00 CEST"),
        ],
    );
    let clock = Clock::example("Europe/Berlin");
    let from_winter = span("20230101", "02:30 20231029", &clock).unwrap();
    assert_eq!(clock.strftime("%R %Z", from_winter.end), "02:30 CET");
}

#[test]
fn one_end_counts_from_the_other() {
    let clock = Clock::example("UTC");
    let yesterday = Span { start: clock.now - 2 * 86400, end: clock.now - 86400 };
    for (start, end) in [("-2d", "-1d"), ("e-1d", "-1d"), ("-2d", "start+24h")] {
        assert_eq!(span(start, end, &clock), Ok(yesterday));
    }
    assert_eq!(resolve(&Spec::day_before_end(), &Spec::at(yesterday.end), &clock), Ok(yesterday));
}

#[test]
fn faulty_pairs() {
    for (start, end, message) in [
        ("e-1", "s+1", "the start and end times cannot be specified relative to each other"),
        ("s-1", "now", "the start time cannot be specified relative to itself"),
        ("-1", "e+1", "the end time cannot be specified relative to itself"),
        ("1/1/75", "now", "the first entry to fetch should be after 1980 (157766400)"),
        ("now", "-1", "start (1712147696) should be less than end (1712147695)"),
        ("now", "+9999999999y", "end time: the specified time is incorrect (out of range?)"),
    ] {
        assert_eq!(span(start, end, &Clock::example("UTC")).unwrap_err().message(), message);
    }
}

#[test]
fn faulty_syntax() {
    for (text, message) in [
        ("", "unparsable time: "),
        ("@5", "unparsable time: @@5"),
        ("20240105 08.30", "unparsable trailing text: '...8.30'"),
        ("20240105 xy", "unparsable trailing text: '...xy'"),
        ("1712147696 12:00", "unparsable trailing text: '...12:00'"),
        ("jan 5 12:00", "unparsable trailing text: '...:00'"),
        ("end", "'start' or 'end' MUST be followed by +|- offset"),
        ("now 5", "if 'now' is followed by a token it must be +|- offset"),
        ("now-", "There should be number after '-'"),
        ("12:", "Parsing HH:MM syntax, expecting MM as number, got none"),
        ("25:60", "parsing HH:MM syntax, got MM = 60 (>59!)"),
        ("13pm", "there cannot be more than 12 AM or PM hours"),
        ("may", "the day of the month should follow month name"),
        ("1/", "there should be day number after '/'"),
        ("1.2.", "there should be year number after '.'"),
        ("2024/01/05", "did you really mean month 2024?"),
        ("2023-02-29", "the calendar has no date 2023-02-29"),
        ("2024-13", "the calendar has no date 2024-13"),
        ("2024-03-01T25:00", "unparsable trailing text: '...T25:00'"),
        ("2024-03-01T08:00 01:00", "unparsable trailing text: '...01:00'"),
        ("1/32", "I'm afraid that 32 is not a valid day of the month"),
        ("1/1/1970", "invalid year 1970 (should be either 00-99 or >1900)"),
        ("1/1/69", "won't handle dates before epoch (01/01/1970), sorry"),
    ] {
        assert_eq!(Spec::parse(text, &Clock::example("UTC")).unwrap_err().message(), message);
    }
}

#[test]
fn an_error_points_and_hints() {
    let error = Spec::parse("yesterday", &Clock::example("UTC")).unwrap_err();
    assert_eq!(
        error.explanation(),
        "  yesterday\n  ^^^^^^^^^\n  hint: a day needs a time before it: 'midnight yesterday'\n"
    );
}

#[test]
fn any_three_tokens_give_a_time_or_an_error() {
    let tokens = "now end noon jan 0 12 20240105 1712147696 99999999999999999999 + - : . / y w é 2024-03 T \
                  +9223372036854775807 -9223372036854775807d";
    let tokens: Vec<_> = tokens.split(' ').collect();
    let clock = Clock::example("Australia/Lord_Howe");
    for a in &tokens {
        for b in &tokens {
            for c in &tokens {
                if let Ok(time) = instant(&format!("{a} {b} {c}"), &clock) {
                    assert!(civil::in_range(time), "{a} {b} {c}");
                }
            }
        }
    }
}
