//! `rrdgraph compare`.

use std::process::ExitCode;

pub fn run(_arguments: &[String]) -> ExitCode {
    ExitCode::from(2)
}
