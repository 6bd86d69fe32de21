//! The modern time axis follows the clock on the wall, on both sides of a change.

use super::page::{Page, context};
use super::{ensure, for_each_seed};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

/// A zone, an instant at which its clocks change, and its minutes east before and after.
const CHANGES: [(&str, i64, [i64; 2]); 7] = [
    ("CET-1CEST,M3.5.0,M10.5.0/3", 1_711_846_800, [60, 120]),
    ("CET-1CEST,M3.5.0,M10.5.0/3", 1_698_541_200, [120, 60]),
    // Lord Howe Island moves by half an hour.
    ("<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", 1_696_087_800, [630, 660]),
    ("<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", 1_712_415_600, [660, 630]),
    // Cuba skips a midnight, and has one twice.
    ("CST5CDT,M3.2.0/0,M11.1.0/1", 1_710_046_800, [-300, -240]),
    ("CST5CDT,M3.2.0/0,M11.1.0/1", 1_699_160_400, [-240, -300]),
    ("<+0545>-5:45", 1_700_000_100, [345, 345]),
];

/// `wall` gives the local time of an instant, in seconds.
fn check(page: &Page, wall: impl Fn(i64) -> i64) -> Result<(), String> {
    let (plot, start, end) = (page.plot(), page.geometry.start, page.geometry.end);
    let x = |time: i64| {
        plot.left + (plot.right - plot.left) * (time - start) as f64 / (end - start) as f64
    };
    let quarters =
        || (start / 900..=end / 900).map(|quarter| quarter * 900).filter(|&t| t >= start);
    let upright =
        page.strokes.iter().map(|stroke| stroke.bounds).filter(|line| line.left == line.right);
    let lines: Vec<_> =
        upright.filter(|line| line.top < plot.top + 2.0).map(|line| line.left).collect();
    let has_line = |time: i64| lines.iter().any(|line| (line - x(time)).abs() <= 1.5);

    let days: Vec<_> = quarters().filter(|&time| wall(time) / DAY > wall(time - 1) / DAY).collect();
    if let Some(day) = days.iter().find(|&&day| !has_line(day)) {
        return Err(format!("the day from {day} has no line"));
    }
    let hours: Vec<_> = page.texts.iter().filter(|text| text.words.contains(':')).collect();
    ensure(!hours.is_empty() || lines.len() == days.len(), || "a line is at no midnight".into())?;
    for text in hours {
        let reads = |time| format!("{:02}:{:02}", wall(time) % DAY / HOUR, wall(time) % HOUR / 60);
        let under = |time| (text.ink.left - 2.0..=text.ink.right + 2.0).contains(&x(time));
        let is_true = quarters().any(|t| reads(t) == text.words && under(t) && has_line(t));
        ensure(is_true, || format!("{text:?} is not the time there"))?;
    }
    Ok(())
}

#[test]
fn days_begin_at_local_midnight_and_hours_are_the_local_ones() {
    for_each_seed(70, |random| {
        let (zone, change, offsets) = random.choice(CHANGES).unwrap();
        let length = random.i64(8 * HOUR..8 * DAY);
        let start = change - random.i64(0..length);
        // An hour is then too wide to pass for the rounding of a line.
        let width = random.i64(300..800).max(4 * length / HOUR);
        let command = format!("--look modern -w {width} -s {start} -e start+{length}s HRULE:0#000");
        let wall = |time: i64| time + 60 * offsets[usize::from(time >= change)];
        check(&Page::draw(&command, &context(zone)), wall)
            .map_err(|why| format!("{why}\n  TZ='{zone}' {command}"))
    });
}

#[test]
fn the_check_notices_a_clock_that_has_not_changed() {
    let (zone, change, [before, _]) = CHANGES[0];
    for days in [1, 8] {
        let command = format!("--look modern -w 800 -s {change} -e start+{days}d HRULE:0#000");
        assert!(check(&Page::draw(&command, &context(zone)), |time| time + 60 * before).is_err());
    }
}
