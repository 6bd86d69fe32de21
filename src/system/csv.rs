//! CSV files and standard input, as a source.
//!
//! A DEF's file is asked for as an RRD first, whatever its name. Only if that fails is it read as
//! CSV, and only if its name says CSV does that attempt's error replace rrdtool's.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::os::unix::fs::{FileExt, FileTypeExt};
use std::sync::{Arc, Mutex};

use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{MAX_ROWS, Series};
use rrdgraph_base::time::{Span, Zone};
use rrdgraph_base::warning::Warning;
use rrdgraph_csv::{Dialect, Sheet};
use rrdgraph_engine::auto::{is_named_csv, is_named_rrd};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::Options;
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::{Fetched, MAGIC, Request};
use rustix::fs::{OFlags, fcntl_setfl};

use super::context::Context;
use crate::system::sync::lock;

const STDIN: &str = "-";

/// What a context remembers of CSV files.
#[derive(Default)]
pub struct Sheets {
    /// What has come from each pipe. Nothing where standard input is not the command's to read.
    pipes: Option<Mutex<HashMap<String, Arc<Vec<u8>>>>>,
    /// An automatic graph reads a file to describe it, and then to draw it.
    described: Mutex<Option<Parsed>>,
}

struct Parsed {
    /// All that the sheet depends on.
    from: (String, Dialect, Zone, Arc<Vec<u8>>),
    sheet: Arc<Sheet>,
}

impl Sheets {
    /// For a program that runs one command: `-` is standard input, and `<(...)` works.
    pub fn with_pipes() -> Self {
        Self { pipes: Some(Mutex::default()), ..Self::default() }
    }
}

/// Reads a file as CSV, which has failed as an RRD with `refusal`.
pub fn read(
    name: &str,
    refusal: Error,
    options: &Options,
    context: &Context,
) -> Result<Arc<Sheet>> {
    parse(name, refusal, options, context).map(|parsed| parsed.sheet)
}

/// The same, for a command that will soon read it again.
pub fn preview(
    name: &str,
    refusal: Error,
    options: &Options,
    context: &Context,
) -> Result<Arc<Sheet>> {
    let parsed = parse(name, refusal, options, context)?;
    Ok(lock(&context.sheets.described).insert(parsed).sheet.clone())
}

fn parse(name: &str, refusal: Error, options: &Options, context: &Context) -> Result<Parsed> {
    if is_named_rrd(name) || refusal.is_limit() {
        return Err(refusal);
    }
    let is_meant = is_named_csv(name) || name == STDIN || is_pipe(name);
    let bytes = match bytes(name, context) {
        Ok(Some(bytes)) => bytes,
        Ok(None) if name == STDIN => {
            return Err(refusal.hint("only a command of its own can read standard input"));
        }
        Err(error) if is_meant => return Err(error),
        Ok(None) | Err(_) => return Err(refusal),
    };
    let from = (name.to_owned(), options.csv.clone(), options.clock.zone.clone(), bytes);
    let described = lock(&context.sheets.described).take();
    if let Some(parsed) = described.filter(|parsed| parsed.from == from) {
        return Ok(parsed);
    }
    match Sheet::read(name, &from.3, &from.1, &from.2, &context.limits) {
        Ok(sheet) => Ok(Parsed { from, sheet: Arc::new(sheet) }),
        Err(error) if is_meant || error.is_limit() => Err(error),
        // It has rows of times, and only needs an option.
        Err(error) if error.message().contains("is ambiguous") => Err(error),
        Err(_) => Err(refusal),
    }
}

/// How a shell names a pipe.
fn is_pipe(name: &str) -> bool {
    name == "/dev/stdin" || name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/")
}

/// Nothing if the file cannot be CSV: it is not there, is an RRD, or is no plain file.
fn bytes(name: &str, context: &Context) -> Result<Option<Arc<Vec<u8>>>> {
    let (limits, pipes) = (&context.limits, context.sheets.pipes.as_ref());
    if let Some(bytes) = pipes.and_then(|pipes| lock(pipes).get(name).cloned()) {
        return Ok(Some(bytes));
    }
    let is_fifo = |file: &File| file.metadata().is_ok_and(|it| it.file_type().is_fifo());
    let (piped, pipes) = match (context.files.open(name), pipes) {
        // To rrdtool, `-` is a file like any other.
        (Err(_), Some(pipes)) if name == STDIN => (read_all(io::stdin(), 0, name, limits)?, pipes),
        (Ok(file), Some(pipes)) if is_pipe(name) && is_fifo(&file) => {
            fcntl_setfl(&file, OFlags::empty()).map_err(|it| unreadable(name, &it.into()))?;
            (read_all(file, 0, name, limits)?, pipes)
        }
        (Ok(file), _) => return plain_file(&file, name, limits),
        (Err(_), _) => return Ok(None),
    };
    lock(pipes).insert(name.to_owned(), piped.clone());
    Ok(Some(piped))
}

