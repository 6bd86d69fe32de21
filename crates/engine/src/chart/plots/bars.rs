//! Plots over calendar periods, in either look.
//!
//! An area is a bar in each period. Stacks stand side by side, since one would hide another. A
//! period that is only partly known, or an estimate, is pale and hatched, or dotted in a line.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Color, Dash, Point, point};

use super::gradient::fade_evenly;
use super::rows::Rows;
use super::{Heights, PlotPainter};
use crate::chart::builder::SceneBuilder;
use crate::chart::{Chart, Line, Plot, PlotData, Shape, Stacking};

/// The share of its period that a group of bars takes.
const FILLED: f64 = 0.76;
const WIDEST_BAR: f64 = 96.0;
/// Narrower bars have no gaps between them, and no room for hatching.
const NARROW_BAR: f64 = 3.0;

pub struct Bars<'a> {
    chart: &'a Chart<'a>,
    rows: Rows<'a>,
    /// For each plot, which bar of a period it is part of.
    places: Vec<usize>,
    /// The bars in a period.
    count: usize,
}

impl<'a> Bars<'a> {
    pub fn new(chart: &'a Chart<'a>, edges: Vec<f64>) -> Self {
        let mut count = 0;
        // For each axis, the place of the stack that is being built.
        let mut open = vec![None; chart.axes.len()];
        let place = |plot: &Plot| {
            if plot.stacking == Stacking::Alone {
                open[plot.axis] = None;
            }
            if !matches!(plot.shape, Shape::Area(_)) || plot.color.alpha == 0.0 {
                return 0;
            }
            *open[plot.axis].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        let places = chart.plots.iter().map(place).collect();
        Self { chart, rows: Rows::stairs(chart, edges), places, count }
    }

    /// The left and right side of a bar.
    fn sides(&self, builder: &SceneBuilder, period: usize, place: usize) -> [f64; 2] {
        let edges = self.rows.edges();
        let (from, to, count) = (edges[period], edges[period + 1], self.count as f64);
        // By the mean period, so that all bars are equally wide.
        let slot = (edges[edges.len() - 1] - edges[0]) / (edges.len() - 1) as f64 / count;
        if slot < NARROW_BAR {
            return [place, place + 1].map(|place| from + (to - from) * place as f64 / count);
        }
        let width = builder.nearest((slot * FILLED).min(WIDEST_BAR));
        let left = builder.nearest(from.midpoint(to) + width * (place as f64 - count / 2.0));
        [left, left + width]
    }

    fn line(
        &self,
        builder: &mut SceneBuilder,
        tops: &[f64],
        data: PlotData,
        line: &Line,
        color: Color,
    ) {
        let dotted = Dash { lengths: vec![1.0, 2.0 * line.width + 1.0], offset: 0.0 };
        for (wanted, line) in [(false, line), (true, &Line { dash: Some(dotted), ..*line })] {
            let chosen = |(period, &top): (usize, &f64)| {
                if data.doubts(period).contains(&true) == wanted { top } else { f64::NAN }
            };
            let tops: Vec<f64> = tops.iter().enumerate().map(chosen).collect();
            self.rows.line(builder, &tops, line, color);
        }
    }
}

impl PlotPainter for Bars<'_> {
    fn line_or_area(
        &mut self,
        builder: &mut SceneBuilder,
        index: usize,
        heights: Heights,
    ) -> Result<()> {
        let (plot, look) = (&self.chart.plots[index], &self.chart.look);
        if let Shape::Line(line) = &plot.shape {
            self.line(builder, heights.tops, plot.data, line, look.legible(plot.color));
            return Ok(());
        }
        let color = look.area_color(plot.color);
        for (period, (&top, &base)) in heights.tops.iter().zip(heights.bases).enumerate() {
            if top.is_nan() || top == base {
                continue;
            }
            let [left, right] = self.sides(builder, period, self.places[index]);
            let (from, to) = (point(left, top.min(base)), point(right, top.max(base)));
            match plot.shape {
                _ if plot.data.doubts(period).contains(&true) => hatch(builder, from, to, color),
                Shape::Area(Some(gradient)) => {
                    fade_evenly(builder, [from, to], [top, base], [color, gradient.to]);
                }
                _ => builder.block(from, to, color),
            }
            builder.check_size()?;
        }
        Ok(())
    }

    fn ticks(&mut self, builder: &mut SceneBuilder, plot: &Plot, values: &[f64], ends: [f64; 2]) {
        self.rows.ticks(builder, plot, values, ends);
    }
}

/// A pale rectangle with rising stripes, between its top left and bottom right corner.
pub fn hatch(builder: &mut SceneBuilder, from: Point, to: Point, color: Color) {
    const SPACING: f64 = 6.0;
    const MOST_STRIPES: f64 = 300.0;
    let [from, to] = [from, to].map(|p| point(builder.nearest(p.x), builder.nearest(p.y)));
    builder.block(from, to, color.with_alpha(color.alpha * 0.35));
    let (width, height) = (to.x - from.x, to.y - from.y);
    if width < NARROW_BAR - 1.0 {
        return;
    }
    let spacing = SPACING.max((width + height) / MOST_STRIPES);
    // The two points at which the diagonal x + y = sum leaves the rectangle.
    let ends = |sum: f64| {
        let (x, y) = (sum.min(width), sum.min(height));
        [point(from.x + x, from.y + sum - x), point(from.x + sum - y, from.y + y)]
    };
    for stripe in 0..((width + height) / spacing).ceil() as u32 {
        let near = f64::from(stripe) * spacing;
        let far = (near + spacing / 3.0).min(width + height);
        let ([a, b], [d, c]) = (ends(near), ends(far));
        builder.fill_unsnapped(vec![a, b, c, d], color);
    }
}
