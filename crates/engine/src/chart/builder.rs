//! Adds shapes to a scene, snapped to pixels as rrdtool snaps them.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_draw::scene::{Color, Dash, Fill, Item, Path, Point, Scene, Stroke, Ticks, point};

use super::{Colors, Frame, Look};

/// Far outside any picture. Coordinates are held within it, so that they are finite.
const FAR: f64 = 8e6;
/// What the shapes of a scene may take at most, if the limits allow half as much for series.
const MAX_BYTES: usize = 640_000_000;
/// Room for a grid and a legend, which would otherwise be copied several times.
const USUAL_ITEMS: usize = 512;

pub struct SceneBuilder {
    pub items: Vec<Item>,
    zoom: f64,
    snap: bool,
    /// How many of the items have been weighed, and their bytes.
    weighed: (usize, usize),
    most_bytes: usize,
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

impl SceneBuilder {
    pub fn new(look: &Look, limits: &Limits) -> Self {
        let most_bytes = limits.memory.saturating_mul(2).min(MAX_BYTES);
        let items = Vec::with_capacity(USUAL_ITEMS);
        Self { items, zoom: look.zoom, snap: look.snap, weighed: (0, 0), most_bytes }
    }

    pub fn into_scene(self, look: &Look, frame: &Frame) -> Scene {
        Scene {
            width: frame.picture_width as f64,
            height: frame.picture_height as f64,
            zoom: look.zoom,
            antialias: look.antialias,
            like: look.like,
            items: self.items,
        }
    }

    /// Fails once the items take too much memory.
    pub fn check_size(&mut self) -> Result<()> {
        let points = |item: &Item| match item {
            Item::Fill(fill) => fill.points.capacity(),
            Item::Stroke(Stroke { path: Path::Round(subpaths), .. }) => {
                subpaths.iter().map(|points| points.capacity() + 2).sum()
            }
            Item::Ticks(ticks) => ticks.xs.capacity() / 2,
            _ => 0,
        };
        // The list doubles as it grows, so an item can take twice its size.
        let weight = |item| 2 * size_of::<Item>() + points(item) * size_of::<Point>();
        let (count, bytes) = self.weighed;
        self.weighed =
            (self.items.len(), bytes + self.items[count..].iter().map(weight).sum::<usize>());
        if self.weighed.1 > self.most_bytes {
            return Err(Error::limit("bytes of shapes in a picture", self.most_bytes));
        }
        // Makes sure that there is room for as many again.
        let added = self.items.len() - count;
        memory::reserve(&mut self.items, added)?;
        memory::expect(self.weighed.1 - bytes)
    }

    pub fn background(&mut self, frame: &Frame, colors: &Colors) {
        self.rectangle(at(0, 0), at(frame.picture_width, frame.picture_height), colors.back);
        self.rectangle(at(frame.left, frame.top), at(frame.right(), frame.bottom()), colors.canvas);
    }

    pub fn border(&mut self, frame: &Frame, look: &Look) {
        let (w, h, b) = (frame.picture_width, frame.picture_height, look.border);
        if b > 0 {
            let lit = [at(0, h), at(b, h - b), at(b, b), at(w - b, b), at(w, 0), at(0, 0)];
            let shaded =
                [at(b, h - b), at(w - b, h - b), at(w - b, b), at(w, 0), at(w, h), at(0, h)];
            self.fill(lit, look.colors.shade_a);
            self.fill(shaded, look.colors.shade_b);
        }
    }

    pub fn fill_unsnapped(&mut self, mut points: Vec<Point>, color: Color) {
        points.iter_mut().for_each(|p| *p = finite(*p));
        self.items.push(Item::Fill(Fill { points, color }));
    }

    /// A rectangle on the nearest pixels, where rrdtool's would move down and to the left.
    pub fn block(&mut self, from: Point, to: Point, color: Color) {
        let [a, b] = [from, to].map(|p| point(self.nearest(p.x), self.nearest(p.y)));
        if a.x != b.x && a.y != b.y {
            self.fill_unsnapped(vec![a, point(a.x, b.y), b, point(b.x, a.y)], color);
        }
    }

    /// The nearest edge of a pixel, across or down.
    pub fn nearest(&self, length: f64) -> f64 {
        if self.snap { floor(length * self.zoom + 0.5) / self.zoom } else { length }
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
        let snap = |x, y| self.snap_vertex(point(x, y), 1.0);
        let (xs, ys) = (xs.map(|x| snap(x, 0.0).x).collect(), ys.map(|y| snap(0.0, y).y));
        self.items.push(Item::Ticks(Ticks { xs, ys, width: 1.0, color }));
    }

    pub fn stroke(&mut self, mut path: Path, width: f64, color: Color, dash: Option<Dash>) {
        path.for_each_point(|p| *p = self.snap_vertex(*p, width));
        self.items.push(Item::Stroke(Stroke { path, width, color, dash }));
    }

    pub fn stroke_unsnapped(
        &mut self,
        mut path: Path,
        width: f64,
        color: Color,
        dash: Option<Dash>,
    ) {
        path.for_each_point(|p| *p = finite(*p));
        self.items.push(Item::Stroke(Stroke { path, width, color, dash }));
    }

    /// The dashes of a grid line, which begin on a pixel's edge.
    pub fn grid_dash(&self, [on, off]: [f64; 2], width: f64) -> Option<Dash> {
        let offset = if self.snap { (self.overhang(width) - 1.0) / self.zoom } else { 0.0 };
        (off > 0.0).then(|| Dash { lengths: vec![on, off], offset })
    }

    /// The y of a fill's vertex, at less cost than [`Self::snap_corner`]. NaN stays NaN.
    pub fn snap_level(&self, y: f64) -> f64 {
        // Adding this leaves no bits for a fraction, so it rounds, and without a branch.
        const WHOLE: f64 = 1.5 / f64::EPSILON;
        let device = y * self.zoom;
        let rounded = (device + WHOLE) - WHOLE;
        (rounded + if rounded < device { 1.0 } else { 0.0 }) * (1.0 / self.zoom)
    }

    /// Where a fill's vertex goes.
    pub fn snap_corner(&self, p: Point) -> Point {
        self.snapped(p, floor, ceil)
    }

    /// Where the vertex of a stroke of this width goes.
    pub fn snap_vertex(&self, p: Point, width: f64) -> Point {
        let overhang = self.overhang(width);
        self.snapped(p, |x| floor(x - 0.5) + overhang, |y| ceil(y + 0.5) - overhang)
    }

    /// What half a stroke's width lacks of whole pixels.
    fn overhang(&self, width: f64) -> f64 {
        let half = width * self.zoom / 2.0;
        ceil(half) - half
    }

    fn snapped(&self, p: Point, across: impl Fn(f64) -> f64, down: impl Fn(f64) -> f64) -> Point {
        if !self.snap {
            return finite(p);
        }
        let back = 1.0 / self.zoom;
        finite(point(across(p.x * self.zoom) * back, down(p.y * self.zoom) * back))
    }
}
