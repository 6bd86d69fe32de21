//! The program under the name `rrdtool`: it draws and reads, and leaves changes to the real one.
//!
//! A command that is not ours goes to the [`peer`]: alone, by becoming that program; in [`pipe`]
//! mode, through a [`relay`]. Settings that a front end has no place for lie in the link's
//! [`folder`].

pub mod about;
mod directory;
pub mod folder;
pub mod peer;
mod pipe;
mod relay;

use std::mem::ManuallyDrop;
use std::os::unix::process::CommandExt;
use std::process::{ExitCode, Stdio};

use peer::Peer;
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;
use rrdgraph_system::command::{Invocation, Verb, host};

use crate::streams::{Detail, Stdout, fail, finish};

pub const NAME: &str = "rrdtool";

pub fn main(arguments: &[String]) -> ExitCode {
    match arguments {
        [dash] if dash == "-" => pipe::serve(""),
        [dash, directory] if dash == "-" => pipe::serve(directory),
        _ if about::is_asked(arguments) => finish(describe(arguments).into(), Detail::Line),
        _ => match own_command(arguments) {
            Some(invocation) => conclude(arguments, run(invocation)),
            None => conclude(arguments, Err(hand_over(arguments))),
        },
    }
}

/// Warnings are dropped, as rrdtool has none.
fn run(invocation: Invocation) -> Result<()> {
    // The process is about to end, so its caches need not be taken apart.
    let (context, mut stdout) = (ManuallyDrop::new(folder::context()), Stdout::default());
    match invocation.run(&context, &mut stdout, &mut Vec::new()) {
        Err(error) if stdout.has_no_reader(&error) => Ok(()),
        done => done.map(drop),
    }
}

fn conclude(words: &[String], done: Result<()>) -> ExitCode {
    if let (Some(log), [word, arguments @ ..]) = (folder::log(), words) {
        log.note(word, arguments, done.as_ref().err());
    }
    done.map_or_else(|error| fail(&error, Detail::Line), |()| ExitCode::SUCCESS)
}

/// Nothing if the command is for the real rrdtool.
fn own_command(words: &[String]) -> Option<Invocation> {
    let (word, rest) = words.split_first()?;
    let verb = Verb::of_rrdtool().find(|verb| verb.word() == word)?;
    let needs_rrdtool = match verb {
        Verb::Read(_) => rest.iter().any(|argument| host::is_foreign(argument)),
        _ => host::needs_rrdtool(rest),
    };
    (!rest.is_empty() && !needs_rrdtool).then(|| Invocation::new(verb, rest))
}

fn describe(arguments: &[String]) -> Result<Vec<u8>> {
    let Ok(peer) = Peer::find() else { return Ok(about::usage()) };
    let mut command = peer.command();
    command.args(arguments.iter().map(|text| raw::path(text))).stderr(Stdio::inherit());
    let output = command.output().map_err(|cause| peer.failed(&cause))?;
    Ok(about::signed(&output.stdout))
}

/// Becomes the real rrdtool, and so returns only if it cannot.
fn hand_over(arguments: &[String]) -> Error {
    let arguments = arguments.iter().map(|text| raw::path(text));
    match Peer::find() {
        Ok(peer) => peer.failed(&peer.command().args(arguments).exec()),
        Err(error) => error,
    }
}
