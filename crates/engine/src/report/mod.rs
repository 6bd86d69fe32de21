//! What commands print: PRINT lines, `--imginfo`, and exported data.
//!
//! Each is a function of a script and its dataset, in rrdtool's own wording and digits.

pub mod export;
pub mod imginfo;
pub mod print;
pub mod statistics;
