//! Plots of the modern look, in which a column is a row of the data.
//!
//! A value holds for its whole row. Rows that are wide enough to be seen singly are therefore
//! stairs. Narrower ones are joined from middle to middle, which is as true and far calmer.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Color, Path, Point, point};

use super::gradient::fade_evenly;
use super::{Heights, PlotPainter, Run, runs, stairs};
use crate::chart::builder::SceneBuilder;
use crate::chart::{Chart, Gradient, Line, Plot, PlotData, Shape};

/// The width from which rows are stairs.
const WIDE_ROW: f64 = 8.0;
/// A row that has no neighbours and is narrower than this would be lost as a line, and gets a dot.
const LONE_ROW: f64 = 4.0;
/// With more plots, most are thinner than a pixel, and slopes would only blur them together.
const MOST_SLOPED_PLOTS: usize = 200;

pub struct Rows<'a> {
    chart: &'a Chart<'a>,
    /// Where each column begins, and the last ends.
    edges: Vec<f64>,
    slopes: bool,
}

impl<'a> Rows<'a> {
    pub fn new(chart: &'a Chart<'a>, edges: Vec<f64>) -> Self {
        let narrow = matches!(edges[..], [first, second, ..] if second - first < WIDE_ROW);
        let has_bars = chart
            .plots
            .iter()
            .any(|plot| matches!(plot.data, PlotData::Profile(profile) if profile.has_bars));
        let slopes =
            chart.look.slopes || (narrow && !has_bars && chart.plots.len() <= MOST_SLOPED_PLOTS);
        Self { chart, edges, slopes }
    }

    pub fn stairs(chart: &'a Chart<'a>, edges: Vec<f64>) -> Self {
        Self { chart, edges, slopes: false }
    }

    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// Through the middle of each row, and level out to the two ends.
    fn slope(&self, run: Run, heights: &[f64]) -> Vec<Point> {
        let middle =
            |row: usize| point(self.edges[row].midpoint(self.edges[row + 1]), heights[row]);
        let first = point(self.edges[run.start], heights[run.start]);
        let last = point(self.edges[run.end], heights[run.end - 1]);
        [first].into_iter().chain(run.map(middle)).chain([last]).collect()
    }

    pub fn line(&self, builder: &mut SceneBuilder, tops: &[f64], line: &Line, color: Color) {
        let known = || runs(0..tops.len(), |row| !tops[row].is_nan());
        let Some(first) = known().next().filter(|_| line.width > 0.0) else { return };
        self.dots(builder, known(), tops, line.width, color);
        let level = tops.iter().all(|&y| y.is_nan() || y == tops[first.start]);
        if level || !self.slopes {
            let subpaths = known().map(|run| stairs::corners(run, |row| self.edges[row], tops));
            return builder.stroke(
                Path::Round(subpaths.collect()),
                line.width,
                color,
                line.dash.clone(),
            );
        }
        // A grid line covers the pixels below its y, and the line of that value should too.
        let lowered: Vec<f64> = tops.iter().map(|y| y + 0.5).collect();
        let subpaths = known().map(|run| self.slope(run, &lowered)).collect();
        builder.stroke_unsnapped(Path::Round(subpaths), line.width, color, line.dash.clone());
    }

    fn dots(
        &self,
        builder: &mut SceneBuilder,
        runs: impl Iterator<Item = Run>,
        tops: &[f64],
        line_width: f64,
        color: Color,
    ) {
        let dot = |Run { start, end }| {
            let (left, right) = (self.edges[start], self.edges[end]);
            let stroke = |by: f64| point(left.midpoint(right) + by, tops[start] + 0.5);
            (end == start + 1 && right - left < LONE_ROW).then(|| vec![stroke(-0.1), stroke(0.1)])
        };
        let dots: Vec<_> = runs.filter_map(dot).collect();
        if !dots.is_empty() {
            builder.stroke_unsnapped(Path::Round(dots), line_width + 2.0, color, None);
        }
    }

    fn area(&self, builder: &mut SceneBuilder, Heights { tops, bases }: Heights, color: Color) {
        if self.slopes {
            for run in runs(0..tops.len(), |row| !tops[row].is_nan()) {
                if tops[run.clone()] != bases[run.clone()] {
                    let lower = self.slope(run.clone(), bases).into_iter().rev();
                    let points = self.slope(run, tops).into_iter().chain(lower).collect();
                    builder.fill_unsnapped(points, color);
                }
            }
            return;
        }
        let edge = |pick: fn(f64, f64) -> f64| -> Vec<f64> {
            tops.iter().zip(bases).map(|(&top, &base)| builder.nearest(pick(top, base))).collect()
        };
        // Where the top is unknown, both pick the base, and nothing lies between them.
        let (upper, lower) = (edge(f64::min), edge(f64::max));
        let edges: Vec<f64> = self.edges.iter().map(|&x| builder.nearest(x)).collect();
        stairs::fill(builder, |row| edges[row], [&upper, &lower], color);
    }

    /// A gradient fills only upright rectangles, so a slope is cut into strips.
    fn faded_area(
        &self,
        builder: &mut SceneBuilder,
        heights: Heights,
        color: Color,
        gradient: Gradient,
    ) {
        let (Heights { tops, bases }, peak) = (heights, heights.peak());
        for run in runs(0..tops.len(), |row| !tops[row].is_nan()) {
            for row in run.clone() {
                let (left, width) = (self.edges[row], self.edges[row + 1] - self.edges[row]);
                let strips = if self.slopes { (width * self.chart.look.zoom).ceil() } else { 1.0 };
                let strips = strips.clamp(1.0, 100.0);
                for strip in (0..strips as u8).map(f64::from) {
                    let from_middle = (strip + 0.5) / strips - 0.5;
                    let other = if from_middle < 0.0 { row.saturating_sub(1) } else { row + 1 };
                    let other = other.clamp(run.start, run.end - 1);
                    let [top, base] =
                        [tops, bases].map(|y| y[row] + (y[other] - y[row]) * from_middle.abs());
                    let x = |strip: f64| left + width * strip / strips;
                    let corners = [point(x(strip), top), point(x(strip + 1.0), base)];
                    fade_evenly(builder, corners, peak, [color, gradient.to]);
                }
            }
        }
    }
}

impl PlotPainter for Rows<'_> {
    fn line_or_area(
        &mut self,
        builder: &mut SceneBuilder,
        index: usize,
        heights: Heights,
    ) -> Result<()> {
        let (plot, look) = (&self.chart.plots[index], &self.chart.look);
        match &plot.shape {
            Shape::Line(line) => self.line(builder, heights.tops, line, look.legible(plot.color)),
            Shape::Area(Some(gradient)) => {
                self.faded_area(builder, heights, look.area_color(plot.color), *gradient);
            }
            _ => self.area(builder, heights, look.area_color(plot.color)),
        }
        Ok(())
    }

    fn ticks(
        &mut self,
        builder: &mut SceneBuilder,
        plot: &Plot,
        values: &[f64],
        [from, to]: [f64; 2],
    ) {
        for run in runs(0..values.len(), |row| values[row].abs() > 0.0) {
            let left = builder.nearest(self.edges[run.start]);
            let right = builder.nearest(self.edges[run.end]).max(left + 1.0);
            builder.block(point(left, from), point(right, to), self.chart.look.legible(plot.color));
        }
    }
}
