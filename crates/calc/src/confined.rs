//! A calculator that touches nothing outside itself, for fuzzing.

use super::console::Transcript;
use super::input::InputFile;
use super::machine::{Limits, Machine, Setup};
use super::words;

/// Runs `text` as `rpn` runs a file, and returns the results and messages, or the last
/// of them if they exceed a megabyte.
///
/// The words for files, shells and `sleep` are unknown, stacks and arrays are small, and the
/// run ends after `steps` tokens.
pub fn evaluate_confined(text: &str, steps: u64) -> String {
    let limits = Limits { numbers: 1000, others: 1000, array_cells: 1000, depth: 1000, steps };
    let groups = words::CONFINED.into();
    let setup = Setup { program: "rpn", groups, standard_names: true, talkative: true, limits };
    let mut transcript = Transcript::default();
    let mut machine = Machine::new(setup, &mut transcript);
    machine.random.seed(1);
    let ending = machine.run_file(InputFile::of_text("input", text));
    machine.conclude(ending);
    transcript.0
}
