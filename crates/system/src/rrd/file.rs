//! An open file that others may be writing.

use std::cell::OnceCell;
use std::fs::{File, OpenOptions};
use std::io;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_rrd::{Header, Origin};

use super::locking::Locking;
use crate::map::Map;

/// Linux's second kind of query also sees the locks of this process's other threads.
#[cfg(target_os = "linux")]
const QUERY_LOCK: libc::c_int = libc::F_OFD_GETLK;
#[cfg(not(target_os = "linux"))]
const QUERY_LOCK: libc::c_int = libc::F_GETLK;

pub struct RrdFile<'a> {
    /// As the user gave it.
    pub name: &'a str,
    pub(super) locking: Locking,
    pub(super) limits: &'a Limits,
    backing: Backing<'a>,
    /// It is mapped for a read of at least this many bytes.
    map_from: Option<u64>,
    map: OnceCell<Option<Map>>,
}

enum Backing<'a> {
    File(File),
    Memory(&'a [u8]),
}

/// The file as it was at one moment: its header, and the origin of the bytes that go with it.
pub struct State<'a> {
    pub header: Header,
    pub bytes: Bytes<'a>,
    /// When it was last written, in seconds and nanoseconds.
    changed: (i64, i64),
}

/// A file's bytes, from memory, which may be a map, or else from positioned reads.
#[derive(Clone, Copy)]
pub struct Bytes<'a> {
    pub(super) file: &'a RrdFile<'a>,
    length: u64,
    memory: Option<&'a [u8]>,
}

/// Does not wait for a writer if the path is a FIFO.
pub fn open_for_reading(path: &Path) -> io::Result<File> {
    OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)
}

/// Opens a name as a path.
pub fn open(name: &str) -> Result<File> {
    open_for_reading(&raw::path(name)).map_err(|cause| {
        error!("opening '{name}': {}", reason(&cause))
            .of_kind(ErrorKind::of_io(&cause))
            .at(name, 0..name.len())
    })
}

impl<'a> RrdFile<'a> {
    /// It is read with positioned reads.
    pub fn new(file: File, name: &'a str, locking: Locking, limits: &'a Limits) -> Self {
        let backing = Backing::File(file);
        Self { name, locking, limits, backing, map_from: None, map: OnceCell::new() }
    }

    /// One whose bytes are all here, and so cannot change.
    pub fn in_memory(bytes: &'a [u8], name: &'a str, limits: &'a Limits) -> Self {
        let (backing, locking) = (Backing::Memory(bytes), Locking::None);
        Self { name, locking, limits, backing, map_from: None, map: OnceCell::new() }
    }

    /// It is mapped instead, once at least this many `bytes` are to be read.
    pub fn mapped_from(self, bytes: Option<u64>) -> Self {
        Self { map_from: bytes, ..self }
    }

    /// Reads the header, whatever a writer is doing. Folders and empty files are refused in
    /// rrdtool's words.
    pub(super) fn state(&self) -> Result<State<'_>> {
        let file = match self.backing {
            Backing::File(ref file) => file,
            Backing::Memory(bytes) => {
                return self.state_of(bytes.len() as u64, Some(bytes), (0, 0));
            }
        };
        let metadata = file.metadata().map_err(|cause| self.unreadable(&cause))?;
        let refusal =
            |reason, hint| error!(Input: "mmaping file '{}': {reason}", self.name).hint(hint);
        let length = match metadata.len() {
            _ if metadata.is_dir() => Err(refusal("No such device", "it is a folder")),
            _ if !metadata.is_file() => Err(refusal("Invalid argument", "it is not a plain file")),
            0 => Err(refusal("Invalid argument", "the file is empty")),
            length => Ok(length),
        }?;
        self.state_of(length, self.map_for(0, length), (metadata.ctime(), metadata.ctime_nsec()))
    }

    /// The map of its `length` bytes, if there is one or a read of `wanted` bytes is worth one.
    fn map_for(&self, wanted: u64, length: u64) -> Option<&[u8]> {
        if let Backing::File(file) = &self.backing
            && self.map_from.is_some_and(|least| wanted >= least)
        {
            self.map.get_or_init(|| Map::new(file, length));
        }
        // A file whose length has changed since it was mapped is read instead.
        self.map.get()?.as_deref().filter(|map| map.len() as u64 == length)
    }

    fn state_of<'s>(
        &'s self,
        length: u64,
        memory: Option<&'s [u8]>,
        changed: (i64, i64),
    ) -> Result<State<'s>> {
        let bytes = Bytes { file: self, length, memory };
        Ok(State { header: Header::read(&bytes, self.name)?, bytes, changed })
    }

    /// Says that these bytes, which may be of the map, are done with.
    pub(super) fn release(&self, part: &[u8]) {
        if let Some(Some(map)) = self.map.get() {
            map.release(part);
        }
    }

    /// Fails if what was read from the map may have been zeros in place of the file's bytes.
    pub(super) fn check_map(&self) -> Result<()> {
        match self.map.get() {
            Some(Some(map)) if !map.is_intact() => Err(self.cut_short()),
            _ => Ok(()),
        }
    }

    /// Asks whether a shared lock would be refused, without taking one: a writer that meets a
    /// reader's lock gives up, and its sample is lost.
    pub(super) fn is_being_written(&self) -> bool {
        let Backing::File(file) = &self.backing else { return false };
        // SAFETY: `flock` is plain data, in which zeros mean the whole file, and the call only
        // writes to it. The descriptor is open.
        unsafe {
            let mut lock: libc::flock = std::mem::zeroed();
            lock.l_type = libc::F_RDLCK as _;
            libc::fcntl(file.as_raw_fd(), QUERY_LOCK, &raw mut lock) == 0
                && lock.l_type != libc::F_UNLCK as libc::c_short
        }
    }

    fn cut_short(&self) -> Error {
        error!(Input: "'{}' was cut short while being read", self.name)
    }

    fn unreadable(&self, cause: &io::Error) -> Error {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => self.cut_short(),
            _ => error!(Io: "reading '{}': {}", self.name, reason(cause)),
        }
    }
}

/// Two states are equal only if nothing was written between them.
impl PartialEq for State<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.bytes.length, self.changed) == (other.bytes.length, other.changed)
            && self.header == other.header
    }
}

impl Bytes<'_> {
    /// Maps them, if a read of `wanted` bytes is worth it.
    pub(super) fn prepare_to_read(&mut self, wanted: u64) {
        self.memory = self.memory.or_else(|| self.file.map_for(wanted, self.length));
    }

    pub(super) fn is_in_memory(&self) -> bool {
        self.memory.is_some()
    }

    /// Fails if the file has lost any of them, even within the last page of a map.
    pub(super) fn check_whole(&self) -> Result<()> {
        if let Backing::File(file) = &self.file.backing
            && file.metadata().is_ok_and(|now| now.len() < self.length)
        {
            return Err(self.file.cut_short());
        }
        self.file.check_map()
    }
}

impl Origin for Bytes<'_> {
    fn length(&self) -> u64 {
        self.length
    }

    fn copy(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let rrd = self.file;
        match (self.memory, &rrd.backing) {
            (Some(bytes), _) | (None, &Backing::Memory(bytes)) => {
                bytes.copy(offset, buffer).and_then(|()| rrd.check_map())
            }
            (None, Backing::File(file)) => {
                file.read_exact_at(buffer, offset).map_err(|cause| rrd.unreadable(&cause))
            }
        }
    }

    fn lend(&self, range: Range<u64>) -> Option<&[u8]> {
        self.memory.as_ref()?.lend(range)
    }
}
