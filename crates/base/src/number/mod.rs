//! Numbers as C and rrdtool read and write them.

pub mod exported;
pub mod parse;
pub mod printf;
pub mod si;
pub mod template;
