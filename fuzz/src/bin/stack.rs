//! Expressions and links of the stack language.
#![no_main]

use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(
    fuzzing::stack(bytes).map_err(|e| format!("{e:#}"))
));
