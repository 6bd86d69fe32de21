//! Programs for the calculator.
#![no_main]

use rrdgraph_calc as calc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    calc::evaluate_confined(&String::from_utf8_lossy(bytes), 10_000);
});
