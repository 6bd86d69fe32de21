//! The value axes: their ranges, their ticks, and the columns of labels beside the plot area.
//!
//! Of several axes one leads, and the others are stretched until their round values lie on its
//! lines (`align`).

mod align;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_draw::scene::Color;

use super::ink::{TICK, muted};
use super::text::{Label, LabelSetter};
use crate::chart::labels::Labeller;
use crate::chart::scale::Range;
use crate::chart::ticks::{Notation, Room, Ticks};
use crate::chart::{Chart, Frame, Mirror};

/// Between the plot area and a column of labels, and between two columns.
const GAP: i64 = 8;
/// Keeps a plot with nothing on its right off the edge.
const BARE_RIGHT: i64 = 4;

#[derive(Default)]
pub struct ValueAxes {
    /// One for each axis.
    pub ticks: Vec<Ticks>,
    pub columns: Vec<LabelColumn>,
    /// The room that the columns take on either side of the plot area.
    pub left: i64,
    pub right: i64,
    pub fault: Option<Error>,
}

pub struct LabelColumn {
    /// Each with its distance from the top of the plot area.
    pub labels: Vec<(f64, Label)>,
    pub color: Color,
    /// How far to the right of the plot area it begins; nothing for the one on the left.
    offset: Option<i64>,
    on_grid: bool,
}

impl LabelColumn {
    /// Where its own marks begin, if the grid's lines are not at its labels.
    pub fn own_line(&self, frame: &Frame) -> Option<i64> {
        self.offset.filter(|_| !self.on_grid).map(|offset| frame.right() + offset - TICK - 2)
    }

    /// The labels that the picture has room for.
    pub fn placed(&self, frame: &Frame) -> Vec<Label> {
        let place = |(y, label): &(f64, Label)| {
            let x = self.offset.map_or(frame.left - GAP - label.width, |by| frame.right() + by);
            label.clone().at(x, frame.top + y.round() as i64 - label.height / 2)
        };
        self.labels.iter().map(place).filter(|label| label.lies_in(frame)).collect()
    }
}

/// The axes of a plot area of this height, whose plots have these extents.
pub fn choose(
    chart: &Chart,
    extents: &[Option<Range>],
    height: i64,
    setter: &mut LabelSetter,
) -> Result<ValueAxes> {
    let look = &chart.look;
    let room = Room { height, line: setter.line_height(&look.fonts.axis)? };
    let ticks = align::all(&chart.axes, extents, room);
    let mut labeller = Labeller::new(&chart.clock, true);
    let mut written = Vec::new();
    for (index, (axis, ticks)) in chart.axes.iter().zip(&ticks).enumerate() {
        let scale = room.scale(axis, ticks.range);
        let heights: Vec<f64> = ticks.values.iter().map(|&value| scale.y(value)).collect();
        let texts = ticks.labels(&Notation::of(axis), &mut labeller);
        written.push((index == 0, axis.color, heights.clone(), texts));
        if let Some(mirror) = &axis.mirror {
            let texts = mirrored(mirror, axis.base, ticks, &mut labeller);
            written.push((false, None, heights, texts));
        }
    }

    let grid = written.iter().map(|column| column.2.clone()).find(|heights| !heights.is_empty());
    let is_line = |y: &f64| grid.iter().flatten().any(|line| (line - y).abs() < 0.5);
    let mut axes = ValueAxes { ticks, fault: labeller.fault, ..ValueAxes::default() };
    for (on_left, tint, heights, texts) in written {
        let color = tint.map_or(muted(look), |tint| look.legible(tint));
        let mut labels = Vec::new();
        for (&y, text) in heights.iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
            labels.push((y, setter.label(&text, &look.fonts.axis, color)?));
        }
        let Some(width) = labels.iter().map(|(_, label)| label.width).max() else { continue };
        let offset = (!on_left).then_some(axes.right + GAP);
        *(if on_left { &mut axes.left } else { &mut axes.right }) += GAP + width;
        axes.columns.push(LabelColumn {
            labels,
            color,
            offset,
            on_grid: heights.iter().all(is_line),
        });
    }
    axes.right = axes.right.max(BARE_RIGHT);
    Ok(axes)
}

/// An axis' labelled values in the units of its mirror, which takes a prefix of its own.
fn mirrored(mirror: &Mirror, base: f64, ticks: &Ticks, labeller: &mut Labeller) -> Vec<String> {
    let values: Vec<f64> = ticks.values.iter().map(|&value| mirror.convert(value)).collect();
    let notation = Notation::new(&mirror.format, base);
    let [a, b] = [ticks.range.low, ticks.range.high].map(|end| mirror.convert(end));
    let unit = ticks.unit.map(|_| notation.unit(Range { low: a.min(b), high: a.max(b) }));
    let mut labels = notation.labels(&values, unit, labeller);
    for (label, value) in labels.iter_mut().zip(&values) {
        if !(value.is_finite() && mirror.range.contains(value)) {
            label.clear();
        }
    }
    labels
}
