//! Numbers as C and rrdtool read and write them.
//!
//! No C library is called, so a number looks the same on every machine. [`parse`] reads numbers.
//! [`printf`] writes one under a single directive, such as `%6.2lf`, and a [`template`] is a user's
//! whole format: text around one directive, and perhaps the prefix that [`si`] chooses. Exports
//! round differently from `printf` in rrdtool, and so have their own digits in [`exported`].

mod digits;
pub mod exported;
pub mod parse;
pub mod printf;
pub mod si;
pub mod template;

pub use digits::{pair, scientific};
