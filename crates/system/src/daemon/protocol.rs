//! rrdcached's commands and replies.
//!
//! A command is one line of words. A reply begins with a number and a message: a negative number is
//! a refusal, and any other counts the lines that follow.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error, reason};
use rrdgraph_base::raw;

/// The daemon takes what follows this many bytes for another command.
const MAX_COMMAND_BYTES: usize = 4095;

const MAX_LINE_BYTES: usize = 4 << 20;

/// The line in which each of `words` is one field.
pub fn command(words: &[&str]) -> Result<Vec<u8>> {
    if words.iter().any(|word| word.contains(['\n', '\0'])) {
        bail!("a file name with a newline or NUL cannot be sent to rrdcached");
    }
    let escaped = words.iter().map(|word| word.replace('\\', r"\\").replace(' ', r"\ "));
    match raw::encode(&(escaped.collect::<Vec<_>>().join(" ") + "\n")) {
        bytes if bytes.len() <= MAX_COMMAND_BYTES => Ok(bytes.into_owned()),
        _ => Err(Error::limit("bytes in a command to rrdcached", MAX_COMMAND_BYTES)),
    }
}

/// A reply that is being read.
pub struct Reply<'a> {
    reader: &'a mut dyn BufRead,
    /// What its errors begin with.
    prefix: &'a str,
    line: Vec<u8>,
    /// How many lines are still to come, once the status has told.
    left: Option<u64>,
}

impl<'a> Reply<'a> {
    pub fn new(reader: &'a mut dyn BufRead, prefix: &'a str) -> Self {
        Self { reader, prefix, line: Vec::new(), left: None }
    }

    /// Whether it has been read to its end, so that the connection can take another command.
    pub(super) fn is_over(&self) -> bool {
        self.left == Some(0)
    }

    /// How many lines follow, and the message. A refusal is an error.
    pub fn status(&mut self) -> Result<(u64, String)> {
        let status = self.line()?.into_owned();
        let (count, message) = status.split_once(' ').unwrap_or((&status, ""));
        let count: i64 = count.parse().map_err(|_| self.unexpected("a status", &status))?;
        self.left = Some(count.max(0) as u64);
        match u64::try_from(count) {
            Ok(count) => Ok((count, message.to_owned())),
            Err(_) => Err(error!("{}{message}", self.prefix).of_kind(kind_of_refusal(message))),
        }
    }

    /// The next line, without its end.
    pub fn line(&mut self) -> Result<Cow<'_, str>> {
        self.line.clear();
        let mut bounded = (&mut self.reader).take(MAX_LINE_BYTES as u64 + 1);
        let cut_short = |cause: &str| error!(Io: "{}the reply was cut short{cause}", self.prefix);
        let read = bounded.read_until(b'\n', &mut self.line);
        read.map_err(|cause| cut_short(&format!(": {}", reason(&cause))))?;
        let Some(line) = self.line.strip_suffix(b"\n") else {
            let too_long = Error::limit("bytes in a line of a reply", MAX_LINE_BYTES);
            let is_too_long = self.line.len() > MAX_LINE_BYTES;
            return Err(if is_too_long { too_long.prefixed(self.prefix) } else { cut_short("") });
        };
        self.left = self.left.and_then(|left| left.checked_sub(1));
        Ok(match str::from_utf8(line) {
            Ok(text) if text.is_ascii() => text.into(),
            _ => raw::decode(line).into(),
        })
    }

    /// The value in a line `KEY: VALUE`.
    pub(super) fn field(&mut self, key: &str) -> Result<String> {
        let line = self.line()?.into_owned();
        let value = line.strip_prefix(key).and_then(|rest| rest.strip_prefix(':'));
        value.map(|value| value.trim().to_owned()).ok_or_else(|| self.unexpected(key, &line))
    }

    pub(super) fn number(&mut self, key: &str) -> Result<i64> {
        let value = self.field(key)?;
        value.parse().map_err(|_| self.unexpected(&format!("a number for {key}"), &value))
    }

    pub(super) fn malformed(&self, how: &str) -> Error {
        error!(Input: "{}malformed reply: {how}", self.prefix)
    }

    /// The complaint that the line read last is not what was `wanted`.
    pub(super) fn misfit(&self, wanted: &str) -> Error {
        self.unexpected(wanted, raw::decode(&self.line).trim_end_matches('\n'))
    }

    fn unexpected(&self, wanted: &str, line: &str) -> Error {
        self.malformed(&format!("expected {wanted}, got {:?}", raw::readable(&raw::cut(line, 60))))
    }
}

/// The daemon has no codes, only the words that the local command would have failed with.
fn kind_of_refusal(message: &str) -> ErrorKind {
    match message {
        _ if message.contains("No such file") => ErrorKind::NotFound,
        _ if message.contains("does not contain an RRA") => ErrorKind::NotFound,
        _ if message.contains("Permission denied") => ErrorKind::Io,
        _ => ErrorKind::Input,
    }
}
