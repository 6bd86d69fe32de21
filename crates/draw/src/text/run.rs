//! Shapes a piece of a line into glyphs with rrdtool's rounded measures.

use std::ops::Range;
use std::sync::Arc;

use rrdgraph_base::error::Result;
use unicode_bidi::Level;

use super::missing::HexBox;
use super::piece::Piece;
use super::size::{Em, UNIT, Zoom, extents, font_extents, points_by_way_of_pixels, whole};
use super::span::{FontAttributes, Shift, Span};
use crate::font::{
    Face, Fonts, Hinting, Rank, SegmentProperties, Shaped, Size, Strike, TextSegment,
};
use crate::like::Like;

pub struct RunShaper<'a> {
    pub fonts: &'a Fonts,
    pub hinting: Hinting,
    pub zoom: Zoom,
    pub like: Like,
}

/// Glyphs of one face, size, direction and paint, from left to right.
#[derive(Clone)]
pub struct Run<'a> {
    pub strike: Arc<Strike>,
    pub em: Em,
    pub span: &'a Span,
    pub level: Level,
    pub is_tab: bool,
    pub ascent: i64,
    pub descent: i64,
    /// How far the run is moved to the right and up, with no effect on its neighbours.
    pub shift: i64,
    pub rise: i64,
    /// For characters that no face has.
    pub hex_box: Option<Arc<HexBox>>,
    pub glyphs: Vec<Glyph>,
}

#[derive(Debug, Clone)]
pub struct Glyph {
    pub shape: Shape,
    /// Bytes of the whole text; empty for the further glyphs of a cluster.
    pub source: Range<usize>,
    pub advance: i64,
    /// To the right, and downward.
    pub offset: (i64, i64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Id(u16),
    Missing(char),
}

/// The `<sub>` and `<sup>` tags that are open at a point of a line, and what each does.
#[derive(Default)]
pub struct Shifts(Vec<(Shift, Effect)>);

#[derive(Clone, Copy)]
struct Effect {
    factor: f64,
    shift: i64,
    rise: i64,
}

impl Shifts {
    /// A tag takes its measures from the run just before it.
    pub fn follow(&mut self, wanted: &[Shift], before: Option<&Run>) {
        let kept = self.0.iter().zip(wanted).take_while(|((open, _), tag)| open == *tag).count();
        self.0.truncate(kept);
        self.0.extend(wanted[kept..].iter().map(|&tag| (tag, Effect::new(tag.upward, before))));
    }

    fn total(&self) -> Option<Effect> {
        self.0.iter().map(|&(_, effect)| effect).reduce(|a, b| Effect {
            factor: a.factor * b.factor,
            shift: a.shift + b.shift,
            rise: a.rise + b.rise,
        })
    }
}

impl Effect {
    fn new(upward: bool, before: Option<&Run>) -> Self {
        let sign = if upward { 1 } else { -1 };
        let Some(run) = before.filter(|run| run.em.length > 0) else {
            return Self { factor: 1.0 / 1.2, shift: 0, rise: sign * 5000 };
        };
        let metrics = run.strike.face.metrics;
        let script = if upward { metrics.superscript } else { metrics.subscript };
        let factor = run.scale(script.size) as f64 / run.em.length as f64;
        Self { factor, shift: run.scale(script.shift), rise: sign * run.scale(script.distance) }
    }
}

impl RunShaper<'_> {
    /// Shapes a piece of the `line` of `text`.
    pub fn set<'a>(
        &self,
        text: &str,
        line: Range<usize>,
        piece: Piece<'a>,
        shifts: &Shifts,
    ) -> Result<Run<'a>> {
        let (attrs, effect) = (&piece.span.attrs, shifts.total());
        let em = self.zoom.em(size(attrs, effect))?;
        let is_tab = &text[piece.range.clone()] == "\t";
        let glyphs = self.glyphs(text, line, &piece, em, is_tab);
        let [ascent, descent] = self.extents(&piece.face, em);
        let mut run = Run {
            strike: self.fonts.strike(piece.face, em.device, self.hinting),
            em,
            span: piece.span,
            level: piece.level,
            is_tab,
            ascent,
            descent,
            shift: effect.map_or(0, |effect| effect.shift),
            rise: effect.map_or(0, |effect| effect.rise) + attrs.rise,
            hex_box: None,
            glyphs,
        };
        self.box_missing(&mut run)?;
        Ok(run)
    }

    /// A tab is set as a space, until the line knows how wide it must be.
    fn glyphs(
        &self,
        text: &str,
        line: Range<usize>,
        piece: &Piece,
        em: Em,
        is_tab: bool,
    ) -> Vec<Glyph> {
        let properties = SegmentProperties {
            script: piece.script.as_iso15924_tag(),
            right_to_left: piece.level.is_rtl(),
            ligatures: piece.span.attrs.spacing == 0,
            region: piece.span.attrs.request.region,
        };
        let (start, context) =
            if is_tab { (piece.range.start, " ") } else { (line.start, &text[line]) };
        let range = piece.range.start - start..piece.range.end - start;
        let shaped = piece.face.shape(&TextSegment { line: context, range, properties }, em.length);

        let mut glyphs: Vec<_> =
            shaped.iter().map(|glyph| self.round(glyph, start, text)).collect();
        if properties.right_to_left {
            claim_characters(glyphs.iter_mut(), piece.range.end);
        } else {
            claim_characters(glyphs.iter_mut().rev(), piece.range.end);
        }
        glyphs
    }

    /// Advances are whole device pixels. So are offsets, but only in a zoomed picture.
    fn round(&self, glyph: &Shaped, start: usize, text: &str) -> Glyph {
        let (at, zoom) = (start + glyph.cluster, self.zoom);
        let shape = match glyph.id {
            0 => Shape::Missing(text[at..].chars().next().unwrap_or_default()),
            id => Shape::Id(id),
        };
        let (x, y) = glyph.offset;
        let offset = if zoom.0 == 1.0 { (x, y) } else { (zoom.fit(x), zoom.fit(y)) };
        Glyph { shape, source: at..at, advance: zoom.fit(glyph.advance), offset }
    }

    fn box_missing(&self, run: &mut Run) -> Result<()> {
        if !run.glyphs.iter().any(Glyph::is_missing) {
            return Ok(());
        }
        let style = run.span.attrs.request.style;
        let hex_box = HexBox::new(
            self.fonts,
            self.hinting,
            self.zoom,
            self.like,
            &run.strike.face,
            style,
            run.em,
        )?;
        for glyph in &mut run.glyphs {
            if let Shape::Missing(c) = glyph.shape {
                (glyph.advance, glyph.offset) = (self.zoom.fit(hex_box.advance(c)), (0, 0));
            }
        }
        let [ascent, descent] = hex_box.extents();
        if run.glyphs.iter().all(Glyph::is_missing) {
            (run.ascent, run.descent) = (ascent, descent);
        } else {
            (run.ascent, run.descent) = (run.ascent.max(ascent), run.descent.max(descent));
        }
        run.hex_box = Some(hex_box.into());
        Ok(())
    }

    /// The ascent and descent of a face.
    fn extents(&self, face: &Face, em: Em) -> [i64; 2] {
        if !self.like.device_line_heights || self.zoom.0 == 1.0 {
            return extents(face, em.length);
        }
        let pixels_per_unit = em.outline_pixels() / face.metrics.units_per_em as f64;
        [face.metrics.ascent, face.metrics.descent]
            .map(|value| self.zoom.length((value as f64 * pixels_per_unit).ceil()))
    }

    /// The ascent and descent of a line without characters.
    pub fn empty_extents(&self, attrs: &FontAttributes) -> Result<[i64; 2]> {
        let typeface = self.fonts.typeface(&attrs.request)?;
        let face = self.fonts.face(&typeface, Rank::FIRST);
        let extents = font_extents(&face, self.zoom.em(attrs.scaled_size())?.length, self.like);
        Ok(extents.map(|extent| self.zoom.font_metric(extent, self.like)))
    }
}

