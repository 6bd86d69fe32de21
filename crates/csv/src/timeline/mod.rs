//! From points at any times to evenly spaced rows.
//!
//! A value holds for the interval that ends at its time, as in an RRD. That interval begins at the
//! point before, unless there are [`gaps`].
//!
//! Intervals are kept run-length encoded. Points that are in order and evenly spaced are one run,
//! and their values become rows by a plain copy.

mod gaps;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;

use gaps::{cut_at_gaps, median};
use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::series::{Series, UNKNOWN, align_down, align_up, common_step};
use rrdgraph_base::time::{DAY, HOUR, MINUTE};
use rrdgraph_rrd::Cf;

/// No time is further from 1970 than this, which is some 35,000 years.
const FURTHEST: u64 = 1 << 40;
/// How long a point holds that has no neighbour: rrdtool's default step.
const LONE_INTERVAL: i64 = 300;
/// A series may always have this many rows, however few its points.
const FREE_ROWS: i64 = 2_000_000;

/// Which end of its interval a point's time is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Stamp {
    Start,
    #[default]
    End,
}

/// How long values hold.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Holding {
    pub stamp: Stamp,
    /// A longer interval, in seconds, is a gap. Without this, the spacing of the points tells.
    pub longest: Option<i64>,
}

/// The times of some points, with the interval that each stands for.
///
/// It serves any number of columns of values, each in the order in which the times were given.
#[derive(Debug, Clone, PartialEq)]
pub struct Timeline {
    points: usize,
    /// The points' places, oldest first. Nothing if they came so, each with a time of its own.
    order: Option<Order>,
    /// An interval for each distinct time, oldest first. They do not overlap.
    runs: Vec<Run>,
    spacing: i64,
    step: i64,
}

/// Places, in groups that share a time.
#[derive(Debug, Clone, PartialEq)]
struct Order {
    places: Vec<usize>,
    /// Where each group begins, and where the last ends.
    bounds: Vec<usize>,
}

impl Order {
    fn of(times: &[i64]) -> Self {
        let mut places: Vec<usize> = (0..times.len()).collect();
        places.sort_by_key(|&place| times[place]);
        let is_bound = |&at: &usize| at == 0 || times[places[at - 1]] != times[places[at]];
        let bounds = (0..times.len()).filter(is_bound).chain([times.len()]).collect();
        Self { places, bounds }
    }

    fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.bounds.windows(2).map(|bounds| &self.places[bounds[0]..bounds[1]])
    }
}

/// Intervals of one length, back to back.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    start: i64,
    end: i64,
    length: i64,
    /// How many intervals come before it.
    first: usize,
}

impl Run {
    fn encode(intervals: impl Iterator<Item = Range<i64>>) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for (first, Range { start, end }) in intervals.enumerate() {
            match runs.last_mut() {
                Some(run) if run.end == start && run.length == end - start => run.end = end,
                _ => runs.push(Self { start, end, length: end - start, first }),
            }
        }
        runs
    }

    /// Without the intervals that lie wholly outside `range`, which it overlaps.
    fn within(mut self, range: &Range<i64>) -> Self {
        if self.start < range.start {
            let skipped = (range.start - self.start) / self.length;
            self.start += skipped * self.length;
            self.first += skipped as usize;
        }
        if range.end < self.end {
            self.end = self.start + align_up(range.end - self.start, self.length);
        }
        self
    }

    fn intervals(self) -> impl Iterator<Item = Range<i64>> {
        let starts = (0..).map(move |count| self.start + count * self.length);
        starts
            .take_while(move |&start| start < self.end)
            .map(move |start| start..start + self.length)
    }
}

impl Timeline {
    /// `times` are seconds since 1970, in any order. Points at one time share an interval.
    pub fn new(times: &[i64], holding: Holding) -> Result<Self> {
        let order = (!times.is_sorted_by(|a, b| a < b)).then(|| Order::of(times));
        let distinct: Cow<[i64]> = match &order {
            Some(order) => order.groups().map(|group| times[group[0]]).collect(),
            None => times.into(),
        };
        let mut ends = distinct.first().into_iter().chain(distinct.last());
        if let Some(time) = ends.find(|time| time.unsigned_abs() > FURTHEST) {
            bail!(Input: "the time {time} is out of range; times are seconds since 1970");
        }

        let distances = distinct.windows(2).map(|pair| pair[1] - pair[0]);
        let mut lengths = Vec::with_capacity(distinct.len());
        lengths.extend(distances.clone());
        let lone = holding.longest.unwrap_or(LONE_INTERVAL).clamp(1, FURTHEST as i64);
        let spacing = median(&mut lengths).unwrap_or(lone);
        lengths.clear();
        lengths.push(spacing);
        let runs = if holding.stamp == Stamp::End {
            lengths.extend(distances);
            cut_at_gaps(&mut lengths, spacing, holding.longest);
            Run::encode(distinct.iter().zip(&lengths).map(|(&time, length)| time - length..time))
        } else {
            lengths.extend(distances.rev());
            cut_at_gaps(&mut lengths, spacing, holding.longest);
            let lengths = lengths.iter().rev();
            Run::encode(distinct.iter().zip(lengths).map(|(&time, length)| time..time + length))
        };
        Ok(Self { points: times.len(), order, step: exact_step(&runs), runs, spacing })
    }

