//! A map that threads share, and that never outgrows its capacity.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// When it is full it forgets everything, which costs less than keeping track of what is in use.
pub struct Cache<K, V> {
    capacity: usize,
    weigh: fn(&V) -> usize,
    contents: Mutex<Contents<K, V>>,
}

struct Contents<K, V> {
    entries: BTreeMap<K, V>,
    weight: usize,
}

impl<K: Ord, V: Clone> Cache<K, V> {
    pub fn holding(entries: usize) -> Self {
        Self::weighing(entries, |_| 1)
    }

    pub fn weighing(capacity: usize, weigh: fn(&V) -> usize) -> Self {
        let contents = Mutex::new(Contents { entries: BTreeMap::new(), weight: 0 });
        Self { capacity, weigh, contents }
    }

    /// The value for `key`. Other threads do not wait while a missing one is made.
    pub fn get<Q>(&self, key: &Q, make: impl FnOnce() -> V) -> V
    where
        Q: Ord + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        let Ok(value) = self.try_get(key, || Ok::<_, Infallible>(make()));
        value
    }

    /// The same, for a value that may fail to be made. A failure is not kept.
    pub fn try_get<Q, E>(&self, key: &Q, make: impl FnOnce() -> Result<V, E>) -> Result<V, E>
    where
        Q: Ord + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        if let Some(value) = self.lock().entries.get(key) {
            return Ok(value.clone());
        }
        let value = make()?;
        self.keep(key.to_owned(), value.clone());
        Ok(value)
    }

    fn keep(&self, key: K, value: V) {
        let weight = (self.weigh)(&value);
        let mut contents = self.lock();
        contents.weight += weight;
        if contents.weight > self.capacity {
            *contents = Contents { entries: BTreeMap::new(), weight };
        }
        contents.entries.insert(key, value);
    }

    fn lock(&self) -> MutexGuard<'_, Contents<K, V>> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_made_once_and_kept_until_the_cache_is_full() {
        let cache = Cache::holding(2);
        assert_eq!([cache.get(&1, || 'a'), cache.get(&2, || 'b')], ['a', 'b']);
        assert_eq!(cache.get(&1, || 'x'), 'a');
        cache.get(&3, || 'c');
        assert_eq!([cache.get(&3, || 'x'), cache.get(&1, || 'y')], ['c', 'y']);
    }
}
