//! rrdtool's plots, in which a column is a pixel.
//!
//! A stair reaches back from its column, so the first column has none. Under `--slope-mode` the
//! columns are joined by straight lines, and one that stands alone is not drawn.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Color, Path, Point, point};

use super::gradient::fade_rectangle;
use super::{Heights, PlotPainter, Run, runs, stairs};
use crate::chart::builder::SceneBuilder;
use crate::chart::near::near;
use crate::chart::{Chart, Frame, Gradient, Line, Look, Plot, Shape};

pub struct Pixels<'a> {
    frame: Frame,
    look: &'a Look,
    plots: &'a [Plot<'a>],
    /// How much further out each edge of an area lies.
    overlap: f64,
    /// An area's upper and lower edge, before and after snapping. Kept only for their memory.
    edges: [[Vec<f64>; 2]; 2],
}

impl<'a> Pixels<'a> {
    pub fn new(Chart { look, plots, .. }: &'a Chart<'a>, frame: Frame) -> Self {
        let overlap = if look.like.taller_areas { 0.2 } else { 0.0 };
        Self { frame, look, plots, overlap, edges: Default::default() }
    }

    fn x(&self, column: usize) -> f64 {
        (self.frame.left + column as i64) as f64
    }

    fn runs(&self, drawn: impl Fn(usize) -> bool) -> impl Iterator<Item = Run> {
        let slopes = self.look.slopes;
        let columns = usize::from(!slopes)..self.frame.width as usize;
        runs(columns, drawn).filter(move |run| !slopes || run.len() > 1)
    }

    fn line(&self, builder: &mut SceneBuilder, tops: &[f64], line: &Line, color: Color) {
        let subpath = |run: Run| {
            let mut points = Vec::with_capacity(run.len() * if self.look.slopes { 1 } else { 2 });
            for column in run.clone() {
                let (x, y) = (self.x(column), tops[column]);
                if !self.look.slopes && (column == run.start || !near(y, tops[column - 1])) {
                    points.push(point(x - 1.0, y));
                }
                match &mut points[..] {
                    [.., before, last] if before.y == y && last.y == y => last.x = x,
                    _ => points.push(point(x, y)),
                }
            }
            points.shrink_to_fit();
            points
        };
        let subpaths: Vec<_> = self.runs(|column| !tops[column].is_nan()).map(subpath).collect();
        if line.width > 0.0 && !subpaths.is_empty() {
            builder.stroke(Path::Round(subpaths), line.width, color, line.dash.clone());
        }
    }

    fn area(
        &self,
        builder: &mut SceneBuilder,
        heights: Heights,
        fade: Option<Gradient>,
        color: Color,
    ) {
        let Heights { tops, bases } = heights;
        for run in self.runs(|column| !tops[column].is_nan() && tops[column] != bases[column]) {
            let upper = self.edge(run.clone(), |c| tops[c].min(bases[c]) - self.overlap);
            let lower = self.edge(run, |c| tops[c].max(bases[c]) + self.overlap);
            match fade {
                None => builder.fill(outline(&upper, &lower), color),
                Some(gradient) => fade_area(builder, &upper, &lower, color, gradient),
            }
        }
    }

    /// Paints the same pixels as [`Self::area`] with far fewer points, if it can.
    ///
    /// It cannot where two neighbours are nearly level and yet snap to different rows: rrdtool may
    /// then leave out their corners, and so slant the edge.
    fn snapped_stairs(
        &mut self,
        builder: &mut SceneBuilder,
        heights: Heights,
        color: Color,
    ) -> bool {
        let [exact, snapped] = &mut self.edges;
        let mut slanted = false;
        for ((exact, snapped), outward) in exact.iter_mut().zip(&mut *snapped).zip([-1.0, 1.0]) {
            let outer = |(&top, &base): (&f64, &f64)| {
                let y = if (base - top) * outward > 0.0 { base } else { top };
                if top == base { f64::NAN } else { y + self.overlap * outward }
            };
            exact.clear();
            exact.extend(heights.tops[1..].iter().zip(&heights.bases[1..]).map(outer));
            snapped.clear();
            snapped.extend(exact.iter().map(|&y| builder.snap_level(y)));
            for (y, row) in exact.windows(2).zip(snapped.windows(2)) {
                slanted |= (row[0] != row[1]) & ((y[0] - y[1]).abs() <= y[0].abs() * 2e-6 + 1e-30);
            }
        }
        if !slanted {
            let (left, zoom) = (self.frame.left, self.look.zoom);
            let x = |column: usize| ((left + column as i64) as f64 * zoom).floor() * (1.0 / zoom);
            stairs::fill(builder, x, [&snapped[0], &snapped[1]], color);
        }
        !slanted
    }

