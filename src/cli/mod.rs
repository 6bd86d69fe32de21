//! The command line.

#[cfg(feature = "compare")]
mod compare;

use std::process::ExitCode;

/// Runs the `rrdgraph` program.
pub fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(crate::raw::decode_os).collect();
    match arguments.split_first() {
        #[cfg(feature = "compare")]
        Some((word, rest)) if word == "compare" => compare::run(rest),
        _ => ExitCode::FAILURE,
    }
}
