//! From a string to its size and its positioned glyphs.
//!
//! A text is read into [`span`]s, each line is cut into [`piece`]s that are shaped into [`run`]s,
//! and those become the marks of a [`Block`]. Lengths are whole 1024ths of a layout unit.

mod block;
mod decoration;
mod line;
mod markup;
mod missing;
mod piece;
mod placement;
mod run;
mod size;
mod span;
mod tabs;
#[cfg(test)]
mod tests;

pub use block::Block;
pub use tabs::Tabs;

use self::size::Zoom;
use self::span::{FontAttributes, Styled};
use crate::font::{Fonts, Hinting, Region};
use crate::like::Like;
use rrdgraph_base::error::Error;
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;

/// As much as the longest argument that Linux passes to a program.
const MOST_CHARACTERS: usize = 131_072;

#[derive(Debug, Clone, PartialEq)]
pub struct Font {
    /// In Pango's form, such as `DejaVu Sans Bold`, or the path of a font file.
    pub description: String,
    pub points: f64,
}

#[derive(Debug, Clone)]
pub struct Style<'a> {
    pub font: &'a Font,
    /// Whether the text is Pango markup.
    pub markup: bool,
    pub tabs: Tabs,
    pub hinting: Hinting,
    pub like: Like,
    /// Chooses among the regional shapes of Han characters.
    pub region: Option<Region>,
}

impl<'a> Style<'a> {
    /// Plain text, as rrdgraph sets it by default.
    pub fn new(font: &'a Font) -> Self {
        let (tabs, hinting, like) = (Tabs::EightSpaces, Hinting::Normal, Like::default());
        Self { font, markup: false, tabs, hinting, like, region: None }
    }
}

/// Sets `text` for a picture with `zoom` device pixels to a layout unit.
pub fn lay_out(fonts: &Fonts, text: &str, style: Style, zoom: f64) -> Result<Block> {
    let text = raw::readable(text);
    if text.len() > MOST_CHARACTERS && text.chars().count() > MOST_CHARACTERS {
        return Err(Error::limit("characters in a text", MOST_CHARACTERS));
    }
    let attrs = FontAttributes::new(style.font, style.region);
    // rrdtool draws the previous text again in place of invalid markup; this shows it as typed.
    let marked_up = if style.markup { markup::parse(&text, &attrs)? } else { None };
    let styled = marked_up.unwrap_or_else(|| Styled::plain(&text, attrs));

    let shaper =
        run::RunShaper { fonts, hinting: style.hinting, zoom: Zoom(zoom), like: style.like };
    let mut block = Block::new(styled.text.clone(), shaper.zoom, shaper.like);
    block.stack(&line::set_all(&shaper, &styled, &style.tabs)?)?;
    Ok(block)
}
