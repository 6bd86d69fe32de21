//! An open file that others may be writing.
//!
//! It is read with `pread`. A mapping of a file that is then cut short raises SIGBUS, which a
//! library cannot catch without taking over its host's signal handlers.

use std::fs::{self, OpenOptions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;

/// Linux's second kind of query also sees the locks of this process's other threads.
#[cfg(target_os = "linux")]
const QUERY_LOCK: libc::c_int = libc::F_OFD_GETLK;
#[cfg(not(target_os = "linux"))]
const QUERY_LOCK: libc::c_int = libc::F_GETLK;

pub struct File<'a> {
    /// As the user gave it.
    pub name: &'a str,
    file: fs::File,
}

/// Changes when a file is rewritten.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Status {
    pub length: u64,
    changed: (i64, i64),
}

/// Does not wait for a writer if the path is a FIFO.
pub fn open_for_reading(path: &Path) -> io::Result<fs::File> {
    OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)
}

impl<'a> File<'a> {
    pub fn open(name: &'a str) -> Result<Self> {
        let file = open_for_reading(&raw::path(name)).map_err(|error| {
            error!("opening '{name}': {}", reason(&error)).at(name, 0..name.len())
        })?;
        Ok(Self { name, file })
    }

    /// Folders and empty files are refused in rrdtool's words.
    pub fn status(&self) -> Result<Status> {
        let metadata = self.file.metadata().map_err(|error| self.unreadable(&error))?;
        let refusal = |reason, hint| error!("mmaping file '{}': {reason}", self.name).hint(hint);
        match metadata.len() {
            _ if metadata.is_dir() => Err(refusal("No such device", "it is a folder")),
            _ if !metadata.is_file() => Err(refusal("Invalid argument", "it is not a plain file")),
            0 => Err(refusal("Invalid argument", "the file is empty")),
            length => Ok(Status { length, changed: (metadata.ctime(), metadata.ctime_nsec()) }),
        }
    }

    pub fn read(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.file.read_exact_at(buffer, offset).map_err(|error| self.unreadable(&error))
    }

    /// Asks whether a shared lock would be refused, without taking one: a writer that meets a
    /// reader's lock gives up, and its sample is lost.
    pub fn is_being_written(&self) -> bool {
        // SAFETY: `flock` is plain data, in which zeros mean the whole file, and the call only
        // writes to it. The descriptor is open.
        unsafe {
            let mut lock: libc::flock = std::mem::zeroed();
            lock.l_type = libc::F_RDLCK as _;
            libc::fcntl(self.file.as_raw_fd(), QUERY_LOCK, &raw mut lock) == 0
                && lock.l_type != libc::F_UNLCK as libc::c_short
        }
    }

    fn unreadable(&self, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                error!("'{}' was cut short while being read", self.name)
            }
            _ => error!("reading '{}': {}", self.name, reason(error)),
        }
    }
}
