//! The two programs. Only this file reads the arguments and the environment.

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;

use super::console::{Console, Streams};
use super::fault::End;
use super::format::Format;
use super::input::InputFile;
use super::machine::{Limits, Machine, Setup};
use super::terminal::Terminal;
use super::{code, escapes, words};

const BANNER: &str = concat!(
    "rpn ",
    env!("CARGO_PKG_VERSION"),
    ", a reverse Polish calculator. Try '2 3 +', 'help' or 'quit'.\n"
);

/// `rpn [FILE...]`
pub fn rpn() -> ExitCode {
    let mut console = interactive_console();
    let mut machine = Machine::new(setup("rpn", true), &mut *console);
    let ending = run_rpn(&mut machine);
    status(machine.conclude(ending))
}

/// `rpnl ARG...`
pub fn rpnl() -> ExitCode {
    let mut console = Streams::default();
    let mut machine = Machine::new(setup("rpnl", false), &mut console);
    let ending = run_rpnl(&mut machine);
    status(machine.conclude(ending) && !machine.failed)
}

fn run_rpn(machine: &mut Machine) -> Result<(), End> {
    machine.console.print(BANNER)?;
    let usage = |error: Error| End::Fatal(error.hint("usage: rpn [FILE...]; see 'man rpn'"));
    let files: Result<Vec<_>> = arguments().map(|path| InputFile::open(&path)).collect();
    let files = files.map_err(usage)?;
    run_definitions(machine)?;
    files.into_iter().try_for_each(|file| machine.run_file(file))?;
    machine.converse()
}

fn run_rpnl(machine: &mut Machine) -> Result<(), End> {
    let format = env::var_os("RPNL_FORMAT").map_or("%.15g".into(), raw::decode_os);
    let format = Format::parse(&format).map_err(blame("RPNL_FORMAT: "))?;
    run_definitions(machine)?;
    for argument in arguments() {
        match argument.strip_prefix("-s") {
            Some(count) => run_input(machine, count.parse().unwrap_or(u64::MAX))?,
            None => machine.run_line(&escapes::expand_unquoted(&argument))?,
        }
    }
    let Ok(top) = machine.numbers.top() else { return Ok(()) };
    machine.console.print(&(format.apply(top) + "\n"))
}

/// Runs each token in some lines of standard input as a line of its own.
fn run_input(machine: &mut Machine, lines: u64) -> Result<(), End> {
    for _ in 0..lines {
        let line = machine.console.read("")?.line().map_err(blame("standard input: "))?;
        let Some(line) = line else { break };
        code::split(&line).try_for_each(|token| machine.run_line(token))?;
    }
    Ok(())
}

fn run_definitions(machine: &mut Machine) -> Result<(), End> {
    let Some(path) = definitions() else { return Ok(()) };
    machine.run_file(InputFile::open(&path).map_err(blame("RPN_DEFNS: "))?)
}

fn blame(prefix: &str) -> impl Fn(Error) -> End {
    move |error| End::Fatal(error.prefixed(prefix))
}

fn setup(program: &'static str, talkative: bool) -> Setup {
    let (groups, standard_names) = (words::all().collect(), definitions().is_none());
    Setup { program, groups, standard_names, talkative, limits: Limits::USUAL }
}

fn interactive_console() -> Box<dyn Console> {
    let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    match is_terminal.then(|| Terminal::new(history_file())) {
        Some(Ok(terminal)) => Box::new(terminal),
        _ => Box::new(Streams::default()),
    }
}

fn history_file() -> Option<PathBuf> {
    let named = variable("RPN_HISTFILE").map(|path| raw::path(&path));
    named.or_else(|| Some(env::home_dir()?.join(".rpn_history")))
}

fn definitions() -> Option<String> {
    variable("RPN_DEFNS")
}

fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(raw::decode_os)
}

fn arguments() -> impl Iterator<Item = String> {
    env::args_os().skip(1).map(raw::decode_os)
}

fn status(success: bool) -> ExitCode {
    if success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
