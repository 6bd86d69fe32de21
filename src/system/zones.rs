//! The zone files of this machine.

use std::fs;
use std::path::Path;

use rrdgraph_base::raw;
use rrdgraph_base::time::Zones;

#[derive(Debug)]
pub struct InstalledZones;

impl Zones for InstalledZones {
    fn file(&self, name: &str) -> Option<Vec<u8>> {
        const LARGEST_FILE: u64 = 1 << 20;
        let path = Path::new("/usr/share/zoneinfo").join(raw::path(name));
        fs::metadata(&path).ok().filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
        fs::read(path).ok()
    }
}
