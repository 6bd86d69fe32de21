//! What a layout hands back.

use std::ops::Range;

use rrdgraph_base::error::Error;
use rrdgraph_draw::scene::{Rect, Scene};

use super::columns::Columns;
use super::frame::Frame;
use super::scale::Scale;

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
    pub text: String,
    /// The index of the plot that it stands for.
    pub plot: Option<usize>,
    pub text_box: Rect,
    pub items: Range<usize>,
}
