//! The options that only an automatic graph has. It turns them into elements.

use rrdgraph_base::track::Kind;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Automatic {
    /// Each for the source that it names, or for all. A later one overrides.
    pub kinds: Vec<(Option<String>, Kind)>,
    pub shape: Option<Shape>,
    /// Rates are shown as what they come to in each period.
    pub totals: bool,
    pub no_statistics: bool,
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
