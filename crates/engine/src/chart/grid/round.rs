//! Lines at round values, for axes that need not match rrdtool.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si;

use super::{Mark, attach_labels};
use crate::chart::labels::Labeller;
use crate::chart::range::Range;
use crate::chart::scale::Scale;
use crate::chart::{Axis, Bounds, Frame, Look, Transform, Units};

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
const SLACK: f64 = 1e-9;

/// What labels count in, such as thousands or hours.
#[derive(Clone)]
struct Unit {
    size: f64,
    name: String,
}

pub fn graduate(
    axis: &Axis,
    units: Units,
    data: Option<Range>,
    frame: &Frame,
    look: &Look,
    labeller: &mut Labeller,
) -> (Scale, Vec<Mark>) {
    let tight = tight_range(&axis.bounds, data);
    let label_height = 1.8 * look.fonts.axis.points;
    let intervals = (frame.height as f64 / (1.7 * label_height)).clamp(1.0, 10.0);
    let unit = Unit::of(tight.largest(), units, axis.base);
    let step = unit.size * round_up(tight.length() / unit.size / intervals, units);
    let wide = tight.to_multiples(step).or(tight);
    let low = axis.bounds.lower.map_or(wide.low, |_| tight.low);
    let high = axis.bounds.upper.map_or(wide.high, |_| tight.high);
    let scale = Scale::new(axis.transform, Range { low, high }, frame);

    let decades = axis.transform == Transform::SignedLogarithmic && spans_decades(scale.range);
    let candidates =
        if decades { powers(scale.range, units, axis.base) } else { multiples(scale.range, step) };
    let values = spread(candidates, &scale, label_height);
    let labels = labeller.all(&axis.format, &values, |labeller, template| {
        let unit_of =
            |v: f64| if decades { Unit::of(v.abs(), units, axis.base) } else { unit.clone() };
        let decimals = if decades { 0 } else { decimals(step / unit.size) };
        let label = |&value: &f64| {
            let Unit { size, name } = unit_of(value);
            match template {
                Some(template) if template.has_prefix() => {
                    labeller.formatted(template, value / size, &name)
                }
                Some(template) => labeller.formatted(template, value, ""),
                None if value == 0.0 => "0".to_owned(),
                None => format!("{} {name}", number(labeller, value / size, decimals)),
            }
        };
        values.iter().map(|value| label(value).trim_end().to_owned()).collect()
    });
    let mut marks: Vec<_> = values.into_iter().map(|value| Mark::new(value, true)).collect();
    attach_labels(&mut marks, labels);
    (scale, marks)
}

/// The limits that are given, and the data's for the rest.
fn tight_range(bounds: &Bounds, data: Option<Range>) -> Range {
    let unit = Range { low: 0.0, high: 1.0 };
    let data = data.unwrap_or(unit);
    let low = if bounds.include_zero[0] { data.low.min(0.0) } else { data.low };
    let high = if bounds.include_zero[1] { data.high.max(0.0) } else { data.high };
    let (low, high) = (bounds.lower.unwrap_or(low), bounds.upper.unwrap_or(high));
    let apart = |end: f64| (end.abs() * SLACK).max(1.0);
    let opened = match (bounds.lower, bounds.upper) {
        (None, Some(_)) => Range { low: high - apart(high), high },
        _ => Range { low, high: low + apart(low) },
    };
    Range { low, high }.or(opened).or(unit)
}

impl Unit {
    /// The largest unit that does not exceed `value`.
    fn of(value: f64, units: Units, base: f64) -> Self {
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
            Units::Binary if value >= 1.0 => Self { size: 1.0, name: String::new() },
            // A fraction reads better as 0.5 than as 500 m.
            _ if (0.01..1.0).contains(&value) => Self { size: 1.0, name: String::new() },
            _ => Self { size: base.powf(power(base)), name: prefix(power(base)).to_owned() },
        }
    }
}

/// The least round step that is not below `least`.
fn round_up(least: f64, units: Units) -> f64 {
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

fn decimals(step: f64) -> usize {
    (-(step * (1.0 + SLACK)).log10().floor()) as usize
}

/// Beyond the prefixes, a number has an exponent.
fn number(labeller: &Labeller, value: f64, decimals: usize) -> String {
    let plain = value.abs() < 1e6 && decimals < 16;
    labeller.number(
        if plain { Directive::fixed(0, decimals) } else { Directive::exponent(0, 2) },
        value,
    )
}

fn multiples(range: Range, step: f64) -> Vec<f64> {
    const MOST: usize = 20;
    let first = (range.low / step - SLACK).ceil();
    let all = (0..MOST).map(|index| (first + index as f64) * step);
    all.take_while(|&value| value <= range.high + step * SLACK).collect()
}

fn spans_decades(range: Range) -> bool {
    let smallest = if range.contains(0.0) { 0.0 } else { range.low.abs().min(range.high.abs()) };
    range.largest() >= 100.0 * smallest.max(0.5)
}

/// 0, and 1, 10 and 100 of each unit on either side of it.
fn powers(range: Range, units: Units, base: f64) -> Vec<f64> {
    let next = |&value: &f64| {
        let unit = Unit::of(value * 20.0, units, base).size;
        Some(if unit > value * (1.0 + SLACK) { unit } else { value * 10.0 })
    };
    let sizes: Vec<f64> =
        std::iter::successors(Some(1.0), next).take_while(|&v| v <= range.largest()).collect();
    let all = sizes.iter().rev().map(|size| -size).chain([0.0]).chain(sizes.iter().copied());
    all.filter(|&value| range.contains(value)).collect()
}

/// Drops values whose labels would touch, working outwards from 0.
fn spread(mut values: Vec<f64>, scale: &Scale, label_height: f64) -> Vec<f64> {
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
