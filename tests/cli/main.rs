//! Tests of the programs as users run them.

#[cfg(all(feature = "compare", feature = "all-faces"))]
mod golden;
mod interactive;
mod manual;
mod sandbox;
mod transcript;
