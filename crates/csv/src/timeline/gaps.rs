//! Where points are missing. An RRD has a heartbeat to tell; here their spacing does:
//!
//! - Where most intervals are alike, one of more than 1.5 times that length is a gap. Several alike
//!   in a row set a new length, so a logger may change its rate.
//! - Where they are not, a gap is an interval of more than 10 times the median.
//!
//! The first value, and each after a gap, holds for the usual length.

/// This many intervals that are alike are no accident.
const STREAK: usize = 5;

/// The lower of two in the middle, since gaps only ever lengthen an interval.
pub fn median(distances: &mut [i64]) -> Option<i64> {
    let middle = distances.len().checked_sub(1)? / 2;
    Some(*distances.select_nth_unstable(middle).1)
}

/// Allows for a logger's jitter, a clock change in a day, and months of 28 to 31 days.
fn alike(a: i64, b: i64) -> bool {
    (a - b).abs() * 8 <= a.max(b)
}

/// Turns each point's distance from the one before into how long its value holds. The first point
/// has no distance, only a place in `lengths`.
pub fn cut_at_gaps(lengths: &mut [i64], spacing: i64, longest: Option<i64>) {
    let Some((first, distances)) = lengths.split_first_mut() else { return };
    let is_steady = |streak: &[i64]| streak.len() >= STREAK || alike(streak[0], spacing);
    let steady = distances.chunk_by(|&a, &b| alike(a, b)).filter(|streak| is_steady(streak));
    let is_regular = steady.map(<[i64]>::len).sum::<usize>() * 2 > distances.len();

    let (mut usual, mut first) = (spacing, Some(first));
    for streak in distances.chunk_by_mut(|&a, &b| alike(a, b)) {
        // After a passing change, the spacing of the whole holds again.
        if is_regular && is_steady(streak) {
            usual = streak[0];
        }
        let limit = longest.unwrap_or(if is_regular { usual + usual / 2 } else { usual * 10 });
        let after_gap = usual.min(limit).max(1);
        let gaps = streak.iter_mut().filter(|distance| **distance > limit);
        gaps.chain(first.take()).for_each(|length| *length = after_gap);
    }
}
