//! Paints lines, areas, ticks and rules.

use rrdgraph_draw::scene::{self, Color, Fill, Item, Path, Point, Step, point};

use super::columns::Columns;
use super::near::near;
use super::pen::{Pen, at, finite};
use super::range::Range;
use super::scale::Scale;
use super::{Chart, Frame, Gradient, Line, Look, Plot, Rule, RulePlace, Shape, Stacking};

/// Paints the plots of a chart one after another.
pub struct Plotter<'a> {
    frame: Frame,
    look: &'a Look,
    scales: &'a [Scale],
    /// For each axis, the heights that a stacked plot would stand on.
    surfaces: Vec<Option<Vec<f64>>>,
}

/// Neighbouring columns that are drawn as one piece.
type Run = std::ops::Range<usize>;

impl<'a> Plotter<'a> {
    pub fn new(look: &'a Look, frame: Frame, scales: &'a [Scale]) -> Self {
        Self { frame, look, scales, surfaces: vec![None; scales.len()] }
    }

    pub fn paint(&mut self, pen: &mut Pen, plot: &Plot, columns: &Columns) {
        let color = self.look.legible(plot.color);
        if let Shape::Tick(fraction) = plot.shape {
            return self.ticks(pen, &columns.values, fraction, color);
        }
        let scale = &self.scales[plot.axis];
        let tops = heights(scale, &columns.values);
        let surface = self.surfaces[plot.axis].take();
        let mut bases = match (&columns.bases, surface) {
            (Some(bases), _) => heights(scale, bases),
            (None, Some(surface)) if plot.stacking == Stacking::OnPrevious => surface,
            _ => vec![scale.y(ground(scale.range)); tops.len()],
        };
        match &plot.shape {
            _ if color.alpha == 0.0 => {}
            Shape::Line(line) => self.line(pen, &tops, line, color),
            Shape::Area(gradient) => {
                self.area(pen, &tops, &bases, *gradient, self.look.area_color(plot.color));
            }
            Shape::Tick(_) => {}
        }
        for (base, top) in bases.iter_mut().zip(tops) {
            *base = if top.is_nan() { *base } else { top };
        }
        self.surfaces[plot.axis] = Some(bases);
    }

    fn x(&self, column: usize) -> f64 {
        (self.frame.left + column as i64) as f64
    }

    /// A stair reaches back from its column, so the first has none; a slope needs two columns.
    fn runs(&self, drawn: impl Fn(usize) -> bool) -> impl Iterator<Item = Run> {
        let (width, slopes) = (self.frame.width as usize, self.look.slopes);
        let mut next = usize::from(!slopes);
        let runs = std::iter::from_fn(move || {
            let start = (next..width).find(|&column| drawn(column))?;
            next = (start..width).find(|&column| !drawn(column)).unwrap_or(width);
            Some(start..next)
        });
        runs.filter(move |run| !slopes || run.len() > 1)
    }

    fn line(&self, pen: &mut Pen, tops: &[f64], line: &Line, color: Color) {
        let subpath = |run: Run| {
            let mut points = Vec::with_capacity(run.len() * if self.look.slopes { 1 } else { 2 });
            for column in run.clone() {
                let (x, y) = (self.x(column), tops[column]);
                if !self.look.slopes && (column == run.start || !near(y, tops[column - 1])) {
                    points.push(point(x - 1.0, y));
                }
                points.push(point(x, y));
            }
            points
        };
        let subpaths: Vec<_> = self.runs(|column| !tops[column].is_nan()).map(subpath).collect();
        if line.width > 0.0 && !subpaths.is_empty() {
            pen.stroke(Path::Round(subpaths), line.width, color, line.dash.clone());
        }
    }

    fn area(
        &self,
        pen: &mut Pen,
        tops: &[f64],
        bases: &[f64],
        fade: Option<Gradient>,
        color: Color,
    ) {
        let overlap = if self.look.like.taller_areas { 0.2 } else { 0.0 };
        for run in self.runs(|column| !tops[column].is_nan() && tops[column] != bases[column]) {
            let top = |column: usize| tops[column].min(bases[column]) - overlap;
            let bottom = |column: usize| tops[column].max(bases[column]) + overlap;
            if fade.is_none()
                && let Some(steps) = self.snapped_steps(pen, run.clone(), top, bottom)
            {
                pen.items.extend(Fill::of_steps(&steps, color).map(Item::Fill));
                continue;
            }
            let (upper, lower) = (self.edge(run.clone(), top), self.edge(run, bottom));
            match fade {
                None => pen.fill(outline(&upper, &lower), color),
                Some(gradient) => fade_area(pen, &upper, &lower, color, gradient),
            }
        }
    }

