//! The time that each row of a track stands for.
//!
//! A row reaches from its own stamp to a neighbour's. Rows that so follow on one another are a run,
//! and the one row of a run that has no such neighbour holds for a length that the run keeps.

use std::ops::Range;
use std::sync::Arc;

use super::stamps::Stamps;
use super::{Kind, SECOND, gaps};
use crate::error::{Result, error};
use crate::memory;
use crate::series::{Extent, common_step};
use crate::time::Unit;

/// How long a point holds that has no neighbour: rrdtool's default step.
const LONE_INTERVAL: i64 = 300 * SECOND;

/// Which end of its interval a row's stamp is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Start,
    End,
    /// The rows are events, which take no time and may share one.
    Instant,
}

/// Why the rows are taken to lie on their side of the stamps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// Nothing says so.
    Assumed,
    /// The user or a heading does.
    Told,
    /// They fill whole days only that way.
    Inferred,
    /// Each row has a start and an end.
    Intervals,
    /// Each row is a day, a month or a year.
    Periods(Unit),
    /// Each row is a change of state, which lasts until the next.
    States,
}

/// Rows in rising order, which do not overlap. Cloning it is cheap.
#[derive(Debug, Clone, PartialEq)]
pub struct Timeline {
    stamps: Arc<Stamps>,
    /// At least one, and the first begins with the first row.
    runs: Arc<Vec<Run>>,
    pub side: Side,
    pub basis: Basis,
    /// The usual length of a row.
    pub spacing: i64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    first: usize,
    /// The length of its first row if stamps are ends, and of its last if they are starts.
    hold: [i64; 2],
}

impl Timeline {
    /// Of sorted stamps. A longer interval than `longest` is a gap; without that, their spacing tells.
    pub fn spaced(stamps: Stamps, side: Side, basis: Basis, longest: Option<i64>) -> Self {
        let spacing = match &stamps {
            Stamps::Even { step, count, .. } => Some(*step).filter(|_| *count > 1),
            Stamps::Listed(times) => gaps::median(times),
        };
        let spacing = spacing.or(longest).unwrap_or(LONE_INTERVAL);
        let hold = if basis == Basis::States { 0 } else { spacing.min(longest.unwrap_or(spacing)) };
        let mut runs = vec![Run { first: 0, hold: [hold; 2] }];
        let mut begin_run = |first, hold| {
            runs.last_mut().into_iter().for_each(|last| last.hold[1] = hold);
            runs.push(Run { first, hold: [hold; 2] });
        };
        match &stamps {
            _ if basis == Basis::States && longest.is_none() => {}
            Stamps::Even { count, .. } if longest.is_some_and(|it| it < spacing) => {
                (1..*count).for_each(|row| begin_run(row, hold))
            }
            Stamps::Even { .. } => {}
            Stamps::Listed(times) => gaps::find(times, spacing, longest, begin_run),
        }
        Self { stamps: Arc::new(stamps), runs: Arc::new(runs), side, basis, spacing }
    }

