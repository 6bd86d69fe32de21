//! The files under a folder.

use std::io;
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use walkdir::{DirEntry, WalkDir};

use crate::folder::natural_order;
use crate::parallel::on_all_cores;

/// A name that a walk came upon.
pub enum Found {
    /// A plain file, or a link that leads nowhere.
    File(String),
    /// A folder that cannot be listed.
    Closed(String, Error),
}

/// In the order of a person's counting. Links are followed, except back into a folder above.
pub fn files(folder: &Path) -> impl Iterator<Item = Found> {
    walk(WalkDir::new(folder), |_| true)
}

/// The same without hidden names, and with each of its subfolders walked by whichever core is free.
pub fn visible_files(folder: &Path, limits: &Limits) -> Vec<Found> {
    let real = folder.canonicalize().unwrap_or_default();
    let is_wanted = |entry: &DirEntry| {
        let leads_up = || entry.path().canonicalize().is_ok_and(|target| real.starts_with(target));
        !entry.file_name().as_encoded_bytes().starts_with(b".")
            && limits.check().is_ok()
            && !(entry.path_is_symlink() && leads_up())
    };
    let level = || WalkDir::new(folder).min_depth(1).max_depth(1);
    let folders =
        sorted(level()).into_iter().flatten().filter(|it| it.file_type().is_dir() && is_wanted(it));
    let deeper = on_all_cores(&Vec::from_iter(folders), |it| {
        Vec::from_iter(walk(WalkDir::new(it.path()).min_depth(1), is_wanted))
    });
    walk(level(), is_wanted).chain(deeper.into_iter().flatten()).collect()
}

fn sorted(walk: WalkDir) -> WalkDir {
    let order = |a: &DirEntry, b: &DirEntry| {
        natural_order(
            a.path().as_os_str().as_encoded_bytes(),
            b.path().as_os_str().as_encoded_bytes(),
        )
    };
    walk.follow_links(true).sort_by(order)
}

fn walk(walk: WalkDir, is_wanted: impl Fn(&DirEntry) -> bool) -> impl Iterator<Item = Found> {
    let entries = sorted(walk).into_iter().filter_entry(is_wanted);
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
