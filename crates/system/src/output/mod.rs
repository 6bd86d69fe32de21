//! Writes a file so that nobody ever sees half of it.
//!
//! The content goes to a temporary file in the same folder, which is given the old one's `access`
//! and then renamed over it. Where a rename would break something, such as a second name or a
//! caller's open descriptor, or is not allowed, the old file is overwritten instead. Meanwhile the
//! [`signals`] that end a program are put off, so that neither way is left half done. The old file
//! goes to the [`closer`].

mod access;
pub mod closer;
pub mod signals;

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rrdgraph_base::error::{Error, error, reason};
use rrdgraph_base::raw;
use rustix::process::{Resource, getrlimit};
use tempfile::NamedTempFile;

use crate::MAX_LINKS;
use crate::rrd;

enum Content<'a> {
    Bytes(&'a [u8]),
    Stream(&'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>),
}

/// Replaces a file's content. After a failure the old content is still there, wherever that can be.
pub fn write(file: &str, content: &[u8]) -> io::Result<()> {
    deliver(&raw::path(file), Content::Bytes(content))
}

/// The same for content that is too large to hold. `fill` is called once at most.
pub fn write_with(
    file: &str,
    fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    deliver(&raw::path(file), Content::Stream(fill))
}

fn deliver(path: &Path, mut content: Content) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return content.pour(&mut OpenOptions::new().write(true).open(path)?);
    }
    let _deferral = signals::Deferral::new()?;
    let Some(old) = old else { return replace(beside(path, None)?, content, None) };
    if old.len() > 0 && rrd::is_rrd(path) {
        return Err(io::Error::other("it is an RRD file, and those are never overwritten"));
    }
    // Opening it first keeps a read-only file from being renamed away.
    let file = OpenOptions::new().write(true).open(path)?;
    // An empty file is a caller's temporary one, which it may hold open.
    if old.len() == 0 || old.nlink() != 1 || links(path).any(|link| names_a_descriptor(&link)) {
        return content.overwrite(file);
    }
    match beside(path, Some(&file)) {
        Err(error) if forbids_renaming(&error) => content.overwrite(file),
        new => replace(new?, content, Some(file)),
    }
}

impl Content<'_> {
    fn pour(&mut self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Bytes(bytes) => out.write_all(bytes),
            Self::Stream(fill) => {
                let mut out = BufWriter::new(out);
                fill(&mut out).and_then(|()| out.flush())
            }
        }
    }

    /// A stream is first gathered elsewhere, since it may yet fail.
    fn overwrite(mut self, old: File) -> io::Result<()> {
        if let Self::Bytes(bytes) = self {
            check_allowance(bytes.len() as u64)?;
            return overwrite(old, Cursor::new(bytes));
        }
        let spool = tempfile::tempfile()?;
        self.pour(&mut Draft { file: &spool, length: 0 })?;
        overwrite(old, spool)
    }
}

/// A new file that nobody sees yet, and that may be given up at any point.
struct Draft<'a> {
    file: &'a File,
    length: u64,
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        signals::check()?;
        check_allowance(self.length + bytes.len() as u64)?;
        self.file.write(bytes).inspect(|&count| self.length += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A write past `ulimit -f` would not fail, but kill the process halfway.
fn check_allowance(length: u64) -> io::Result<()> {
    match getrlimit(Resource::Fsize).current {
        Some(most) if length > most => Err(rustix::io::Errno::FBIG.into()),
        _ => Ok(()),
    }
}

/// The folder is not writable, the owner or an attribute cannot be kept, or the file is a mount point.
fn forbids_renaming(error: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(
        error.kind(),
        PermissionDenied | ReadOnlyFilesystem | ResourceBusy | InvalidInput | Unsupported
    )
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

/// A new file with the old one's access, which is removed if it is dropped; and the name it is for.
fn beside(path: &Path, old: Option<&File>) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = links(path).last().unwrap_or_default();
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Until it has the old file's permissions, nobody else may open the new one.
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    let create =
        |name: &Path| OpenOptions::new().write(true).create_new(true).mode(mode).open(name);
    let new = tempfile::Builder::new()
        .prefix(".rrdgraph-")
        .make_in(folder.unwrap_or(".".as_ref()), create)?;
    if let Some(old) = old {
        access::copy(old, new.as_file())?;
    }
    Ok((new, target))
}

fn replace(
    (new, target): (NamedTempFile, PathBuf),
    mut content: Content,
    old: Option<File>,
) -> io::Result<()> {
    let (new, name) = new.into_parts();
    content.pour(&mut Draft { file: &new, length: 0 })?;
    close(new)?;
    match (name.persist(target), old) {
        (Err(failure), Some(old)) if forbids_renaming(&failure.error) => {
            overwrite(old, File::open(&failure.path)?)
        }
        (done, old) => {
            old.into_iter().for_each(closer::close);
            done.map_err(|failure| failure.error)
        }
    }
}

/// Writes the part that needs new space first, so that a full disk leaves the old content whole.
fn overwrite(mut file: File, mut content: impl Read + Seek) -> io::Result<()> {
    let (old_length, length) = (file.seek(SeekFrom::End(0))?, content.seek(SeekFrom::End(0))?);
    content.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut content, &mut file) {
        return file.set_len(old_length).and(Err(error));
    }
    file.rewind().and(content.rewind())?;
    io::copy(&mut content.take(old_length), &mut file)?;
    file.set_len(length)?;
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

/// Saves what has been drawn or exported. `kind` names it in the error, such as `png`.
pub fn save(file: &str, bytes: &[u8], kind: &str) -> Result<(), Error> {
    write(file, bytes).map_err(|cause| unsaved(kind, file).hint(reason(&cause)))
}

pub fn unsaved(kind: &str, file: &str) -> Error {
    error!(Io: "Could not save {kind} to '{file}'")
}

/// A failure to write what a command prints.
pub fn unwritten(cause: io::Error) -> Error {
    error!(Io: "writing to stdout: {}", reason(&cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_that_fails_leaves_the_old_content() {
        let folder = tempfile::tempdir().unwrap();
        let [alone, twin] = ["alone", "twin"].map(|name| folder.path().join(name));
        [&alone, &twin].iter().for_each(|path| fs::write(path, "old").unwrap());
        fs::hard_link(&twin, folder.path().join("link")).unwrap();
        let long = vec![b'x'; 100_000];
        for path in [alone, twin].iter().map(raw::decode_os) {
            let mut fail =
                |out: &mut dyn Write| out.write_all(&long).and(Err(io::Error::other("")));
            assert!(write_with(&path, &mut fail).is_err());
            assert_eq!(fs::read(&path).unwrap(), b"old");
            for content in [&long[..], b"new"] {
                write_with(&path, &mut |out| out.write_all(content)).unwrap();
                assert!(fs::read(&path).unwrap() == content);
            }
        }
        assert_eq!(fs::read(folder.path().join("link")).unwrap(), b"new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }
}
