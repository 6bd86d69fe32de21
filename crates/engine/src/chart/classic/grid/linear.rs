//! rrdtool's lines and labels on a linear axis.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::{self, Power};
use rrdgraph_base::number::template::Template;

use super::{Mark, attach_labels, attach_mirror_labels, major_values};
use crate::chart::classic::range::Magnitude;
use crate::chart::frame::MAX_LINES;
use crate::chart::labels::{self, Labeller};
use crate::chart::scale::{Range, Scale};
use crate::chart::{Axis, Grid, Look};

#[derive(Clone, Copy)]
struct Spacing {
    step: f64,
    label_every: i64,
}

pub fn marks(
    axis: &Axis,
    scale: &Scale,
    magnitude: Magnitude,
    look: &Look,
    labeller: &mut Labeller,
) -> Vec<Mark> {
    let label_height = 1.8 * look.fonts.axis.points;
    let range = scale.range;
    let spacing = match axis.grid {
        Grid::Fixed { step, label_every } => Spacing { step, label_every },
        Grid::Alternative => alternative(range, magnitude, label_height),
        _ => automatic(scale, magnitude, label_height),
    };
    let step = spacing.step;
    let (first, last) = ((range.low / step - 1.0).trunc(), (range.high / step + 1.0).trunc());
    let countable = last - first <= MAX_LINES as f64 && last.abs() < 2f64.powi(53);
    if !countable {
        return Vec::new();
    }
    let (mut marks, labelled) = lines(scale, spacing, first as i64..=last as i64);

    let shown_step = step / magnitude.size * magnitude.view;
    let decimals = usize::from(shown_step * last < 10.0);
    let directive = match axis.grid {
        Grid::Alternative => alternative_directive(range, magnitude, spacing),
        _ => Directive::fixed(4, decimals),
    };
    let numbers: Vec<_> = labelled.iter().map(|&index| shown_step * index as f64).collect();
    let prefix = si::wide_prefix(magnitude.shown);
    let labels =
        labeller.all(&axis.format, &major_values(&marks), |labeller, template| match template {
            Some(template) if template.has_prefix() => {
                prefixed(labeller, template, &numbers, prefix, shown_step)
            }
            Some(template) => {
                numbers.iter().map(|&n| labeller.formatted(template, n, prefix)).collect()
            }
            None => (labeller.distinct(&numbers, directive).into_iter().zip(&labelled))
                .map(|(number, &index)| with_suffix(number, prefix, index))
                .collect(),
        });
    attach_labels(&mut marks, labels);

    if let Some(mirror) = &axis.mirror {
        let power = Power::of(mirror.convert(step * (first + last) / 2.0), axis.base);
        attach_mirror_labels(&mut marks, mirror, labeller, |labeller, template, values| {
            match template {
                Some(template) if template.has_prefix() => {
                    let power = suiting(power, values, axis.base);
                    let numbers: Vec<_> = values.iter().map(|value| value / power.factor).collect();
                    let pixel = (mirror.scale * range.length()).abs() / scale.height();
                    labeller.within(template, &numbers, power.prefix(), pixel / power.factor / 2.0)
                }
                Some(template) => {
                    values.iter().map(|&value| labeller.formatted(template, value, "")).collect()
                }
                None => {
                    let numbers: Vec<_> = values.iter().map(|value| value / power.factor).collect();
                    let texts = labeller.distinct(&numbers, Directive::fixed(5, decimals));
                    texts.into_iter().map(|text| format!("{text} {}", power.prefix())).collect()
                }
            }
        });
    }
    marks
}

