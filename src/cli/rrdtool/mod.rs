//! The program under the name `rrdtool`: it draws, and leaves storage to the real one.

mod about;
mod directory;
mod peer;
mod pipe;
mod relay;

use std::os::unix::process::CommandExt;
use std::process::{ExitCode, Stdio};

use peer::Peer;

use super::streams::{Detail, fail, finish, run};
use crate::command::Verb;
use crate::command::host;
use crate::system::context::Context;
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;

pub const NAME: &str = "rrdtool";

pub fn main(arguments: &[String]) -> ExitCode {
    match arguments {
        [dash] if dash == "-" => pipe::serve(""),
        [dash, directory] if dash == "-" => pipe::serve(directory),
        _ if about::is_asked(arguments) => finish(describe(arguments).into(), Detail::Line),
        _ => match drawing(arguments) {
            Some((verb, rest)) => run(verb, rest, &Context::of_program(), Detail::Line),
            None => fail(&hand_over(arguments), Detail::Line),
        },
    }
}

/// The verb and its arguments, if this is a command for rrdgraph to run.
fn drawing(words: &[String]) -> Option<(Verb, &[String])> {
    let (word, rest) = words.split_first()?;
    let verb = Verb::from_word(word)?;
    (!rest.is_empty() && !host::needs_rrdtool(rest)).then_some((verb, rest))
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
