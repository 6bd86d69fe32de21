//! Things that a file defines once and then calls by number.

use std::collections::BTreeMap;

pub struct Interner<K, V> {
    numbers: BTreeMap<K, usize>,
    /// In order of first use.
    pub entries: Vec<V>,
}

impl<K: Ord, V> Interner<K, V> {
    pub fn new() -> Self {
        Self { numbers: BTreeMap::new(), entries: Vec::new() }
    }

    /// The number of `key`'s entry, which is made if it is new.
    pub fn number(&mut self, key: K, make: impl FnOnce() -> V) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.entries.push(make());
            self.entries.len() - 1
        })
    }
}
