//! The FETCH command and its reply.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_rrd::request::{Fetched, MAX_STEP, Request, Sink};

/// The daemon takes what follows this many bytes for another command.
const MAX_COMMAND_BYTES: usize = 4095;

const MAX_LINE_BYTES: usize = 4 << 20;

/// The lines from `FlushVersion` to `DSName`.
const HEADER_LINES: usize = 6;

/// The command that fetches `request` from the file that the daemon knows as `name`.
pub fn command(name: &str, request: &Request) -> Result<Vec<u8>> {
    if name.contains(['\n', '\0']) {
        bail!("a file name with a newline or NUL cannot be sent to rrdcached");
    }
    let name = name.replace('\\', r"\\").replace(' ', r"\ ");
    let command = format!("FETCH {name} {} {} {}\n", request.cf.name(), request.start, request.end);
    match raw::encode(&command) {
        bytes if bytes.len() <= MAX_COMMAND_BYTES => Ok(bytes.into_owned()),
        _ => Err(Error::limit("bytes in a command to rrdcached", MAX_COMMAND_BYTES)),
    }
}

/// A reply that was read to its end.
pub enum Reply {
    Rows(Fetched),
    Refusal(String),
}

pub fn read_reply(reader: &mut impl BufRead, request: &Request) -> Result<Reply> {
    let mut lines = Lines { reader, line: Vec::new() };
    let status = lines.next()?;
    let (count, message) = status.split_once(' ').unwrap_or((&status, ""));
    match count.parse::<i64>() {
        Ok(..0) => Ok(Reply::Refusal(message.to_owned())),
        Ok(count) => read_rows(&mut lines, count, request).map(Reply::Rows),
        Err(_) => Err(unexpected("a status", &status)),
    }
}

fn read_rows(lines: &mut Lines<impl BufRead>, count: i64, request: &Request) -> Result<Fetched> {
    if count < HEADER_LINES as i64 {
        bail!("malformed reply: it has only {count} lines");
    }
    lines.number("FlushVersion")?;
    let (start, end, step) = (lines.number("Start")?, lines.number("End")?, lines.number("Step")?);
    let source_count = lines.number("DSCount")?;
    let names = lines.field("DSName")?;
    let sources: Vec<Cow<str>> = names.split_ascii_whitespace().map(Cow::Borrowed).collect();
    if !(1..=MAX_STEP).contains(&step) || source_count != sources.len() as i64 {
        bail!("malformed reply: {source_count} sources, {} names, step {step}", sources.len());
    }

    let mut table = Sink::new(request, step, &sources, &Limits::default())?;
    if (start, end, count)
        != (table.start(), table.end(), HEADER_LINES as i64 + table.rows() as i64)
    {
        bail!("malformed reply: {count} lines from {start} to {end} do not fit the request");
    }
    let mut values = Vec::new();
    for row in 0..table.rows() {
        let (line, stamp) = (lines.next()?, start + (row as i64 + 1) * step);
        if parse_row(&line, &mut values) != Some(stamp) || values.len() != sources.len() {
            return Err(unexpected(&format!("the row for {stamp}"), &line));
        }
        table.put_values(row, &values);
    }
    Ok(table.finish())
}

/// Reads `STAMP: VALUE VALUE...` into `values`, and gives the stamp.
fn parse_row(line: &str, values: &mut Vec<f64>) -> Option<i64> {
    let (stamp, rest) = line.split_once(':')?;
    values.clear();
    for value in rest.split_ascii_whitespace() {
        values.push(value.parse().ok()?);
    }
    stamp.trim_start().parse().ok()
}

fn unexpected(wanted: &str, line: &str) -> Error {
    error!("malformed reply: expected {wanted}, got {:?}", raw::readable(&raw::cut(line, 60)))
}

struct Lines<R> {
    reader: R,
    line: Vec<u8>,
}

impl<R: BufRead> Lines<R> {
    fn next(&mut self) -> Result<String> {
        self.line.clear();
        let mut bounded = (&mut self.reader).take(MAX_LINE_BYTES as u64 + 1);
        let read = bounded.read_until(b'\n', &mut self.line);
        read.map_err(|error| error!("the reply was cut short: {}", reason(&error)))?;
        match self.line.strip_suffix(b"\n") {
            Some(line) => Ok(raw::decode(line)),
            None if self.line.len() <= MAX_LINE_BYTES => bail!("the reply was cut short"),
            None => Err(Error::limit("bytes in a line of a reply", MAX_LINE_BYTES)),
        }
    }

    /// The value in a line `KEY: VALUE`.
    fn field(&mut self, key: &str) -> Result<String> {
        let line = self.next()?;
        let value = line.strip_prefix(key).and_then(|rest| rest.strip_prefix(':'));
        value.map(|value| value.trim().to_owned()).ok_or_else(|| unexpected(key, &line))
    }

    fn number(&mut self, key: &str) -> Result<i64> {
        let value = self.field(key)?;
        value.parse().map_err(|_| unexpected(&format!("a number for {key}"), &value))
    }
}
