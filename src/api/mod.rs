//! What a Rust program calls, beside the two functions that take rrdtool's arguments.
//!
//! A [`Graph`] is described with types, and becomes the same [`Script`] that arguments do. That
//! goes through the engine's stages one by one, each a thin wrapper that keeps the engine's own
//! types free to change. [`Series`] and [`Source`] bring in data that is in no file.

mod builder;
mod plot;
mod series;
mod source;
mod stages;

pub use builder::{Graph, Look, Theme};
pub use plot::{Data, Plot};
pub use series::Series;
pub use source::{Memory, Query, Source};
pub use stages::{Dataset, Drawing, Script};
