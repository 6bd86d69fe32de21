//! Makes one row out of several.

use rrdgraph_base::series::{Series, UNKNOWN, align_down, align_up};
use rrdgraph_rrd::Cf;

/// The value that stands for some known values, oldest first.
pub fn consolidate(cf: Cf, values: impl Iterator<Item = f64>) -> f64 {
    let found = match cf {
        Cf::Minimum => values.reduce(|least, value| if least < value { least } else { value }),
        Cf::Maximum | Cf::Failures => {
            values.reduce(|most, value| if most > value { most } else { value })
        }
        Cf::Last => values.last(),
        _ => {
            let counted = values.map(|value| (value, 1.0));
            counted.reduce(|(sum, n), (value, _)| (sum + value, n + 1.0)).map(|(sum, n)| sum / n)
        }
    };
    found.unwrap_or(UNKNOWN)
}

/// The least multiple of `step` that is not below `least`.
pub fn reduced_step(step: i64, least: i64) -> i64 {
    align_up(least.max(1), step)
}

/// Lengthens a series' rows to at least `least` seconds. A row that it covers only in part is
/// unknown.
pub fn reduce(series: Series, least: i64, cf: Cf) -> Series {
    let step = reduced_step(series.step, least);
    if step == series.step {
        return series;
    }
    let (start, end) = (align_down(series.start, step), align_up(series.end(), step));
    let per_row = (step / series.step) as usize;
    let row = |from: i64| {
        let first = usize::try_from((from - series.start) / series.step).ok();
        let rows = first.and_then(|first| series.values.get(first..first + per_row));
        consolidate(cf, rows.unwrap_or_default().iter().copied().filter(|value| !value.is_nan()))
    };
    Series {
        start,
        step,
        values: (0..(end - start) / step).map(|i| row(start + i * step)).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn partly_covered_rows_are_unknown() {
        let series = Series { start: 10, step: 10, values: vec![1.0, 2.0, UNKNOWN, 4.0, 6.0, 7.0] };
        let reduced = reduce(series, 15, Cf::Average);
        assert_eq!(
            format!("{reduced:?}"),
            "Series { start: 0, step: 20, values: [NaN, 2.0, 5.0, NaN] }"
        );
    }

    #[test]
    fn a_series_inside_one_row_gives_one_unknown_row() {
        let reduced = reduce(Series { start: 10, step: 10, values: vec![1.0] }, 30, Cf::Maximum);
        assert_eq!(format!("{reduced:?}"), "Series { start: 0, step: 30, values: [NaN] }");
    }
}
