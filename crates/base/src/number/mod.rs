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

/// To 15 digits, which is all that a float keeps of a decimal number: 0.1 + 0.2 becomes 0.3.
pub fn tidied(value: f64) -> f64 {
    if value.fract() == 0.0 || !value.is_finite() {
        value
    } else {
        format!("{value:.14e}").parse().unwrap_or(value)
    }
}
