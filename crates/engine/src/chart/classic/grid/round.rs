//! Lines at round values, for the axes that rrdtool does not have.

use rrdgraph_base::number::printf::Directive;

use super::{Mark, attach_labels};
use crate::chart::labels::Labeller;
use crate::chart::round::{LabelUnit, SLACK, multiples, powers, round_up, spans_decades, spread};
use crate::chart::scale::{Range, Scale};
use crate::chart::{Axis, Bounds, Frame, Look, Transform, Units};

pub fn choose(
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
    let unit = LabelUnit::of(tight.largest(), units, axis.base);
    let step = unit.size * round_up(tight.length() / unit.size / intervals, units);
    let wide = tight.to_multiples(step).or(tight);
    let low = axis.bounds.lower.map_or(wide.low, |_| tight.low);
    let high = axis.bounds.upper.map_or(wide.high, |_| tight.high);
    let scale = Scale::new(axis.transform, Range { low, high }, frame);

    let decades = axis.transform == Transform::SignedLogarithmic && spans_decades(scale.range);
    let candidates = if decades {
        powers(scale.range, units, axis.base)
    } else {
        multiples(scale.range, step, 20)
    };
    let values = spread(candidates, &scale, label_height);
    let labels = labeller.all(&axis.format, &values, |labeller, template| {
        let unit_of =
            |v: f64| if decades { LabelUnit::of(v.abs(), units, axis.base) } else { unit.clone() };
        let decimals = if decades { 0 } else { decimals(step / unit.size) };
        let Some(template) = template else {
            let label = |&value: &f64| match unit_of(value) {
                _ if value == 0.0 => "0".to_owned(),
                LabelUnit { size, name } => {
                    format!("{} {name}", number(labeller, value / size, decimals))
                }
            };
            return values.iter().map(|value| label(value).trim_end().to_owned()).collect();
        };
        let unit_of = |value| if template.has_prefix() { unit_of(value) } else { LabelUnit::ONE };
        let numbers: Vec<_> = values.iter().map(|&value| value / unit_of(value).size).collect();
        let tolerance = step / unit_of(tight.largest()).size / 100.0;
        let directive = labeller.finer(template.directive, &numbers, tolerance);
        let label = |(&number, &value): (&f64, &f64)| {
            template.fill(&labeller.number(directive, number), &unit_of(value).name)
        };
        numbers.iter().zip(&values).map(|pair| label(pair).trim_end().to_owned()).collect()
    });
    let mut marks: Vec<_> = values.into_iter().map(|value| Mark::new(value, true)).collect();
    attach_labels(&mut marks, labels);
    (scale, marks)
}

/// The limits that are given, and the data's for the rest.
fn tight_range(bounds: &Bounds, data: Option<Range>) -> Range {
    let unit = Range { low: 0.0, high: 1.0 };
    let Range { low, high } = data.unwrap_or(unit).with_zero(bounds.include_zero);
    let (low, high) = (bounds.lower.unwrap_or(low), bounds.upper.unwrap_or(high));
    let apart = |end: f64| (end.abs() * SLACK).max(1.0);
    let opened = match (bounds.lower, bounds.upper) {
        (None, Some(_)) => Range { low: high - apart(high), high },
        _ => Range { low, high: low + apart(low) },
    };
    Range { low, high }.or(opened).or(unit)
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
