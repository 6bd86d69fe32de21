//! Runs files of shell commands, each followed by what it must print.

use std::process::Output;

use crate::sandbox::{Sandbox, repository, text};

pub struct Case {
    pub name: String,
    pub command: String,
    expected: String,
}

/// Each case is `## name`, then `$ command`, then its output.
pub fn cases(file: &str) -> Vec<Case> {
    let content = format!("\n{}", std::fs::read_to_string(repository(file)).unwrap());
    let case =
        |block: &str| block.split_once("\n$ ").map(|(name, text)| Case::new(name, text)).unwrap();
    let cases: Vec<_> = content.split("\n## ").skip(1).map(case).collect();
    assert!(!cases.is_empty(), "{file} has no cases");
    cases
}

impl Case {
    /// From a command, which a backslash continues, and the output after it.
    pub fn new(name: &str, text: &str) -> Self {
        let ends = |&at: &usize| !text[..at].ends_with(" \\");
        let end = text.match_indices('\n').map(|(at, _)| at).find(ends).unwrap_or(text.len());
        let expected = text.get(end + 1..).unwrap_or_default().trim_end().to_owned();
        Self { name: name.to_owned(), command: text[..end].to_owned(), expected }
    }

    /// A complaint, unless stdout, the first lines of stderr and the status are as expected.
    pub fn mismatch(&self, output: &Output, stderr_lines: usize) -> Option<String> {
        let mut actual = text(&output.stdout);
        actual.extend(text(&output.stderr).split_inclusive('\n').take(stderr_lines));
        if !output.status.success() {
            actual += &format!("[status {}]", output.status.code().unwrap_or(-1));
        }
        let Self { name, command, expected } = self;
        (actual.trim_end() != expected)
            .then(|| format!("## {name}\n$ {command}\n{actual}\n-- but expected:\n{expected}"))
    }
}

pub fn assert_none(complaints: impl Iterator<Item = String>) {
    let complaints: Vec<_> = complaints.collect();
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n\n"));
}

fn run(topic: &str) {
    let cases = cases(&format!("tests/cli/transcripts/{topic}.txt"));
    let run = |case: &Case| case.mismatch(&Sandbox::new().shell(&case.command), usize::MAX);
    assert_none(cases.iter().filter_map(run));
}

#[test]
fn rrdtools_defects_have_a_sensible_behaviour() {
    run("defects");
}

#[test]
fn errors_point_at_the_fault() {
    run("errors");
}

#[test]
fn additions_to_rrdtool_work() {
    run("additions");
}
