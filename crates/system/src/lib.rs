//! All that touches the machine, and the pipeline over it.
//!
//! A [`context::Context`] reads the environment once, and hands the engine what it finds here:
//! rows from files, installed fonts, zones and a locale. The [`pipeline`] takes a script through
//! the engine's stages with those, and [`output`] saves the result. A [`command`] goes the whole way,
//! from its arguments to what it prints. Each product is a thin host around these.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod batch;
pub mod command;
pub mod confine;
pub mod context;
mod daemon;
mod expand;
mod files;
mod find;
pub mod folder;
mod fonts;
pub mod fuzzing;
pub mod heap;
mod inputs;
pub mod like;
mod locale;
pub mod log;
mod map;
pub mod output;
pub mod own;
pub mod parallel;
#[cfg(feature = "compare")]
pub mod pictures;
pub mod pipeline;
#[cfg(feature = "prometheus")]
pub mod prometheus;
pub mod reading;
mod rrd;
pub mod secret;
mod spare;
pub mod sync;
mod tables;
pub mod tree;
mod zones;

pub use fonts::maps::allow as allow_mapped_fonts;
pub use rrd::is_rrd;

/// As many symbolic links as Linux follows.
pub const MAX_LINKS: usize = 40;
