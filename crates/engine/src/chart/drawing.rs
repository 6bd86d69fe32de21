//! The door to both layouts, and what they hand back.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::Span;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::scene::{Rect, Scene};

use super::columns::Columns;
use super::scale::Scale;
use super::typesetter::{self, Typesetter};
use super::{Chart, Style, classic, modern};

/// The longest side of a picture before zooming, in any format.
pub const MAX_SIDE: i64 = 1_000_000;
/// The most lines that a grid may have.
pub const MAX_LINES: usize = 100_000;
const MAX_ZOOM: f64 = 100.0;
const MAX_POINTS: f64 = 1000.0;

/// A chart's scene, and where things ended up in it.
pub struct Drawing {
    pub scene: Scene,
    pub frame: Frame,
    /// The ends of the first axis.
    pub low: f64,
    pub high: f64,
    /// For each plot, its items in the scene.
    pub plot_items: Vec<Range<usize>>,
    pub title_items: Range<usize>,
    /// The legend's entries that have text.
    pub entries: Vec<PaintedEntry>,
    /// A fault that did not stop the drawing.
    pub fault: Option<Error>,
    pub(super) columns: Columns,
    /// One for each axis.
    pub(super) scales: Vec<Scale>,
}

pub struct PaintedEntry {
    pub index: usize,
    pub text_box: Rect,
    pub items: Range<usize>,
}

/// The plot area within the picture.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Frame {
    pub left: i64,
    pub top: i64,
    pub width: i64,
    pub height: i64,
    pub picture_width: i64,
    pub picture_height: i64,
}

impl Frame {
    /// A picture that is the plot area alone.
    pub(super) fn bare(chart: &Chart) -> Self {
        let (width, height) = (chart.width.given(), chart.height.given());
        Self { width, height, picture_width: width, picture_height: height, left: 0, top: 0 }
    }

    pub fn right(&self) -> i64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.top + self.height
    }

    /// Where an instant lies across the plot area, cut to whole units.
    pub fn x(&self, span: Span, time: i64) -> i64 {
        self.exact_x(span, time) as i64
    }

    pub(super) fn exact_x(&self, span: Span, time: i64) -> f64 {
        if span.start == span.end {
            return self.left as f64;
        }
        let per_second = self.width as f64 / (span.end - span.start) as f64;
        self.left as f64 + per_second * (time - span.start) as f64
    }
}

/// Where the plot area would lie, without painting anything.
pub fn measure(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Frame> {
    limits.check()?;
    check_limits(chart)?;
    let typesetter = Typesetter::new(fonts, chart, limits);
    match chart.look.style {
        Style::Classic => classic::measure(chart, typesetter, limits),
        Style::Modern => modern::measure(chart, typesetter, limits),
    }
}

pub fn draw(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Drawing> {
    limits.check()?;
    check_limits(chart)?;
    let typesetter = Typesetter::new(fonts, chart, limits);
    match chart.look.style {
        Style::Classic => classic::draw(chart, typesetter, limits),
        Style::Modern => modern::draw(chart, typesetter, limits),
    }
}

fn check_limits(chart: &Chart) -> Result<()> {
    check_side(chart.width.given().max(chart.height.given()))?;
    if chart.look.zoom > MAX_ZOOM {
        return Err(Error::limit("for the zoom", MAX_ZOOM));
    }
    let fonts = &chart.look.fonts;
    let all = [&fonts.title, &fonts.axis, &fonts.caption, &fonts.legend, &fonts.watermark];
    if all.iter().any(|font| font.points > MAX_POINTS) {
        return Err(Error::limit("points for a font", MAX_POINTS));
    }
    let entries = chart.legend.iter().flat_map(|legend| &legend.entries);
    typesetter::check_amount(entries.map(|entry| &entry.text))
}

pub fn check_side(length: i64) -> Result<()> {
    if length > MAX_SIDE { Err(Error::limit("pixels on a side", MAX_SIDE)) } else { Ok(()) }
}
