//! Replies of rrdcached.
#![no_main]

use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::daemon_reply(bytes));