/// Labels in a format that rrdtool refuses, so that they may be true. Those that it would round are
/// left blank, or if too few would remain, all get more decimals.
fn prefixed(
    labeller: &Labeller,
    template: &Template,
    numbers: &[f64],
    prefix: &str,
    step: f64,
) -> Vec<String> {
    let (given, tolerance) = (template.directive, step / 100.0);
    let is_true = |number: f64| labels::shows(given, number, tolerance);
    let enough = numbers.iter().filter(|&&number| is_true(number)).count() >= 3;
    let directive = if enough { given } else { labeller.finer(given, numbers, tolerance) };
    let label = |&number: &f64| match enough && !is_true(number) {
        true => String::new(),
        false => template.fill(&labeller.number(directive, number), prefix.trim_start()),
    };
    numbers.iter().map(label).collect()
}

/// rrdtool takes the power of an axis' middle. Where that lies near 0, it is far too small for the ends.
fn suiting(middle: Power, values: &[f64], base: f64) -> Power {
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let suits = (0.1..10_000.0).contains(&(largest / middle.factor));
    if suits { middle } else { Power::of(largest, base) }
}

/// The lines that fall within the plot area, and the indexes of the labelled ones.
fn lines(
    scale: &Scale,
    Spacing { step, label_every }: Spacing,
    indexes: impl Iterator<Item = i64>,
) -> (Vec<Mark>, Vec<i64>) {
    let (mut marks, mut labelled) = (Vec::new(), Vec::new());
    for index in indexes.filter(|&index| scale.holds(scale.row(step * index as f64))) {
        // One label alone gives no sense of scale, so then the top line gets another.
        let topmost = !scale.holds(scale.y(step * (index + 1) as f64));
        let major = index % label_every == 0 || (labelled.len() == 1 && topmost);
        if major {
            labelled.push(index);
        }
        marks.push(Mark::new(step * index as f64, major));
    }
    (marks, labelled)
}

fn with_suffix(number: String, prefix: &str, index: i64) -> String {
    match (prefix, index) {
        (" ", _) => number,
        (_, 0) => number + "  ",
        _ => format!("{number} {prefix}"),
    }
}

fn automatic(scale: &Scale, magnitude: Magnitude, label_height: f64) -> Spacing {
    const STEPS: [f64; 12] = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0];
    /// For the steps that begin with 1, 2 and 5.
    const LABEL_FACTORS: [[i64; 4]; 3] = [[1, 2, 5, 10], [1, 5, 10, 20], [1, 2, 4, 10]];
    let pixels =
        |step: f64| (scale.height() / (scale.range.length() / magnitude.size / step)).trunc();
    let choice = STEPS.iter().position(|&step| pixels(step) >= 5.0).unwrap_or(STEPS.len() - 1);
    let fits = |&factor: &i64| pixels(STEPS[choice]) * factor as f64 >= label_height;
    let label_every = LABEL_FACTORS[choice % 3].into_iter().find(fits).unwrap_or(2);
    Spacing { step: STEPS[choice] * magnitude.size, label_every }
}

fn alternative(
    range: Range,
    Magnitude { size, view, .. }: Magnitude,
    label_height: f64,
) -> Spacing {
    let length = range.length();
    let mut step = 10f64.powf((length * view / size).log10().floor()) / view * size;
    if length / step < 5.0 && step >= 30.0 {
        step /= 10.0;
    }
    if length / step > 15.0 {
        step *= 10.0;
    }
    if length / step <= 5.0 {
        return Spacing { step: step / 5.0, label_every: 5 };
    }
    // rrdtool compares the step, a value, with the height of a label.
    let crowded = length / step > 8.0 || step < label_height;
    Spacing { step, label_every: if crowded { 2 } else { 1 } }
}

fn alternative_directive(range: Range, magnitude: Magnitude, spacing: Spacing) -> Directive {
    let digits = |value: f64| (value * magnitude.view / magnitude.size).log10().clamp(-99.0, 99.0);
    let decimals = -digits(spacing.step * spacing.label_every as f64).floor() as usize;
    let whole = (digits(range.largest()).ceil() as usize).max(1);
    Directive::fixed(1 + decimals + whole, decimals)
}
