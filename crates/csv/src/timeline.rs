//! From points at any times to evenly spaced rows.
//!
//! A value holds for the interval that ends at its time, as in an RRD. That interval begins at the
//! point before, unless points are missing there. An RRD has a heartbeat to tell; here the spacing
//! of the points does:
//!
//! - Where most intervals are alike, one of more than 1.5 times that length is a gap. Several alike
//!   in a row set a new length, so a logger may change its rate.
//! - Where they are not, a gap is an interval of more than 10 times the median.
//!
//! The first value, and each after a gap, holds for the usual length.

use std::ops::Range;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::series::{Series, UNKNOWN, align_down, align_up, common_step};
use rrdgraph_base::time::{DAY, HOUR, MINUTE};
use rrdgraph_rrd::Cf;

/// No time is further from 1970 than this, which is some 35,000 years.
const FURTHEST: u64 = 1 << 40;
/// How long a point holds that has no neighbour: rrdtool's default step.
const LONE_INTERVAL: i64 = 300;
/// This many intervals that are alike are no accident.
const RUN: usize = 5;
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
    /// The points' places, oldest first.
    order: Vec<usize>,
    /// One for each distinct time, oldest first. They do not overlap.
    intervals: Vec<Interval>,
    spacing: i64,
    step: i64,
}

#[derive(Debug, Clone, PartialEq)]
struct Interval {
    start: i64,
    end: i64,
    /// Its points, as a part of `order`.
    points: Range<usize>,
}

impl Timeline {
    /// `times` are seconds since 1970, in any order. Points at one time share an interval.
    pub fn new(times: &[i64], holding: Holding) -> Result<Self> {
        if let Some(time) = times.iter().find(|time| time.unsigned_abs() > FURTHEST) {
            bail!(Input: "the time {time} is out of range; times are seconds since 1970");
        }
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.sort_by_key(|&place| times[place]);
        let mut next = 0;
        let instant = |group: &[usize]| {
            let (time, first) = (times[group[0]], next);
            next += group.len();
            Interval { start: time, end: time, points: first..next }
        };
        let mut intervals: Vec<_> =
            order.chunk_by(|&a, &b| times[a] == times[b]).map(instant).collect();

        let mut distances: Vec<_> = intervals.windows(2).map(|it| it[1].end - it[0].end).collect();
        let spacing = median(&distances).unwrap_or(holding.longest.unwrap_or(LONE_INTERVAL).max(1));
        if holding.stamp == Stamp::End {
            let pairs = intervals.iter_mut().zip(lengths(&distances, spacing, holding.longest));
            pairs.for_each(|(interval, length)| interval.start -= length);
        } else {
            distances.reverse();
            let lengths = lengths(&distances, spacing, holding.longest);
            intervals.iter_mut().rev().zip(lengths).for_each(|(it, length)| it.end += length);
        }

        let step = exact_step(&intervals);
        Ok(Self { order, intervals, spacing, step })
    }

    /// Gives each interval its own start, unless that is before the end of the one before.
    pub(crate) fn begin_at(&mut self, starts: &[i64]) {
        let mut earliest = i64::MIN;
        for interval in &mut self.intervals {
            let start = starts[self.order[interval.points.start]].max(earliest);
            interval.start = if start < interval.end { start } else { interval.start };
            earliest = interval.end;
        }
        self.step = exact_step(&self.intervals);
    }

    /// From the start of the first interval to the end of the last. Nothing without points.
    pub fn extent(&self) -> Option<Range<i64>> {
        Some(self.intervals.first()?.start..self.intervals.last()?.end)
    }

    /// How many points it was made of.
    pub fn points(&self) -> usize {
        self.order.len()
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
        let groups = self.intervals.iter().map(|interval| &self.order[interval.points.clone()]);
        groups.filter(|group| group.len() > 1)
    }

