//! Options and elements.
#![no_main]

use rrdgraph_system::fuzzing;
use rrdgraph_fuzz::CONTEXT;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::arguments(bytes, &CONTEXT));
