//! Round times by the clock on the wall.
//!
//! rrdtool steps evenly from one line to the next, and is an hour off after the clocks change.
//! Here the steps are taken in local time, and each is then looked up in the zone.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::{Civil, Clock, DAY, HOUR, Interval, Span, Unit, Zone};

use crate::chart::frame::MAX_LINES;

/// 1 January 1970 was a Thursday.
const FIRST_WEEKDAY: i64 = 4;

/// The mean length of an interval.
pub fn seconds(Interval { count, unit }: Interval) -> i64 {
    count.saturating_mul(unit.mean_seconds())
}

/// The instants within a span at which the local time is a multiple of the interval, in order.
pub fn instants(interval: Interval, span: Span, clock: &Clock) -> Result<Vec<i64>> {
    let (zone, length) = (&clock.zone, seconds(interval));
    if (span.end - span.start) / length > MAX_LINES as i64 {
        return Err(Error::limit("lines in the time grid", MAX_LINES));
    }
    // Where the clocks go back, the earliest and latest wall time need not be at the ends.
    let offsets = [span.start, span.end].map(|time| zone.offset(time).seconds);
    let first = span.start + offsets[0].min(offsets[1]);
    let last = span.end + offsets[0].max(offsets[1]);
    let mut times = Vec::new();
    for wall in walls(interval, first, clock).take_while(|&wall| wall <= last) {
        let [earlier, later] = [-DAY, DAY].map(|hint| zone.instant(wall, wall + hint));
        // A day begins even if its midnight is skipped; a skipped hour does not.
        if zone.wall(earlier) == wall || wall.rem_euclid(DAY) == 0 {
            times.push(earlier);
        }
        if length <= HOUR && zone.wall(later) == wall {
            times.push(later);
        }
    }
    times.retain(|time| (span.start..=span.end).contains(time));
    times.sort_unstable();
    times.dedup();
    Ok(times)
}

/// The round wall times, from the last one that is not after `from`.
fn walls(interval: Interval, from: i64, clock: &Clock) -> impl Iterator<Item = i64> {
    let Interval { count, unit } = interval;
    let (length, civil) = (seconds(interval), Civil::from_wall(from));
    let origin = match unit {
        Unit::Week => (clock.locale.dates().first_weekday - FIRST_WEEKDAY) * DAY,
        _ => 0,
    };
    let months = if unit == Unit::Year { 12 * count } else { count };
    let month = (civil.year * 12 + civil.month).div_euclid(months) * months;
    (0..).map_while(move |step: i64| match unit {
        Unit::Month | Unit::Year => {
            Civil { year: 0, month: month + step * months, day: 1, second: 0 }.wall()
        }
        _ => Some(origin + ((from - origin).div_euclid(length) + step) * length),
    })
}

/// Whether an instant is the first of its local day.
pub fn begins_day(time: i64, zone: &Zone) -> bool {
    zone.wall(time).div_euclid(DAY) > zone.wall(time - 1).div_euclid(DAY)
}