    /// The rows that lie both in `range` and in the [extent](Self::extent).
    ///
    /// Their step is [`Self::step`], unless that would take millions of rows more than there are
    /// points. Then it is a round multiple, and `cf` makes one value of those that share a row, as
    /// it does of those that share a time. An average is weighted by time. NaN is unknown.
    pub fn series(&self, values: &[f64], cf: Cf, range: Range<i64>) -> Result<Series> {
        if values.len() != self.order.len() {
            bail!(Input: "there are {} values for {} times", values.len(), self.order.len());
        }
        let extent = self.extent().unwrap_or_default();
        let clamp = |time: i64| time.clamp(extent.start, extent.end);
        let (from, to) = (clamp(range.start), clamp(range.end.max(range.start)));
        let step = self.step_for(to - from);
        // A fetch has a row more when its end is on a boundary.
        let (start, end) = (align_down(from, step), align_down(to, step) + step);

        let mut rows = vec![UNKNOWN; ((end - start) / step) as usize];
        let (mut open_row, mut open) = (0, Consolidation::new(cf));
        let first = self.intervals.partition_point(|interval| interval.end <= start);
        for interval in self.intervals[first..].iter().take_while(|it| it.start < end) {
            let mut shared = Consolidation::new(cf);
            self.order[interval.points.clone()].iter().for_each(|&at| shared.add(values[at], 1));
            let (from, to) = (interval.start.max(start) - start, interval.end.min(end) - start);
            for row in from / step..align_up(to, step) / step {
                if row != open_row {
                    (open_row, open) = (row, Consolidation::new(cf));
                }
                open.add(shared.value, to.min((row + 1) * step) - from.max(row * step));
                rows[row as usize] = open.value;
            }
        }
        Ok(Series { start, step, values: rows })
    }

