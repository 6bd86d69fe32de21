//! The files under a folder.

use std::io;
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, error, reason};
use rrdgraph_base::raw;
use walkdir::{DirEntry, WalkDir};

use crate::folder::natural_order;

/// A name that a walk came upon.
pub enum Found {
    /// A plain file, or a link that leads nowhere.
    File(String),
    /// A folder that cannot be listed.
    Closed(String, Error),
}

/// In the order of a person's counting. Links are followed, except back into a folder above.
pub fn files(folder: &Path) -> impl Iterator<Item = Found> {
    walk(folder, |_| true)
}

/// The same without hidden names.
pub fn visible_files(folder: &Path) -> impl Iterator<Item = Found> {
    walk(folder, |entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    })
}

fn walk(folder: &Path, is_wanted: fn(&DirEntry) -> bool) -> impl Iterator<Item = Found> {
    let order = |a: &DirEntry, b: &DirEntry| {
        natural_order(a.file_name().as_encoded_bytes(), b.file_name().as_encoded_bytes())
    };
    let entries =
        WalkDir::new(folder).follow_links(true).sort_by(order).into_iter().filter_entry(is_wanted);
    entries.filter_map(|entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| Found::File(raw::decode_os(entry.path()))),
        Err(fault) => {
            let (name, cause) = (raw::decode_os(fault.path()?), fault.io_error()?);
            if cause.kind() == io::ErrorKind::NotFound {
                return Some(Found::File(name));
            }
            let error = error!("reading '{name}': {}", reason(cause));
            Some(Found::Closed(name, error.of_kind(ErrorKind::of_io(cause))))
        }
    })
}
