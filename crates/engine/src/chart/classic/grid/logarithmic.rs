//! rrdtool's lines and labels on a logarithmic axis.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::{self, Power};

use super::{Mark, attach_labels, attach_mirror_labels};
use crate::chart::labels::Labeller;
use crate::chart::scale::Scale;
use crate::chart::{Axis, LabelFormat, Look};

const MANTISSAS: [&[i32]; 5] =
    [&[1], &[1, 5], &[1, 2, 5, 7], &[1, 2, 4, 6, 8], &[1, 2, 3, 4, 5, 6, 7, 8, 9]];
/// More decades than doubles span.
const LONGEST_STRIDE: i32 = 660;

/// `mantissa × 10^exponent`. The fields are in order of weight, for comparing.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Place {
    exponent: i32,
    mantissa: i32,
}

impl Place {
    fn value(self) -> f64 {
        f64::from(self.mantissa) * decade(self.exponent)
    }
}

fn decade(exponent: i32) -> f64 {
    10f64.powf(exponent.into())
}

/// Which places have major lines.
struct Spacing {
    mantissas: &'static [i32],
    /// Decades from one run through the mantissas to the next.
    stride: i32,
}

pub fn marks(axis: &Axis, scale: &Scale, look: &Look, labeller: &mut Labeller) -> Vec<Mark> {
    // rrdtool spaces these lines by the legend's font, not the axis'.
    let spacing = Spacing::new(scale, look.fonts.legend.points);
    let below_top = |value: f64| scale.row(value) > scale.top;
    let (mut marks, mut labels) = (Vec::new(), Vec::new());
    for place in spacing.places(scale.range.low) {
        let drawn = below_top(place.value());
        if drawn {
            marks.push(Mark::new(place.value(), true));
            labels.push(label(axis, place, labeller));
        }
        let minors = spacing.minors_below(place).into_iter().map(Place::value);
        let shown = minors.filter(|&value| value >= scale.range.low && below_top(value));
        marks.extend(shown.map(|value| Mark::new(value, false)));
        if !drawn {
            break;
        }
    }
    attach_labels(&mut marks, labels);
    if let Some(mirror) = &axis.mirror {
        attach_mirror_labels(&mut marks, mirror, labeller, |labeller, template, values| {
            let label = |&value: &f64| match (template, Power::of(value, axis.base)) {
                (Some(template), power) if template.has_prefix() => {
                    let number = value / power.factor;
                    labeller
                        .within(template, &[number], power.prefix(), number.abs() / 100.0)
                        .concat()
                }
                (Some(template), _) => labeller.formatted(template, value, ""),
                (None, power) if axis.logarithmic_prefixes => {
                    let number = labeller.number(Directive::fixed(4, 0), value / power.factor);
                    format!("{number} {}", power.prefix())
                }
                (None, _) => labeller.number(Directive::exponent(3, 0), value),
            };
            values.iter().map(label).collect()
        });
    }
    marks
}

fn label(axis: &Axis, place: Place, labeller: &Labeller) -> String {
    let number = Place { exponent: place.exponent.rem_euclid(3), ..place }.value();
    let prefix = si::wide_prefix(place.exponent.div_euclid(3).into());
    match &axis.format {
        // rrdtool ignores the format here. It refuses those with a prefix, so they are free to work.
        LabelFormat::Number(Some(template)) if template.has_prefix() => {
            labeller.formatted(template, number, prefix)
        }
        _ if axis.logarithmic_prefixes => {
            format!("{} {prefix}", labeller.number(Directive::fixed(3, 0), number))
        }
        _ => labeller.number(Directive::exponent(3, 0), place.value()),
    }
}

impl Spacing {
    fn new(scale: &Scale, points: f64) -> Self {
        let (low, high) = (scale.range.low, scale.range.high);
        let decades = Some((high / low).log10()).filter(|decades| decades.is_finite());
        let decade_height = scale.height() / decades.unwrap_or_else(|| high.log10() - low.log10());
        let mut strides = [1].into_iter().chain((3..LONGEST_STRIDE).step_by(3));
        let stride = strides.find(|&stride| decade_height * f64::from(stride) >= 3.0 * points);
        let fits = |set: &&[i32]| {
            decade_height * (10.0 / f64::from(set[set.len() - 1])).log10() > 2.0 * points
        };
        Self {
            mantissas: MANTISSAS.into_iter().rfind(fits).unwrap_or(MANTISSAS[0]),
            stride: stride.unwrap_or(LONGEST_STRIDE),
        }
    }

    /// The major places from `low` up, to beyond the largest double.
    fn places(&self, low: f64) -> impl Iterator<Item = Place> {
        let mut exponent = (low.ln() / 10f64.ln()).floor() as i32;
        exponent += i32::from(low / decade(exponent) >= 10.0);
        let skipped = self.mantissas.iter().position(|&m| f64::from(m) >= low / decade(exponent));
        exponent += i32::from(skipped.is_none());
        // Meant to reach a multiple of the stride, which it does only by chance.
        exponent += exponent.abs() % self.stride;
        let exponents = (exponent..LONGEST_STRIDE * 2).step_by(self.stride as usize);
        let places = exponents.flat_map(|exponent| {
            self.mantissas.iter().map(move |&mantissa| Place { exponent, mantissa })
        });
        places.skip(skipped.unwrap_or(0))
    }

    fn minors_below(&self, place: Place) -> Vec<Place> {
        if self.stride > 1 {
            let back =
                |thirds| Place { exponent: place.exponent - thirds * self.stride / 3, mantissa: 1 };
            return vec![back(2), back(1)];
        }
        let exponent = place.exponent - i32::from(place.mantissa == 1);
        let same_decade = (1..=9).map(|mantissa| Place { exponent, mantissa });
        let below = same_decade.rev().filter(|minor| *minor < place);
        let mut minors: Vec<_> =
            below.take_while(|minor| !self.mantissas.contains(&minor.mantissa)).collect();
        minors.reverse();
        minors
    }
}
