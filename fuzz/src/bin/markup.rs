//! Pango markup, and the layout of its text.
#![no_main]

use rrdgraph_fuzz::CONTEXT;
use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::markup(bytes, &CONTEXT));
