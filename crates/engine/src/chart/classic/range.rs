//! The ends of a value axis, by rrdtool's rules.

use crate::chart::near::near;
use crate::chart::scale::Range;
use crate::chart::{Axis, Bounds, Grid, Rounding, Transform};

/// The power of the base that an axis' values are of, and that its labels are shown in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Magnitude {
    pub size: f64,
    /// The power that the labels' prefix stands for.
    pub shown: i64,
    /// `size` in the labels' units.
    pub view: f64,
}

/// The range of an axis whose plots span `data`.
pub fn choose(axis: &Axis, data: Option<Range>) -> (Range, Magnitude) {
    let logarithmic = axis.transform == Transform::Logarithmic;
    let fallback =
        if logarithmic { Range { low: 5.1e-9, high: 5.1 } } else { Range { low: 0.0, high: 1.0 } };
    let data =
        data.map(|data| if logarithmic { data } else { data.with_zero(axis.bounds.include_zero) });
    let range = opened(limited(&axis.bounds, data.unwrap_or(fallback), logarithmic)).or(fallback);
    // rrdtool takes the prefix before rounding, so that data up to 950 ends at 1000, not 1.0 k.
    let magnitude = magnitude(axis, range);
    let fixed = logarithmic || (axis.bounds.rigid && !axis.bounds.shrink);
    (if fixed { range } else { rounded(axis, range, magnitude.size).or(range) }, magnitude)
}

fn limited(bounds: &Bounds, data: Range, logarithmic: bool) -> Range {
    let keeps = |data_is_outside: bool, data_is_inside: bool| match (bounds.rigid, bounds.shrink) {
        (false, _) => !data_is_outside,
        (true, false) => true,
        (true, true) => !data_is_inside,
    };
    let lower = bounds.lower.filter(|&limit| keeps(data.low < limit, data.low > limit));
    let upper = bounds.upper.filter(|&limit| keeps(data.high > limit, data.high < limit));
    let (low, high) = if logarithmic {
        ((data.low / 2.0).max(f64::MIN_POSITIVE), (data.high * 2.0).min(f64::MAX))
    } else {
        (data.low, data.high)
    };
    Range { low: lower.unwrap_or(low), high: upper.unwrap_or(high) }
}

/// Gives some length to a range that is upside down or has none.
fn opened(Range { mut low, mut high }: Range) -> Range {
    if low > high {
        low = high * if high > 0.0 { 0.99 } else { 1.01 };
    }
    if near(low, high) {
        high *= if high > 0.0 { 1.01 } else { 0.99 };
        if near(high, 0.0) {
            high = 1.0;
        }
    }
    Range { low, high }
}

fn magnitude(axis: &Axis, range: Range) -> Magnitude {
    let power = (range.largest().ln() / axis.base.ln()).floor();
    let size = axis.base.powf(power);
    let shown = axis.exponent.map_or(power as i64, |exponent| exponent / 3);
    // rrdtool keeps this factor in single precision, which shows in long labels.
    let view = f64::from((size / axis.base.powf(shown as f64)) as f32);
    Magnitude { size, shown, view }
}

fn rounded(axis: &Axis, range: Range, size: f64) -> Range {
    if let Grid::Fixed { step, label_every } = axis.grid {
        return range.to_multiples(label_every as f64 * step);
    }
    let tenth = range.length() * 0.1;
    match axis.bounds.rounding {
        Rounding::PadBoth => {
            let least = 2.0 * 10f64.powf((range.largest() / size).log10().floor() - 2.0);
            let pad = if range.length() < least { (least - range.length()) * 0.55 } else { tenth };
            range.padded(pad, pad)
        }
        Rounding::PadBottom => range.padded(tenth, 0.0),
        Rounding::PadTop => range.padded(0.0, tenth),
        Rounding::Ladder => Range {
            low: to_rung(range.low, size, range.low < 0.0),
            high: to_rung(range.high, size, range.high > 0.0),
        },
    }
}

const LADDER: [f64; 46] = [
    0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.5, 1.8, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0,
    7.0, 8.0, 9.0, 10.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 70.0, 75.0, 80.0, 90.0, 100.0, 125.0,
    200.0, 250.0, 300.0, 400.0, 500.0, 600.0, 700.0, 750.0, 800.0, 900.0, 1000.0,
];

/// Moves an end to one of the two rungs around it. An end that is off the ladder stays.
fn to_rung(end: f64, size: f64, away_from_zero: bool) -> f64 {
    let scaled = (end / size).abs();
    let around = LADDER.windows(2).find(|rungs| (rungs[0]..=rungs[1]).contains(&scaled));
    around.map_or(end, |rungs| (rungs[usize::from(away_from_zero)] * size).copysign(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(bounds: Bounds, low: f64, high: f64) -> (f64, f64) {
        let (range, _) = choose(&Axis { bounds, ..Axis::default() }, Some(Range { low, high }));
        (range.low, range.high)
    }

    fn rigid(lower: f64, upper: f64) -> Bounds {
        Bounds { lower: Some(lower), upper: Some(upper), rigid: true, ..Bounds::default() }
    }

    #[test]
    fn ends_move_out_to_the_ladder() {
        assert_eq!(ends(Bounds::default(), 20.0, 95.0), (10.0, 100.0));
        assert_eq!(ends(Bounds::default(), 55_717.0, 4.3e6), (55_717.0, 5e6));
        assert_eq!(ends(Bounds::default(), -0.7, -0.7), (-7.0 * 0.1, -0.6));
    }

    #[test]
    fn rigid_limits_always_leave_a_range() {
        assert_eq!(ends(rigid(-2.0, 2.0), 0.0, 1.0), (-2.0, 2.02));
        assert_eq!(ends(rigid(5.0, -100.0), 0.0, 1.0), (-101.0, -100.0));
    }
}
