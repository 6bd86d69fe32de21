//! One folder, through which only the data files under it can be reached.
//!
//! The folder is opened once, and a name is then followed one part at a time with `openat`, which
//! is never allowed to follow a symbolic link. A link is read instead, and its parts are put in
//! front of those that remain. `..` goes back to a descriptor that the walk already holds, and is
//! refused at the top. So the kernel never resolves more than one plain name, inside a folder that
//! is known to be ours, and nothing that is swapped in meanwhile can lead out.

mod list;
#[cfg(test)]
mod tests;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use crate::MAX_LINKS;
pub use list::{Listing, natural_order};
use rrdgraph_base::ending;
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;

/// Each level holds a descriptor.
const MAX_DEPTH: usize = 64;

/// Without `NONBLOCK`, opening a FIFO would wait for a writer.
const AS_FILE: OFlags =
    OFlags::NOFOLLOW.union(OFlags::CLOEXEC).union(OFlags::NONBLOCK).union(OFlags::NOCTTY);
const AS_FOLDER: OFlags = AS_FILE.union(OFlags::DIRECTORY);

#[derive(Debug)]
pub struct Folder {
    top: OwnedFd,
    path: PathBuf,
}

/// Why a name was not opened.
#[derive(Debug)]
pub enum Denial {
    /// It leads out of the folder. Whether anything is there has not been looked at.
    Outside,
    /// It is hidden, or is no plain file with a data file's ending, or with an RRD's first bytes.
    NotData,
    Failed(io::Error),
}

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        let path = path.canonicalize()?;
        Ok(Self { top: rustix::fs::open(&path, AS_FOLDER, Mode::empty())?, path })
    }

    /// Absolute, and free of links.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Opens a data file for reading. `name` counts from the folder.
    pub fn file(&self, name: &Path) -> Result<File, Denial> {
        match self.walk(name) {
            Ok((file, real_name)) if is_data(&file, &real_name) => Ok(file),
            Ok(_) => Err(Denial::NotData),
            // Otherwise the answer would tell which other files there are.
            Err(Denial::Failed(_)) if !has_data_ending(name.as_os_str()) => Err(Denial::NotData),
            Err(denial) => Err(denial),
        }
    }

    /// Opens a file in which a collector describes its RRDs. No request may be given its text.
    pub fn paper(&self, name: &Path) -> Option<File> {
        let (file, real_name) = self.walk(name).ok()?;
        ending::is_paper(&real_name.to_string_lossy()).then_some(file)
    }

    /// What `name` leads to, and the last part of its name once all links are followed.
    fn walk(&self, name: &Path) -> Result<(File, OsString), Denial> {
        let failed = |errno: Errno| Denial::Failed(errno.into());
        let mut remaining = reversed_parts(name)?;
        let mut entered: Vec<OwnedFd> = Vec::new();
        let mut links = 0;
        while let Some(part) = remaining.pop() {
            if part == ".." {
                entered.pop().ok_or(Denial::Outside)?;
                continue;
            }
            if part.as_bytes().starts_with(b".") {
                return Err(Denial::NotData);
            }
            let here = entered.last().unwrap_or(&self.top);
            let flags = if remaining.is_empty() { AS_FILE } else { AS_FOLDER };
            match rustix::fs::openat(here, &part, flags, Mode::empty()) {
                Ok(file) if remaining.is_empty() => return Ok((file.into(), part)),
                Ok(_) if entered.len() == MAX_DEPTH => return Err(failed(Errno::NAMETOOLONG)),
                Ok(folder) => entered.push(folder),
                Err(errno) => {
                    let link = rustix::fs::readlinkat(here, &part, []).or(Err(failed(errno)))?;
                    links += 1;
                    if links > MAX_LINKS {
                        return Err(failed(Errno::LOOP));
                    }
                    let mut target = Path::new(OsStr::from_bytes(link.as_bytes()));
                    if let Ok(inside) = target.strip_prefix(&self.path) {
                        entered.clear();
                        target = inside;
                    }
                    remaining.extend(reversed_parts(target)?);
                }
            }
        }
        Err(Denial::NotData)
    }
}

/// The plain names and `..`s of a relative path, the last first.
fn reversed_parts(path: &Path) -> Result<Vec<OsString>, Denial> {
    if path.has_root() {
        return Err(Denial::Outside);
    }
    let parts = path.components().filter(|part| *part != Component::CurDir);
    Ok(parts.rev().map(|part| part.as_os_str().to_owned()).collect())
}

fn has_data_ending(name: &OsStr) -> bool {
    ending::is_data(&name.to_string_lossy())
}

fn is_data(file: &File, name: &OsStr) -> bool {
    file.metadata().is_ok_and(|about| about.is_file())
        && (has_data_ending(name) || crate::rrd::starts_as_rrd(file))
}
