//! The times at which a time axis has its lines and labels.

use super::civil::{Civil, DAY, HOUR, MINUTE, Unit};
use super::{Clock, Zone};

/// A distance such as 3 months.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub count: i64,
    pub unit: Unit,
}

impl Interval {
    /// A round time at or before `from`, and then one for each interval after it.
    ///
    /// As in rrdtool, the times stay evenly spaced when daylight saving begins or ends, and so
    /// are an hour off round from there on.
    pub fn series(self, from: i64, clock: &Clock) -> impl Iterator<Item = i64> {
        std::iter::successors(self.first(from, clock), move |&time| self.next(time, &clock.zone))
    }

    fn first(self, from: i64, clock: &Clock) -> Option<i64> {
        let Clock { zone, locale, .. } = clock;
        let wall = self.round_down(zone.civil(from), locale.dates().first_weekday).wall()?;
        let reading = zone.readings(wall, from).into_iter().rfind(|&time| time <= from);
        Some(reading.unwrap_or_else(|| zone.instant(wall, from).min(from)))
    }

    fn next(self, previous: i64, zone: &Zone) -> Option<i64> {
        if self.count < 1 {
            return None;
        }
        // A zone can skip a time for good, but has never skipped more than a day.
        let mut civil = zone.civil(previous);
        for _ in 0..=DAY {
            civil = civil.plus(self.count, self.unit);
            let readings = zone.readings(civil.wall()?, previous);
            if let Some(time) = readings.into_iter().find(|&time| time > previous) {
                return Some(time);
            }
        }
        None
    }

    fn round_down(self, civil: Civil, first_weekday: i64) -> Civil {
        let multiple = |value: i64| value - value.rem_euclid(self.count.max(1));
        let by_clock = |unit: i64, within: i64| {
            let inside = civil.second % within;
            Civil { second: civil.second - inside + multiple(inside / unit) * unit, ..civil }
        };
        let midnight = Civil { second: 0, ..civil };
        match self.unit {
            Unit::Second => by_clock(1, MINUTE),
            Unit::Minute => by_clock(MINUTE, HOUR),
            Unit::Hour => by_clock(HOUR, DAY),
            Unit::Day => midnight,
            Unit::Week => Civil {
                day: civil.day - (civil.weekday() - first_weekday).rem_euclid(7),
                ..midnight
            },
            Unit::Month => Civil { month: multiple(civil.month), day: 1, ..midnight },
            Unit::Year => Civil { year: multiple(civil.year), month: 0, day: 1, second: 0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Unit::*, *};
    use crate::time::instant;

    /// The first three times of a series.
    fn series(zone: &str, from: &str, count: i64, unit: Unit) -> String {
        let clock = Clock::example(zone);
        let times = Interval { count, unit }.series(instant(from, &clock).unwrap(), &clock);
        Vec::from_iter(times.take(3).map(|time| clock.strftime("%F %R", time))).join(", ")
    }

    #[test]
    fn a_series_begins_at_a_round_time() {
        for (count, unit, expected) in [
            (25, Minute, "2024-04-03 12:25, 2024-04-03 12:50, 2024-04-03 13:15"),
            (5, Hour, "2024-04-03 10:00, 2024-04-03 15:00, 2024-04-03 20:00"),
            (2, Day, "2024-04-03 00:00, 2024-04-05 00:00, 2024-04-07 00:00"),
            (2, Week, "2024-03-31 00:00, 2024-04-14 00:00, 2024-04-28 00:00"),
            (24, Month, "2024-01-01 00:00, 2026-01-01 00:00, 2028-01-01 00:00"),
            (10, Year, "2020-01-01 00:00, 2030-01-01 00:00, 2040-01-01 00:00"),
        ] {
            assert_eq!(series("UTC", "now", count, unit), expected);
        }
    }

    #[test]
    fn daylight_saving_shifts_the_clock_time() {
        assert_eq!(
            series("Europe/Berlin", "20240331", 1, Day),
            "2024-03-31 00:00, 2024-04-01 01:00, 2024-04-02 01:00"
        );
        assert_eq!(
            series("Europe/Berlin", "noon 20230330", 1, Month),
            "2023-02-28 23:00, 2023-03-29 00:00, 2023-04-29 00:00"
        );
    }

    #[test]
    fn a_lasting_change_of_offset_is_followed() {
        assert_eq!(
            series("Europe/Moscow", "00:10 20141026", 1, Hour),
            "2014-10-26 00:00, 2014-10-26 01:00, 2014-10-26 02:00"
        );
        assert_eq!(
            series("Pacific/Apia", "20111229", 1, Day),
            "2011-12-29 00:00, 2011-12-31 00:00, 2012-01-01 00:00"
        );
    }

    #[test]
    fn a_series_ends_where_time_cannot_advance() {
        for count in [0, -1, i64::MAX] {
            assert_eq!(series("UTC", "now", count, Day), "2024-04-03 00:00");
        }
    }
}
