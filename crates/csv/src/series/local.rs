//! From what a clock on the wall showed to instants.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{DAY, Zone};
use rrdgraph_base::track::{SECOND, Stamps};

use crate::cell::date::WHOLE_DAY;

/// Looking a time up in a zone is slow, so each day is looked up once.
pub struct LocalTimes<'a> {
    zone: &'a Zone,
    /// By the day's lowest bits: the day, and its offset if no change of the clocks is near.
    days: Vec<(i64, Option<i64>)>,
    /// How many times were among those that the clocks skipped.
    pub skipped: usize,
}

impl<'a> LocalTimes<'a> {
    pub fn new(zone: &'a Zone, rows: usize) -> Self {
        Self {
            zone,
            days: vec![(i64::MIN, None); rows.clamp(1, 1 << 14).next_power_of_two()],
            skipped: 0,
        }
    }

    /// In the hour that is repeated, the order of the rows tells which is meant.
    pub fn convert(&mut self, stamps: &mut Stamps) -> Result<()> {
        if let Stamps::Even { first, step, count } = *stamps {
            let days = first.div_euclid(WHOLE_DAY)
                ..=(first + step * (count as i64 - 1)).div_euclid(WHOLE_DAY);
            if let Some(offset) = self.steady_offset(*days.start()).filter(|_| step < WHOLE_DAY)
                && days.into_iter().all(|day| self.steady_offset(day) == Some(offset))
            {
                *stamps = Stamps::Even { first: first - offset, step, count };
                return Ok(());
            }
        }
        let times = stamps.list()?;
        let is_newest_first = times.first() > times.last();
        let mut repeated = HashMap::<i64, Vec<(usize, i64, i64)>>::new();
        for (row, time) in times.iter_mut().enumerate() {
            let (wall, [first, second]) = (*time, self.instants(*time));
            *time = first;
            if first != second {
                repeated.entry(wall.div_euclid(WHOLE_DAY)).or_default().push((row, wall, second));
            }
        }
        for mut rows in repeated.into_values() {
            if is_newest_first {
                rows.reverse();
            }
            // Hourly rows never go back: the same time comes twice as often as the one before it.
            let beside = if is_newest_first { rows[0].0 + 1..times.len() } else { 0..rows[0].0 };
            let mut neighbours: Box<dyn Iterator<Item = &i64>> = if is_newest_first {
                Box::new(times[beside].iter())
            } else {
                Box::new(times[beside].iter().rev())
            };
            let usual = neighbours
                .next()
                .map_or(1, |nearest| 1 + neighbours.take_while(|time| *time == nearest).count());
            let is_doubled = rows.iter().all(|row| row.1 == rows[0].1) && rows.len() >= 2 * usual;
            let again = rows
                .windows(2)
                .position(|pair| pair[1].1 < pair[0].1)
                .map(|place| place + 1)
                .or(is_doubled.then_some(rows.len() / 2));
            rows[again.unwrap_or(rows.len())..]
                .iter()
                .for_each(|&(row, _, second)| times[row] = second);
        }
        Ok(())
    }

    /// The first and the last at which the clocks showed a time.
    #[inline]
    pub fn instants(&mut self, wall: i64) -> [i64; 2] {
        if let Some(offset) = self.steady_offset(wall.div_euclid(WHOLE_DAY)) {
            return [wall - offset; 2];
        }
        let (seconds, fraction) = (wall.div_euclid(SECOND), wall.rem_euclid(SECOND));
        let both = [seconds - DAY, seconds + DAY].map(|hint| self.zone.instant(seconds, hint));
        let is_skipped = self.zone.wall(both[0]) != seconds;
        self.skipped += usize::from(is_skipped);
        [both[0], both[usize::from(!is_skipped)]].map(|time| time * SECOND + fraction)
    }

    #[inline]
    fn steady_offset(&mut self, day: i64) -> Option<i64> {
        let slot = day as usize & (self.days.len() - 1);
        if self.days[slot].0 != day {
            let [before, after] = [day - 1, day + 2].map(|day| self.zone.offset(day * DAY).seconds);
            self.days[slot] = (day, (before == after).then_some(before * SECOND));
        }
        self.days[slot].1
    }
}
