//! The zone files of this machine.

use std::fs;
use std::path::{Component, PathBuf};

use rrdgraph_base::raw;
use rrdgraph_base::time::Zones;

/// Finds a zone's file as the C library does: by its path, or by its name under one folder.
#[derive(Debug, Clone)]
pub struct InstalledZones {
    folder: PathBuf,
    confined: bool,
}

impl InstalledZones {
    /// `tzdir` is the value of `TZDIR`, which replaces the usual folder.
    pub fn new(tzdir: Option<&str>) -> Self {
        let folder = tzdir.filter(|folder| !folder.is_empty()).unwrap_or("/usr/share/zoneinfo");
        Self { folder: raw::path(folder), confined: false }
    }

    /// The same zones for strangers, who may name no file outside the folder.
    #[allow(dead_code)]
    pub fn confined(self) -> Self {
        Self { confined: true, ..self }
    }
}

impl Zones for InstalledZones {
    fn file(&self, name: &str) -> Option<Vec<u8>> {
        const LARGEST_FILE: u64 = 1 << 20;
        let name = raw::path(name);
        if self.confined && !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return None;
        }
        let path = self.folder.join(name);
        fs::metadata(&path).ok().filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
        fs::read(path).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn confined_zones_stay_in_their_folder() {
        let root = tempfile::tempdir().unwrap();
        let (folder, outside) = (root.path().join("zones"), root.path().join("outside"));
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("inside"), "").unwrap();
        fs::write(&outside, "").unwrap();
        let found = |zones: InstalledZones| {
            ["inside", "../outside", outside.to_str().unwrap()].map(|n| zones.file(n).is_some())
        };
        let zones = InstalledZones::new(folder.to_str());
        assert_eq!(found(zones.clone()), [true; 3]);
        assert_eq!(found(zones.confined()), [true, false, false]);
    }
}
