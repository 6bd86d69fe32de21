//! What every part of rrdgraph shares.
//!
//! All data ends in a [`series::Series`], and all failures in an [`error::Error`]. [`number`] and
//! [`time`] read and write values as C and rrdtool do, under a [`locale::Locale`] and a
//! [`time::Clock`] that the host hands in. [`limits`] says what one command may spend.
//!
//! Users' text need not be UTF-8: [`raw`] carries its bytes through `str`, [`text`] and
//! [`words`] cut it up, [`options`] sorts the words, and [`csv`] and [`xml`] keep it text inside a document.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod csv;
pub mod ending;
pub mod error;
pub mod grid;
pub mod keyword;
pub mod limits;
pub mod locale;
pub mod memory;
pub mod number;
pub mod options;
pub mod raw;
pub mod series;
pub mod text;
pub mod time;
pub mod track;
pub mod unit;
pub mod warning;
pub mod words;
pub mod xml;
