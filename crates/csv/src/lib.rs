//! Series from tables, as people really save them.
//!
//! [`Sheet::read`] accounts for every column and row of a file, in four stages:
//!
//! 1. `records` cuts the bytes into rows and cells, and `cell` reads one as a time or a number.
//! 2. `layout` looks at the first rows for the separator, the header and the columns of the time.
//! 3. `body` gathers each column. What one cell leaves open, such as the order of day and month, is
//!    settled by the others in its column.
//! 4. `series` parts the rows by their keys, and gives each value its stretch of time and each
//!    series its unit and kind.
//!
//! Where the file leaves a doubt, the error names the option that settles it, which arrives here
//! in a [`Dialect`].

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod body;
mod cell;
mod dialect;
mod heading;
mod layout;
mod records;
mod series;
mod sheet;
#[cfg(test)]
mod tests;
mod text;

pub use dialect::{DateOrder, Dialect, encoding, length};
pub use heading::loose;
pub use records::SAMPLE_BYTES;
pub use series::Times;
pub use series::is_known_unit;
pub use sheet::{Column, Frame, Reading, Role, Series, Sheet};
