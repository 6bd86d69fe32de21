//! The rows of a CDEF, and how those of its inputs line up with them.

use rrdgraph_base::series::{Series, UNKNOWN};
use rrdgraph_base::time::{Civil, Clock, DAY};

/// One row of a CDEF.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub index: i64,
    /// When the row ends.
    pub stamp: i64,
    pub step: i64,
    pub clock: &'a Clock,
    /// If the rows are periods of the calendar, the instants between them. Otherwise empty.
    pub bounds: &'a [i64],
    /// That of the local zone, if it is known to hold for this row.
    pub offset: Option<i64>,
}

impl Row<'_> {
    pub fn after(self, rows: usize) -> Self {
        let index = self.index + rows as i64;
        match self.bounds.get(index as usize..) {
            Some(&[begins, stamp, ..]) => Self { index, stamp, step: stamp - begins, ..self },
            _ => {
                let later = (rows as i64).saturating_mul(self.step);
                Self { index, stamp: self.stamp.saturating_add(later), ..self }
            }
        }
    }

    /// Looks the zone up once for so many rows from this one on. Clocks do not change and change back
    /// within a few days.
    pub fn with_offset_for(self, rows: usize) -> Self {
        let (start, end) = (self.stamp - self.step, self.after(rows - 1).stamp);
        let offset = |time| self.clock.zone.offset(time).seconds;
        let is_short = rows > 1 && end.saturating_sub(start) <= 6 * DAY;
        Self {
            offset: is_short.then(|| offset(start)).filter(|&first| first == offset(end)),
            ..self
        }
    }

    /// The places, among so many rows from this one on, of all in which a local day may end.
    pub fn near_midnights(self, rows: usize) -> impl Iterator<Item = usize> {
        let offset = self.offset.filter(|_| self.bounds.is_empty() && self.step > 0);
        let next = move |from: usize| {
            let to_midnight =
                |offset: i64| DAY - (self.after(from).stamp - self.step + offset).rem_euclid(DAY);
            Some(from + offset.map_or(0, |offset| (to_midnight(offset) - 1) / self.step) as usize)
                .filter(|&it| it < rows)
        };
        std::iter::successors(next(0), move |place| next(place + 1))
    }

    /// What the clocks show at either of its ends.
    pub fn wall(self, time: i64) -> i64 {
        self.offset.map_or_else(|| self.clock.zone.wall(time), |offset| time.saturating_add(offset))
    }

    /// Whether a part of the local date differs between the row's two ends.
    pub fn changes(self, part: impl Fn(Civil) -> i64) -> bool {
        let [start, end] = [self.stamp - self.step, self.stamp].map(|time| self.wall(time));
        start.div_euclid(DAY) != end.div_euclid(DAY)
            && part(Civil::from_wall(start)) != part(Civil::from_wall(end))
    }

    pub fn begins_week(self) -> bool {
        self.changes(Civil::weekday)
            && Civil::from_wall(self.wall(self.stamp)).weekday()
                == self.clock.locale.dates().first_weekday
    }
}

/// A series that a CDEF reads. It starts no later than the CDEF, and its step is a multiple.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub values: &'a [f64],
    pub step: i64,
    /// The CDEF's rows in one of this series.
    pub stretch: i64,
    /// How many of the CDEF's rows earlier this series starts.
    lead: i64,
}

impl<'a> Input<'a> {
    pub const EMPTY: Self = Self { values: &[], step: 1, stretch: 1, lead: 0 };

    pub fn new(series: &'a Series, start: i64, step: i64) -> Self {
        let (stretch, lead) = (series.step / step, (start - series.start) / step);
        Self { values: &series.values, step: series.step, stretch, lead }
    }

    /// The row of this series that covers a row of the CDEF.
    pub fn covering(&self, row: i64) -> i64 {
        if self.stretch == 1 { self.lead + row } else { (self.lead + row) / self.stretch }
    }

    /// How many rows of this series have ended when a row of the CDEF does.
    pub fn ended(&self, row: i64) -> i64 {
        self.covering(row + 1)
    }

    /// The values for `N` rows of the CDEF, each from `back` rows of this series earlier.
    pub fn sample<const N: usize>(&self, first: i64, back: i64) -> [f64; N] {
        let from = |row| self.values.get(usize::try_from(self.covering(row) - back).ok()?..);
        match from(first).and_then(<[f64]>::first_chunk) {
            Some(values) if self.stretch == 1 => *values,
            _ => std::array::from_fn(|lane| {
                from(first + lane as i64).and_then(<[f64]>::first).copied().unwrap_or(UNKNOWN)
            }),
        }
    }
}
