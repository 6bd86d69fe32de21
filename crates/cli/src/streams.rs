//! Shows what a command printed, and its error.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::LazyLock;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::command::{Invocation, Outcome, host};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::output::unwritten;

/// How much is said about an error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Detail {
    /// rrdtool's line alone, for programs that read it.
    Line,
    /// With the faulty argument and hints under it.
    Explained,
}

/// Runs a process's only command, which prints as it goes, and gives its exit status.
pub fn run(invocation: Invocation, context: &Context) -> ExitCode {
    if invocation.verb.command().is_some() {
        rrdgraph_system::allow_mapped_fonts();
    }
    let (mut stdout, mut warnings) = (Stdout::default(), Vec::new());
    let done = invocation.run(context, &mut stdout, &mut warnings);
    let error = done.err().filter(|error| !stdout.has_no_reader(error));
    finish(Outcome { error, warnings, ..Outcome::default() }, Detail::Explained)
}

/// Standard output without a buffer, since commands write whole blocks.
#[derive(Default)]
pub struct Stdout {
    broken: bool,
}

impl Stdout {
    /// Whether a command failed only because whoever was reading has seen enough.
    pub fn has_no_reader(&self, error: &Error) -> bool {
        self.broken && *error == unwritten(rustix::io::Errno::PIPE.into())
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        refuse_picture(bytes)?;
        let written = rustix::io::write(rustix::stdio::stdout(), bytes);
        self.broken |= written == Err(rustix::io::Errno::PIPE);
        Ok(written?)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints an outcome, and gives its exit status.
pub fn finish(outcome: Outcome, detail: Detail) -> ExitCode {
    let failure = print(&outcome.stdout).err();
    if detail == Detail::Explained {
        show_warnings(&outcome.warnings);
    }
    outcome.error.or(failure).map_or(ExitCode::SUCCESS, |error| fail(&error, detail))
}

pub fn show_warnings(warnings: &[Warning]) {
    for warning in warnings {
        if !warning.is_routine() || io::stderr().is_terminal() {
            write_stderr(format!("WARNING: {warning}\n").as_bytes());
        }
    }
}

pub fn print(bytes: &[u8]) -> Result<()> {
    match write_stdout(bytes) {
        // Whoever was reading has seen enough.
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(unwritten),
    }
}

pub fn fail(error: &Error, detail: Detail) -> ExitCode {
    write_stderr(&error_text(error, detail));
    ExitCode::FAILURE
}

pub fn write_stdout(bytes: &[u8]) -> io::Result<()> {
    refuse_picture(bytes)?;
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// A PNG's bytes would garble a terminal. `graphv` has them after some lines of text.
fn refuse_picture(bytes: &[u8]) -> io::Result<()> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    const SIGNATURE: &[u8] = b"\x89PNG\r\n";
    if bytes.len() > 64 && *IS_TERMINAL && bytes.windows(SIGNATURE.len()).any(|it| it == SIGNATURE)
    {
        return Err(io::Error::other(
            "a terminal cannot take a PNG; name a file, or use rrdgraph show",
        ));
    }
    Ok(())
}

/// There is nowhere left to report a failure of this.
pub fn write_stderr(bytes: &[u8]) {
    let _ = io::stderr().write_all(bytes);
}

pub fn error_text(error: &Error, detail: Detail) -> Vec<u8> {
    let mut text = [b"ERROR: ", &host::message(error)[..], b"\n"].concat();
    if detail == Detail::Explained {
        while text.ends_with(b"\n\n") {
            text.pop();
        }
        text.extend_from_slice(&raw::encode(&error.explanation()));
    }
    text
}

pub fn warn(context: &Context) {
    if let Some(warning) = context.misread() {
        write_stderr(format!("{warning}\n").as_bytes());
    }
}
