//! Tests of the programs as users run them.

#![cfg(all(
    feature = "all-faces",
    feature = "calculator",
    feature = "compare",
    feature = "prometheus"
))]

mod batch;
mod calculator;
mod compare;
mod daemon;
mod differential;
mod exact;
mod examples;
mod fonts;
mod front_ends;
mod golden;
mod golden_test;
mod interactive;
mod large;
mod library;
mod like;
mod locales;
mod manual;
mod query;
mod safety;
mod sandbox;
#[cfg(feature = "serve")]
mod serve;
#[cfg(feature = "serve")]
mod site;
mod sources;
mod totals;
mod transcript;
mod vector;
