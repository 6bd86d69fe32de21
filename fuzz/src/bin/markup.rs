//! Pango markup, and the layout of its text.
#![no_main]

use rrdgraph_system::fuzzing;
use rrdgraph_fuzz::CONTEXT;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::markup(bytes, &CONTEXT));
