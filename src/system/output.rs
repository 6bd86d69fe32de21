//! Writes a file so that nobody ever sees half of it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use rrdgraph_base::raw;
use rustix::process::{Resource, getrlimit};
use tempfile::NamedTempFile;

use crate::system::rrd;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces a file's content. After a failure the old content is still there, wherever that can be.
pub fn write(file: &str, content: &[u8]) -> io::Result<()> {
    let path = raw::path(file);
    let old = match fs::metadata(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return OpenOptions::new().write(true).open(&path)?.write_all(content);
    }
    check_allowance(content)?;
    let Some(old) = old else { return replace(&path, content, None) };
    if old.len() > 0 && rrd::is_rrd(&path) {
        return Err(io::Error::other("it is an RRD file, and those are never overwritten"));
    }
    // Opening it first keeps a read-only file from being renamed away.
    let file = OpenOptions::new().write(true).open(&path)?;
    // An empty file is a caller's temporary one, which it may hold open.
    if old.len() == 0 || old.nlink() != 1 || links(&path).any(|link| names_a_descriptor(&link)) {
        return overwrite(file, content, old.len());
    }
    match replace(&path, content, Some(&file)) {
        Err(error) if forbids_renaming(&error) => overwrite(file, content, old.len()),
        done => done,
    }
}

/// A write past `ulimit -f` would not fail, but kill the process halfway.
fn check_allowance(content: &[u8]) -> io::Result<()> {
    match getrlimit(Resource::Fsize).current {
        Some(most) if content.len() as u64 > most => Err(rustix::io::Errno::FBIG.into()),
        _ => Ok(()),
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

/// A chain of symbolic links, and where it ends, even if nothing is there yet.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS + 1)
}

fn replace(path: &Path, content: &[u8], old: Option<&File>) -> io::Result<()> {
    let target = links(path).last().unwrap_or_default();
    // Until it has the old file's permissions, nobody else may open the new one.
    let (mut new, name) = beside(&target, if old.is_some() { 0o600 } else { 0o666 })?.into_parts();
    old.map_or(Ok(()), |old| copy_access(old, &new))?;
    new.write_all(content)?;
    close(new)?;
    name.persist(target).map_err(|failure| failure.error)
}

/// A new file in the same folder, which is removed if it is dropped.
fn beside(path: &Path, mode: u32) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let create =
        |name: &Path| OpenOptions::new().write(true).create_new(true).mode(mode).open(name);
    tempfile::Builder::new().prefix(".rrdgraph-").make_in(folder.unwrap_or(".".as_ref()), create)
}

fn copy_access(from: &File, to: &File) -> io::Result<()> {
    let (old, new) = (from.metadata()?, to.metadata()?);
    if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        fchown(to, Some(old.uid()), Some(old.gid()))?;
    }
    #[cfg(target_os = "linux")]
    copy_access_list(from, to)?;
    if new.mode() == old.mode() { Ok(()) } else { to.set_permissions(old.permissions()) }
}

/// A web server is often let in by `setfacl`.
#[cfg(target_os = "linux")]
fn copy_access_list(from: &File, to: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fsetxattr};
    const NAME: &str = "system.posix_acl_access";
    let mut list = [0; 4096];
    let Ok(length) = fgetxattr(from, NAME, &mut list) else { return Ok(()) };
    Ok(fsetxattr(to, NAME, &list[..length], XattrFlags::empty())?)
}

/// Writes the part that needs new space first, so that a full disk leaves the old content whole.
fn overwrite(file: File, content: &[u8], old_length: u64) -> io::Result<()> {
    let (head, tail) = content.split_at(content.len().min(old_length as usize));
    if let Err(error) = file.write_all_at(tail, old_length) {
        return file.set_len(old_length).and(Err(error));
    }
    file.write_all_at(head, 0)?;
    file.set_len(content.len() as u64)?;
    close(file)
}

/// NFS reports a full disk only on closing, and dropping a file ignores that.
fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and `into_raw_fd` leaves it no other owner.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
