//! What is said about each command: on stdout, on stderr and in the log.

use std::io::{self, BufWriter, Write};
use std::time::Instant;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_system::command::{Invocation, host};
use rrdgraph_system::context::Context;
use rrdgraph_system::log::Log;

use super::{BUFFER_BYTES, folder};
use crate::streams::{Detail, Stdout, error_text, show_warnings};

pub struct Replies {
    /// Flushed after each reply, so that a small one takes one write and a large one streams.
    output: BufWriter<Stdout>,
    log: Option<Log>,
    /// The link is as quiet as rrdtool.
    shows_warnings: bool,
    started: Instant,
}

impl Replies {
    pub fn new() -> Self {
        Self {
            output: BufWriter::with_capacity(BUFFER_BYTES, Stdout::default()),
            log: folder::log(),
            shows_warnings: !folder::is_link(),
            started: Instant::now(),
        }
    }

    /// Runs one of our own commands, which prints as it goes, and ends its reply.
    pub fn answer(
        &mut self,
        words: &[String],
        invocation: Invocation,
        context: &Context,
    ) -> io::Result<()> {
        let mut warnings = Vec::new();
        let done = host::surviving(|| invocation.run(context, &mut self.output, &mut warnings));
        if self.shows_warnings {
            show_warnings(&warnings);
        }
        self.note(words, done.as_ref().err());
        self.conclude(done.map(|_| Vec::new()))
    }

    /// Ends a reply with its last output and `OK`, or with its error.
    pub fn conclude(&mut self, done: Result<Vec<u8>>) -> io::Result<()> {
        let last = match done {
            Ok(text) => [text, self.ok()].concat(),
            Err(error) => error_text(&error, Detail::Line),
        };
        self.output.write_all(&last).and_then(|()| self.output.flush())
    }

    pub fn note(&self, words: &[String], failure: Option<&Error>) {
        if let (Some(log), [word, arguments @ ..]) = (&self.log, words) {
            log.note(word, arguments, failure);
        }
    }

    fn ok(&self) -> Vec<u8> {
        let ([user, system], real) = (cpu_seconds(), self.started.elapsed().as_secs_f64());
        format!("OK u:{user:.2} s:{system:.2} r:{real:.2}\n").into_bytes()
    }
}

/// User and system time.
fn cpu_seconds() -> [f64; 2] {
    // SAFETY: all zeros is a valid `rusage`, and the call writes nothing but that.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
}