    /// The columns of an area in steps, on whole pixels. `None` if it is not one, or if thinning
    /// would join two steps by a slope.
    fn snapped_steps(
        &self,
        pen: &Pen,
        run: Run,
        top: impl Fn(usize) -> f64,
        bottom: impl Fn(usize) -> f64,
    ) -> Option<Vec<Step>> {
        if self.look.slopes || !self.look.snap {
            return None;
        }
        // Two heights that are both near a third are within this of each other.
        let close = |a: f64, b: f64| (a - b).abs() <= 2e-6 * a.abs() || near(a, b);
        let mut steps: Vec<Step> = Vec::with_capacity(run.len());
        let mut left = pen.snap_corner(point(self.x(run.start) - 1.0, 0.0)).x;
        for column in run {
            let (high, low) = (top(column), bottom(column));
            let [upper, lower] = [high, low].map(|y| pen.snap_corner(point(self.x(column), y)));
            if let Some(last) = steps.last()
                && (last.top != upper.y && close(top(column - 1), high)
                    || last.bottom != lower.y && close(bottom(column - 1), low))
            {
                return None;
            }
            steps.push(Step { left, right: upper.x, top: upper.y, bottom: lower.y });
            left = upper.x;
        }
        Some(steps)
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

    fn ticks(&self, pen: &mut Pen, values: &[f64], fraction: f64, color: Color) {
        let (top, bottom) = (self.frame.top as f64, self.frame.bottom() as f64);
        let (edge, overshoot) = match fraction {
            _ if color.alpha == 0.0 => return,
            _ if fraction > 0.0 => (bottom, 1.0),
            _ if fraction < 0.0 => (top, -1.0),
            _ => return,
        };
        let tip = edge - fraction * self.frame.height as f64;
        let marked = values.iter().enumerate().filter(|(_, value)| value.abs() > 0.0);
        pen.ticks(marked.map(|(column, _)| self.x(column)), [edge + overshoot, tip], color);
    }
}

/// What an area is filled from: 0, or the end of the range that is nearest to it.
fn ground(range: Range) -> f64 {
    0f64.clamp(range.low, range.high)
}

/// Infinite values reach the ends of the range, and others at most nine ranges beyond.
fn heights(scale: &Scale, values: &[f64]) -> Vec<f64> {
    let Range { low, high } = scale.range;
    let reach = 9.0 * (high - low);
    let held = |value: f64| match value {
        f64::INFINITY => high,
        f64::NEG_INFINITY => low,
        _ => value.clamp(low - reach, high + reach),
    };
    values.iter().map(|&value| scale.y(held(value))).collect()
}

fn outline(upper: &[Point], lower: &[Point]) -> Vec<Point> {
    let mut points = Vec::with_capacity(upper.len() + lower.len());
    points.push(upper[0]);
    extend_thinned(&mut points, lower.iter().copied());
    extend_thinned(&mut points, upper[1..].iter().rev().copied());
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
fn fade_area(pen: &mut Pen, upper: &[Point], lower: &[Point], color: Color, gradient: Gradient) {
    if lower.iter().all(|p| near(p.y, lower[0].y)) {
        for pair in outline(upper, lower)[2..].windows(2) {
            fade_rectangle(pen, [pair[0], pair[1]], lower[0].y, color, gradient);
        }
    } else {
        for (pair, below) in upper.windows(2).zip(&lower[1..]) {
            let piece = [pair[1], point(pair[0].x, pair[1].y)];
            fade_rectangle(pen, piece, below.y, color, gradient);
        }
    }
}

fn fade_rectangle(pen: &mut Pen, [p, q]: [Point; 2], floor: f64, color: Color, gradient: Gradient) {
    let [foot, head] = [point(p.x, floor), q].map(|corner| pen.snap_corner(corner));
    if foot.x == head.x {
        return;
    }
    let middle = (head.y + p.y) / 2.0;
    let (from_y, to_y) = match gradient.height {
        height if height > 0.0 => (middle + height, middle),
        height if height < 0.0 => (foot.y, foot.y + height),
        _ => (foot.y, middle),
    };
    pen.items.push(Item::Gradient(scene::Gradient {
        corners: [foot, head],
        from: (finite(point(foot.x, from_y)), gradient.to),
        to: (finite(point(head.x, to_y)), color),
    }));
}

pub fn paint_rule(pen: &mut Pen, chart: &Chart, frame: &Frame, scales: &[Scale], rule: &Rule) {
    let ends = match rule.place {
        RulePlace::Value { axis, value } if scales[axis].range.contains(value) => {
            [frame.left, frame.right()].map(|x| point(x as f64, scales[axis].y(value)))
        }
        RulePlace::Time(time) if (chart.span.start..=chart.span.end).contains(&time) => {
            [frame.bottom(), frame.top].map(|y| at(frame.x(chart.span, time), y))
        }
        _ => return,
    };
    pen.stroke(Path::Segment(ends), 1.0, chart.look.legible(rule.color), rule.dash.clone());
}
