//! Glyphs at their places, in the forms that renderers want.
//!
//! Coordinates are device pixels, with y downward.

use std::ops::Range;
use std::sync::Arc;

use super::face::Face;
use super::outline::{Contour, Edge, Turn, Xy};
use super::strike::{Strike, StrikeKey, Variant};

/// Glyphs of one face and size, each at its place in the picture.
#[derive(Debug, Clone)]
pub struct GlyphRun {
    pub(super) strike: Arc<Strike>,
    degrees: f64,
    text: Arc<str>,
    placed: Vec<Placed>,
}

#[derive(Debug, Clone)]
pub struct Placed {
    pub id: u16,
    pub origin: (f64, f64),
    /// The bytes of the run's text that it stands for.
    pub source: Range<usize>,
}

/// One glyph of a run.
#[derive(Debug, Clone, Copy)]
pub struct Glyph<'a> {
    pub id: u16,
    /// Not snapped to pixels.
    pub origin: (f64, f64),
    /// What it stands for. Where several glyphs share their characters, the first has them all.
    pub text: &'a str,
    strike: &'a Strike,
    pub(super) turn: Turn,
}

/// Glyphs with equal keys have equal outlines.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphKey(StrikeKey, Turn, u16);

/// A step along an outline, which is filled where its winding number is not zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Segment {
    Move((f64, f64)),
    Line((f64, f64)),
    Quad((f64, f64), (f64, f64)),
    Cubic((f64, f64), (f64, f64), (f64, f64)),
    Close,
}

impl GlyphRun {
    pub fn new(strike: Arc<Strike>, degrees: f64, text: Arc<str>, placed: Vec<Placed>) -> Self {
        Self { strike, degrees, text, placed }
    }

    pub fn shift(&mut self, [x, y]: [f64; 2]) {
        self.placed.iter_mut().for_each(|it| it.origin = (it.origin.0 + x, it.origin.1 + y));
    }

    pub fn face(&self) -> &Arc<Face> {
        &self.strike.face
    }

    /// The size of the font, in pixels.
    pub fn em(&self) -> f64 {
        self.strike.key.em as f64 / 1024.0
    }

    /// How far each glyph is turned anticlockwise about its origin.
    pub fn degrees(&self) -> f64 {
        self.degrees
    }

    /// What the glyphs stand for, in reading order.
    pub fn text(&self) -> &str {
        let sources = self.placed.iter().map(|placed| placed.source.clone());
        let whole = sources.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        whole.and_then(|range| self.text.get(range)).unwrap_or_default()
    }

    pub fn glyphs(&self) -> impl Iterator<Item = Glyph<'_>> {
        let turn = Turn::new(self.degrees);
        self.placed.iter().map(move |placed| Glyph {
            id: placed.id,
            origin: placed.origin,
            text: self.text.get(placed.source.clone()).unwrap_or_default(),
            strike: &self.strike,
            turn,
        })
    }
}

impl Glyph<'_> {
    pub fn key(&self) -> GlyphKey {
        GlyphKey(self.strike.key, self.turn, self.id)
    }

    /// Hinted, turned, and relative to the origin. A blank has none.
    pub fn outline(&self) -> Vec<Segment> {
        let drawing = self.strike.drawing(self.id, Variant::turned(self.turn));
        let mut segments = Vec::with_capacity(drawing.outline.points());
        drawing.outline.contours.iter().for_each(|contour| trace(contour, &mut segments));
        segments
    }
}

fn trace(contour: &Contour, segments: &mut Vec<Segment>) {
    let at = |[x, y]: Xy| (x as f64 / 64.0, -y as f64 / 64.0);
    segments.push(Segment::Move(at(contour.start())));
    segments.extend(contour.edges().map(|edge| match edge {
        Edge::Line([_, to]) => Segment::Line(at(to)),
        Edge::Quad([_, control, to]) => Segment::Quad(at(control), at(to)),
        Edge::Cubic([_, a, b, to]) => Segment::Cubic(at(a), at(b), at(to)),
    }));
    segments.pop_if(|last| matches!(last, Segment::Line(_)));
    segments.push(Segment::Close);
}
