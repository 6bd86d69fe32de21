//! Measured lines of text, and the wrapping of longer ones.

use std::borrow::Cow;
use std::ops::Range;

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::Color;
use rrdgraph_draw::text::Font;

use crate::chart::Frame;
use crate::chart::builder::{SceneBuilder, at};
use crate::chart::typesetter::{Placement, Side, Typesetter};

/// One line of text and its box.
#[derive(Debug, Clone)]
pub struct Label {
    pub text: String,
    pub color: Color,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

impl Label {
    /// With its top left corner at this place.
    pub fn at(self, x: i64, y: i64) -> Self {
        Self { x, y, ..self }
    }

    pub fn shift(&mut self, across: i64, down: i64) {
        self.x += across;
        self.y += down;
    }

    pub fn right(&self) -> i64 {
        self.x + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.y + self.height
    }

    pub fn lies_in(&self, frame: &Frame) -> bool {
        self.x.min(self.y) >= 0
            && self.right() <= frame.picture_width
            && self.bottom() <= frame.picture_height
    }
}

/// The height that some labels reach down to.
pub fn depth(labels: &[Label]) -> i64 {
    labels.iter().map(Label::bottom).max().unwrap_or(0)
}

pub struct LabelSetter<'a>(Typesetter<'a>);

impl<'a> LabelSetter<'a> {
    pub fn new(mut typesetter: Typesetter<'a>) -> Self {
        typesetter.note_painted();
        Self(typesetter)
    }

    pub fn width(&mut self, text: &str, font: &Font) -> Result<i64> {
        Ok(self.0.size(text, font)?.0)
    }

    pub fn line_height(&mut self, font: &Font) -> Result<i64> {
        Ok(self.0.size("0", font)?.1)
    }

    pub fn label(&mut self, text: &str, font: &Font, color: Color) -> Result<Label> {
        let text = tidy(text);
        let (width, height) = self.0.size(&text, font)?;
        Ok(Label { text, color, x: 0, y: 0, width, height })
    }

    /// At most `most` lines no wider than `room`, from the origin down. They break at blanks if
    /// they can, and an ellipsis stands for whatever is left over.
    pub fn paragraph(
        &mut self,
        text: &str,
        (font, color): (&Font, Color),
        room: i64,
        most: usize,
    ) -> Result<Vec<Label>> {
        let whole = self.label(text, font, color)?;
        if whole.width <= room || whole.text.is_empty() {
            return Ok(Vec::from_iter(Some(whole).filter(|_| most > 0)));
        }
        let look = self.0.look();
        let text = if look.markup { without_tags(&whole.text) } else { Cow::from(&whole.text) };
        let (mut rest, mut lines) = (text.trim(), Vec::<Label>::new());
        while !rest.is_empty() && lines.len() < most {
            let mut end = self.fitting(rest, "", font, room)?;
            let mut mark = "";
            if end < rest.len() && lines.len() + 1 == most {
                mark = "…";
                end = self.fitting(rest, mark, font, room)?;
            } else if end < rest.len() && !rest[end..].starts_with(' ') {
                end = rest[..end].rfind(' ').unwrap_or(end);
            }
            let line = self.label(&format!("{}{mark}", rest[..end].trim_end()), font, color)?;
            lines.push(line.at(0, lines.last().map_or(0, Label::bottom)));
            rest = rest[end..].trim_start();
        }
        lines.retain(|line| line.width <= room);
        Ok(lines)
    }

    /// The bytes of the longest beginning that fits with a mark after it; one character at least.
    fn fitting(&mut self, text: &str, mark: &str, font: &Font, room: i64) -> Result<usize> {
        let bytes = |count: usize| text.char_indices().nth(count).map_or(text.len(), |(at, _)| at);
        let mut fits = |count| {
            self.width(&format!("{}{mark}", &text[..bytes(count)]), font).map(|width| width <= room)
        };
        // Doubling first keeps the cost to that of a line, however long the text is.
        let (mut fitting, mut too_many) = (1, 32);
        while fits(too_many)? {
            if bytes(too_many) == text.len() {
                return Ok(text.len());
            }
            (fitting, too_many) = (too_many, too_many * 2);
        }
        while too_many - fitting > 1 {
            let middle = usize::midpoint(fitting, too_many);
            *(if fits(middle)? { &mut fitting } else { &mut too_many }) = middle;
        }
        Ok(bytes(fitting))
    }

    /// Returns the items that it painted.
    pub fn paint(
        &mut self,
        builder: &mut SceneBuilder,
        labels: &[Label],
        font: &Font,
    ) -> Result<Range<usize>> {
        let first = builder.items.len();
        for label in labels {
            let place = Placement::new(at(label.x, label.y), Side::Start, Side::Start);
            self.0.paint(builder, &label.text, font, place, label.color)?;
        }
        Ok(first..builder.items.len())
    }
}

/// One line with single blanks. Padding that was meant for a monospaced face would only be ragged.
pub fn tidy(text: &str) -> String {
    let is_blank = |c: char| c == ' ' || c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Markup that is broken into lines would be invalid in each of them.
fn without_tags(text: &str) -> Cow<'_, str> {
    let mut pieces = text.split('<');
    let first = pieces.next().unwrap_or_default();
    let after_tags = pieces.map(|piece| piece.split_once('>').map(|(_, after)| after));
    let plain: Option<String> = [Some(first)].into_iter().chain(after_tags).collect();
    plain.map_or(text.into(), Cow::from)
}
