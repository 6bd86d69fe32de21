//! Finds the data files under a folder.

use std::cmp::Ordering;
use std::ffi::OsStr;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;

use rrdgraph_base::raw;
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
                _ if !has_data_ending(name) => {}
                FileType::RegularFile => files.push(path()),
                FileType::Symlink if self.file(&raw::path(&path())).is_ok() => files.push(path()),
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

/// Ignores case, and puts `eth2` before `eth10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    natural_key(a).cmp(natural_key(b)).then_with(|| a.cmp(b))
}

/// Each byte, of which a digit comes with the number of digits from there on.
fn natural_key(name: &str) -> impl Iterator<Item = (u8, usize, u8)> {
    let bytes = name.as_bytes();
    bytes.iter().enumerate().map(|(at, &byte)| match byte {
        b'0'..=b'9' => (b'0', bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count(), byte),
        _ => (byte.to_ascii_lowercase(), 0, 0),
    })
}
