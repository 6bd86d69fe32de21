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
mod frame;
mod labels;
mod layout;
mod legend;
mod look;
mod model;
mod modern;
mod near;
mod palette;
mod plots;
pub mod prose;
mod scale;
pub mod terminal;
mod theme;
mod ticks;
mod typesetter;

pub use annotate::annotate;
pub use axis::{
    Axis, Bounds, Caption, Grid, Intervals, LabelFormat, LabelRoom, Mirror, Rounding, TimeAxis,
    TimeGrid, Transform,
};
pub use drawing::Drawing;
pub use frame::Frame;
pub use layout::{draw, measure};
pub use legend::{
    Align, Direction, Ending, Entry, Legend, Note, Position, Swatch, SwatchShape, Table, TableRow,
};
pub use look::{FontChange, Look, Style, TextFonts, Texts};
pub use model::{
    Chart, Extent, Gradient, Line, Periods, Plot, PlotData, Rule, RulePlace, Shape, Stacking,
};
pub(crate) use modern::ink::muted;
pub use palette::palette;
pub use theme::{Colors, Part, Theme};
