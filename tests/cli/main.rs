//! Tests of the programs as users run them. A feature that is off takes only its own tests away.

mod auto;
mod batch;
#[cfg(feature = "calculator")]
mod calculator;
#[cfg(feature = "compare")]
mod compare;
mod daemon;
mod differential;
mod exact;
mod examples;
mod fonts;
mod front_ends;
mod golden;
#[cfg(feature = "compare")]
mod golden_test;
mod interactive;
mod large;
mod library;
mod like;
mod locales;
mod looks;
#[cfg(all(feature = "calculator", feature = "compare", feature = "serve"))]
mod manual;
#[cfg(feature = "prometheus")]
mod query;
mod reading;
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
