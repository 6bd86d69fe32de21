//! The names of all files, for browsing and searching.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_system::folder::Listing;
use serde::Serialize;

pub struct Index {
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

/// Words that must all be in a text, in any case.
pub struct Search(Vec<String>);

impl Index {
    pub fn new(listing: Listing) -> Self {
        Self { folded: listing.files.iter().map(|path| Search::folded(path)).collect(), listing }
    }

    /// The files whose paths start with `prefix`, and are found by `search`.
    pub fn find(&self, prefix: &str, search: &Search, limits: &Limits) -> Result<Vec<&str>> {
        let mut found = Vec::new();
        for (paths, folded) in self.listing.files.chunks(1024).zip(self.folded.chunks(1024)) {
            limits.check()?;
            let both = paths.iter().zip(folded);
            let matching =
                both.filter(|(path, folded)| path.starts_with(prefix) && search.finds(folded));
            found.extend(matching.map(|(path, _)| path.as_str()));
        }
        Ok(found)
    }
}

impl Search {
    pub fn new(text: &str) -> Result<Self> {
        const MOST_WORDS: usize = 32;
        let words = Vec::from_iter(text.split_whitespace().take(MOST_WORDS + 1).map(Self::folded));
        if words.len() > MOST_WORDS {
            return Err(Error::limit("words in a search", MOST_WORDS));
        }
        Ok(Self(words))
    }

    pub fn folded(text: &str) -> String {
        raw::readable(text).to_lowercase()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn finds(&self, folded: &str) -> bool {
        self.0.iter().all(|word| folded.contains(word))
    }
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
