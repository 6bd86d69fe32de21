//! Where the grid's lines go, and what their labels say.
//!
//! A value axis becomes a list of [`Mark`]s: by rrdtool's rules if it is `linear` or `logarithmic`,
//! and at our own ticks if rrdtool has no such axis. `time` does the same for the time axis.

mod linear;
mod logarithmic;
mod time;

use rrdgraph_base::number::template::Template;
use rrdgraph_base::raw;

use super::range;
use crate::chart::labels::Labeller;
use crate::chart::scale::{Range, Scale};
use crate::chart::ticks::{self, Ends, Notation, Room};
use crate::chart::{Axis, Frame, Grid, Look, Mirror, Transform};

/// One line of a value axis.
#[derive(Debug, Clone, Default)]
pub struct Mark {
    pub value: f64,
    pub major: bool,
    pub label: Option<String>,
    pub mirror_label: Option<String>,
}

impl Mark {
    fn new(value: f64, major: bool) -> Self {
        Self { value, major, ..Self::default() }
    }
}

/// The two columns of labels that the first axis has.
#[derive(Clone, Copy, PartialEq)]
pub enum LabelSide {
    Left,
    Mirror,
}

impl LabelSide {
    pub fn label(self, mark: &mut Mark) -> &mut Option<String> {
        if self == Self::Left { &mut mark.label } else { &mut mark.mirror_label }
    }

    /// Without the padding on the side away from the plot.
    pub fn ink(self, mark: &Mark) -> Option<&str> {
        match self {
            Self::Left => mark.label.as_deref().map(str::trim_start),
            Self::Mirror => mark.mirror_label.as_deref().map(str::trim_end),
        }
    }
}

/// An axis' scale for plots that span `data`, and its lines in painting order.
pub fn choose(
    axis: &Axis,
    data: Option<Range>,
    frame: &Frame,
    look: &Look,
    labeller: &mut Labeller,
) -> (Scale, Vec<Mark>) {
    if let Grid::Round(_) = axis.grid {
        let room = Room { height: frame.height, line: (1.8 * look.fonts.axis.points) as i64 };
        let ticks = ticks::choose(axis, Ends::of(axis, data), room);
        let mut marks = Vec::from_iter(ticks.values.iter().map(|&value| Mark::new(value, true)));
        attach_labels(&mut marks, labeller.in_full(|it| ticks.labels(&Notation::of(axis), it)));
        return (Scale::new(axis.transform, ticks.range, frame), marks);
    }
    let (range, magnitude) = range::choose(axis, data);
    let scale = Scale::new(axis.transform, range, frame);
    let mut marks = match (axis.grid, axis.transform) {
        (Grid::None, _) => Vec::new(),
        (_, Transform::Logarithmic) => logarithmic::marks(axis, &scale, look, labeller),
        _ => linear::marks(axis, &scale, magnitude, look, labeller),
    };
    let mirror = axis.mirror.as_ref().map(|mirror| (LabelSide::Mirror, &mirror.format));
    for (side, format) in [(LabelSide::Left, &axis.format)].into_iter().chain(mirror) {
        if format.has_prefix() {
            thin(&mut marks, side, &scale, 1.3 * look.fonts.axis.points);
        }
    }
    (scale, marks)
}

/// Takes away the labels that rrdtool would print over one another.
fn thin(marks: &mut [Mark], side: LabelSide, scale: &Scale, label_height: f64) {
    let mut last = f64::INFINITY;
    for mark in marks {
        let (y, label) = (scale.y(mark.value), side.label(mark));
        label.take_if(|text| text.is_empty() || (y - last).abs() < label_height);
        last = if label.is_some() { y } else { last };
    }
}

fn major_values(marks: &[Mark]) -> Vec<f64> {
    marks.iter().filter(|mark| mark.major).map(|mark| mark.value).collect()
}

fn attach_labels(marks: &mut [Mark], labels: Vec<String>) {
    /// rrdtool's room for a label.
    const LONGEST: usize = 99;
    for (mark, label) in marks.iter_mut().filter(|mark| mark.major).zip(labels) {
        mark.label = Some(raw::cut(&label, LONGEST).into_owned());
    }
}

/// Gives each major line its label on the right. `numeric` writes the converted values.
fn attach_mirror_labels(
    marks: &mut [Mark],
    mirror: &Mirror,
    labeller: &mut Labeller,
    numeric: impl FnOnce(&Labeller, Option<&Template>, &[f64]) -> Vec<String>,
) {
    let values: Vec<_> = major_values(marks).into_iter().map(|v| mirror.convert(v)).collect();
    let labels = labeller.all(&mirror.format, &values, |l, template| numeric(l, template, &values));
    let majors = marks.iter_mut().filter(|mark| mark.major);
    for ((mark, label), value) in majors.zip(labels).zip(&values) {
        mark.mirror_label = mirror.range.contains(value).then_some(label);
    }
}
