//! RRD files, as `info`, `dump` and the other read-only commands see them.
#![no_main]

use rrdgraph_fuzz::CONTEXT;
use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::reading(bytes, &CONTEXT));
