//! rrdtool's legend.
//!
//! Entries `flow` into lines like words, by their widths and the codes that end them. That gives each
//! a corner, at which it is then `paint`ed, with its swatch over the blanks that it begins with.

mod flow;
mod paint;
mod text;

pub use flow::{Flow, Placed, flow};
pub use paint::paint;
pub use text::as_entries;
