//! A finished picture as a flat list of things to paint, in order.
//!
//! Coordinates are finite layout units (pixels at zoom 1), with y growing downwards. Whatever is
//! snapped to pixels has been snapped already: renderers decide nothing.

use std::ops::Range;

use crate::font::GlyphRun;
use crate::like::Like;

#[derive(Debug, Clone)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    /// Device pixels, or points, to a layout unit.
    pub zoom: f64,
    /// Whether the edges of shapes are smoothed. Glyphs have their own setting.
    pub antialias: bool,
    /// Whose joins and file headers to imitate.
    pub like: Like,
    pub items: Vec<Item>,
}

impl Scene {
    /// Adds a scene of the same zoom, with its corner on the pixel that is nearest to a point.
    pub fn place(&mut self, other: Self, corner: Point) {
        let pixels = [corner.x, corner.y].map(|length| (length * self.zoom).round());
        let [x, y] = pixels.map(|length| length / self.zoom);
        let shift = |p: &mut Point| *p = point(p.x + x, p.y + y);
        for mut item in other.items {
            match &mut item {
                Item::Fill(fill) => fill.points.iter_mut().for_each(shift),
                Item::Gradient(Gradient { corners, from, to }) => {
                    corners.iter_mut().chain([&mut from.0, &mut to.0]).for_each(shift)
                }
                Item::Stroke(stroke) => stroke.path.for_each_point(shift),
                Item::Ticks(Ticks { xs, ys, .. }) => {
                    xs.iter_mut().for_each(|it| *it += x);
                    *ys = ys.map(|it| it + y);
                }
                Item::Glyphs(run, _) => run.shift(pixels),
                Item::Clip(clip) => *clip = clip.map(|it| Rect { x: it.x + x, y: it.y + y, ..it }),
            }
            self.items.push(item);
        }
    }
}

/// What a scene means, for a picture that answers the pointer.
#[derive(Debug, Clone)]
pub struct Annotations {
    pub title: String,
    /// The plot area, moved so that each column is one unit of its width.
    pub columns: Rect,
    /// The time of each column, as it is shown.
    pub times: Vec<String>,
    /// Where each column begins, and the last ends. Empty if they are evenly spaced.
    pub edges: Vec<f64>,
    pub series: Vec<AnnotatedSeries>,
    pub ink: Color,
    pub paper: Color,
}

#[derive(Debug, Clone)]
pub struct AnnotatedSeries {
    pub name: String,
    pub color: Color,
    /// The value in each column, as it is shown. Empty for a series that is not listed.
    pub values: Vec<String>,
    /// The y at which each value is drawn, or NaN. Empty if the values are not to be marked.
    pub heights: Vec<f64>,
    /// The series that it is hidden with, as a band is with its line.
    pub belongs_to: Option<usize>,
    /// Its items in the scene.
    pub items: Range<usize>,
    /// Its entry in the legend.
    pub entry: Option<Rect>,
    pub layer: Option<Layer>,
}

/// What it takes to draw a series of a stack again, when one under it is hidden.
#[derive(Debug, Clone)]
pub struct Layer {
    /// The same for all of a stack.
    pub stack: usize,
    /// Whether its negative values pile downwards, apart from the others.
    pub by_sign: bool,
    /// Its own value in each column, or NaN.
    pub amounts: Vec<f64>,
    /// Rising values and their ys, between which its axis is as good as straight.
    pub axis: Vec<[f64; 2]>,
    /// Nothing for an area.
    pub line_width: Option<f64>,
    /// The left and right side of its bar in each column, if it has bars.
    pub sides: Vec<[f64; 2]>,
}

#[derive(Debug, Clone)]
pub enum Item {
    Fill(Fill),
    Gradient(Gradient),
    Stroke(Stroke),
    Ticks(Ticks),
    Glyphs(GlyphRun, Color),
    /// Confines the shapes that follow to a rectangle, or frees them again.
    Clip(Option<Rect>),
}

/// A closed polygon, filled where its winding number is not zero.
#[derive(Debug, Clone, PartialEq)]
pub struct Fill {
    pub points: Vec<Point>,
    pub color: Color,
}

