//! The description of the axes.

use std::ops::RangeInclusive;

use rrdgraph_base::number::template::Template;
use rrdgraph_base::time::{Clock, Interval};
use rrdgraph_base::unit::Prefixes;
use rrdgraph_draw::scene::Color;

#[derive(Debug, Clone)]
pub struct Axis {
    pub transform: Transform,
    pub bounds: Bounds,
    pub grid: Grid,
    pub format: LabelFormat,
    /// 1000 or 1024: the factor between two SI prefixes.
    pub base: f64,
    /// Fixes the power of ten that the labels are divided by.
    pub exponent: Option<i64>,
    /// Prefixes in place of exponents on a logarithmic axis.
    pub logarithmic_prefixes: bool,
    pub room: LabelRoom,
    pub caption: Caption,
    /// For the line, labels and caption, in place of the theme's.
    pub color: Option<Color>,
    pub mirror: Option<Mirror>,
}

impl Default for Axis {
    fn default() -> Self {
        Self {
            transform: Transform::Linear,
            bounds: Bounds::default(),
            grid: Grid::Automatic,
            format: LabelFormat::Number(None),
            base: 1000.0,
            exponent: None,
            logarithmic_prefixes: false,
            room: LabelRoom::Characters(6),
            caption: Caption::default(),
            color: None,
            mirror: None,
        }
    }
}

impl Axis {
    /// An axis with round labels, and as much room as they need.
    pub fn round(prefixes: Prefixes) -> Self {
        Self { grid: Grid::Round(prefixes), room: LabelRoom::Fitted, ..Self::default() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Transform {
    Linear,
    Logarithmic,
    /// log₁₀(1 + |v|). Like the next two, it keeps the sign, and needs [`Grid::Round`].
    SignedLogarithmic,
    Square,
    SquareRoot,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Bounds {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// Data does not widen the limits.
    pub rigid: bool,
    /// Data may narrow rigid limits.
    pub shrink: bool,
    pub rounding: Rounding,
    /// Whether an automatic lower and upper end take in 0.
    pub include_zero: [bool; 2],
}

/// How the ends move out from the data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Rounding {
    #[default]
    Ladder,
    PadTop,
    PadBottom,
    PadBoth,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Grid {
    None,
    /// rrdtool's choice of lines.
    Automatic,
    /// rrdtool's other choice.
    Alternative,
    Fixed {
        step: f64,
        label_every: i64,
    },
    /// Labelled lines at round values. Limits are kept, and automatic ends move out to a line.
    Round(Prefixes),
}

#[derive(Debug, Clone)]
pub enum LabelFormat {
    Number(Option<Template>),
    /// A `strftime` format; empty for the default.
    Timestamp(String),
    /// A format for milliseconds; empty for the default.
    Duration(String),
    Hidden,
}

impl LabelFormat {
    /// Whether it is a format that places the SI prefix itself, which rrdtool would refuse.
    pub fn has_prefix(&self) -> bool {
        matches!(self, Self::Number(Some(template)) if template.has_prefix())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LabelRoom {
    None,
    Characters(i64),
    /// So many characters, or more if a label needs it.
    AtLeast(i64),
    Fitted,
}

#[derive(Debug, Clone)]
pub struct Caption {
    pub text: String,
    /// Anticlockwise: 90 reads upwards.
    pub degrees: f64,
}

impl Default for Caption {
    fn default() -> Self {
        Self { text: String::new(), degrees: 90.0 }
    }
}

/// Labels on the right that show the left axis' values in other units.
#[derive(Debug, Clone)]
pub struct Mirror {
    pub scale: f64,
    pub shift: f64,
    pub format: LabelFormat,
    /// Labels outside it are left out.
    pub range: RangeInclusive<f64>,
    /// Whether it gets more room than the left side has, if a label needs it.
    pub measured: bool,
}

impl Mirror {
    pub(super) fn convert(&self, value: f64) -> f64 {
        value * self.scale + self.shift
    }
}

#[derive(Debug, Clone)]
pub struct TimeAxis {
    pub grid: TimeGrid,
    pub clock: Clock,
    /// Stands before the labels, to tell the rows of several zones apart.
    pub name: String,
}

#[derive(Debug, Clone)]
pub enum TimeGrid {
    /// Chosen by the seconds to a pixel.
    Automatic {
        week_format: String,
    },
    Given {
        intervals: Intervals,
        format: String,
    },
}

impl TimeGrid {
    pub const WEEK_FORMAT: &str = "Week %V";
}

#[derive(Debug, Clone, Copy)]
pub struct Intervals {
    pub minor: Interval,
    pub major: Interval,
    pub label: Interval,
    /// The seconds that a label speaks of; it stands in their middle.
    pub label_span: i64,
}
