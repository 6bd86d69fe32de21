//! rrdtool's arguments: one way to make a [`Script`](crate::script::Script), and one way to print it.
//!
//! [`scan`] picks the options out of the words, wherever they stand. [`draft`] reads them by the
//! `table`, which gives the clock. What remains is the output and the `elements`, which [`script`]
//! reads from left to right, so a name must be defined before it is used. The first fault is
//! reported in rrdtool's words. [`words`] goes the other way, and [`shell`] lays those out.

mod arguments;
mod elements;
mod print;
pub mod shell;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use arguments::{
    Scanned, add_elements, draft, draft_with, parse, scan, script, standing_options,
};
pub use elements::{defined_name, is_element};
pub use print::{element_word, option_words, words};
pub use table::{Opt, options};
pub use values::font;