/// An upright rectangle whose colour changes along an axis, and is constant beyond its ends.
#[derive(Debug, Clone, PartialEq)]
pub struct Gradient {
    /// Two opposite corners, in any order.
    pub corners: [Point; 2],
    pub from: (Point, Color),
    pub to: (Point, Color),
}

/// Lines that are painted as one shape, so that a translucent one never darkens itself.
#[derive(Debug, Clone, PartialEq)]
pub struct Stroke {
    pub path: Path,
    pub width: f64,
    pub color: Color,
    pub dash: Option<Dash>,
}

/// Vertical lines that differ only in their x. Each is a stroke of its own, in far less memory.
#[derive(Debug, Clone, PartialEq)]
pub struct Ticks {
    pub xs: Vec<f64>,
    /// Where each starts and ends.
    pub ys: [f64; 2],
    pub width: f64,
    pub color: Color,
}

impl Ticks {
    pub fn strokes(&self) -> impl Iterator<Item = Stroke> {
        let Self { ys, width, color, .. } = *self;
        let path = move |x| Path::Segment(ys.map(|y| point(x, y)));
        self.xs.iter().map(move |&x| Stroke { path: path(x), width, color, dash: None })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Path {
    /// One straight segment with butt caps.
    Segment([Point; 2]),
    /// The closed outline of an upright rectangle, with mitred corners, in drawing order.
    Frame([Point; 4]),
    /// Open subpaths with round caps and joins.
    Round(Vec<Vec<Point>>),
}

impl Path {
    pub fn for_each_point(&mut self, change: impl FnMut(&mut Point)) {
        match self {
            Self::Segment(points) => points.iter_mut().for_each(change),
            Self::Frame(points) => points.iter_mut().for_each(change),
            Self::Round(subpaths) => subpaths.iter_mut().flatten().for_each(change),
        }
    }
}

/// Alternating lengths on and off: none negative, and not all zero.
#[derive(Debug, Clone, PartialEq)]
pub struct Dash {
    pub lengths: Vec<f64>,
    pub offset: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// Channels from 0 to 1, not premultiplied.
///
/// They are not bytes because rrdtool's defaults are not: its 0.95 comes out as 243, not 242.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Color {
    pub red: f64,
    pub green: f64,
    pub blue: f64,
    pub alpha: f64,
}

impl Color {
    pub const TRANSPARENT: Self = Self::rgba(0.0, 0.0, 0.0, 0.0);

    pub const fn rgba(red: f64, green: f64, blue: f64, alpha: f64) -> Self {
        Self { red, green, blue, alpha }
    }

    /// From `0xRRGGBBAA`.
    pub const fn hex(rgba: u32) -> Self {
        const UNIT: f64 = 1.0 / 255.0;
        let [r, g, b, a] = rgba.to_be_bytes();
        Self::rgba(UNIT * r as f64, UNIT * g as f64, UNIT * b as f64, UNIT * a as f64)
    }

    /// From `RGB`, `RGBA`, `RRGGBB` or `RRGGBBAA`.
    pub fn from_hex_digits(digits: &str) -> Option<Self> {
        let (bits, repeat) = match digits.len() {
            3 | 4 => (8, 0x11),
            6 | 8 => (4, 1),
            _ => return None,
        };
        let push = |value: u32, c: char| Some((value << bits) | (c.to_digit(16)? * repeat));
        let value = digits.chars().try_fold(0, push)?;
        Some(Self::hex(if digits.len().is_multiple_of(3) { value << 8 | 0xFF } else { value }))
    }

    /// As `0xRRGGBBAA`.
    pub fn to_hex(self) -> u32 {
        let channels = [self.red, self.green, self.blue, self.alpha];
        u32::from_be_bytes(channels.map(|channel| (channel * 255.0).round() as u8))
    }

    /// As `rrggbb`, and with the alpha after that unless it is opaque.
    pub fn hex_digits(self) -> String {
        match self.to_hex() {
            rgba if rgba & 0xFF == 0xFF => format!("{:06x}", rgba >> 8),
            rgba => format!("{rgba:08x}"),
        }
    }

    pub const fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }
}
