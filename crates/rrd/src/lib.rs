//! The RRD file format, over bytes.
//!
//! A [`Request`] names some data sources, a consolidation function and a range, and is answered
//! with [`Fetched`] rows.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod cf;
pub mod request;

pub use cf::Cf;
pub use request::{Fetched, Request};
