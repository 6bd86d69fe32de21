//! Expressions and links of the stack language.
#![no_main]

use rrdgraph::stack;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(stack::fuzz(bytes).map_err(|e| format!("{e:#}"))));