    fn edge(&self, run: Run, y: impl Fn(usize) -> f64) -> Vec<Point> {
        let mut points = Vec::with_capacity(run.len() * if self.look.slopes { 1 } else { 2 });
        for column in run {
            let end = point(self.x(column), y(column));
            if !self.look.slopes {
                points.push(point(end.x - 1.0, end.y));
            }
            points.push(end);
        }
        points
    }
}

impl PlotPainter for Pixels<'_> {
    fn line_or_area(
        &mut self,
        builder: &mut SceneBuilder,
        index: usize,
        heights: Heights,
    ) -> Result<()> {
        let (plot, look) = (&self.plots[index], self.look);
        match plot.shape {
            Shape::Line(ref line) => {
                self.line(builder, heights.tops, line, look.legible(plot.color))
            }
            Shape::Area(fade) => {
                let color = look.area_color(plot.color);
                let plain = fade.is_none() && look.snap && !look.slopes;
                if !(plain && self.snapped_stairs(builder, heights, color)) {
                    self.area(builder, heights, fade, color);
                }
            }
            Shape::Tick(_) => {}
        }
        Ok(())
    }

    fn ticks(
        &mut self,
        builder: &mut SceneBuilder,
        plot: &Plot,
        values: &[f64],
        [edge, tip]: [f64; 2],
    ) {
        let color = self.look.legible(plot.color);
        let foot = if edge == self.frame.top as f64 { edge - 1.0 } else { edge + 1.0 };
        let marked = values.iter().enumerate().filter(|(_, value)| value.abs() > 0.0);
        builder.ticks(marked.map(|(column, _)| self.x(column)), [foot, tip], color);
    }
}

fn outline(upper: &[Point], lower: &[Point]) -> Vec<Point> {
    let mut points = Vec::with_capacity(upper.len() + lower.len());
    points.push(upper[0]);
    extend_thinned(&mut points, lower.iter().copied());
    extend_thinned(&mut points, upper[1..].iter().rev().copied());
    points.shrink_to_fit();
    points
}

/// Leaves out the inner points of a level stretch. This comes before snapping, and can be seen.
fn extend_thinned(points: &mut Vec<Point>, edge: impl Iterator<Item = Point>) {
    let mut edge = edge.peekable();
    let mut kept_y = None;
    while let Some(p) = edge.next() {
        let ends = kept_y.zip(edge.peek());
        if !ends.is_some_and(|(kept, next)| near(kept, p.y) && near(kept, next.y)) {
            points.push(p);
            kept_y = Some(p.y);
        }
    }
}

/// rrdtool paints a gradient as a rectangle under each piece of the upper edge but the leftmost,
/// all down to one height. Where the lower edge is not level, each column gets its own instead.
fn fade_area(
    builder: &mut SceneBuilder,
    upper: &[Point],
    lower: &[Point],
    color: Color,
    gradient: Gradient,
) {
    if lower.iter().all(|p| near(p.y, lower[0].y)) {
        for pair in outline(upper, lower)[2..].windows(2) {
            fade_rectangle(builder, [pair[0], pair[1]], lower[0].y, color, gradient);
        }
    } else {
        for (pair, below) in upper.windows(2).zip(&lower[1..]) {
            let piece = [pair[1], point(pair[0].x, pair[1].y)];
            fade_rectangle(builder, piece, below.y, color, gradient);
        }
    }
}
