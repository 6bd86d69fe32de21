//! Keeps the index between runs. It is disposable: whatever goes wrong here only costs a scan.

use std::fs::{self, DirBuilder};
use std::io::Write;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::Path;

use tempfile::NamedTempFile;

use super::Folders;
use super::file::Tables;
use super::index::Index;
use super::scan::scan;

pub fn load_or_scan(folders: &Folders) -> Index {
    const FORMAT: u32 = 2;
    let name = format!("fonts-{:016x}", super::fingerprint((FORMAT, &folders.fonts)));
    if let Some(index) = folders.caches.iter().find_map(|cache| load(cache, &name)) {
        return index;
    }
    let writable = folders.caches.iter().find_map(|cache| Some((cache, new_file(cache)?)));
    let Some((cache, mut file)) = writable else { return scan(&folders.fonts, Tables::Names) };
    let index = scan(&folders.fonts, Tables::Characters);
    if file.write_all(index.to_string().as_bytes()).is_ok() {
        let _ = file.persist(cache.join(name));
    }
    index
}

pub fn user() -> u32 {
    rustix::process::geteuid().as_raw()
}

fn load(cache: &Path, name: &str) -> Option<Index> {
    let text = is_private(cache).then(|| fs::read_to_string(cache.join(name)))?.ok()?;
    Index::parse_if_current(&text)
}

fn new_file(cache: &Path) -> Option<NamedTempFile> {
    for folder in [cache.parent()?, cache] {
        if folder.parent().is_some_and(is_open_to_us) {
            let _ = DirBuilder::new().mode(0o700).create(folder);
        }
    }
    is_private(cache).then(|| NamedTempFile::new_in(cache))?.ok()
}

/// Under `sudo`, the home may be another's, who could not remove what root left there.
fn is_open_to_us(folder: &Path) -> bool {
    const WRITABLE_BY_ALL: u32 = 0o002;
    folder
        .metadata()
        .is_ok_and(|about| about.uid() == user() || about.mode() & WRITABLE_BY_ALL != 0)
}

/// Anybody can make a folder of our name in `/tmp`, and an index says which files to open.
fn is_private(folder: &Path) -> bool {
    const WRITABLE_BY_OTHERS: u32 = 0o022;
    folder.symlink_metadata().is_ok_and(|about| {
        about.is_dir() && about.uid() == user() && about.mode() & WRITABLE_BY_OTHERS == 0
    })
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::path::PathBuf;

    use super::*;

    struct Machine {
        _top: tempfile::TempDir,
        folders: Folders,
    }

    impl Machine {
        fn new() -> Self {
            let top = tempfile::tempdir().unwrap();
            let below = |names: &[&str]| names.iter().map(|name| top.path().join(name)).collect();
            let folders =
                Folders { fonts: below(&["fonts"]), caches: below(&["home/cache", "temporary"]) };
            let machine = Self { _top: top, folders };
            machine.install("a", "DejaVuSerif.ttf");
            machine
        }

        fn install(&self, folder: &str, font: &str) {
            let folder = self.folders.fonts[0].join(folder);
            fs::create_dir_all(&folder).unwrap();
            let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fonts").join(font);
            symlink(source, folder.join(font)).unwrap();
        }

        fn families(&self) -> Vec<String> {
            load_or_scan(&self.folders).entries().map(|entry| entry.families.to_owned()).collect()
        }

        fn stored(&self, cache: usize) -> PathBuf {
            fs::read_dir(&self.folders.caches[cache]).unwrap().next().unwrap().unwrap().path()
        }

        /// Marks the stored index, so that it can be told from a new scan.
        fn mark(&self, cache: usize) {
            let text = fs::read_to_string(self.stored(cache)).unwrap();
            fs::write(self.stored(cache), text.replace("dejavuserif", "stored")).unwrap();
        }
    }

    #[test]
    fn the_index_serves_until_a_font_is_installed() {
        let machine = Machine::new();
        assert_eq!(machine.families(), ["dejavuserif"]);
        machine.mark(0);
        assert_eq!(machine.families(), ["stored"]);
        // A file system's clock ticks only every few milliseconds.
        std::thread::sleep(std::time::Duration::from_millis(20));
        machine.install("b", "DejaVuSansMono.ttf");
        assert_eq!(machine.families(), ["dejavuserif", "dejavusansmono"]);
    }

    #[test]
    fn a_damaged_index_is_replaced() {
        let machine = Machine::new();
        machine.families();
        let whole = fs::read(machine.stored(0)).unwrap();
        for damaged in [&b""[..], b"\xFF\n\nend\n", &whole[..whole.len() - 9]] {
            fs::write(machine.stored(0), damaged).unwrap();
            assert_eq!(machine.families(), ["dejavuserif"]);
            assert_eq!(fs::read(machine.stored(0)).unwrap(), whole);
        }
    }

    #[test]
    fn a_folder_that_others_can_write_is_passed_over() {
        let machine = Machine::new();
        machine.families();
        machine.mark(0);
        fs::set_permissions(&machine.folders.caches[0], fs::Permissions::from_mode(0o777)).unwrap();
        assert_eq!(machine.families(), ["dejavuserif"]);
        assert!(machine.stored(1).is_file());
    }

    #[test]
    fn fonts_are_found_with_no_cache_and_among_rubbish() {
        let mut machine = Machine::new();
        machine.folders.caches.clear();
        let fonts = &machine.folders.fonts[0];
        symlink(fonts, fonts.join("a/loop")).unwrap();
        fs::write(fonts.join("empty.ttf"), "").unwrap();
        fs::write(fonts.join("text.otf"), "no font at all").unwrap();
        assert_eq!(machine.families(), ["dejavuserif"]);
    }
}
