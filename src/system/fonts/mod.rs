//! The fonts on this machine. Nothing here touches the disk before a graph needs it.

mod index;
mod scan;
mod store;

use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use harfrust::font::Blob;
use memmap2::Mmap;

use self::index::{Entry, Index};
use rrdgraph_base::error::Result;
use rrdgraph_base::error::{error, reason};
use rrdgraph_base::raw;
use rrdgraph_draw::font::{Cache, Face, Installed, Look, Origin};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Folders {
    /// Searched with their subfolders, the most personal first.
    pub fonts: Vec<PathBuf>,
    /// The index of those is kept in the first of these that can be written.
    pub caches: Vec<PathBuf>,
}

impl Folders {
    /// None if only the bundled fonts are wanted, so that every machine draws the same.
    pub fn from_env(get: &dyn Fn(&str) -> Option<String>) -> Option<Self> {
        if get("RRDGRAPH_FONTS").as_deref() == Some("bundled") {
            return None;
        }
        let folder =
            |name| get(name).map(|path| raw::path(&path)).filter(|path| path.is_absolute());
        let at_home = |below| folder("HOME").map(|home| home.join(below));

        let shared = get("XDG_DATA_DIRS").filter(|list| !list.is_empty());
        let shared = shared.as_deref().unwrap_or("/usr/local/share:/usr/share").split(':');
        let personal = folder("XDG_DATA_HOME").or_else(|| at_home(".local/share"));
        let data = personal.into_iter().chain(shared.map(raw::path).filter(|p| p.is_absolute()));
        let fonts = at_home(".fonts").into_iter().chain(data.map(|data| data.join("fonts")));

        // A web server's account seldom has a home that it can write to.
        let cache = folder("XDG_CACHE_HOME").or_else(|| at_home(".cache"));
        let temporary = folder("TMPDIR").unwrap_or_else(|| "/tmp".into());
        let temporary = temporary.join(format!("rrdgraph-{}", store::user()));
        let caches = cache.map(|cache| cache.join("rrdgraph")).into_iter().chain([temporary]);
        Some(Self { fonts: fonts.collect(), caches: caches.collect() })
    }
}

pub struct Library {
    folders: Folders,
    index: OnceLock<Index>,
    faces: Cache<usize, Option<Arc<Face>>>,
    fallbacks: Cache<(char, Look), Option<usize>>,
}

impl Library {
    const FACES: usize = 64;
    const CHARACTERS: usize = 16384;

    pub fn new(folders: Folders) -> Self {
        let (faces, fallbacks) = (Cache::holding(Self::FACES), Cache::holding(Self::CHARACTERS));
        Self { folders, index: OnceLock::new(), faces, fallbacks }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| store::load_or_scan(&self.folders))
    }
}

impl Installed for Library {
    fn file(&self, name: &str) -> Result<Option<Arc<Face>>> {
        let path = raw::path(name);
        if !path.is_file() {
            return Ok(None);
        }
        let face = open(&path, 0).map_err(|e| error!("opening font '{name}': {}", reason(&e)))?;
        face.map(Some).ok_or_else(|| error!("'{name}' is not a TrueType or OpenType outline font"))
    }

    fn family(&self, name: &str, look: Look) -> Option<Arc<Face>> {
        let members = self.index().family(name);
        nearest_first(members, look).into_iter().find_map(|entry| self.face(entry))
    }

    fn fallback(&self, c: char, look: Look) -> Option<usize> {
        self.fallbacks.get(&(c, look), || {
            let likely = self.index().entries().filter(|entry| entry.may_have(c));
            let has = |entry: &usize| self.face(*entry).is_some_and(|face| face.maps(c));
            nearest_first(likely, look).into_iter().find(has)
        })
    }

    fn face(&self, entry: usize) -> Option<Arc<Face>> {
        self.faces.get(&entry, || {
            let entry = self.index().entry(entry)?;
            open(&raw::path(entry.path), entry.face).ok()?
        })
    }
}

fn nearest_first<'a>(entries: impl Iterator<Item = Entry<'a>>, look: Look) -> Vec<usize> {
    let mut entries: Vec<_> = entries.map(|entry| (entry.distance(look), entry.id)).collect();
    entries.sort_unstable();
    entries.into_iter().map(|(_, id)| id).collect()
}

fn open(path: &Path, face: u32) -> io::Result<Option<Arc<Face>>> {
    let about = path.metadata()?;
    let key = fingerprint((path, face, about.len(), about.mtime()));
    Ok(Face::new(key, Origin::File, Blob::Shared(Arc::new(map(path)?)), face).map(Arc::new))
}

fn map(path: &Path) -> io::Result<Mmap> {
    // SAFETY: fonts are only read, and installers replace them whole instead of rewriting them.
    // Reading a CJK font of 20 MB instead would cost several graphs' time.
    unsafe { Mmap::map(&File::open(path)?) }
}

/// The same in every run.
fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
