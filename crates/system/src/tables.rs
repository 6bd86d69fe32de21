//! Finds out whether a file is a table, and reads it. A server keeps what it has read until the file changes.

use std::collections::{HashMap, VecDeque};
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::sync::{Arc, Mutex};

use rrdgraph_base::ending;
use rrdgraph_base::error::{Result, failed};
use rrdgraph_base::time::Zone;
use rrdgraph_csv::{Dialect, Frame, Reading, SAMPLE_BYTES, Sheet};
use rrdgraph_rrd::{MAGIC, lookalike};
use rustix::fs::{OFlags, fcntl_setfl};

use crate::context::Context;
use crate::sync::lock;

const STDIN: &str = "-";

/// What a context has of tables.
#[derive(Clone, Default)]
pub struct Tables {
    /// Whether `-` is standard input, and `<(...)` works.
    pub reads_pipes: bool,
    /// By their names. Each is handed to the first command that asks, which so needs no copy.
    pub frames: Option<Arc<Mutex<HashMap<String, Frame>>>>,
    pub shelf: Option<Arc<Shelf>>,
}

impl Tables {
    pub fn has_frame(&self, name: &str) -> bool {
        self.frames.as_ref().is_some_and(|frames| lock(frames).contains_key(name))
    }
}

/// Whole tables, the one that was used last in front.
#[derive(Default)]
pub struct Shelf(Mutex<VecDeque<(Edition, Arc<Sheet>)>>);

/// All that a table's reading depends on.
#[derive(PartialEq)]
struct Edition {
    name: String,
    file: [u64; 3],
    changed: [i64; 4],
    dialect: Dialect,
    zone: Zone,
}

/// A table, and whether it has all of its file's series.
#[derive(Clone)]
pub struct Table {
    pub sheet: Arc<Sheet>,
    pub is_whole: bool,
}

/// Nothing if the file is to be read as an RRD, which also words the error if it is neither.
pub fn read(reading: Reading, context: &Context) -> Result<Option<Table>> {
    let (name, Tables { reads_pipes, frames, shelf }) = (reading.name, &context.tables);
    let (whole, unreadable) =
        (Reading { wanted: None, ..reading }, |cause: io::Error| failed("reading", name, &cause));
    let all_of = |sheet: Result<Sheet>| {
        sheet.map(|sheet| Some(Table { sheet: Arc::new(sheet), is_whole: true }))
    };
    if let Some(frame) = frames.as_ref().and_then(|frames| lock(frames).remove(name)) {
        return all_of(Sheet::of_frame(frame, &whole));
    }
    if ending::is_rrd(name) {
        return Ok(None);
    }
    let mut file = match context.files.open(name) {
        Ok(file) => file,
        // To rrdtool, `-` is a file like any other.
        Err(_) if name == STDIN && *reads_pipes => {
            return all_of(Sheet::read(io::stdin(), 0, &whole));
        }
        Err(error) if name == STDIN => {
            return Err(error.hint("only a command of its own can read standard input"));
        }
        Err(_) => return Ok(None),
    };
    let about = file.metadata().map_err(unreadable)?;
    if *reads_pipes && is_pipe(name) && about.file_type().is_fifo() {
        fcntl_setfl(&file, OFlags::empty()).map_err(|cause| unreadable(cause.into()))?;
        return all_of(Sheet::read(file, 0, &whole));
    }
    let edition = Edition::of(&about, &reading);
    if let Some(sheet) = shelf.as_ref().and_then(|shelf| shelf.find(&edition)) {
        return Ok(Some(Table { sheet, is_whole: true }));
    }
    let Some(start) = about
        .is_file()
        .then(|| start_of_table(&mut file, &reading))
        .transpose()
        .map_err(unreadable)?
        .flatten()
    else {
        return Ok(None);
    };
    // A value takes at most four times its text, so such a file fits the limit with all its columns.
    let shelf = shelf
        .as_ref()
        .filter(|_| about.len() < reading.limits.memory as u64 / 4 || reading.wanted.is_none());
    let reading = if shelf.is_some() { whole } else { reading };
    let sheet = Arc::new(Sheet::read(start.chain(file), about.len(), &reading)?);
    shelf
        .into_iter()
        .zip([edition])
        .for_each(|(shelf, edition)| shelf.keep(edition, &sheet, reading.limits.memory));
    Ok(Some(Table { sheet, is_whole: reading.wanted.is_none() }))
}

/// The bytes that it took to tell. Nothing if the file is no table.
fn start_of_table(
    file: &mut File,
    Reading { name, dialect, .. }: &Reading,
) -> io::Result<Option<io::Cursor<Vec<u8>>>> {
    let mut start = Vec::with_capacity(256);
    file.by_ref().take(256).read_to_end(&mut start)?;
    if start.starts_with(MAGIC) || lookalike(&start).is_some() {
        return Ok(None);
    }
    if !ending::is_csv(name) && *name != STDIN && !is_pipe(name) {
        file.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut start)?;
        if !Sheet::begins(&start, dialect) {
            return Ok(None);
        }
    }
    Ok(Some(io::Cursor::new(start)))
}

/// How a shell names a pipe.
fn is_pipe(name: &str) -> bool {
    name == "/dev/stdin" || name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/")
}

impl Edition {
    fn of(about: &Metadata, reading: &Reading) -> Self {
        Self {
            name: reading.name.to_owned(),
            file: [about.dev(), about.ino(), about.len()],
            changed: [about.mtime(), about.mtime_nsec(), about.ctime(), about.ctime_nsec()],
            dialect: reading.dialect.clone(),
            zone: reading.clock.zone.clone(),
        }
    }
}

impl Shelf {
    const MOST: usize = 256;

    fn find(&self, edition: &Edition) -> Option<Arc<Sheet>> {
        let mut kept = lock(&self.0);
        let place = kept.iter().position(|(own, _)| own == edition)?;
        let found = kept.remove(place)?;
        kept.push_front(found);
        Some(kept[0].1.clone())
    }

    /// Drops its file's earlier states, and whatever does not fit in `bytes`.
    fn keep(&self, edition: Edition, sheet: &Arc<Sheet>, bytes: usize) {
        let mut kept = lock(&self.0);
        kept.retain(|(own, _)| {
            own.name != edition.name || (own.changed == edition.changed && *own != edition)
        });
        kept.push_front((edition, sheet.clone()));
        let mut sums = kept
            .iter()
            .scan(0, |sum, (_, sheet)| Some(*sum + sheet.bytes()).inspect(|more| *sum = *more));
        let fitting = sums.position(|sum| sum > bytes).unwrap_or(Self::MOST);
        kept.truncate(fitting.min(Self::MOST));
    }
}
