//! A character that no face has is shown as its code in a frame.

use std::sync::Arc;

use rrdgraph_base::error::Result;

use super::size::{Em, UNIT, Zoom, extents, units};
use crate::font::{Face, FaceStyle, Fonts, Hinting, Placed, Rank, Request, Size, Strike};
use crate::like::Like;

pub const DIGITS: &str = "0123456789ABCDEF";

/// The proportions of the frames in one font, in device pixels.
#[derive(Debug)]
pub struct HexBox {
    pub strike: Arc<Strike>,
    ids: Vec<u16>,
    zoom: Zoom,
    rows: usize,
    /// The room for one digit, and the gap after it.
    cell: (f64, f64),
    /// Also the width of the frame's line.
    gap: f64,
    /// How far the frame reaches below the baseline.
    depth: f64,
    /// How much further right than usual the frame is painted.
    indent: f64,
}

impl HexBox {
    pub fn new(
        fonts: &Fonts,
        hinting: Hinting,
        zoom: Zoom,
        like: Like,
        font: &Face,
        style: FaceStyle,
        em: Em,
    ) -> Result<Self> {
        // rrdtool sizes the digits by the unzoomed em, so they hardly grow with the text.
        let (rows, pixels) = digit_size(units(em.length), zoom, like);
        let style = if like.styled_hex_digits { style } else { FaceStyle::REGULAR };
        let typeface = fonts.typeface(&Request { style, ..Request::new("monospace") })?;
        let face = fonts.face(&typeface, Rank::FIRST);
        let ids: Vec<_> = DIGITS.chars().map(|digit| face.glyph(digit).unwrap_or(0)).collect();
        let digit_em = zoom.em(Size::Pixels(zoom.length(pixels)))?;
        let strike = fonts.strike(face, digit_em.device, hinting);

        let inks = ids.iter().filter_map(|&id| strike.ink(id));
        let (width, height) = inks.fold((0, 0), |(width, height), [left, top, right, bottom]| {
            (width.max(right - left), height.max(bottom - top))
        });
        let [ascent, descent] = extents(font, em.device).map(units);
        let gap = ((ascent + descent) / 43.0).ceil();
        let cell = (width as f64 + gap, height as f64 + gap);
        let indent = if like.indented_hex_boxes { gap } else { 0.0 };
        let mut hex_box = Self { strike, ids, zoom, rows, cell, gap, depth: 0.0, indent };
        hex_box.depth = hex_box.depth_within(ascent, descent);
        Ok(hex_box)
    }

    /// The frame sinks as far as it must to stay within the line.
    fn depth_within(&self, ascent: f64, descent: f64) -> f64 {
        let (height, least) = (self.height(), 2.0 * self.gap);
        if self.rows == 1 || height <= ascent {
            least
        } else if height <= ascent + descent - least {
            least + height - ascent
        } else {
            (descent * height / (ascent + descent)).ceil()
        }
    }

    fn columns(&self, c: char) -> usize {
        (if c > '\u{FFFF}' { 6 } else { 4 }) / self.rows
    }

    fn width(&self, c: char) -> f64 {
        3.0 * self.gap + self.columns(c) as f64 * self.cell.0
    }

    fn height(&self) -> f64 {
        3.0 * self.gap + self.rows as f64 * self.cell.1
    }

    pub fn advance(&self, c: char) -> i64 {
        self.length(self.width(c) + 2.0 * self.gap)
    }

    /// How far a frame moves to the right to be in the middle of `advance`, by whole gaps.
    pub fn centring(&self, c: char, advance: i64) -> f64 {
        let [width, gap] = [self.width(c), self.gap.max(1.0)].map(|pixels| pixels / self.zoom.0);
        (((units(advance) - width) / 2.0 / gap).floor() - 1.0) * gap
    }

    /// Ascent and descent.
    pub fn extents(&self) -> [i64; 2] {
        [self.height() + self.gap - self.depth, self.depth + self.gap].map(|v| self.length(v))
    }

    fn length(&self, pixels: f64) -> i64 {
        ((pixels / self.zoom.0 * UNIT as f64) as i32).into()
    }

    /// The left, top, right and bottom of all that is drawn, as lengths from the pen.
    pub fn ink(&self, c: char) -> [i64; 4] {
        let right = self.indent + self.gap + self.width(c);
        let edges = [self.gap, self.depth - self.height(), right, self.depth];
        edges.map(|pixels| self.length(pixels))
    }

    /// The middle of the frame's line, from the bottom left, and its width, in layout units.
    pub fn frame(&self, c: char) -> ([f64; 4], f64) {
        let (left, top) =
            (self.indent + 1.5 * self.gap, self.depth - self.height() + self.gap / 2.0);
        let edges = [left, top + self.height() - self.gap, left + self.width(c) - self.gap, top];
        (edges.map(|pixels| pixels / self.zoom.0), self.gap / self.zoom.0)
    }

    /// The digits, in layout units from the pen. Their text is [`DIGITS`].
    pub fn digits(&self, c: char) -> impl Iterator<Item = Placed> {
        let columns = self.columns(c);
        let count = columns * self.rows;
        (0..count).map(move |place| {
            let digit = (c as usize >> (4 * (count - 1 - place))) & 15;
            let rows_below = self.rows - 1 - place / columns;
            let x = self.indent + 3.0 * self.gap + (place % columns) as f64 * self.cell.0;
            let y = self.depth - 2.0 * self.gap - rows_below as f64 * self.cell.1;
            let origin = (x / self.zoom.0, y / self.zoom.0);
            Placed { id: self.ids[digit], origin, source: digit..digit + 1 }
        })
    }
}

/// Rows and pixels: two rows, unless that would make the digits too small to read.
fn digit_size(em: f64, Zoom(zoom): Zoom, like: Like) -> (usize, f64) {
    let readable = 6.0 * zoom;
    let halved = (em / 2.2).ceil();
    if halved < readable && !like.two_row_hex_boxes {
        (1, (em - zoom).min(readable).max(0.0))
    } else {
        (2, halved)
    }
}
