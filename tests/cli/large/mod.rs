//! Jobs that are large but ordinary: they are done, in memory that follows the picture's width.

pub mod rrd;

use crate::sandbox::{Sandbox, text};
use rrd::{Rrd, noise};

const END: i64 = 1_712_147_400;

/// Runs commands in 150 MB of address space.
fn in_little_memory(sandbox: &Sandbox, script: &str) -> (String, String) {
    let output = sandbox.shell(&format!("ulimit -v 150000; set -f; {script}"));
    (text(&output.stdout), text(&output.stderr))
}

/// An hour of rows, one for each second.
fn hour_of_seconds() -> Sandbox {
    let sandbox = Sandbox::new();
    Rrd::new(1, END, &[(1, 3600)])
        .write(&sandbox.path("x.rrd"), |_, time, _| noise(time as u64, 99));
    sandbox
}

#[test]
fn rows_outside_an_archive_are_never_made() {
    let command = "rrdgraph graph a.png -s e-40y DEF:a=x.rrd:s0:AVERAGE CDEF:b=a,8,* LINE:b#f00";
    assert_eq!(in_little_memory(&hour_of_seconds(), command), ("481x141\n".into(), String::new()));
}

#[test]
fn a_lack_of_memory_fails_one_command() {
    let sandbox = hour_of_seconds();
    let line =
        |key| format!("graph a.png -e {END} -s e-400 DEF:a=x.rrd:s0:AVERAGE{key} LINE:a#f00\n");
    sandbox.write("input", line(":start=end-220d") + &line(""));
    let (replies, _) = in_little_memory(&sandbox, "rrdgraph - <input");
    assert!(replies.starts_with("ERROR: out of memory\n481x141\nOK"), "{replies}");
}

#[test]
fn an_export_is_written_as_it_is_made() {
    let command = format!(
        "rrdgraph xport -e {END} -s e-2y -m 99999999 -S 1 DEF:a=x.rrd:s0:AVERAGE:step=1000 \
         DEF:b=x.rrd:s0:AVERAGE:step=1001 XPORT:a XPORT:b | head -n 99999 | tail -n 1"
    );
    let (last, _) = in_little_memory(&hour_of_seconds(), &command);
    assert_eq!(last, "    <row><v>NaN</v><v>NaN</v></row>\n");
}
