//! The options that only an automatic graph has. It turns them into elements.

use rrdgraph_base::time::Unit;
use rrdgraph_base::track::Kind;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Automatic {
    /// Each for the source that it names, or for all. A later one overrides.
    pub kinds: Vec<(Option<String>, Kind)>,
    pub shape: Option<Shape>,
    /// Rates are shown as what they come to in each period.
    pub totals: bool,
    pub no_statistics: bool,
    /// How many series to keep, the highest first.
    pub top: Option<i64>,
    pub by: Option<Figure>,
    pub sum: bool,
    /// Each series is also shown as it was so much earlier.
    pub compare: Option<(i64, Unit)>,
    /// Greater values are unknown.
    pub ceiling: Option<f64>,
    /// Words of the titles of the graphs to draw.
    pub graph: Option<String>,
    /// An overview also has the graphs of details, and those of nothing but zeros.
    pub everything: bool,
}

/// One statistic of a series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Figure {
    Minimum,
    Average,
    Maximum,
    Last,
    Percentile,
    Total,
}

impl Automatic {
    /// Whether series are compared with each other, or added up.
    pub fn ranks(&self) -> bool {
        self.top.is_some() || self.by.is_some() || self.sum
    }
}

impl Figure {
    pub const NAMES: [(&str, Self); 6] = [
        ("min", Self::Minimum),
        ("average", Self::Average),
        ("max", Self::Maximum),
        ("last", Self::Last),
        ("p95", Self::Percentile),
        ("total", Self::Total),
    ];
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    Area,
    Stack,
    Bar,
}

impl Shape {
    pub const NAMES: [(&str, Self); 4] =
        [("line", Self::Line), ("area", Self::Area), ("stack", Self::Stack), ("bar", Self::Bar)];
}
