//! From text and shapes to the bytes of a picture.
//!
//! [`font`] finds faces and hints their glyphs, and [`text`] sets strings in them. A
//! [`scene::Scene`] lists glyphs and shapes in the order of painting, and [`render`] encodes one as
//! PNG, SVG, PDF or EPS. A [`like::Like`] says which rrdtool they all imitate. Nothing here knows
//! of data, time or options.

#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "the overviews are for readers of the code")]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod font;
pub mod like;
pub mod render;
pub mod scene;
pub mod text;
