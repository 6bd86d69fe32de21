//! What is asked for, as types: checked, and with its names resolved.
//!
//! A [`Draft`] holds a command's [`Options`], which fix its clock. A [`Builder`] checks them
//! against each other, works out the range, and takes the [`element`]s one by one. That gives a
//! [`Script`]. rrdtool's arguments are one way to drive these, and `syntax` has it.

pub mod automatic;
mod builder;
mod draft;
pub mod element;
mod model;
mod names;
pub mod options;
mod text;

pub use builder::{Builder, ENDINGS};
pub use draft::{Defaults, Draft};
pub use model::Script;
pub(crate) use names::{Names, WithOwn};
pub use options::{Command, Document, Format, Options, RightKind};
pub(crate) use text::LONGEST as LONGEST_TEXT;
pub use text::Text;
