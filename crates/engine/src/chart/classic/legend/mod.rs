//! rrdtool's legend: entries flow into lines like the words of a paragraph.

mod flow;
mod paint;

pub use flow::{Flow, Placed, flow};
pub use paint::paint;
