//! Numbers as C reads and writes them.

pub mod parse;
pub mod printf;
