//! Chooses the points of a graph: at most one to a pixel, at round times.

use rrdgraph_base::error::Result;
use rrdgraph_base::series::{Series, align_down, align_up};
use rrdgraph_base::time::{DAY, HOUR, MINUTE};

use crate::when::SECOND;

/// This keeps every query far below Prometheus's limit of 11,000 points.
const MOST_POINTS: u32 = 1440;

/// The steps on offer: counts of seconds or minutes, and counts of hours.
type Ladder = (&'static [i64], &'static [i64]);
const FINE: Ladder = (&[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30], &[1, 2, 3, 6, 8, 12]);
const COARSE: Ladder = (&[1, 5, 10, 20, 30], &[1, 6, 12]);

/// A series without values, whose stamps are the points. The arguments are in milliseconds.
pub fn points((start, end): (i64, i64), least: i64, asked: i64, width: u32) -> Result<Series> {
    let seconds = |length| align_up(length, SECOND) / SECOND;
    let base = if asked > least { round_up(seconds(asked), FINE) } else { seconds(least).max(1) };
    let count = ((end - start) / SECOND / base).unsigned_abs();
    let merged = count.div_ceil(width.min(MOST_POINTS).into()).max(1);
    let step = round_up(merged as i64 * base, COARSE);
    let [start, end] = [start, end].map(|time| align_down(time.div_euclid(SECOND), step));
    Series::unknown(start.min(end - step), end, step)
}

fn round_up(step: i64, (sixtieths, hours): Ladder) -> i64 {
    let rungs = [(sixtieths, 1), (sixtieths, MINUTE), (hours, HOUR)].into_iter();
    let mut rungs = rungs.flat_map(|(counts, unit)| counts.iter().map(move |count| count * unit));
    rungs.find(|&rung| rung >= step).unwrap_or_else(|| align_up(step, DAY))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(span: i64, least: i64, asked: i64, width: u32) -> (i64, usize) {
        let span = ((1_700_000_000 - span) * SECOND, 1_700_000_000 * SECOND);
        let points = points(span, least * SECOND, asked * SECOND, width).unwrap();
        (points.step, points.values.len())
    }

    #[test]
    fn the_step_grows_with_the_span() {
        for (span, asked, width, wanted) in [
            (3 * HOUR, 10, 700, (MINUTE, 180)),
            (3 * HOUR, 120, 700, (5 * MINUTE, 36)),
            (12 * HOUR, 0, 700, (5 * MINUTE, 144)),
            (DAY, 60, 700, (5 * MINUTE, 288)),
            (DAY, 0, 1440, (MINUTE, 1440)),
            (7 * DAY, 0, 700, (20 * MINUTE, 504)),
            (30 * DAY, 0, 700, (6 * HOUR, 120)),
            (365 * DAY, 0, 700, (DAY, 365)),
            (5 * 365 * DAY, 0, 700, (3 * DAY, 608)),
            (0, 0, 700, (MINUTE, 1)),
        ] {
            assert_eq!(chosen(span, MINUTE, asked, width), wanted, "{span}");
        }
        assert_eq!(chosen(HOUR, 10, 0, 700), (10, 360));
    }

    #[test]
    fn no_span_comes_near_the_point_limit() {
        for span in (0..140).map(|power| 1.2_f64.powi(power) as i64) {
            assert!((1..=1441).contains(&chosen(span, 1, 0, 2000).1), "{span}");
        }
    }
}
