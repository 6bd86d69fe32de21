//! CSV files, drawn automatically and exported by day.
#![no_main]

use rrdgraph_fuzz::CONTEXT;
use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.csv");
    std::fs::write(&file, bytes).unwrap();
    fuzzing::automatic(file.to_str().unwrap(), &CONTEXT);
});
