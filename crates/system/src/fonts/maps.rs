//! Large fonts are mapped in a process that runs one command, which would otherwise copy 20 MB for a few
//! letters. One that runs on reads a font once, and must outlive changes to its file.

use std::fs::File;
use std::sync::{Arc, Mutex};

use rrdgraph_base::error::{Result, bail};

use crate::map::Map;
use crate::sync::lock;

const LEAST_BYTES: u64 = 2 << 20;

/// Nothing until they are allowed.
static MAPS: Mutex<Option<Vec<Arc<Map>>>> = Mutex::new(None);

pub fn allow() {
    lock(&MAPS).get_or_insert_default();
}

pub(super) fn of(file: &File, length: u64) -> Option<Arc<Map>> {
    let mut maps = lock(&MAPS);
    let maps = maps.as_mut().filter(|_| length >= LEAST_BYTES)?;
    maps.push(Arc::new(Map::new(file, length)?));
    maps.last().cloned()
}

/// Fails if what was drawn may have had zeros in the place of a font's bytes.
pub fn check() -> Result<()> {
    if lock(&MAPS).iter().flatten().any(|map| !map.is_intact()) {
        bail!(Input: "a font file was cut short while being read");
    }
    Ok(())
}
