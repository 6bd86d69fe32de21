//! Adds shapes to a scene, snapped to pixels as rrdtool snaps them.

use rrdgraph_draw::scene::{Color, Dash, Fill, Item, Path, Point, Stroke, Ticks, point};

use super::Look;

/// Far outside any picture. Coordinates are held within it, so that they are finite.
const FAR: f64 = 8e6;

pub struct Pen {
    pub items: Vec<Item>,
    zoom: f64,
    snap: bool,
}

/// A point at whole layout units.
pub fn at(x: i64, y: i64) -> Point {
    point(x as f64, y as f64)
}

pub fn finite(p: Point) -> Point {
    let hold = |v: f64| if v.is_nan() { FAR } else { v.clamp(-FAR, FAR) };
    point(hold(p.x), hold(p.y))
}

/// `f64::floor` is a library call on baseline x86-64.
fn floor(value: f64) -> f64 {
    let whole = f64::from(value as i32);
    if value.abs() < f64::from(i32::MAX) { whole - f64::from(whole > value) } else { value }
}

fn ceil(value: f64) -> f64 {
    -floor(-value)
}

impl Pen {
    pub fn new(look: &Look) -> Self {
        Self { items: Vec::new(), zoom: look.zoom, snap: look.snap }
    }

    pub fn fill(&mut self, points: impl Into<Vec<Point>>, color: Color) {
        let mut points = points.into();
        points.iter_mut().for_each(|p| *p = self.snap_corner(*p));
        self.items.push(Item::Fill(Fill { points, color }));
    }

    pub fn rectangle(&mut self, from: Point, to: Point, color: Color) {
        self.fill([from, point(from.x, to.y), to, point(to.x, from.y)], color);
    }

    pub fn line(&mut self, from: Point, to: Point, width: f64, color: Color) {
        self.stroke(Path::Segment([from, to]), width, color, None);
    }

    /// Vertical lines one unit wide, at each of `xs`.
    pub fn ticks(&mut self, xs: impl Iterator<Item = f64>, ys: [f64; 2], color: Color) {
        let snap = |x, y| self.snap_vertex(point(x, y), self.overhang(1.0));
        let (xs, ys) = (xs.map(|x| snap(x, 0.0).x).collect(), ys.map(|y| snap(0.0, y).y));
        self.items.push(Item::Ticks(Ticks { xs, ys, width: 1.0, color }));
    }

    pub fn stroke(&mut self, mut path: Path, width: f64, color: Color, dash: Option<Dash>) {
        let overhang = self.overhang(width);
        let snap = |points: &mut [Point]| {
            points.iter_mut().for_each(|p| *p = self.snap_vertex(*p, overhang));
        };
        match &mut path {
            Path::Segment(points) => snap(points),
            Path::Frame(points) => snap(points),
            Path::Round(subpaths) => subpaths.iter_mut().for_each(|points| snap(points)),
        }
        self.items.push(Item::Stroke(Stroke { path, width, color, dash }));
    }

    /// The dashes of a grid line, which begin on a pixel's edge.
    pub fn grid_dash(&self, [on, off]: [f64; 2], width: f64) -> Option<Dash> {
        let offset = if self.snap { (self.overhang(width) - 1.0) / self.zoom } else { 0.0 };
        (off > 0.0).then(|| Dash { lengths: vec![on, off], offset })
    }

    /// Where a fill's vertex goes.
    pub fn snap_corner(&self, p: Point) -> Point {
        self.snapped(p, floor, ceil)
    }

    fn snap_vertex(&self, p: Point, overhang: f64) -> Point {
        self.snapped(p, |x| floor(x - 0.5) + overhang, |y| ceil(y + 0.5) - overhang)
    }

    /// What half a stroke's width lacks of whole pixels.
    fn overhang(&self, width: f64) -> f64 {
        let half = width * self.zoom / 2.0;
        half.ceil() - half
    }

    fn snapped(&self, p: Point, across: impl Fn(f64) -> f64, down: impl Fn(f64) -> f64) -> Point {
        if !self.snap {
            return finite(p);
        }
        let back = 1.0 / self.zoom;
        finite(point(across(p.x * self.zoom) * back, down(p.y * self.zoom) * back))
    }
}
