//! From what a user asks for to a scene and to printed text.
//!
//! Arguments are checked into a [`script::Script`]. Its series are fetched from a
//! [`source::Source`] and computed by [`rpn`] into a [`data::Dataset`]. From those two, [`report`]
//! writes text, and [`plan`] describes a [`chart::Chart`], which is laid out as a scene: together, a
//! [`figure::Figure`]. The stack language reaches a chart by a way of its own.
//!
//! The engine opens nothing and reads no clock. Its host hands it all that it needs.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod auto;
pub mod chart;
pub mod data;
pub mod figure;
pub mod plan;
pub mod report;
pub mod rpn;
pub mod script;
pub mod source;
#[cfg(feature = "stack")]
pub mod stack;
