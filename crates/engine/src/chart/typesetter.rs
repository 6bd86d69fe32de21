//! Measures and places a chart's texts.

use std::collections::HashMap;
use std::rc::Rc;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::locale::Locale;
use rrdgraph_base::raw;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::scene::{Color, Point};
use rrdgraph_draw::text::{self, Block, Font, Style, Tabs};

use super::builder::{SceneBuilder, at};
use super::{Chart, Look};

const MAX_TEXT_BYTES: usize = 1_000_000;

/// Bytes of text to keep laid out, since a legend is measured, then painted, and repeats itself.
const KEPT_BYTES: usize = 10_000;

/// Which part of a text, from its left or from its top, lies on the anchor.
#[derive(Debug, Clone, Copy)]
pub enum Side {
    Start,
    Middle,
    End,
}

/// Where and how a text is painted.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub anchor: Point,
    pub across: Side,
    pub down: Side,
    pub degrees: f64,
}

impl Placement {
    pub fn new(anchor: Point, across: Side, down: Side) -> Self {
        Self { anchor, across, down, degrees: 0.0 }
    }
}

impl Side {
    fn offset(self, length: i64) -> i64 {
        match self {
            Self::Start => 0,
            Self::Middle => -(length / 2),
            Self::End => -length,
        }
    }
}

pub struct Typesetter<'a> {
    fonts: &'a Fonts,
    look: &'a Look,
    locale: &'a Locale,
    limits: &'a Limits,
    /// rrdtool derives every text's tab stops from the first text that it meets.
    tabs: Option<Tabs>,
    /// rrdtool measures at zoom 1 until it has painted some text.
    measuring_zoom: f64,
    /// Each text's latest font and zoom, and the block that they gave.
    kept: HashMap<String, (Font, f64, Rc<Block>)>,
    kept_bytes: usize,
}

impl<'a> Typesetter<'a> {
    pub fn new(fonts: &'a Fonts, chart: &'a Chart, limits: &'a Limits) -> Self {
        let (look, locale) = (&chart.look, &chart.clock.locale);
        Self {
            fonts,
            look,
            locale,
            limits,
            tabs: None,
            measuring_zoom: 1.0,
            kept: HashMap::new(),
            kept_bytes: 0,
        }
    }

    pub fn look(&self) -> &'a Look {
        self.look
    }

    /// The width of a text that would stand at `x`.
    pub fn width(&mut self, text: &str, font: &Font, x: f64) -> Result<i64> {
        Ok(self.lay_out(text, font, x, self.measuring_zoom)?.width())
    }

    /// The width and height that a text is painted with.
    pub fn size(&mut self, text: &str, font: &Font) -> Result<(i64, i64)> {
        let block = self.lay_out(text, font, 0.0, self.look.zoom)?;
        Ok((block.width(), block.height()))
    }

    /// The width that a text is placed by or painted with, whichever is more.
    pub fn greatest_width(&mut self, text: &str, font: &Font) -> Result<i64> {
        Ok(self.width(text, font, 0.0)?.max(self.size(text, font)?.0))
    }

    /// Returns the width and height of what it painted.
    pub fn paint(
        &mut self,
        builder: &mut SceneBuilder,
        text: &str,
        font: &Font,
        place: Placement,
        color: Color,
    ) -> Result<(i64, i64)> {
        let block = self.lay_out(text, font, place.anchor.x, self.look.zoom)?;
        let size = |block: &Block| (block.width(), block.height());
        let (width, height) = if self.measuring_zoom == self.look.zoom {
            size(&block)
        } else {
            size(&*self.lay_out(text, font, place.anchor.x, self.measuring_zoom)?)
        };
        let corner = at(place.across.offset(width), place.down.offset(height));
        block.paint(place.anchor, corner, place.degrees, color, &mut builder.items);
        self.note_painted();
        Ok(size(&block))
    }

    /// From now on, texts are measured at the true zoom.
    pub fn note_painted(&mut self) {
        self.measuring_zoom = self.look.zoom;
    }

    fn lay_out(&mut self, text: &str, font: &Font, x: f64, zoom: f64) -> Result<Rc<Block>> {
        if let Some((.., block)) =
            self.kept.get(text).filter(|kept| (&kept.0, kept.1) == (font, zoom))
        {
            return Ok(block.clone());
        }
        self.limits.check()?;
        let look = self.look;
        let tabs = self.tabs.get_or_insert_with(|| tab_stops(look, raw::encode(text).len(), x));
        let style = Style {
            font,
            markup: look.markup,
            tabs: tabs.clone(),
            hinting: look.hinting,
            like: look.like,
            region: look.region,
        };
        let block = Rc::new(text::lay_out(self.fonts, &self.locale.readable(text), style, zoom)?);
        self.kept_bytes += text.len();
        if self.kept_bytes <= KEPT_BYTES {
            self.kept.insert(text.to_owned(), (font.clone(), zoom, block.clone()));
        }
        Ok(block)
    }
}

/// Refuses a legend, or the labels of an axis, before any of it is set.
pub fn check_amount<'a>(texts: impl Iterator<Item = &'a String>) -> Result<()> {
    if texts.map(String::len).sum::<usize>() > MAX_TEXT_BYTES {
        return Err(Error::limit("bytes of text in a legend or along an axis", MAX_TEXT_BYTES));
    }
    Ok(())
}

/// One stop for each byte of a text that stands at `x`.
fn tab_stops(look: &Look, bytes: usize, x: f64) -> Tabs {
    let width = look.tab_width;
    let margin = (look.fonts.legend.points * 2.0).trunc();
    let stop = |i: usize| (width * i as f64 - (x % width).trunc() + margin) as i64;
    match bytes {
        _ if width == 0.0 => Tabs::EightSpaces,
        0 => Tabs::EightSpaces,
        1 => Tabs::Every(stop(1)),
        _ => Tabs::Stops((1..=bytes).map(stop).collect()),
    }
}