fn size(attrs: &FontAttributes, effect: Option<Effect>) -> Size {
    let size = attrs.scaled_size();
    let shrunk = |effect: Effect| (effect.factor * points_by_way_of_pixels(size) as f64) as i64;
    effect.map(shrunk).map_or(size, Size::Points)
}

/// Gives one glyph of each cluster the bytes up to the next. `glyphs` go against reading order.
fn claim_characters<'a>(glyphs: impl Iterator<Item = &'a mut Glyph>, mut end: usize) {
    let mut glyphs = glyphs.peekable();
    while let Some(glyph) = glyphs.next() {
        if glyphs.peek().is_none_or(|earlier| earlier.source.start != glyph.source.start) {
            glyph.source.end = std::mem::replace(&mut end, glyph.source.start);
        }
    }
}

impl Glyph {
    fn is_missing(&self) -> bool {
        matches!(self.shape, Shape::Missing(_))
    }
}

impl Run<'_> {
    pub fn width(&self) -> i64 {
        self.glyphs.iter().map(|glyph| glyph.advance).sum()
    }

    /// From font units to a length.
    pub fn scale(&self, value: i64) -> i64 {
        self.strike.face.scale(value, self.em.length)
    }

    /// Each glyph, with the advances before it and its own offset to the right.
    pub fn positions(&self) -> impl Iterator<Item = (i64, &Glyph)> {
        self.glyphs.iter().scan(0, |pen, glyph| {
            let start = std::mem::replace(pen, *pen + glyph.advance);
            Some((start + glyph.offset.0, glyph))
        })
    }

    /// Puts half the letter spacing on either side of each letter; at the run's `ends` if asked.
    pub fn space_letters(&mut self, ends: [bool; 2]) {
        let spacing = self.span.attrs.spacing;
        if spacing == 0 || self.is_tab {
            return;
        }
        let half = if spacing % UNIT == 0 { whole(spacing / 2) } else { spacing / 2 };
        let right_to_left = self.level.is_rtl();
        let is_mark = |a: &Glyph, b: &Glyph| if right_to_left { a } else { b }.advance == 0;
        let mut letters: Vec<_> = self.glyphs.chunk_by_mut(is_mark).collect();
        let count = letters.len();
        for (number, letter) in letters.iter_mut().enumerate() {
            if number > 0 || ends[0] {
                letter[0].advance += half;
                letter[0].offset.0 += half;
            }
            if number + 1 < count || ends[1] {
                letter[letter.len() - 1].advance += spacing - half;
            }
        }
    }
}
