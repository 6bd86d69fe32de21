//! Pipe mode: a command on each line of stdin, and each reply on stdout.
//!
//! Lines are taken one at a time, and [`replies`] come in their order.

mod replies;

use std::cell::LazyCell;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{ExitCode, Stdio};

use replies::Replies;
use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::{raw, words};
use rrdgraph_system::batch::MAX_LINE_BYTES;
use rrdgraph_system::context::Context;
use rrdgraph_system::output::{closer, unwritten};

use super::relay::Relay;
use super::{about, directory, folder, own_command};
use crate::streams::{Detail, fail, write_stdout};

/// As much as a pipe holds.
const BUFFER_BYTES: usize = 64 << 10;

/// Marks the last line of the XML that follows `restore -`.
const CONTROL_Z: u8 = 0x1A;

struct Session {
    input: BufReader<io::Stdin>,
    replies: Replies,
    context: LazyCell<Context>,
    relay: Relay,
    has_reported_loss: bool,
}

/// What is left to do about a line.
enum Step {
    /// To write this last output, and `OK`.
    Reply(Vec<u8>),
    /// It has been answered, and this is how writing that went.
    Answered(io::Result<()>),
    Quit,
}

pub fn serve(directory: &str) -> ExitCode {
    closer::allow();
    let mut session = Session {
        input: BufReader::with_capacity(BUFFER_BYTES, io::stdin()),
        replies: Replies::new(),
        context: LazyCell::new(folder::context),
        relay: Relay::new(),
        has_reported_loss: false,
    };
    if !directory.is_empty()
        && let Err(cause) = session.enter(directory)
    {
        fail(&directory::unentered(directory, &cause), Detail::Line);
        return ExitCode::from(cause.raw_os_error().unwrap_or(1) as u8);
    }
    session.run().map_or_else(|error| fail(&error, Detail::Line), |()| ExitCode::SUCCESS)
}

impl Session {
    fn run(&mut self) -> Result<()> {
        let mut line = Vec::new();
        while self
            .read(&mut line)
            .map_err(|cause| error!(Io: "reading stdin: {}", reason(&cause)))?
        {
            let written = match self.step(&line) {
                Ok(Step::Reply(text)) => self.replies.conclude(Ok(text)),
                Ok(Step::Answered(written)) => written,
                Ok(Step::Quit) => break,
                Err(error) => self.replies.conclude(Err(error)),
            };
            match written {
                // The front end has gone.
                Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => break,
                written => written.map_err(unwritten)?,
            }
        }
        Ok(())
    }

    /// Reads the next line, or as much as shows that it is too long. False at the end of input.
    fn read(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        if line.len() > MAX_LINE_BYTES && !line.ends_with(b"\n") {
            let mut rest = (&mut self.input).take(4 * MAX_LINE_BYTES as u64);
            rest.skip_until(b'\n')?;
            if rest.limit() == 0 {
                return Err(io::Error::other("a line shows no end"));
            }
        }
        line.clear();
        Ok((&mut self.input).take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', line)? > 0)
    }

    fn step(&mut self, line: &[u8]) -> Result<Step> {
        let line = checked(line)?;
        let words = words::split(&raw::decode(line)).ok_or_else(|| error!("creating arguments"))?;
        if let Some(invocation) = own_command(&words) {
            return Ok(Step::Answered(self.replies.answer(&words, invocation, &self.context)));
        }
        let silent = |()| Step::Reply(Vec::new());
        let relayed = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["quit"] => return Ok(Step::Quit),
            ["pwd"] => return directory::current().map(Step::Reply),
            ["ls"] => return directory::list().map(Step::Reply),
            ["mkdir", name] => return directory::make(name).map(silent),
            ["cd", name] => return self.change_directory(name, line).map(silent),
            [word @ ("quit" | "pwd" | "ls" | "mkdir" | "cd"), ..] => {
                bail!("invalid parameter count for {word}")
            }
            ["restore", ref rest @ ..] if rest.contains(&"-") => self.restore_from_input(line),
            _ if words.len() < 2 || about::is_asked(&words) => return Ok(self.describe(line)),
            _ => self.hand_over(line),
        };
        relayed.inspect_err(|error| self.report_loss(&words, error))
    }

    /// A poller throws its replies away, so a command that never reached the real rrdtool would
    /// be lost in silence. One line on stderr is enough: thousands would say the same.
    fn report_loss(&mut self, words: &[String], error: &Error) {
        self.replies.note(words, Some(error));
        if !std::mem::replace(&mut self.has_reported_loss, true) {
            fail(error, Detail::Line);
        }
    }

    fn enter(&self, directory: &str) -> io::Result<()> {
        // Relative paths to the link and to rrdtool count from where we started.
        folder::locate();
        let _ = self.relay.peer();
        std::env::set_current_dir(raw::path(directory))
    }

    fn change_directory(&mut self, name: &str, line: &[u8]) -> Result<()> {
        self.enter(name).map_err(|cause| directory::unentered(name, &cause))?;
        self.relay.follow(line);
        Ok(())
    }

    fn describe(&mut self, line: &[u8]) -> Step {
        let mut text = Vec::new();
        match self.relay.ask(line, |piece| text.extend_from_slice(piece)) {
            Ok(()) => Step::Answered(write_stdout(&about::signed(&text))),
            Err(_) => Step::Reply(about::usage()),
        }
    }

    fn hand_over(&mut self, line: &[u8]) -> Result<Step> {
        let mut written = Ok(());
        self.relay.ask(line, |piece| {
            if written.is_ok() {
                written = write_stdout(piece);
            }
        })?;
        Ok(Step::Answered(written))
    }

    /// This gets a process of its own, as there is no telling how many replies will come: when
    /// rrdtool gives up on the XML, it takes the rest for commands.
    fn restore_from_input(&mut self, line: &[u8]) -> Result<Step> {
        let mut request = [line, b"\n"].concat();
        let ends = [CONTROL_Z, b'\n'];
        let read =
            ends.iter().try_for_each(|&end| self.input.read_until(end, &mut request).map(drop));
        let peer = self.relay.peer()?;
        let restore = |()| {
            let mut child = peer.command().arg("-").stdin(Stdio::piped()).spawn()?;
            let sent = child.stdin.take().map(|mut stdin| stdin.write_all(&request)).transpose();
            child.wait().and(sent).map(drop)
        };
        read.and_then(restore).map_err(|cause| peer.failed(&cause))?;
        Ok(Step::Answered(Ok(())))
    }
}

/// A line without its newline or byte-order mark.
fn checked(line: &[u8]) -> Result<&[u8]> {
    let text = match line.strip_suffix(b"\n") {
        Some(text) => text,
        None if line.len() > MAX_LINE_BYTES => {
            return Err(Error::limit("bytes in a line", MAX_LINE_BYTES));
        }
        None if line.iter().all(|&byte| byte == b' ') => bail!("not enough arguments"),
        None => line,
    };
    if text.contains(&0) {
        bail!("the line has a NUL byte; pipe mode does not read UTF-16, but rrdgraph batch does");
    }
    Ok(text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text))
}
