//! Finds the data files under a folder.

use std::cmp::Ordering;
use std::ffi::OsStr;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path};

use rrdgraph_base::{ending, raw};
use rustix::fs::{AtFlags, Dir, FileType, Mode};
use rustix::io::{Errno, Result};

use super::{AS_FOLDER, Folder, MAX_DEPTH, has_data_ending};

/// Paths count from the folder, and are text as in [`raw`].
#[derive(Debug, Default, PartialEq)]
pub struct Listing {
    /// Each folder's own files and then its subfolders, in the order of a person's counting.
    pub files: Vec<String>,
    /// The folders that could not be read.
    pub unread: Vec<String>,
}

impl Folder {
    /// Hidden names are passed over. So are links to folders: what they may lead to is listed
    /// under its real name.
    pub fn list(&self) -> Listing {
        let mut listing = Listing::default();
        if self.list_under(&self.top, "", 0, &mut listing).is_err() {
            listing.unread.push(".".to_owned());
        }
        listing
    }

    /// The same of one of its folders, with which the paths begin. Nothing if that is none.
    pub fn list_in(&self, name: &str) -> Option<Listing> {
        let (folder, mut listing) = (self.subfolder(&raw::path(name))?, Listing::default());
        let prefix =
            if name == "." { String::new() } else { format!("{}/", name.trim_end_matches('/')) };
        self.list_under(&folder, &prefix, 0, &mut listing).ok().map(|()| listing)
    }

    /// All in one of its folders.
    pub fn names(&self, folder: &Path) -> Vec<String> {
        let entries =
            self.subfolder(folder).and_then(|it| Dir::read_from(it).ok()).into_iter().flatten();
        entries
            .map_while(Result::ok)
            .map(|entry| raw::decode(entry.file_name().to_bytes()))
            .collect()
    }

    fn subfolder(&self, name: &Path) -> Option<OwnedFd> {
        if name.components().all(|part| part == Component::CurDir) {
            return self.top.try_clone().ok();
        }
        let (folder, _) = self.walk(name).ok()?;
        folder.metadata().is_ok_and(|about| about.is_dir()).then(|| folder.into())
    }

    fn list_under(
        &self,
        here: &OwnedFd,
        prefix: &str,
        depth: usize,
        all: &mut Listing,
    ) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(Errno::NAMETOOLONG);
        }
        let (mut files, mut folders) = (Vec::new(), Vec::new());
        for entry in Dir::read_from(here)? {
            let entry = entry?;
            let name = OsStr::from_bytes(entry.file_name().to_bytes());
            let path = || prefix.to_owned() + &raw::decode_os(name);
            let kind = match entry.file_type() {
                _ if name.as_bytes().starts_with(b".") => continue,
                FileType::Unknown => rustix::fs::statat(here, name, AtFlags::SYMLINK_NOFOLLOW)
                    .map_or(FileType::Unknown, |about| FileType::from_raw_mode(about.st_mode)),
                kind => kind,
            };
            match kind {
                FileType::Directory => folders.push(raw::decode_os(name)),
                FileType::RegularFile if has_data_ending(name) => files.push(path()),
                FileType::RegularFile | FileType::Symlink
                    if may_be_data(name) && self.file(&raw::path(&path())).is_ok() =>
                {
                    files.push(path())
                }
                _ => {}
            }
        }
        files.sort_unstable_by(|a, b| natural_order(&a[prefix.len()..], &b[prefix.len()..]));
        all.files.append(&mut files);
        folders.sort_unstable_by(|a, b| natural_order(a, b));
        for name in folders {
            let path = format!("{prefix}{name}/");
            let listed = rustix::fs::openat(here, raw::path(&name), AS_FOLDER, Mode::empty())
                .and_then(|folder| self.list_under(&folder, &path, depth + 1, all));
            if listed.is_err_and(|errno| errno != Errno::NOENT) {
                all.unread.push(format!("{prefix}{name}"));
            }
        }
        Ok(())
    }
}

/// Proxmox's files have no endings. Those that are named as something else are not opened to see.
fn may_be_data(name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    !ending::is_foreign(&name)
        && !ending::is_paper(&name)
        && !matches!(ending::of(&name).as_deref(), Some("png" | "svg"))
}

/// Ignores case, and puts `eth2` before `eth10`.
pub fn natural_order(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Ordering {
    let (a, b) = (a.as_ref(), b.as_ref());
    // Names in one folder often begin alike.
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let same = a[..same].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |last| last + 1);
    natural_key(&a[same..]).cmp(natural_key(&b[same..])).then_with(|| a.cmp(b))
}

/// Each byte, of which a digit comes with the number of digits from there on.
fn natural_key(bytes: &[u8]) -> impl Iterator<Item = (u8, usize, u8)> {
    bytes.iter().enumerate().map(|(at, &byte)| match byte {
        b'0'..=b'9' => (b'0', bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count(), byte),
        _ => (byte.to_ascii_lowercase(), 0, 0),
    })
}
