//! RRD files, from any machine.

mod archive;
mod file;
mod header;
mod layout;
mod locking;
#[cfg(test)]
mod tests;

use std::os::unix::fs::FileExt;
use std::path::Path;

pub use locking::Locking;

use file::File;
use header::{Header, MAGIC};
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_rrd::request::{Fetched, Request, Sink};

/// Answers requests that all name the same file, from one state of that file.
pub fn fetch(requests: &[Request], locking: Locking) -> Vec<Result<Fetched>> {
    let Some(first) = requests.first() else { return Vec::new() };
    File::open(first.file)
        .and_then(|file| locking.read(&file, |header| answer(requests, &file, header)))
        .unwrap_or_else(|error| vec![Err(error); requests.len()])
}

fn answer(requests: &[Request], file: &File, header: &Header) -> Vec<Result<Fetched>> {
    let sources = header.sources();
    let answer_one = |request| {
        let archive = archive::choose(&header.archives, request)?;
        let mut table = Sink::new(request, archive.step, &sources, &Limits::default())?;
        archive.copy(file, header.layout, &mut table)?;
        Ok(table.finish())
    };
    requests.iter().map(answer_one).collect()
}

/// Whether the path is a plain file that starts like an RRD.
pub fn is_rrd(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file()
        && file::open_for_reading(path).and_then(|file| file.read_exact_at(&mut start, 0)).is_ok()
        && start == *MAGIC
}
