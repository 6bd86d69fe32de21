//! Each long loop asks whether it is to stop, and stops.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rrdgraph::{Context, ErrorKind, Limits};

use super::END;
use super::rrd::Rrd;
use crate::sandbox::Sandbox;

/// How often a graph asks, if the answer is yes from some time on; and how it ends.
fn asked(arguments: &str, yes_from: usize) -> (usize, Option<ErrorKind>) {
    let count = Arc::new(AtomicUsize::new(0));
    let counter = count.clone();
    let limits = Limits::default().stop_when(move || counter.fetch_add(1, Relaxed) >= yes_from);
    let done = rrdgraph::graph(arguments.split(' '), &Context::pinned(END).with_limits(limits));
    (count.load(Relaxed), done.err().map(|error| error.kind()))
}

#[test]
fn long_loops_notice_a_deadline() {
    /// More than a short job asks.
    const ASKS: usize = 20;
    let sandbox = Sandbox::new();
    Rrd::new(1, END, &[(1, 4_000_000)]).write(&sandbox.path("x.rrd"), |_, _, _| 1.0);
    let def = format!("- DEF:a={}:s0:AVERAGE", sandbox.path("x.rrd").display());
    let command = |more| format!("{def} -s e-50000 -w 50000 {more}");
    assert_eq!(asked(&command("PRINT:a:MAX:%lf"), ASKS).1, None);
    for long in [
        "-s e-40d -w 400 PRINT:a:MAX:%lf",
        "-s e-40d -w 400 -Z PRINT:a:MAX:%lf",
        "-s e-40d --per day PRINT:a:MAX:%lf",
        "CDEF:b=a,3000,TREND",
        "CDEF:b=300,-9,300,95,a,PREDICTPERC",
        "-a JSON LINE:a LINE:a LINE:a",
    ] {
        assert_eq!(asked(&command(long), ASKS), (ASKS + 1, Some(ErrorKind::Limit)), "{long}");
    }
}
