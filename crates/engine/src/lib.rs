//! From what a user asks for to a scene and to printed text.
//!
//! A [`script::Script`] is built from types, or read from rrdtool's [`syntax`]. Its series are
//! fetched from a [`source::Source`] and computed by [`rpn`] into a [`data::Dataset`]. From those
//! two, [`report`] writes text, and [`plan`] describes a [`chart::Chart`], which is laid out as a
//! [`figure::Figure`]. Several of those may make a [`sheet::Sheet`].
//!
//! The engine opens nothing and reads no clock. Its host hands it all that it needs.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod chart;
pub mod data;
pub mod figure;
pub mod plan;
pub mod report;
pub mod rpn;
pub mod script;
pub mod sheet;
pub mod source;
pub mod syntax;
