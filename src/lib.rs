//! rrdtool graph's numbers and pixels, from one library.

#[cfg(feature = "calculator")]
#[doc(hidden)]
pub mod calc;
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "compare")]
pub mod compare;
mod error;
mod font;
mod locale;
mod number;
mod raw;
mod render;
mod rpn;
mod scene;
mod series;
mod source;
mod text;
mod textfile;
mod time;

pub use error::{Error, Result};
