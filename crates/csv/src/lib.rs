//! Series from points at any times.

#![forbid(unsafe_code)]

mod timeline;

pub use timeline::{Holding, Stamp, Timeline};
