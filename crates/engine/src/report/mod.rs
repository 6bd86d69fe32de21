//! What commands print: PRINT lines, `graphv`'s keys, and exported data.

pub mod export;
pub mod imginfo;
mod info;
pub mod print;

pub use info::{Info, Value};
