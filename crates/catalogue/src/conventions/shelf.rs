//! The files in which collectors describe their RRDs, each read once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{mrtg, munin};

/// The host's way to the files that lie beside the data. What cannot be read is not there.
pub trait Papers: Sync {
    fn text(&self, name: &str) -> Option<String>;
    /// The names in the folder that a prefix such as `a/b/` stands for. An empty one is the current.
    fn names(&self, prefix: &str) -> Vec<String>;
}

pub struct Shelf<'a> {
    pub(super) papers: &'a dyn Papers,
    pub(super) datafiles: Memo<Option<munin::Datafile>>,
    pub(super) configurations: Memo<mrtg::Configuration>,
}

pub(super) struct Memo<T>(Mutex<HashMap<String, Arc<T>>>);

impl<'a> Shelf<'a> {
    pub fn new(papers: &'a dyn Papers) -> Self {
        Self { papers, datafiles: Memo(Mutex::default()), configurations: Memo(Mutex::default()) }
    }
}

impl<T> Memo<T> {
    pub fn get(&self, name: &str, read: impl FnOnce() -> T) -> Arc<T> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = all.get(name) {
            return known.clone();
        }
        all.entry(name.to_owned()).or_insert(Arc::new(read())).clone()
    }
}

/// A prefix such as `a/b/`, and those of the folders above it.
pub(super) fn upwards(prefix: &str) -> impl Iterator<Item = String> {
    std::iter::successors(Some(prefix.to_owned()), |prefix| {
        let inner = prefix.strip_suffix('/').unwrap_or_default();
        let (above, name) = inner.split_at(inner.rfind('/').map_or(0, |slash| slash + 1));
        Some(if matches!(name, "" | "." | "..") {
            format!("{prefix}../")
        } else {
            above.to_owned()
        })
    })
}
