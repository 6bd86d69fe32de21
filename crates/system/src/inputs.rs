//! The data of one command: the caller's own, tables, and RRD files.
//!
//! What a file is shows in its name or in its first bytes. A table is read once, so a command sees
//! one state of it however often it asks.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::os::unix::fs::FileTypeExt;
use std::sync::{Arc, Mutex};

use rrdgraph_base::ending;
use rrdgraph_base::error::{Error, Result, bail, error, failed};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{MAX_ROWS, Series};
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_base::warning::Warning;
use rrdgraph_catalogue::Description;
use rrdgraph_csv::{Dialect, Sheet};
use rrdgraph_engine::script::Draft;
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::{Fetched, MAGIC, Request, Summary};
use rustix::fs::{OFlags, fcntl_setfl};

use crate::context::Context;
use crate::own;
use crate::sync::lock;

const STDIN: &str = "-";

pub struct Inputs {
    pub context: Context,
    /// The command's range, once that is known.
    pub span: Option<Span>,
    dialect: Dialect,
    clock: Clock,
    daemon: Option<String>,
    /// Nothing for a file that is no table.
    tables: Mutex<HashMap<String, Option<Arc<Sheet>>>>,
}

impl Inputs {
    pub fn new(draft: &Draft, context: &Context) -> Self {
        Self {
            context: context.clone(),
            span: None,
            dialect: draft.dialect(),
            clock: draft.clock.clone(),
            daemon: draft.daemon().map(str::to_owned),
            tables: Mutex::default(),
        }
    }

    pub fn describe(&self, name: &str) -> Result<Description> {
        let Context { files, limits, .. } = &self.context;
        let only = |mut answers: Vec<Result<Fetched>>| answers.remove(0);
        if let Some(sheet) = self.table(name)? {
            return Ok(Description::of_sheet(&sheet));
        }
        if let Some(summary) = self.summary_from_daemon(name) {
            let daemon = self.daemon.as_deref();
            return Description::of_rrd(name, &summary, |it| {
                only(files.fetch(&[it], daemon, limits))
            });
        }
        let file = files.open(name)?;
        if file.metadata().is_ok_and(|about| about.is_dir()) {
            let hint = "name files in it, or see them all with rrdgraph serve or rrdgraph site";
            return Err(error!("'{name}' is a folder").hint(hint));
        }
        let rrd = files.rrd(file, name, limits).mapped_from(None);
        Description::of_rrd(name, &rrd.summary()?, |request| only(rrd.fetch(&[request])?))
    }

    /// What the daemon has, with its pending updates. The file need not be on this machine. If the
    /// daemon fails, reading the rows will say so.
    pub fn summary_from_daemon(&self, name: &str) -> Option<Summary> {
        let (daemon, Context { files, limits, .. }) = (self.daemon.as_ref()?, &self.context);
        let daemons = files.daemons().ok()?;
        daemons
            .flush(daemon, name, limits)
            .and_then(|()| daemons.summary(daemon, name, limits))
            .ok()
    }

    /// Nothing if the file is to be read as an RRD, which also words the error if it is neither.
    pub fn table(&self, name: &str) -> Result<Option<Arc<Sheet>>> {
        if ending::is_rrd(name) {
            return Ok(None);
        }
        let (limits, mut tables) = (&self.context.limits, lock(&self.tables));
        if let Some(known) = tables.get(name) {
            return Ok(known.clone());
        }
        let read =
            |bytes: Vec<u8>| Sheet::read(name, &bytes, &self.dialect, &self.clock.zone, limits);
        let sheet = self.bytes(name)?.map(read).transpose()?.map(Arc::new);
        if tables.values().flatten().chain(&sheet).map(|it| it.bytes()).sum::<usize>()
            > limits.memory
        {
            return Err(Error::limit("bytes of memory for all CSV files", limits.memory));
        }
        tables.insert(name.to_owned(), sheet.clone());
        Ok(sheet)
    }

    fn bytes(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Context { files, limits, reads_pipes, .. } = &self.context;
        let unreadable = |cause: io::Error| failed("reading", name, &cause);
        let mut file = match files.open(name) {
            Ok(file) => file,
            // To rrdtool, `-` is a file like any other.
            Err(_) if name == STDIN && *reads_pipes => {
                return read_all(Vec::new(), io::stdin(), 0, name, limits);
            }
            Err(error) if name == STDIN => {
                return Err(error.hint("only a command of its own can read standard input"));
            }
            Err(_) => return Ok(None),
        };
        let about = file.metadata().map_err(unreadable)?;
        if *reads_pipes && is_pipe(name) && about.file_type().is_fifo() {
            fcntl_setfl(&file, OFlags::empty()).map_err(|cause| unreadable(cause.into()))?;
            return read_all(Vec::new(), file, 0, name, limits);
        }
        let mut start = Vec::new();
        let mut read = |start: &mut Vec<u8>, count: usize| {
            <&mut File>::take(&mut file, count as u64).read_to_end(start).map_err(unreadable)
        };
        if !about.is_file() || (read(&mut start, MAGIC.len())? > 0 && start == MAGIC) {
            return Ok(None);
        }
        if !ending::is_csv(name) && name != STDIN && !is_pipe(name) {
            read(&mut start, rrdgraph_csv::SAMPLE_BYTES)?;
            if !Sheet::begins(&start, &self.dialect) {
                return Ok(None);
            }
        }
        read_all(start, file, about.len(), name, limits)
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
        let misses = |it: &Range<i64>| {
            self.span.is_some_and(|span| it.end <= span.start || span.end <= it.start)
        };
        if let Some(extent) = sheet.timeline.extent().filter(misses) {
            let [from, to] = [extent.start, extent.end].map(|it| self.clock.strftime("%F %R", it));
            let message =
                format!("'{file}' has no rows in this range; it goes from {from} to {to}");
            warnings.push(Warning::new(message));
        }
        fetched.warnings = warnings;
        Ok(fetched)
    }
}

impl Source for Inputs {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        for source in self.context.sources.iter().rev() {
            // The requests all name one file, so they are all the caller's or none is.
            let own = requests.iter().map(|it| own::answer(&**source, it, limits).transpose());
            if let Some(answers) = own.collect() {
                return answers;
            }
        }
        match requests.first().map_or(Ok(None), |request| self.table(request.file)) {
            Ok(Some(sheet)) => requests.iter().map(|it| self.answer(&sheet, it, limits)).collect(),
            Ok(None) => self.context.files.fetch(requests, daemon, limits),
            Err(error) => vec![Err(error); requests.len()],
        }
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.context.files.connect(daemon)
    }
}

/// How a shell names a pipe.
fn is_pipe(name: &str) -> bool {
    name == "/dev/stdin" || name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/")
}

/// The bytes that have been read, and the rest. `expected` is how many there should be in all.
fn read_all(
    mut bytes: Vec<u8>,
    rest: impl Read,
    expected: u64,
    name: &str,
    limits: &Limits,
) -> Result<Option<Vec<u8>>> {
    let most = limits.memory as u64;
    if expected <= most {
        rrdgraph_base::memory::reserve(&mut bytes, expected as usize + 1)?;
        let read = rest.take(most.saturating_add(1)).read_to_end(&mut bytes);
        read.map_err(|cause| failed("reading", name, &cause))?;
    }
    if expected.max(bytes.len() as u64) > most {
        return Err(Error::limit("bytes in a CSV file", most));
    }
    Ok(Some(bytes))
}
