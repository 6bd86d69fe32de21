//! Where points are missing. An RRD has a heartbeat to tell; here their spacing does:
//!
//! - Where most intervals are alike, one of more than 1.5 times that length is a gap. Several alike
//!   in a row set a new length, so a logger may change its rate.
//! - Where they are not, a gap is an interval of more than 10 times the median.

use std::ops::Range;

/// This many intervals that are alike are no accident.
const STREAK: usize = 5;
/// The median and the regularity of this many distances are those of all.
const SAMPLE: usize = 4096;

/// Of the distances between sorted times that differ. Of two in the middle it is the lower, since
/// gaps only ever lengthen an interval.
pub fn median(times: &[i64]) -> Option<i64> {
    let pairs = times.windows(2).step_by(times.len() / SAMPLE + 1);
    let mut distances =
        Vec::from_iter(pairs.map(|pair| pair[1] - pair[0]).filter(|&distance| distance > 0));
    let middle = distances.len().checked_sub(1)? / 2;
    Some(*distances.select_nth_unstable(middle).1)
}

/// Allows for a logger's jitter, a clock change in a day, and months of 28 to 31 days.
fn alike(a: i64, b: i64) -> bool {
    (a - b).abs() * 8 <= a.max(b)
}

/// Gives `found` each row that follows a gap, and how long rows usually are there.
pub fn find(times: &[i64], spacing: i64, longest: Option<i64>, mut found: impl FnMut(usize, i64)) {
    let distance = |row: usize| times[row] - times[row - 1];
    let streak_from = |row: usize| {
        row..(row + 1..times.len())
            .find(|&it| !alike(distance(it - 1), distance(it)))
            .unwrap_or(times.len())
    };
    let streaks = || {
        std::iter::successors(Some(1..1), |last| {
            (last.end < times.len()).then(|| streak_from(last.end))
        })
        .skip(1)
    };
    let is_steady =
        |streak: &Range<usize>| streak.len() >= STREAK || alike(distance(streak.start), spacing);
    let (steady, all) = streaks().take(SAMPLE).fold((0, 0), |(steady, all), it| {
        (steady + usize::from(is_steady(&it)) * it.len(), all + it.len())
    });
    if steady * 2 <= all {
        let limit = longest.unwrap_or(spacing.saturating_mul(10));
        return (1..times.len())
            .filter(|&row| distance(row) > limit)
            .for_each(|row| found(row, spacing.min(limit)));
    }
    let mut usual = spacing;
    for streak in streaks() {
        // After a passing change, the spacing of the whole holds again.
        if is_steady(&streak) {
            usual = distance(streak.start).max(1);
        }
        let limit = longest.unwrap_or(usual + usual / 2);
        streak.filter(|&row| distance(row) > limit).for_each(|row| found(row, usual.min(limit)));
    }
}
