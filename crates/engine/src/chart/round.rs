//! Round values and their units, for axes that need not match rrdtool.

use rrdgraph_base::number::si;

use super::Units;
use super::scale::{Range, Scale};

const SECONDS: [(f64, &str); 10] = [
    (1e-12, "ps"),
    (1e-9, "ns"),
    (1e-6, "μs"),
    (1e-3, "ms"),
    (1.0, "s"),
    (60.0, "m"),
    (3600.0, "h"),
    (86_400.0, "d"),
    (604_800.0, "w"),
    (31_536_000.0, "y"),
];

/// Forgives the rounding of a quotient that should be whole.
pub const SLACK: f64 = 1e-9;

/// What labels count in, such as thousands or hours.
#[derive(Clone)]
pub struct LabelUnit {
    pub size: f64,
    pub name: String,
}

impl LabelUnit {
    pub const ONE: Self = Self { size: 1.0, name: String::new() };

    /// The largest unit that does not exceed `value`.
    pub fn of(value: f64, units: Units, base: f64) -> Self {
        let value = if value == 0.0 { 1.0 } else { value * (1.0 + SLACK) };
        let power = |base: f64| (value.ln() / base.ln()).floor().clamp(-8.0, 8.0);
        let prefix = |power: f64| si::wide_prefix(power as i64).trim_start();
        match units {
            Units::Seconds => {
                let (size, name) =
                    SECONDS.into_iter().rfind(|(size, _)| *size <= value).unwrap_or(SECONDS[0]);
                Self { size, name: name.to_owned() }
            }
            Units::Binary if value >= 1024.0 => {
                let power = power(1024.0);
                Self { size: 1024f64.powf(power), name: prefix(power).to_uppercase() + "i" }
            }
            Units::Binary if value >= 1.0 => Self::ONE,
            // A fraction reads better as 0.5 than as 500 m.
            _ if (0.01..1.0).contains(&value) => Self::ONE,
            _ => Self { size: base.powf(power(base)), name: prefix(power(base)).to_owned() },
        }
    }
}

/// The least round step that is not below `least`.
pub fn round_up(least: f64, units: Units) -> f64 {
    if units == Units::Binary && least > 1.0 {
        return least.log2().ceil().exp2();
    }
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

pub fn multiples(range: Range, step: f64, most: usize) -> Vec<f64> {
    let first = (range.low / step - SLACK).ceil();
    let all = (0..most).map(|index| (first + index as f64) * step);
    all.take_while(|&value| value <= range.high + step * SLACK).collect()
}

pub fn spans_decades(range: Range) -> bool {
    let smallest = if range.contains(0.0) { 0.0 } else { range.low.abs().min(range.high.abs()) };
    range.largest() >= 100.0 * smallest.max(0.5)
}

/// 0, and 1, 10 and 100 of each unit on either side of it.
pub fn powers(range: Range, units: Units, base: f64) -> Vec<f64> {
    let next = |&value: &f64| {
        let unit = LabelUnit::of(value * 20.0, units, base).size;
        Some(if unit > value * (1.0 + SLACK) { unit } else { value * 10.0 })
    };
    let sizes: Vec<f64> =
        std::iter::successors(Some(1.0), next).take_while(|&v| v <= range.largest()).collect();
    let all = sizes.iter().rev().map(|size| -size).chain([0.0]).chain(sizes.iter().copied());
    all.filter(|&value| range.contains(value)).collect()
}

/// Drops values whose labels would touch, working outwards from 0.
pub fn spread(mut values: Vec<f64>, scale: &Scale, label_height: f64) -> Vec<f64> {
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let mut kept: Vec<f64> = Vec::new();
    for value in values {
        if kept.iter().all(|&other| (scale.y(other) - scale.y(value)).abs() >= label_height) {
            kept.push(value);
        }
    }
    kept.sort_by(f64::total_cmp);
    kept
}
