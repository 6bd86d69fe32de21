//! The files under a folder.

use std::io;
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, error, reason};
use rrdgraph_base::raw;
use walkdir::WalkDir;

/// A name that a walk came upon.
pub enum Found {
    /// A plain file, or a link that leads nowhere.
    File(String),
    /// A folder that cannot be listed.
    Closed(String, Error),
}

/// In the order of their names. Links are followed, except back into a folder above.
pub fn files(folder: &Path) -> impl Iterator<Item = Found> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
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
