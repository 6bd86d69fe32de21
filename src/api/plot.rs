//! One line or area of a [`Graph`](super::Graph).

use rrdgraph_draw::scene::Dash;
use rrdgraph_engine::chart::{Line, Shape};
use rrdgraph_engine::script::{Options, Text, element};

use super::{Color, Data};

/// A line or an area.
#[derive(Debug, Clone)]
#[must_use]
pub struct Plot {
    pub(super) data: Data,
    /// An area has none.
    width: Option<f64>,
    legend: String,
    color: Option<Color>,
    opacity: f64,
    stacked: bool,
    dashed: bool,
    pub(super) on_right: bool,
}

impl Plot {
    /// A line through the values.
    pub fn line(data: impl Into<Data>) -> Self {
        Self::area(data).width(1.5)
    }

    /// An area from zero to the values.
    pub fn area(data: impl Into<Data>) -> Self {
        Self {
            data: data.into(),
            width: None,
            legend: String::new(),
            color: None,
            opacity: 1.0,
            stacked: false,
            dashed: false,
            on_right: false,
        }
    }

    /// Its name in the legend. Without one it is not listed.
    pub fn legend(self, text: impl Into<String>) -> Self {
        Self { legend: text.into(), ..self }
    }

    /// Its colour, such as `0xcc0000`. The default is the next of a palette.
    pub fn color(self, color: impl Into<Color>) -> Self {
        Self { color: Some(color.into()), ..self }
    }

    /// From 0, which is invisible, to 1.
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// Makes it a line of so many pixels.
    pub fn width(self, pixels: f64) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Dashes a line.
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    /// Puts it on top of the plot before it.
    pub fn stacked(self) -> Self {
        Self { stacked: true, ..self }
    }

    /// Measures it against a second axis, on the right.
    pub fn on_right(self) -> Self {
        Self { on_right: true, ..self }
    }

    pub(super) fn is_listed(&self) -> bool {
        !self.legend.is_empty()
    }

    /// What draws the series with this index.
    pub(super) fn element(&self, series: usize, usual: Color, options: &Options) -> element::Plot {
        let line = |width| Shape::Line(Line { width, dash: self.dashed.then(dashes) });
        let (shape, color) =
            (self.width.map_or(Shape::Area(None), line), self.color.unwrap_or(usual));
        let legend = Text::plain(options.shown(&self.legend));
        let plain = element::Plot::new(series, shape, color.faded(self.opacity), legend);
        element::Plot { stacked: self.stacked, on_right: self.on_right, ..plain }
    }
}

pub(super) fn dashes() -> Dash {
    Dash { lengths: vec![5.0, 5.0], offset: 0.0 }
}
