//! The zone files of this machine.

use std::fs;
use std::path::PathBuf;

use rrdgraph_base::raw;
use rrdgraph_base::time::Zones;

/// Finds a zone's file as the C library does: by its path, or by its name under one folder.
#[derive(Debug, Clone)]
pub struct InstalledZones {
    folder: PathBuf,
}

impl InstalledZones {
    /// `tzdir` is the value of `TZDIR`, which replaces the usual folder.
    pub fn new(tzdir: Option<&str>) -> Self {
        let folder = tzdir.filter(|folder| !folder.is_empty()).unwrap_or("/usr/share/zoneinfo");
        Self { folder: raw::path(folder) }
    }
}

impl Zones for InstalledZones {
    fn file(&self, name: &str) -> Option<Vec<u8>> {
        const LARGEST_FILE: u64 = 1 << 20;
        let path = self.folder.join(raw::path(name));
        fs::metadata(&path).ok().filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
        fs::read(path).ok()
    }
}
