//! A long read beside a real collector.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use super::END;
use super::rrd::Rrd;
use crate::sandbox::{Sandbox, stdout, text};

const ROWS: i64 = 4_000_000;
const STEP: i64 = 10_000;

/// Each value is the time at which its row ends. So in any one state of the file the values are a
/// whole ring of consecutive times, and each column has only times of its own. Gives the newest.
fn read(sandbox: &Sandbox, map_from: i64) -> i64 {
    let (start, end) = (END - ROWS - 2 * STEP, END + 2 * STEP);
    let export = format!(
        "xport --csv -S {STEP} -s {start} -e {end} DEF:low=x.rrd:s0:AVERAGE:reduce=MIN \
         DEF:high=x.rrd:s1:AVERAGE:reduce=MAX CDEF:t=low,POP,TIME XPORT:low XPORT:high XPORT:t"
    );
    let mut command = sandbox.command("rrdgraph");
    let csv =
        stdout(command.args(export.split(' ')).env("RRDGRAPH_MAP_FROM", map_from.to_string()));
    let (mut count, mut newest) = (0, 0);
    for line in csv.lines().skip(1) {
        let numbers: Vec<i64> = line.split(',').filter_map(|cell| cell.parse().ok()).collect();
        if let [low, high, time] = numbers[..] {
            assert!(time - STEP < low && high <= time, "{line}");
            (count, newest) = (count + high - low + 1, high);
        }
    }
    assert_eq!(count, ROWS);
    newest
}

#[test]
#[ignore = "needs rrdtool"]
fn a_long_read_beside_twenty_updates_a_second_has_no_torn_row() {
    let sandbox = Sandbox::new();
    Rrd::new(2, END, &[(1, ROWS)]).write(&sandbox.path("x.rrd"), |_, time, _| (time + 1) as f64);
    let mut command = sandbox.command("rrdtool");
    let mut collector =
        command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut updates = collector.stdin.take().unwrap();
    let states = thread::scope(|scope| {
        let reader = scope.spawn(|| {
            BTreeSet::from_iter(
                [0, i64::MAX].repeat(4).into_iter().map(|from| read(&sandbox, from)),
            )
        });
        for time in (END + 1..).take_while(|_| !reader.is_finished()) {
            writeln!(updates, "update x.rrd {time}:{time}:{time}").unwrap();
            thread::sleep(Duration::from_millis(50));
        }
        reader.join().unwrap()
    });
    drop(updates);
    let replies = text(&collector.wait_with_output().unwrap().stdout);
    assert!(replies.lines().all(|reply| reply.starts_with("OK")), "{replies}");
    assert!(states.len() > 1, "the collector never wrote");
}
