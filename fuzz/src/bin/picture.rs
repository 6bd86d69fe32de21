//! The whole way from a command line to a picture or an export.
#![no_main]

use rrdgraph_fuzz::{CONTEXT, SAMPLES};
use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzzing::command(bytes, SAMPLES, &CONTEXT);
});
