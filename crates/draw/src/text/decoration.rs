//! Underlines, overlines and strikethroughs. Neighbouring runs share one rectangle.

use super::run::{Run, Shape};
use super::size::{UNIT, Zoom, font_extents, units_up};
use super::span::{ColorOverride, Underline};
use crate::font::Rule;
use crate::like::Like;

/// Left, top, right and bottom, as lengths.
pub type Edges = [i64; 4];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Under,
    Over,
    Through,
}

#[derive(Clone, Copy)]
struct Bar {
    left: i64,
    right: i64,
    top: i64,
    thickness: i64,
    underline: Option<Underline>,
    /// A strikethrough sums its top and its thickness over this many glyphs; the others have 1.
    glyphs: i64,
}

/// Follows one kind of decoration along a line.
pub struct Decorator {
    kind: Kind,
    zoom: Zoom,
    like: Like,
    tint: ColorOverride,
    open: Option<Bar>,
    /// Where the advances of the last run ended.
    end: i64,
    /// Where a bar was cut off by a change of colour, and the next must join it.
    seam: Option<i64>,
}

impl Decorator {
    pub fn all(zoom: Zoom, like: Like) -> [Self; 3] {
        let new = |kind| Self {
            kind,
            zoom,
            like,
            tint: ColorOverride::default(),
            open: None,
            end: 0,
            seam: None,
        };
        [Kind::Under, Kind::Over, Kind::Through].map(new)
    }

    /// Call before the glyphs of `run`. A change of colour ends the bar flush with the last run.
    pub fn approach(&mut self, run: &Run, paint: &mut impl FnMut(Edges, ColorOverride)) {
        let wanted = run.span.paint;
        let own = match self.kind {
            Kind::Under => wanted.underline_color,
            Kind::Over => wanted.overline_color,
            Kind::Through => wanted.strikethrough_color,
        };
        let tint = ColorOverride { rgb: own.or(wanted.text.rgb), ..wanted.text };
        if let Some(bar) = self.open.as_mut().filter(|_| tint != self.tint) {
            bar.right = self.end;
            self.seam = Some(self.end);
            self.finish(paint);
        }
        self.tint = tint;
    }

    /// Call after the glyphs of `run`, whose baseline starts at `origin`.
    pub fn pass(
        &mut self,
        run: &Run,
        origin: (i64, i64),
        paint: &mut impl FnMut(Edges, ColorOverride),
    ) {
        self.end = origin.0 + run.width();
        let seam = self.seam.take();
        let bar = self.bar(run, origin).map(|bar| Bar { left: seam.unwrap_or(bar.left), ..bar });
        let joined = self.open.zip(bar).and_then(|(open, next)| self.join(open, next));
        if joined.is_none() {
            self.finish(paint);
        }
        self.open = joined.or(bar);
    }

    pub fn finish(&mut self, paint: &mut impl FnMut(Edges, ColorOverride)) {
        let Some(bar) = self.open.take() else { return };
        let (top, thickness) = (bar.top / bar.glyphs, bar.thickness / bar.glyphs);
        let lines = if bar.underline == Some(Underline::Double) { 2 } else { 1 };
        // The lower goes first, which shows in the rounding where the two share a pixel.
        for top in (0..lines).rev().map(|line| top + 2 * thickness * line) {
            paint([bar.left, top, bar.right, top + thickness], self.tint);
        }
    }

    fn bar(&self, run: &Run, (x, baseline): (i64, i64)) -> Option<Bar> {
        let (wanted, metrics) = (run.span.paint, run.strike.face.metrics);
        let rule = match self.kind {
            Kind::Under => wanted.underline.and(Some(metrics.underline)),
            Kind::Over => wanted.overline.then_some(metrics.underline),
            Kind::Through => wanted.strikethrough.then_some(metrics.strikethrough),
        };
        let Rule { top, thickness } = rule?;
        let [height, thickness] = [top, thickness].map(|value| self.measure(run.scale(value)));
        let [left, _, right, bottom] = ink(run, self.zoom).unwrap_or_default();
        let top = baseline - height;
        let bar =
            Bar { left: x + left, right: x + right, top, thickness, underline: None, glyphs: 1 };
        Some(match self.kind {
            Kind::Under => {
                let low = wanted.underline == Some(Underline::Low);
                let top = if low { baseline + bottom + thickness } else { top };
                let (left, width) = (x + left.min(0), run.width().max(right - left));
                Bar { left, right: left + width, top, underline: wanted.underline, ..bar }
            }
            Kind::Over => {
                let [ascent, _] = font_extents(&run.strike.face, run.em.length, self.like);
                Bar { top: baseline - self.measure(ascent), ..bar }
            }
            Kind::Through => {
                let glyphs = run.glyphs.len().max(1) as i64;
                Bar { top: top * glyphs, thickness: thickness * glyphs, glyphs, ..bar }
            }
        })
    }

    /// What Pango makes of one of the font's measures.
    fn measure(&self, length: i64) -> i64 {
        let rounded = if self.like.whole_decorations { units_up(length) * UNIT } else { length };
        self.zoom.font_metric(rounded, self.like)
    }

    fn join(&self, a: Bar, b: Bar) -> Option<Bar> {
        let both = Bar { right: b.right, ..a };
        match self.kind {
            Kind::Under => {
                let shape = |bar: Bar| (bar.underline, bar.top, bar.thickness);
                (shape(a) == shape(b)).then_some(both)
            }
            Kind::Over => {
                Some(Bar { top: a.top.min(b.top), thickness: a.thickness.max(b.thickness), ..both })
            }
            Kind::Through => {
                let (top, thickness) = (a.top + b.top, a.thickness + b.thickness);
                Some(Bar { top, thickness, glyphs: a.glyphs + b.glyphs, ..both })
            }
        }
    }
}

/// The bounds of a run's glyphs, from the start of its baseline.
fn ink(run: &Run, zoom: Zoom) -> Option<Edges> {
    let glyphs = run.positions().filter_map(|(x, glyph)| {
        let [left, top, right, bottom] = match glyph.shape {
            Shape::Id(id) => run.strike.ink(id)?.map(|pixels| zoom.length(pixels as f64)),
            Shape::Missing(c) => run.hex_box.as_ref()?.ink(c),
        };
        Some([x + left, glyph.offset.1 + top, x + right, glyph.offset.1 + bottom])
    });
    glyphs.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
}
