//! The state of a calculator, and what an operator is.
//!
//! `lines` feeds the machine from arguments, files and the prompt. `eval` runs a line token by
//! token, on a stack of frames: a token is a name (`define` looks it up), else an operator, else a
//! number. An operator is a [`Word`], a plain function of the machine. If it fails, `report` prints
//! the message, and the class of the fault decides how many frames are abandoned.

mod define;
mod eval;
mod lines;
mod report;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Instant;

use super::console::Console;
use super::fault::Outcome;
use super::format::Display;
use super::input::InputFile;
use super::names::{Arrays, Names};
use super::reference::{Entry, Section};
use super::shell::Shell;
use super::stack::Stack;
use super::units::Units;

pub struct Word {
    pub entry: Entry,
    pub shows: Shows,
    pub run: fn(&mut Machine) -> Outcome,
}

/// What `rpn` prints after a line in which this was the last operator.
#[derive(Clone, Copy, Default)]
pub enum Shows {
    Number,
    Truth,
    #[default]
    Nothing,
}

pub struct Group {
    pub title: &'static str,
    pub words: &'static [Word],
}

impl Group {
    pub fn section(&self) -> Section {
        Section { title: self.title, entries: self.words.iter().map(|word| word.entry).collect() }
    }
}

pub struct Setup {
    /// The name that messages begin with.
    pub program: &'static str,
    pub groups: Vec<&'static Group>,
    pub standard_names: bool,
    /// Whether results are shown after each line, and command files echoed.
    pub talkative: bool,
    pub limits: Limits,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub numbers: usize,
    /// For strings, and for truth values.
    pub others: usize,
    pub array_cells: usize,
    /// Calls, branches and strings in progress.
    pub depth: usize,
    /// Tokens run in all.
    pub steps: u64,
}

impl Limits {
    pub const USUAL: Self = Self {
        numbers: 10_000_000,
        others: 1_000_000,
        array_cells: 50_000_000,
        depth: 2_000_000,
        steps: u64::MAX,
    };
}

pub struct Machine<'a> {
    pub setup: Setup,
    pub console: &'a mut dyn Console,
    pub numbers: Stack<f64>,
    pub truths: Stack<bool>,
    pub strings: Stack<Rc<str>>,
    pub arrays: Arrays,
    /// The user's own.
    pub names: Names,
    pub display: Display,
    pub random: fastrand::Rng,
    pub units: Units,
    pub shell: Shell,
    pub tracing: bool,
    pub started: Instant,
    /// The error flag.
    pub failed: bool,

    operators: HashMap<&'static str, &'static Word>,
    /// Loaded by the first token that may need them.
    standard: OnceCell<define::Standard>,
    /// The variables that standard functions keep their operands in.
    scratch: Names,
    run: eval::Run,
    /// The files being run, innermost last.
    files: Vec<InputFile>,
    /// The files that this line has asked for.
    requested: Vec<InputFile>,
}

impl<'a> Machine<'a> {
    pub fn new(setup: Setup, console: &'a mut dyn Console) -> Self {
        let words = setup.groups.iter().flat_map(|group| group.words);
        Self {
            console,
            numbers: Stack::new("number", setup.limits.numbers),
            truths: Stack::new("truth value", setup.limits.others),
            strings: Stack::new("string", setup.limits.others),
            arrays: Arrays::new(setup.limits.array_cells),
            names: Names::new(),
            display: Display::Normal,
            random: fastrand::Rng::new(),
            units: Units::new(),
            shell: Shell::default(),
            tracing: false,
            started: Instant::now(),
            failed: false,
            operators: words.map(|word| (word.entry.name, word)).collect(),
            standard: OnceCell::new(),
            scratch: Names::new(),
            run: eval::Run::default(),
            files: Vec::new(),
            requested: Vec::new(),
            setup,
        }
    }
}
