//! Paints the data: lines, areas, ticks and rules.
//!
//! Each plot is turned into two heights for each column, those that it reaches from and to. What
//! is drawn between them depends on what a column is: [`pixels`] follows rrdtool, [`rows`] joins
//! the rows of the data, and [`bars`] gives each calendar period a bar.

mod bars;
mod extremes;
mod gradient;
mod pixels;
mod rows;
mod stairs;

use std::ops::Range;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_draw::scene::{Item, Path, Rect, point};

pub use bars::hatch;

use super::builder::{SceneBuilder, at};
use super::columns::{ColumnKind, Columns, Stacker};
use super::scale::{self, Scale};
use super::{Chart, Frame, Plot, Rule, RulePlace, Shape, Stacking};

/// Neighbouring columns that are drawn as one piece.
type Run = Range<usize>;

/// The y of a line or area in each column.
#[derive(Clone, Copy)]
struct Heights<'a> {
    /// NaN where it is unknown.
    tops: &'a [f64],
    bases: &'a [f64],
}

impl Heights<'_> {
    /// The top that is furthest from its base, and that base.
    fn peak(self) -> [f64; 2] {
        let known = self.tops.iter().zip(self.bases).filter(|(top, _)| !top.is_nan());
        let tallest = known.max_by(|a, b| (a.0 - a.1).abs().total_cmp(&(b.0 - b.1).abs()));
        tallest.map_or([0.0; 2], |(&top, &base)| [top, base])
    }
}

/// A way to draw plots. It is not asked about transparent ones.
trait PlotPainter {
    /// A line or an area; `index` counts the chart's plots.
    fn line_or_area(
        &mut self,
        builder: &mut SceneBuilder,
        index: usize,
        heights: Heights,
    ) -> Result<()>;

    /// A mark in each column whose value is not 0, from one y to another.
    fn ticks(&mut self, builder: &mut SceneBuilder, plot: &Plot, values: &[f64], ends: [f64; 2]);
}

/// Paints all plots, and returns the items of each.
pub fn paint(
    builder: &mut SceneBuilder,
    chart: &Chart,
    (frame, columns, scales): (Frame, &Columns, &[Scale]),
    limits: &Limits,
) -> Result<Vec<Range<usize>>> {
    let edges = || columns.edges(chart, &frame);
    let painter: &mut dyn PlotPainter = match columns.kind {
        ColumnKind::Pixels => &mut pixels::Pixels::new(chart, frame),
        ColumnKind::Rows => &mut rows::Rows::new(chart, edges()),
        ColumnKind::Periods => &mut bars::Bars::new(chart, edges()),
    };
    builder.items.push(Item::Clip(Some(Rect {
        x: frame.left as f64,
        y: (frame.top - 1) as f64,
        width: frame.width as f64,
        height: (frame.height + 2) as f64,
    })));
    let mut stacker = Stacker::new(chart, columns);
    // For each axis, the heights that a stacked plot would stand on.
    let mut surfaces = vec![Vec::new(); scales.len()];
    let (mut tops, mut plot_items) = (Vec::new(), Vec::with_capacity(chart.plots.len()));
    for (index, plot) in chart.plots.iter().enumerate() {
        limits.check()?;
        let (layer, first, shows) =
            (stacker.stack(plot), builder.items.len(), plot.color.alpha > 0.0);
        if let Shape::Tick(fraction) = plot.shape {
            if shows && fraction.abs() > 0.0 {
                let edge = if fraction > 0.0 { frame.bottom() } else { frame.top } as f64;
                painter.ticks(
                    builder,
                    plot,
                    layer.values,
                    [edge, edge - fraction * frame.height as f64],
                );
            }
        } else {
            let (scale, bases) = (&scales[plot.axis], &mut surfaces[plot.axis]);
            find_heights(scale, layer.values, &mut tops);
            if let Some(values) = layer.bases {
                find_heights(scale, values, bases);
            } else if plot.stacking != Stacking::OnPrevious || bases.is_empty() {
                bases.clear();
                bases.resize(tops.len(), scale.y(ground(scale.range)));
            }
            if let Some(both) = layer.extremes.filter(|_| shows) {
                let mut outer = [Vec::new(), Vec::new()];
                outer
                    .iter_mut()
                    .zip(both)
                    .for_each(|(heights, values)| find_heights(scale, values, heights));
                extremes::paint(builder, (chart, plot), &edges(), &tops, [&outer[0], &outer[1]]);
            }
            if shows {
                painter.line_or_area(builder, index, Heights { tops: &tops, bases })?;
            }
            for (base, &top) in bases.iter_mut().zip(&tops) {
                *base = if top.is_nan() { *base } else { top };
            }
        }
        builder.check_size()?;
        plot_items.push(first..builder.items.len());
    }
    builder.items.push(Item::Clip(None));
    Ok(plot_items)
}

/// What an area is filled from: 0, or the end of the range that is nearest to it.
fn ground(range: scale::Range) -> f64 {
    0f64.clamp(range.low, range.high)
}

/// Infinite values reach the ends of the range, and others at most nine ranges beyond.
fn find_heights(scale: &Scale, values: &[f64], heights: &mut Vec<f64>) {
    let scale::Range { low, high } = scale.range;
    let reach = 9.0 * (high - low);
    let held = |value: f64| match value {
        f64::INFINITY => high,
        f64::NEG_INFINITY => low,
        _ => value.clamp(low - reach, high + reach),
    };
    heights.clear();
    heights.extend(values.iter().map(|&value| held(value)));
    scale.to_heights(heights);
}

/// The longest runs of drawn columns.
fn runs(columns: Run, drawn: impl Fn(usize) -> bool) -> impl Iterator<Item = Run> {
    let Run { start: mut next, end } = columns;
    std::iter::from_fn(move || {
        let start = (next..end).find(|&column| drawn(column))?;
        next = (start..end).find(|&column| !drawn(column)).unwrap_or(end);
        Some(start..next)
    })
}

pub fn paint_rule(
    builder: &mut SceneBuilder,
    chart: &Chart,
    frame: &Frame,
    scales: &[Scale],
    rule: &Rule,
) {
    let ends = match rule.place {
        RulePlace::Value { axis, value } if scales[axis].range.contains(value) => {
            [frame.left, frame.right()].map(|x| point(x as f64, scales[axis].y(value)))
        }
        RulePlace::Time(time) if (chart.span.start..=chart.span.end).contains(&time) => {
            [frame.bottom(), frame.top].map(|y| at(frame.x(chart.span, time), y))
        }
        _ => return,
    };
    builder.stroke(Path::Segment(ends), 1.0, chart.look.legible(rule.color), rule.dash.clone());
}
