//! The names of all files, kept in memory for browsing and searching.
//!
//! Nothing watches the disk. A request that finds the index old starts a new listing, and waits a
//! moment for it. A small tree is so always current; a large one is answered from the last
//! listing, marked as `refreshing`.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use serde::Serialize;

use rrdgraph_system::folder::{Folder, Listing};
use rrdgraph_system::sync::lock;

const MOMENT: Duration = Duration::from_millis(30);
/// A listing serves this many times as long as it took, which bounds the share of time spent so.
const KEEPS: u32 = 10;

pub struct Index {
    folder: Arc<Folder>,
    state: Mutex<State>,
    listed: Condvar,
}

#[derive(Default)]
struct State {
    latest: Option<(Arc<Snapshot>, Instant)>,
    is_listing: bool,
}

pub struct Snapshot {
    pub listing: Listing,
    /// Each file's path in lower case.
    folded: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Subfolder<'a> {
    pub name: &'a str,
    /// How many files it has, at any depth.
    pub files: usize,
}

impl Index {
    /// Begins the first listing.
    pub fn start(folder: Arc<Folder>) -> Arc<Self> {
        let index = Arc::new(Self { folder, state: Mutex::default(), listed: Condvar::new() });
        index.renew(&mut index.state());
        index
    }

    /// The latest listing, and whether a newer one is on its way.
    pub fn snapshot(self: &Arc<Self>, limits: &Limits) -> Result<(Arc<Snapshot>, bool)> {
        loop {
            let mut state = self.state();
            if state.latest.as_ref().is_none_or(|(_, good_until)| *good_until <= Instant::now()) {
                self.renew(&mut state);
            }
            let waited = self.listed.wait_timeout_while(state, MOMENT, |state| state.is_listing);
            let state = waited.unwrap_or_else(PoisonError::into_inner).0;
            if let Some((snapshot, _)) = &state.latest {
                return Ok((snapshot.clone(), state.is_listing));
            }
            drop(state);
            limits.check()?;
        }
    }

    fn renew(self: &Arc<Self>, state: &mut State) {
        let index = self.clone();
        let list = move || {
            let started = Instant::now();
            let snapshot = Arc::new(Snapshot::new(index.folder.list()));
            let latest = Some((snapshot, started + started.elapsed() * KEEPS));
            let _old = std::mem::replace(&mut *index.state(), State { latest, is_listing: false });
            index.listed.notify_all();
        };
        state.is_listing = state.is_listing || thread::Builder::new().spawn(list).is_ok();
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}

impl Snapshot {
    fn new(listing: Listing) -> Self {
        Self { folded: listing.files.iter().map(|path| fold(path)).collect(), listing }
    }

    /// The files whose paths start with `prefix`, and have each word of `search` in any case.
    pub fn find(&self, prefix: &str, search: &str, limits: &Limits) -> Result<Vec<&str>> {
        const MOST_WORDS: usize = 32;
        let search = fold(search);
        let words: Vec<_> = search.split_whitespace().take(MOST_WORDS + 1).collect();
        if words.len() > MOST_WORDS {
            return Err(Error::limit("words in a search", MOST_WORDS));
        }
        let mut found = Vec::new();
        for (paths, folded) in self.listing.files.chunks(1024).zip(self.folded.chunks(1024)) {
            limits.check()?;
            let matching = paths.iter().zip(folded).filter(|(path, folded)| {
                path.starts_with(prefix) && words.iter().all(|word| folded.contains(word))
            });
            found.extend(matching.map(|(path, _)| path.as_str()));
        }
        Ok(found)
    }
}

fn fold(text: &str) -> String {
    raw::readable(text).to_lowercase()
}

/// The folders right under `prefix` that hold any of `files`, which are in a listing's order.
pub fn subfolders<'a>(files: &[&'a str], prefix: &str) -> Vec<Subfolder<'a>> {
    let mut folders: Vec<Subfolder> = Vec::new();
    for (name, _) in files.iter().filter_map(|path| path.strip_prefix(prefix)?.split_once('/')) {
        match folders.last_mut() {
            Some(last) if last.name == name => last.files += 1,
            _ => folders.push(Subfolder { name, files: 1 }),
        }
    }
    folders
}