    /// Gives each interval its own start, unless that is before the end of the one before.
    pub(crate) fn begin_at(&mut self, starts: &[i64]) {
        let starts = self.distinct(starts, |group| starts[group[0]]);
        let mut earliest = i64::MIN;
        let begin = |(interval, &start): (Range<i64>, &i64)| {
            let start = start.max(std::mem::replace(&mut earliest, interval.end));
            if start < interval.end { start..interval.end } else { interval }
        };
        let intervals = self.runs.iter().flat_map(|run| run.intervals());
        self.runs = Run::encode(intervals.zip(&*starts).map(begin));
        self.step = exact_step(&self.runs);
    }

    /// One item of a column for each interval. `merge` makes it from the places of its points.
    fn distinct<'a, T: Clone>(
        &self,
        column: &'a [T],
        merge: impl Fn(&[usize]) -> T,
    ) -> Cow<'a, [T]> {
        self.order.as_ref().map_or(column.into(), |order| order.groups().map(merge).collect())
    }

    /// From the start of the first interval to the end of the last. Nothing without points.
    pub fn extent(&self) -> Option<Range<i64>> {
        Some(self.runs.first()?.start..self.runs.last()?.end)
    }

    /// How many points it was made of.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The median distance between points, in seconds.
    pub fn spacing(&self) -> i64 {
        self.spacing
    }

    /// The longest step at which every interval is whole rows.
    pub fn step(&self) -> i64 {
        self.step
    }

    /// For each time that several points have, their places.
    pub fn repeats(&self) -> impl Iterator<Item = &[usize]> {
        self.order.iter().flat_map(Order::groups).filter(|group| group.len() > 1)
    }

    /// The rows that lie both in `range` and in the [extent](Self::extent).
    ///
    /// Their step is [`Self::step`], unless that would take millions of rows more than there are
    /// points. Then it is a round multiple, and `cf` makes one value of those that share a row, as
    /// it does of those that share a time. An average is weighted by time. NaN is unknown.
    pub fn series(&self, values: &[f64], cf: Cf, range: Range<i64>) -> Result<Series> {
        if values.len() != self.points {
            bail!(Input: "there are {} values for {} times", values.len(), self.points);
        }
        let extent = self.extent().unwrap_or_default();
        let clamp = |time: i64| time.clamp(extent.start, extent.end);
        let (from, to) = (clamp(range.start), clamp(range.end.max(range.start)));
        let step = self.step_for(to - from);
        // A fetch has a row more when its end is on a boundary.
        let (start, end) = (align_down(from, step), align_down(to, step) + step);

        let values = self.distinct(values, |group| {
            let mut shared = Consolidation::new(cf);
            group.iter().for_each(|&place| shared.add(values[place], 1));
            shared.value
        });
        let mut rows = vec![UNKNOWN; ((end - start) / step) as usize];
        let (mut open_row, mut open) = (0, Consolidation::new(cf));
        let first = self.runs.partition_point(|run| run.end <= start);
        for run in self.runs[first..].iter().take_while(|run| run.start < end) {
            let run = run.within(&(start..end));
            let values = &values[run.first..];
            if run.length == step && run.start % step == 0 {
                let [from, to] = [run.start, run.end].map(|time| ((time - start) / step) as usize);
                rows[from..to].copy_from_slice(&values[..to - from]);
                continue;
            }
            for (interval, &value) in run.intervals().zip(values) {
                let (from, to) = (interval.start.max(start) - start, interval.end.min(end) - start);
                for row in (from / step..).take_while(|row| row * step < to) {
                    if row != open_row {
                        (open_row, open) = (row, Consolidation::new(cf));
                    }
                    open.add(value, to.min((row + 1) * step) - from.max(row * step));
                    rows[row as usize] = open.value;
                }
            }
        }
        Ok(Series { start, step, values: rows })
    }

    fn step_for(&self, seconds: i64) -> i64 {
        const ROUND: [i64; 10] = [2, 5, 10, 30, MINUTE, 300, 900, HOUR, 6 * HOUR, DAY];
        let least = seconds / FREE_ROWS.max(2 * self.points as i64);
        let mut steps = [self.step].into_iter().chain(ROUND);
        let found = steps.find(|&step| step >= least && step % self.step == 0);
        found.unwrap_or_else(|| align_up(least, self.step))
    }
}

/// One value for several, as they come.
struct Consolidation {
    cf: Cf,
    value: f64,
    sum: f64,
    weight: f64,
}

impl Consolidation {
    fn new(cf: Cf) -> Self {
        Self { cf, value: UNKNOWN, sum: 0.0, weight: 0.0 }
    }

    fn add(&mut self, value: f64, weight: i64) {
        if value.is_nan() {
            return;
        }
        let is_first = self.weight == 0.0;
        self.sum += value * weight as f64;
        self.weight += weight as f64;
        self.value = match self.cf {
            _ if is_first || value == self.value => value,
            Cf::Minimum => self.value.min(value),
            Cf::Maximum => self.value.max(value),
            Cf::Last => value,
            _ => self.sum / self.weight,
        };
    }
}

/// Rows of more than a day would not fit the calendar.
fn exact_step(runs: &[Run]) -> i64 {
    match common_step(runs.iter().flat_map(|run| [run.start.abs(), run.length])) {
        0 => LONE_INTERVAL,
        step if step > DAY => common_step([step, DAY]),
        step => step,
    }
}
