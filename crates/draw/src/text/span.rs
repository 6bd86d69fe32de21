//! A text without its tags, and what they said about each stretch of it.

use std::sync::Arc;

use super::Font;
use crate::font::{Region, Request, Size};
use crate::scene::Color;

#[derive(Debug)]
pub struct Styled {
    pub text: Arc<str>,
    /// In order, with no gap. The last is also in force after the end of the text.
    pub spans: Vec<Span>,
}

#[derive(Debug)]
pub struct Span {
    pub end: usize,
    /// Spans with the same number are shaped together, so kerning reaches across them.
    pub passage: usize,
    pub attrs: FontAttributes,
    pub paint: Paint,
}

/// What decides the shapes and places of glyphs.
#[derive(Debug, Clone)]
pub struct FontAttributes {
    pub request: Request,
    pub size: Size,
    /// Multiplies the size.
    pub factor: Option<f64>,
    pub rise: i64,
    pub spacing: i64,
    /// The open `<sub>` and `<sup>` tags, the outermost first.
    pub shifts: Vec<Shift>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shift {
    /// Tells one tag from the next.
    pub tag: usize,
    pub upward: bool,
}

/// What decides their colours, and the lines and background that go with them.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Paint {
    pub text: ColorOverride,
    pub background: ColorOverride,
    pub underline: Option<Underline>,
    pub overline: bool,
    pub strikethrough: bool,
    pub underline_color: Option<Rgb>,
    pub overline_color: Option<Rgb>,
    pub strikethrough_color: Option<Rgb>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Underline {
    Single,
    Double,
    Low,
}

pub type Rgb = [u16; 3];

/// Changes to the colour that the text is painted with.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct ColorOverride {
    pub rgb: Option<Rgb>,
    pub alpha: Option<u16>,
}

impl Styled {
    pub fn plain(text: &str, attrs: FontAttributes) -> Self {
        let span = Span { end: text.len(), passage: 0, attrs, paint: Paint::default() };
        Self { text: text.into(), spans: vec![span] }
    }

    /// The number of the span that holds a byte.
    pub fn span_number(&self, at: usize) -> usize {
        self.spans.partition_point(|span| span.end <= at).min(self.spans.len() - 1)
    }

    pub fn span(&self, at: usize) -> &Span {
        &self.spans[self.span_number(at)]
    }
}

impl FontAttributes {
    pub fn new(font: &Font, region: Option<Region>) -> Self {
        let size = Size::Points((font.points * 1024.0) as i64);
        let request = Request { region, ..Request::new(&font.description) };
        Self { request, size, factor: None, rise: 0, spacing: 0, shifts: Vec::new() }
    }

    pub fn scaled_size(&self) -> Size {
        let scaled = |size: i64| self.factor.map_or(size, |factor| (factor * size as f64) as i64);
        match self.size {
            Size::Points(size) => Size::Points(scaled(size)),
            Size::Pixels(size) => Size::Pixels(scaled(size)),
        }
    }
}

impl ColorOverride {
    /// A colour of its own is opaque, even in the watermark.
    pub fn apply(self, color: Color) -> Color {
        let part = |value: u16| f64::from(value) / 65535.0;
        let own = |[red, green, blue]: Rgb| Color::rgba(part(red), part(green), part(blue), 1.0);
        let color = self.rgb.map_or(color, own);
        self.alpha.map_or(color, |alpha| color.with_alpha(part(alpha)))
    }
}
