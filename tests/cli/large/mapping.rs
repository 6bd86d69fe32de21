//! A file that is cut short or replaced while it is mapped fails one command.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use super::END;
use super::rrd::Rrd;
use crate::sandbox::{Sandbox, text};

/// Reading them all would take seconds. They are a hole in the file, and take no space.
const ROWS: u64 = 200_000_000;

/// Where a file of one data source has the rows of its first archive counted.
const ROWS_AT: u64 = 128 + 120 + 24;

/// Everything that a mode prints for a long graph, during which `spoil` is done, and a short one.
fn printed(mode: &str, spoil: impl Fn(&File)) -> String {
    let sandbox = Sandbox::new();
    Rrd::new(1, END, &[(1, 1)]).write(&sandbox.path("long.rrd"), |_, _, _| 0.0);
    let file = File::options().write(true).open(sandbox.path("long.rrd")).unwrap();
    file.write_all_at(&ROWS.to_le_bytes(), ROWS_AT).unwrap();
    file.set_len(file.metadata().unwrap().len() + 8 * (ROWS - 1)).unwrap();
    sandbox.write(
        "input",
        "graph a.png -s e-7y DEF:a=long.rrd:s0:AVERAGE LINE:a#f00\n\
         graph b.png DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#f00\n",
    );
    let mut command = sandbox.command("rrdgraph");
    command.arg(mode).stdin(File::open(sandbox.path("input")).unwrap());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let maps = format!("/proc/{}/maps", child.id());
    while !fs::read_to_string(&maps).unwrap().contains("long.rrd") {
        assert_eq!(child.try_wait().unwrap(), None, "the file was never mapped");
        thread::sleep(Duration::from_millis(1));
    }
    spoil(&file);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.code().is_some() && sandbox.path("b.png").exists(), "{output:?}");
    text(&output.stdout) + &text(&output.stderr)
}

#[test]
fn pipe_mode_and_batches_outlive_a_file_that_is_cut_short() {
    for mode in ["-", "batch"] {
        let printed = printed(mode, |file| file.set_len(0).unwrap());
        assert!(printed.contains("'long.rrd' was cut short while being read"), "{printed}");
    }
}

#[test]
fn a_file_that_is_written_over_gives_no_picture_of_both() {
    let printed = printed("-", |file| file.write_all_at(b"not an RRD", 0).unwrap());
    assert!(printed.starts_with("ERROR: 'long.rrd' is not an RRD file"), "{printed}");
}
