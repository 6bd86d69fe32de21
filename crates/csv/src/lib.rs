//! Series from CSV files, and from points at any times.
//!
//! [`Sheet::read`] takes the bytes of a file as people really save it, in four stages. `text` finds
//! its encoding. `layout` looks at its first rows for the separator, the header and the column of
//! times. `times` and `numbers` then read every cell. What one cell leaves open, such as the order
//! of day and month, is settled at the end by the others in its column; if they cannot, the error
//! names the option that can, which arrives here in a [`Dialect`].
//!
//! A [`Timeline`] turns the times into intervals, and columns into evenly spaced rows.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod date;
mod dialect;
mod layout;
mod numbers;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod timeline;
mod times;

pub use dialect::{DateOrder, Dialect, encoding, length};
pub use layout::SAMPLE_BYTES;
pub use sheet::{Column, Sheet, loose, split_unit};
pub use timeline::{Holding, Stamp, Timeline};
