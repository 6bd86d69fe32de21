//! All that touches the machine.
//!
//! A [`context::Context`] reads the environment once, and hands the engine what it finds here:
//! rows from [`files`], installed [`fonts`], [`zones`] and a [`locale`]. [`output`] saves results.

pub mod context;
pub mod csv;
pub mod daemon;
pub mod files;
#[cfg(feature = "serve")]
pub mod folder;
pub mod fonts;
pub mod like;
pub mod locale;
pub mod log;
pub mod map;
pub mod output;
#[cfg(feature = "prometheus")]
pub mod prometheus;
pub mod rrd;
pub mod sync;
pub mod tree;
pub mod zones;

/// As many symbolic links as Linux follows.
pub const MAX_LINKS: usize = 40;
