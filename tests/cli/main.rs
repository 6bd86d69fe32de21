//! Tests of the programs as users run them.

#![cfg(all(
    feature = "all-faces",
    feature = "calculator",
    feature = "compare",
    feature = "prometheus"
))]

mod examples;
mod golden;
mod interactive;
mod manual;
mod sandbox;
mod transcript;
