//! `rpn` and `rpnl`, run as a user runs them.

mod confined;
mod language;
mod manual;
mod numbers;
mod outside;

use std::path::Path;
use std::process::{Command, Stdio};

use rrdgraph_calc::{Entry, sections};

struct Ran {
    out: String,
    err: String,
    status: i32,
}

/// Runs a shell command in an empty folder, with the two programs on the path.
fn sh(command: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_rpnl")).parent().unwrap();
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]).current_dir(&folder).stdin(Stdio::null()).env_clear();
    shell.env("PATH", format!("{}:/usr/bin:/bin", programs.display())).env("HOME", folder.path());
    let output = shell.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).trim_end().to_owned();
    let status = output.status.code().expect("ended by a signal");
    Ran { out: text(&output.stdout), err: text(&output.stderr), status }
}

fn rpnl(line: &str) -> Ran {
    sh(&format!("rpnl '{line}'"))
}

impl Ran {
    /// Checks that there was this output, and no complaint.
    #[track_caller]
    fn prints(&self, out: &str) {
        assert_eq!((&*self.out, &*self.err, self.status), (out, "", 0));
    }

    #[track_caller]
    fn complains(&self, words: &str, out: &str, status: i32) {
        assert!(self.err.contains(words), "{words:?} is not in {:?}", self.err);
        assert_eq!((&*self.out, self.status), (out, status), "{}", self.err);
    }
}

fn entries() -> Vec<Entry> {
    sections().into_iter().flat_map(|section| section.entries).collect()
}

/// Whether `got` is a number within a relative 1e-12 of the one in `wanted`.
fn is_close(got: &str, wanted: &str) -> bool {
    let numbers = got.parse::<f64>().ok().zip(wanted.parse::<f64>().ok());
    got == wanted || numbers.is_some_and(|(got, wanted)| (got / wanted - 1.0).abs() <= 1e-12)
}
