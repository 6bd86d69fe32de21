//! RRD files, read at a fine and a coarse step and computed with.
#![no_main]

use rrdgraph_fuzz::CONTEXT;
use rrdgraph_system::fuzzing;

const LINE: &[u8] = b"-s -6h DEF:a=$/a.rrd:g:AVERAGE DEF:b=$/a.rrd:c:MAX:step=7200:start=-9d \
                      CDEF:c=a,1,+ VDEF:v=b,TOTAL PRINT:v:%lf XPORT:c";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rrd"), bytes).unwrap();
    assert_eq!(fuzzing::command(LINE, folder.path().to_str().unwrap(), &CONTEXT), 2);
});
