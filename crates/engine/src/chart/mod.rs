//! What a picture shows, and how it becomes a scene.
//!
//! A [`Chart`] describes plots, axes and a legend, and knows nothing of the language that asked
//! for it. [`draw`] turns it into a scene in three steps:
//!
//! 1. `columns` cuts the time range into columns, samples each plot in them and stacks the plots.
//!    That gives each axis the extent of its data.
//! 2. A layout chooses each axis' range and labels, and the place of everything. There are two:
//!    `classic` is rrdtool's to the pixel, and `modern` measures its texts and makes room for them.
//! 3. The layout adds its frame to the scene through the `builder` and the `typesetter`, and `plots`
//!    adds the data.
//!
//! [`annotate`] then says what the parts of the scene mean, for pictures that answer the pointer.

mod annotate;
mod axis;
mod builder;
mod classic;
mod columns;
mod drawing;
mod labels;
mod legend;
mod look;
mod model;
mod modern;
mod near;
mod palette;
mod plots;
mod round;
mod scale;
mod theme;
mod typesetter;

pub use annotate::annotate;
pub use axis::{
    Axis, Bounds, Caption, Grid, Intervals, LabelFormat, LabelRoom, Mirror, Rounding, TimeAxis,
    TimeGrid, Transform, Units,
};
pub use drawing::{Drawing, Frame, draw, measure};
pub use legend::{Align, Direction, Ending, Entry, Legend, Position, Swatch, SwatchShape};
pub use look::{Look, Style, TextFonts};
pub use model::{
    Chart, Extent, Gradient, Line, Periods, Plot, PlotData, Rule, RulePlace, Shape, Stacking,
};
pub use palette::palette;
pub use theme::{Colors, Theme};
