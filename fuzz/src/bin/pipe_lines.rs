//! The lines of pipe mode and batches, in any encoding.
#![no_main]

use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::pipe_lines(bytes));
