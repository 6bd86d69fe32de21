//! RRD files on this machine, which others may be writing.
//!
//! `rrdgraph_rrd` knows the format. This module gets it the bytes, from a map or from positioned
//! reads, and sees to it that they all belong to one state of the file. It takes no lock.

mod file;
mod locking;
mod stream;
#[cfg(test)]
mod tests;

use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::Instant;

pub use file::{RrdFile, State, open};
pub use locking::Locking;
use rrdgraph_base::error::Result;
use rrdgraph_rrd::request::Sink;
use rrdgraph_rrd::{Archive, Cell, Fetched, MAGIC, Request, Summary};
use stream::Race;
pub use stream::Stream;

/// The head start that a request has on the writer, in bytes. It grows after each lost race.
const HEAD_START: usize = 64 << 10;

/// The most that all requests have together at first, and in the end.
const ALL_HEAD_STARTS: [usize; 2] = [1 << 20, 64 << 20];

/// One for each request, which may fail by itself.
type Answers = Vec<Result<Fetched>>;
type Streams = Vec<Result<Stream>>;

impl RrdFile<'_> {
    /// What the file holds.
    pub fn summary(&self) -> Result<Summary> {
        Ok(self.snapshot(|state| state.header.summary(&state.bytes))?.1)
    }

    /// The same at half the cost, for those who need only its sources and archives. An update that
    /// overlaps this may leave it with the newest values of one step earlier.
    pub fn outline(&self) -> Result<Summary> {
        self.state()
            .and_then(|state| state.header.summary(&state.bytes))
            .or_else(|_| self.summary())
    }

    /// Answers requests from one state of the file. An error is that of them all.
    pub fn fetch(&self, requests: &[Request]) -> Result<Answers> {
        let [first, last] = ALL_HEAD_STARTS.map(|all| all.div_ceil(requests.len().max(1)));
        let mut head_start = HEAD_START.min(first);
        let mut since = None;
        loop {
            if let Some(answers) = self.race(requests, head_start)? {
                return Ok(answers);
            }
            if head_start == last {
                self.pause(*since.get_or_insert_with(Instant::now))?;
            }
            head_start = (head_start * 8).min(last);
        }
    }

    /// The answers, unless the writer got to some rows first.
    fn race(&self, requests: &[Request], head_start: usize) -> Result<Option<Answers>> {
        let (mut state, (archives, streams)) =
            self.snapshot(|state| begin(state, requests, head_start))?;
        let sources = state.header.source_names();
        let rows = streams.iter().flatten().map(Stream::count).fold(0, u64::saturating_add);
        state
            .bytes
            .prepare_to_read(rows.saturating_mul((sources.len() * size_of::<Cell>()) as u64));
        let mut answers = Vec::with_capacity(requests.len());
        for (request, stream) in requests.iter().zip(streams) {
            let prepared = stream.and_then(|stream| {
                let sink = Sink::new(request, stream.archive().step, &sources, self.limits)?;
                sink.expect(stream.count())?;
                Ok((stream, sink))
            });
            answers.push(match prepared {
                Ok((stream, mut sink)) => {
                    let step = stream.archive().step;
                    let put = &mut |stamp: i64, cells: &[Cell]| {
                        sink.put(((stamp - sink.start()) / step - 1) as u64, cells);
                        Ok(())
                    };
                    if stream.lend(&state, put)? == Race::Lost {
                        return Ok(None);
                    }
                    let finer = rrdgraph_rrd::finer(&archives, request.cf, step);
                    Ok(Fetched {
                        last_update: Some(state.header.last_update()),
                        base_step: Some(state.header.step() as i64),
                        finer,
                        ..sink.finish()
                    })
                }
                Err(error) => Err(error),
            });
        }
        Ok(Some(answers))
    }
}

/// The file's archives, and the rows for each request.
fn begin(
    state: &State,
    requests: &[Request],
    head_start: usize,
) -> Result<(Vec<Archive>, Streams)> {
    let archives = state.header.archives()?;
    if let Some(error) = state.header.unknown_cf() {
        return Err(error);
    }
    let mut streams = Streams::with_capacity(requests.len());
    for request in requests {
        let archive = rrdgraph_rrd::choose(&archives, request);
        let rows = archive.map(|archive| archive.around(request.start, request.end));
        streams.push(rows.and_then(|rows| match streams.last() {
            // One archive often answers for MIN, AVERAGE and MAX.
            Some(Ok(before)) if before.is_of(&rows) => Ok(before.clone()),
            _ => Stream::begin(state, rows, head_start),
        }));
    }
    Ok((archives, streams))
}

/// Whether the path is a plain file that starts like an RRD.
pub fn is_rrd(path: &Path) -> bool {
    path.is_file() && file::open_for_reading(path).is_ok_and(|file| starts_as_rrd(&file))
}

pub fn starts_as_rrd(file: &std::fs::File) -> bool {
    let mut start = [0; MAGIC.len()];
    file.read_exact_at(&mut start, 0).is_ok() && start == *MAGIC
}