fn plain_file(file: &File, name: &str, limits: &Limits) -> Result<Option<Arc<Vec<u8>>>> {
    let metadata = file.metadata().map_err(|cause| unreadable(name, &cause))?;
    let mut start = [0; MAGIC.len()];
    if !metadata.is_file() || (file.read_exact_at(&mut start, 0).is_ok() && start == *MAGIC) {
        return Ok(None);
    }
    read_all(file, metadata.len(), name, limits).map(Some)
}

fn read_all(from: impl Read, expected: u64, name: &str, limits: &Limits) -> Result<Arc<Vec<u8>>> {
    let (most, mut bytes) = (limits.memory as u64, Vec::new());
    if expected <= most {
        bytes.reserve_exact(expected as usize + 1);
        let read = from.take(most.saturating_add(1)).read_to_end(&mut bytes);
        read.map_err(|cause| unreadable(name, &cause))?;
    }
    if expected.max(bytes.len() as u64) > most {
        return Err(Error::limit("bytes in a CSV file", most));
    }
    Ok(Arc::new(bytes))
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    error!("reading '{name}': {}", reason(cause)).of_kind(ErrorKind::of_io(cause))
}

/// The source of one command: its context's, and CSV files where that finds no RRD.
pub struct WithSheets<'a> {
    context: &'a Context,
    options: &'a Options,
    span: Span,
    /// A command sees one state of each file, however often it asks.
    read: RefCell<HashMap<String, Arc<Sheet>>>,
    said: RefCell<HashSet<Warning>>,
}

impl<'a> WithSheets<'a> {
    pub fn new(context: &'a Context, script: &'a Script) -> Self {
        let (options, span) = (&script.options, script.span);
        Self { context, options, span, read: RefCell::default(), said: RefCell::default() }
    }

    fn answer(&self, sheet: &Sheet, request: &Request, limits: &Limits) -> Result<Fetched> {
        let Request { file, cf, start, end, .. } = *request;
        if !cf.keeps_a_lone_sample() {
            bail!(NotFound: "'{file}' is CSV, and has only AVERAGE, MIN, MAX and LAST");
        }
        let extent = sheet.timeline.extent().unwrap_or_default();
        let rows = (end.min(extent.end) - start.max(extent.start)).max(0) / sheet.timeline.step();
        limits.check_values((rows as u64).min(MAX_ROWS as u64) * request.names.len() as u64)?;
        let mut warnings = sheet.warnings.clone();
        let read = |name: &&str| {
            limits.check()?;
            let column = sheet.column(name)?;
            warnings.extend(column.warning());
            sheet.series(column, cf, start..end)
        };
        let all: Vec<Result<Series>> = request.names.iter().map(read).collect();
        let named = request.names.iter().zip(&all);
        let found: Vec<_> =
            named.filter_map(|(name, it)| Some((*name, it.as_ref().ok()?))).collect();

        let mut fetched = request.answer(&found, limits)?;
        for (column, series) in fetched.columns.iter_mut().zip(&all) {
            if let Err(error) = series {
                *column = Err(error.clone());
            }
        }
        let step = fetched.archive_step;
        if !found.is_empty() && step > sheet.timeline.step().max(request.step) {
            let message = format!("the times of '{file}' were rounded to rows of {step} seconds");
            warnings.push(Warning::routine(message));
        }
        let misses = |it: &Range<i64>| it.end <= self.span.start || self.span.end <= it.start;
        if let Some(extent) = sheet.timeline.extent().filter(misses) {
            let [from, to] =
                [extent.start, extent.end].map(|it| self.options.clock.strftime("%F %R", it));
            let message =
                format!("'{file}' has no rows in this range; it goes from {from} to {to}");
            warnings.push(Warning::new(message));
        }
        warnings.retain(|warning| self.said.borrow_mut().insert(warning.clone()));
        fetched.warnings = warnings;
        Ok(fetched)
    }
}

impl Source for WithSheets<'_> {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        let Some(&Request { file, .. }) = requests.first() else { return Vec::new() };
        if !self.read.borrow().contains_key(file) {
            let Context { source, files, .. } = self.context;
            let answers = self.context.source().fetch(requests, daemon, limits);
            let Some(Err(refusal)) = answers.first() else { return answers };
            // A caller's own source has the last word on what it refuses.
            if source.is_some() && files.fetch(requests, daemon, limits) != answers {
                return answers;
            }
            match parse(file, refusal.clone(), self.options, self.context) {
                Ok(parsed) => {
                    let mut read = self.read.borrow_mut();
                    let held: usize =
                        read.values().chain([&parsed.sheet]).map(|it| it.bytes()).sum();
                    if held > limits.memory {
                        let error =
                            Error::limit("bytes of memory for all CSV files", limits.memory);
                        return vec![Err(error); requests.len()];
                    }
                    read.insert(file.to_owned(), parsed.sheet);
                }
                Err(error) if error == *refusal => return answers,
                Err(error) => return vec![Err(error); requests.len()],
            }
        }
        let sheet = &self.read.borrow()[file];
        requests.iter().map(|request| self.answer(sheet, request, limits)).collect()
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.context.source().connect(daemon)
    }
}
