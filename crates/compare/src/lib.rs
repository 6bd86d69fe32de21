//! Comparing pictures by their pixels, and texts by their lines, for golden-image tests.
//!
//! A PNG is decoded and an SVG is drawn, each to a [`Picture`] of plain RGBA. A [`Comparison`] of
//! two finds their [`Difference`], less what the [`Options`] forgive. Other files are compared by
//! their bytes, and [`text`] shows how they changed. What became of each pair is an
//! [`outcome::Outcome`], and a run's outcomes are told as text, JSON or JUnit XML by [`summary`],
//! and as a web page by [`report`].
//!
//! Everything comes in and goes out as bytes: finding, reading and writing files is the caller's.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod comparison;
mod fonts;
mod options;
pub mod outcome;
mod picture;
mod png;
pub mod report;
pub mod summary;
mod svg;
pub mod text;

pub use comparison::{Comparison, Difference};
pub use options::{Allowance, Options, Region};
pub use picture::Picture;
