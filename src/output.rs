//! Writes a file so that nobody ever sees half of it.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{FileExt, MetadataExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::raw;
use crate::source::rrd;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces a file's content. After a failure the old content is still there, wherever that can be.
pub fn write(file: &str, content: &[u8]) -> io::Result<()> {
    let path = raw::path(file);
    let old = match fs::metadata(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let Some(old) = old else { return replace(&link_target(&path), content, None) };
    if !old.is_file() {
        return OpenOptions::new().write(true).open(&path)?.write_all(content);
    }
    if old.len() > 0 && rrd::is_rrd(&path) {
        return Err(io::Error::other("it is an RRD file, and those are never overwritten"));
    }
    // Opening it first keeps a read-only file from being renamed away.
    let file = OpenOptions::new().write(true).open(&path)?;
    // An empty file is a caller's temporary one, which it may hold open.
    if old.len() == 0 || old.nlink() != 1 || names_a_descriptor(&path) {
        return overwrite(file, content, old.len());
    }
    match replace(&link_target(&path), content, Some(&old)) {
        Err(error) if forbids_renaming(&error) => overwrite(file, content, old.len()),
        done => done,
    }
}

/// The folder is not writable, the owner cannot be kept, or the file is a mount point.
fn forbids_renaming(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidInput, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy | InvalidInput)
}

/// Whoever opened the file behind such a name would not see a new one.
fn names_a_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
}

/// Where a chain of symbolic links ends, even if nothing is there yet.
fn link_target(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS).last().unwrap_or_default()
}

fn replace(path: &Path, content: &[u8], old: Option<&Metadata>) -> io::Result<()> {
    let mut new = beside(path)?;
    if let Some(old) = old {
        let made = new.as_file().metadata()?;
        if (made.uid(), made.gid()) != (old.uid(), old.gid()) {
            fchown(new.as_file(), Some(old.uid()), Some(old.gid()))?;
        }
        if made.mode() != old.mode() {
            new.as_file().set_permissions(old.permissions())?;
        }
    }
    new.as_file_mut().write_all(content)?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// A new file in the same folder, which is removed if it is dropped.
fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    tempfile::Builder::new().prefix(".rrdgraph-").make_in(folder.unwrap_or(".".as_ref()), create)
}

/// Writes the part that needs new space first, so that a full disk leaves the old content whole.
fn overwrite(file: File, content: &[u8], old_length: u64) -> io::Result<()> {
    let (head, tail) = content.split_at(content.len().min(old_length as usize));
    if let Err(error) = file.write_all_at(tail, old_length) {
        return file.set_len(old_length).and(Err(error));
    }
    file.write_all_at(head, 0)?;
    file.set_len(content.len() as u64)
}
