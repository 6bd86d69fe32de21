//! What a Rust program calls, beside the two functions that take rrdtool's arguments.
//!
//! A [`Graph`] is described with types, and builds the same [`Script`] that arguments do. That goes
//! through the pipeline's stages one by one, each a thin wrapper that keeps the engine's own types
//! free to change.

mod color;
mod data;
mod graph;
mod period;
mod plot;
mod stages;

pub use color::Color;
pub use data::{Data, Kind};
pub use graph::{Graph, Look, Theme};
pub use period::{Period, Unit};
pub use plot::Plot;
pub use stages::{Dataset, Drawing, Script};
