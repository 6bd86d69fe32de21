//! A CDEF over series of three steps, and after a `|` a VDEF of it.
#![no_main]

use rrdgraph_fuzz::{CONTEXT, SAMPLES};
use rrdgraph_system::fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes).replace(['"', '\''], "");
    let (expression, function) = text.split_once('|').unwrap_or((&text, "LAST"));
    let line = format!(
        "-s -1h DEF:x=$/net.rrd:in:AVERAGE DEF:y=$/sys.rrd:load:AVERAGE \
         DEF:z=$/net.rrd:out:MAX:step=1800:start=-1d VDEF:v=x,MAXIMUM \
         'CDEF:c={expression}' 'VDEF:w=c,{function}' PRINT:w:%lf PRINT:w:%c:strftime XPORT:c"
    );
    fuzzing::command(line.as_bytes(), SAMPLES, &CONTEXT);
});
