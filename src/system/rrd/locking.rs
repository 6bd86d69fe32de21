//! Reading one consistent state of a file without getting in its writer's way.

use std::thread;
use std::time::{Duration, Instant};

use rrdgraph_base::error::{Error, Result, bail};

use super::file::File;
use super::header::Header;

/// How long a file may stay locked, or keep changing, before reading it fails.
const PATIENCE: Duration =
    if cfg!(test) { Duration::from_millis(200) } else { Duration::from_secs(3) };

/// An update takes well under a millisecond, so pauses start short and grow.
const PAUSES: std::ops::Range<Duration> = Duration::from_micros(50)..Duration::from_millis(20);

/// What to do about a writer. No mode takes a lock.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Locking {
    /// Wait briefly for it, and read again if the file moved on.
    #[default]
    Consistent,
    /// The same, for as long as it takes.
    Block,
    /// Read once, whatever it is doing.
    None,
}

impl Locking {
    /// The mode that a value of `RRD_LOCKING` names.
    pub fn from_name(name: &str) -> Result<Self> {
        match name {
            "" | "try" => Ok(Self::Consistent),
            "block" => Ok(Self::Block),
            "none" => Ok(Self::None),
            _ => bail!("unsupported locking mode '{name}' in $RRD_LOCKING; assuming 'try'"),
        }
    }

    /// Calls `copy` until what it returns belongs to the header that it was given.
    pub(super) fn read<T>(self, file: &File, mut copy: impl FnMut(&Header) -> T) -> Result<T> {
        if self == Self::None {
            return Ok(copy(&Header::read(file)?));
        }
        let began = Instant::now();
        loop {
            if let Some(result) = undisturbed(file, &mut copy) {
                return result;
            }
            let waited = began.elapsed();
            if self == Self::Consistent && waited > PATIENCE {
                return Err(Error::new("could not lock RRD")
                    .hint(format!("'{}' was being written for {PATIENCE:?} on end", file.name))
                    .hint("RRD_LOCKING=block waits for as long as it takes"));
            }
            thread::sleep((waited / 100).clamp(PAUSES.start, PAUSES.end));
        }
    }
}

/// A sequence lock, with the header for its counter. An update that overlaps the copy either holds
/// its lock at one of the two checks, or lies wholly between them and so changes the header.
fn undisturbed<T>(file: &File, copy: impl FnOnce(&Header) -> T) -> Option<Result<T>> {
    let header = Header::read(file);
    if file.is_being_written() {
        return None;
    }
    let copied = header.as_ref().map(copy).map_err(Error::clone);
    (!file.is_being_written() && Header::read(file) == header).then_some(copied)
}