    /// Of sorted starts. A row that would reach into the next is cut short.
    pub fn of_intervals(starts: Stamps, ends: &Stamps, basis: Basis) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for (row, (start, end)) in starts.iter().zip(ends.iter()).enumerate() {
            if row + 1 == starts.len() || end < starts.get(row + 1) {
                runs.push(Run { first, hold: [(end - start).max(0); 2] });
                first = row + 1;
            }
        }
        runs.extend(runs.is_empty().then_some(Run { first: 0, hold: [0; 2] }));
        let mut lengths = Vec::from_iter(
            starts
                .iter()
                .zip(ends.iter())
                .step_by(starts.len() / 999 + 1)
                .map(|(start, end)| end - start),
        );
        lengths.sort_unstable();
        let spacing = lengths.get(lengths.len() / 2).map_or(LONE_INTERVAL, |&length| length.max(1));
        Self { stamps: Arc::new(starts), runs: Arc::new(runs), side: Side::Start, basis, spacing }
    }

    /// Of evenly spaced rows, in parts that follow one another. Their times are in seconds.
    pub fn of_rows(parts: &[Extent]) -> Result<Self> {
        let scaled =
            |seconds: i64| seconds.checked_mul(SECOND).filter(|it| it.unsigned_abs() < 1 << 61);
        let (mut stamps, mut runs, mut spacing) = (Stamps::default(), Vec::new(), i64::MAX);
        for part in parts {
            let ((start, step), _) = scaled(part.start)
                .zip(scaled(part.step))
                .zip(scaled(part.end))
                .ok_or_else(|| error!("the range lies beyond the calendar"))?;
            let count = part.rows() as usize;
            spacing = spacing.min(step);
            runs.extend(
                (count > 0 || parts.len() == 1)
                    .then_some(Run { first: stamps.len(), hold: [step; 2] }),
            );
            if stamps.is_empty() {
                stamps = Stamps::Even { first: start + step, step, count };
            } else {
                (1..=count as i64).try_for_each(|row| stamps.push(start + row * step))?;
            }
        }
        runs.extend(runs.is_empty().then_some(Run { first: 0, hold: [0; 2] }));
        Ok(Self {
            stamps: Arc::new(stamps),
            runs: Arc::new(runs),
            side: Side::End,
            basis: Basis::Told,
            spacing,
        })
    }

    /// A row from each of these rising times to the next.
    pub fn between(edges: impl Iterator<Item = i64>, spacing: i64) -> Result<Self> {
        let (mut edges, mut stamps) = (edges.peekable(), Stamps::default());
        let hold = edges.next().zip(edges.peek()).map_or(0, |(first, second)| second - first);
        edges.try_for_each(|edge| stamps.push(edge))?;
        let runs = Arc::new(vec![Run { first: 0, hold: [hold; 2] }]);
        Ok(Self { stamps: Arc::new(stamps), runs, side: Side::End, basis: Basis::Told, spacing })
    }

    pub(super) fn between_stamps(&self) -> Result<Self> {
        Self::between(self.stamps.iter(), self.spacing)
    }

    pub fn len(&self) -> usize {
        self.stamps.len()
    }

    pub fn is_empty(&self) -> bool {
        self.stamps.is_empty()
    }

    pub fn stamp(&self, row: usize) -> i64 {
        self.stamps.get(row)
    }

    pub fn is_even(&self) -> bool {
        matches!(*self.stamps, Stamps::Even { .. })
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.runs[..]) + self.stamps.bytes()
    }

    /// The same stamps, with the rows on another side of them.
    pub fn on_side(&self, side: Side) -> Self {
        Self { side, ..self.clone() }
    }

    /// From the start of the first row to the end of the last. Nothing without rows.
    pub fn extent(&self) -> Option<Range<i64>> {
        let last = self.len().checked_sub(1)?;
        Some(self.interval(0).start..self.interval(last).end)
    }

    /// The whole seconds that hold every row, also one that takes no time.
    pub fn seconds(&self) -> Option<Range<i64>> {
        let Range { start, end } = self.extent()?;
        let takes_time = !self.interval(self.len() - 1).is_empty();
        Some(start.div_euclid(SECOND)..(end - i64::from(takes_time)).div_euclid(SECOND) + 1)
    }

    /// As the rows of a series of this kind. Unless something says otherwise, a sample is of the
    /// instant that it was taken at, and so of the day that has that instant.
    pub fn of_kind(&self, kind: Kind) -> Self {
        if kind != Kind::Amount && self.basis == Basis::Assumed {
            self.on_side(Side::Start)
        } else {
            self.clone()
        }
    }

    /// The run that a row is in, and the row after that run.
    fn run_of(&self, row: usize) -> (Run, usize) {
        let next = self.runs.partition_point(|run| run.first <= row);
        (self.runs[next - 1], self.runs.get(next).map_or(self.len(), |run| run.first))
    }

    pub fn interval(&self, row: usize) -> Range<i64> {
        self.interval_in(self.run_of(row), row)
    }

    #[inline]
    fn interval_in(&self, (run, beyond): (Run, usize), row: usize) -> Range<i64> {
        let stamp = self.stamp(row);
        match self.side {
            Side::End if row == run.first => stamp - run.hold[0]..stamp,
            Side::End => self.stamp(row - 1)..stamp,
            Side::Start if row + 1 == beyond => stamp..stamp + run.hold[1],
            Side::Start => stamp..self.stamp(row + 1),
            Side::Instant => stamp..stamp,
        }
    }

    pub fn intervals(&self, rows: Range<usize>) -> impl Iterator<Item = Range<i64>> {
        let mut run = (self.runs[0], 0);
        rows.map(move |row| {
            if row >= run.1 {
                run = self.run_of(row);
            }
            self.interval_in(run, row)
        })
    }

    /// Those that overlap a range, or lie in it and have no length.
    pub fn rows_in(&self, range: &Range<i64>) -> Range<usize> {
        let first_after = |time: i64| {
            let near = self.stamps.count_before(time).saturating_sub(1);
            let is_after = |row: Range<i64>| row.end > time || row.start >= time;
            (near..self.len()).find(|&row| is_after(self.interval(row))).unwrap_or(self.len())
        };
        let (first, last) = (first_after(range.start), first_after(range.end));
        let reaches_in = last < self.len() && self.interval(last).start < range.end;
        first..(last + usize::from(reaches_in)).max(first)
    }

    /// The rows from this one on that lie between two stamps of its run and are over by `time`. With
    /// them comes the length that all have, or else the times at which they begin and the last ends.
    pub(super) fn stretch(&self, row: usize, time: i64) -> (Range<usize>, Result<i64, &[i64]>) {
        let (run, beyond) = self.run_of(row);
        let (end, edges) = match self.side {
            Side::Instant => return (row..self.stamps.count_before(time), Ok(0)),
            Side::End if row == run.first => return (row..row, Ok(0)),
            Side::End => (self.stamps.count_before(time).min(beyond), row - 1),
            Side::Start => (self.stamps.count_before(time).min(beyond).saturating_sub(1), row),
        };
        let rows = row..end.max(row);
        match &*self.stamps {
            Stamps::Even { step, .. } => (rows, Ok(*step)),
            Stamps::Listed(times) => (rows.clone(), Err(&times[edges..=edges + rows.len()])),
        }
    }

    /// The longest whole seconds into which all rows divide, counting from 1970. Nothing if they do not.
    pub fn common_step(&self) -> Option<i64> {
        let (holds, mut step) = (self.runs.iter().flat_map(|run| run.hold), 0);
        let count = if self.is_even() { self.len().min(2) } else { self.len() };
        for time in self.stamps.iter().take(count).chain(holds) {
            if step == 0 || time % step != 0 {
                step = common_step([step, time.abs()]);
            }
            if step % SECOND != 0 {
                return None;
            }
        }
        (step > 0).then_some(step / SECOND)
    }

    /// The starts and ends of all rows, in rising order and with repeats.
    pub fn edges(&self) -> Result<Vec<i64>> {
        let mut edges = Vec::new();
        for Range { start, end } in self.intervals(0..self.len()) {
            if edges.last() != Some(&start) {
                memory::push(&mut edges, start)?;
            }
            memory::push(&mut edges, end)?;
        }
        Ok(edges)
    }
}