    fn step_for(&self, seconds: i64) -> i64 {
        const ROUND: [i64; 10] = [2, 5, 10, 30, MINUTE, 300, 900, HOUR, 6 * HOUR, DAY];
        let least = seconds / FREE_ROWS.max(2 * self.intervals.len() as i64);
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
fn exact_step(intervals: &[Interval]) -> i64 {
    match common_step(intervals.iter().flat_map(|it| [it.start.abs(), it.end.abs()])) {
        0 => LONE_INTERVAL,
        step if step > DAY => common_step([step, DAY]),
        step => step,
    }
}

/// The lower of two in the middle, since gaps only ever lengthen an interval.
fn median(distances: &[i64]) -> Option<i64> {
    let middle = distances.len().checked_sub(1)? / 2;
    Some(*distances.to_vec().select_nth_unstable(middle).1)
}

/// Allows for a logger's jitter, a clock change in a day, and months of 28 to 31 days.
fn alike(a: i64, b: i64) -> bool {
    (a - b).abs() * 8 <= a.max(b)
}

/// How long each value holds, given the distances between them.
fn lengths(distances: &[i64], spacing: i64, longest: Option<i64>) -> Vec<i64> {
    let runs = || distances.chunk_by(|&a, &b| alike(a, b));
    let regular = runs().filter(|run| run.len() >= RUN || alike(run[0], spacing));
    let is_regular = regular.map(<[i64]>::len).sum::<usize>() * 2 > distances.len();

    let mut lengths = Vec::with_capacity(distances.len() + 1);
    let mut usual = spacing;
    for run in runs() {
        // After a passing change, the spacing of the whole holds again.
        if is_regular && (run.len() >= RUN || alike(run[0], spacing)) {
            usual = run[0];
        }
        let limit = longest.unwrap_or(if is_regular { usual + usual / 2 } else { usual * 10 });
        let after_gap = usual.min(limit).max(1);
        if lengths.is_empty() {
            lengths.push(after_gap);
        }
        lengths.extend(run.iter().map(|&it| if it > limit { after_gap } else { it }));
    }
    if lengths.is_empty() {
        lengths.push(spacing);
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALWAYS: Range<i64> = i64::MIN..i64::MAX;

    /// Each row as the number of its point, or a dot.
    fn rows(times: &[i64], holding: Holding) -> (i64, i64, String) {
        let values: Vec<f64> = (0..times.len()).map(|place| place as f64).collect();
        let series = Timeline::new(times, holding).unwrap().series(&values, Cf::Last, ALWAYS);
        let Series { start, step, values } = series.unwrap();
        let shown = |&value: &f64| if value.is_nan() { '.' } else { (b'a' + value as u8) as char };
        (start, step, values.iter().map(shown).collect::<String>().trim_end_matches('.').into())
    }

    fn usual(times: &[i64]) -> String {
        rows(times, Holding::default()).2
    }

    #[test]
    fn a_value_holds_for_the_interval_that_ends_at_its_time() {
        assert_eq!(rows(&[180, 60, 120], Holding::default()), (0, 60, "bca".into()));
        assert_eq!(usual(&[100, 110, 140, 160, 230]), "aabcccddeeeeeee");
        let from_start = Holding { stamp: Stamp::Start, longest: None };
        assert_eq!(rows(&[60, 120, 180, 300], from_start), (60, 60, "abc.d".into()));
    }

    #[test]
    fn missing_points_are_gaps() {
        assert_eq!(usual(&[10, 20, 40, 50, 90, 100]), "ab.cd...ef");
        assert_eq!(usual(&[10, 11, 14, 16, 40]), "aabcccdd......................ee");
    }

    #[test]
    fn a_change_of_rate_is_no_gap() {
        let times = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 18, 21, 24, 30];
        assert_eq!(usual(&times), "abcdefghijjjkkklllmmmnnn...ooo");
    }

    #[test]
    fn the_longest_interval_can_be_given() {
        let holding = Holding { stamp: Stamp::End, longest: Some(20) };
        assert_eq!(rows(&[10, 20, 40, 50, 90, 100], holding).2, "abccd...ef");
    }

    #[test]
    fn points_at_one_time_are_consolidated() {
        let timeline = Timeline::new(&[10, 20, 10, 10], Holding::default()).unwrap();
        let first = |cf| timeline.series(&[4.0, 9.0, 2.0, f64::NAN], cf, ALWAYS).unwrap().values[0];
        assert_eq!([Cf::Average, Cf::Minimum, Cf::Maximum, Cf::Last].map(first), [3., 2., 4., 2.]);
        assert_eq!(timeline.repeats().collect::<Vec<_>>(), [[0, 2, 3]]);
    }

    #[test]
    fn bad_points_are_refused_and_none_are_unknown() {
        assert!(Timeline::new(&[i64::MIN], Holding::default()).is_err());
        let empty = Timeline::new(&[], Holding::default()).unwrap();
        assert!(empty.series(&[1.0], Cf::Average, 0..9).is_err());
        assert!(empty.series(&[], Cf::Average, 0..9).unwrap().values.iter().all(|it| it.is_nan()));
    }

    /// Against a search of the points, second by second.
    #[test]
    fn every_second_has_the_value_of_the_next_point() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut times: Vec<i64> =
                (0..random.usize(2..30)).map(|_| random.i64(-99..99)).collect();
            times.sort_unstable();
            times.dedup();
            random.shuffle(&mut times);
            let values: Vec<f64> = times.iter().map(|_| random.f64()).collect();
            let holding = Holding { stamp: Stamp::End, longest: Some(1000) };
            let timeline = Timeline::new(&times, holding).unwrap();
            let (from, to) = (random.i64(-120..0), random.i64(0..120));
            let series = timeline.series(&values, Cf::Average, from..to).unwrap();
            for second in from.max(*times.iter().min().unwrap())..to {
                let later = times.iter().zip(&values).filter(|(time, _)| **time > second);
                let next = later.min_by_key(|(time, _)| **time).map(|(_, value)| *value);
                assert_eq!(Some(series.at(second)).filter(|value| !value.is_nan()), next);
            }
        }
    }

    #[test]
    fn longer_rows_keep_the_integral() {
        let mut random = fastrand::Rng::with_seed(2);
        let inner = (1..100).map(|n| n * 45_000 + random.i64(-999..999));
        let times: Vec<i64> = [0].into_iter().chain(inner).chain([4_500_000]).collect();
        let values: Vec<f64> = times.iter().map(|_| random.f64()).collect();
        let timeline = Timeline::new(&times, Holding::default()).unwrap();
        let series = timeline.series(&values, Cf::Average, 0..4_499_999).unwrap();
        let parts = times.windows(2).zip(&values[1..]).map(|(t, v)| (t[1] - t[0]) as f64 * v);
        assert_eq!(series.step, 2);
        assert!((series.values.iter().sum::<f64>() * 2.0 - parts.sum::<f64>()).abs() < 0.01);
    }
}
