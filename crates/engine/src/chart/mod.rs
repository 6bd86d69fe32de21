//! What a picture shows, and the one layout engine that turns it into a scene.

mod annotate;
mod axis;
mod columns;
mod draw;
mod frame;
mod grid;
mod labels;
mod layout;
mod legend;
mod look;
mod model;
mod near;
mod palette;
mod pen;
mod plots;
mod range;
mod scale;
mod theme;
mod typesetter;

pub use annotate::annotate;
pub use axis::{
    Axis, Bounds, Caption, Grid, LabelFormat, LabelRoom, Mirror, Rounding, Transform, Units,
};
pub use draw::{Drawing, draw, measure};
pub use grid::time::{Intervals, TimeAxis, TimeGrid};
pub use layout::Frame;
pub use legend::{Align, Direction, Ending, Entry, Legend, Position, Swatch, SwatchShape};
pub use look::{Look, Style, TextFonts};
pub use model::{
    Chart, Extent, Gradient, Line, Periods, Plot, PlotData, Rule, RulePlace, Shape, Stacking,
};
pub use palette::palette;
pub use theme::{Colors, Theme};
