//! The fonts on this machine. Nothing here touches the disk before a graph needs it.
//!
//! The font folders are [`scan`]ned into an [`index`] of faces, which a [`store`] keeps between runs.
//! [`Library`] answers from that, and reads a face's [`file`] only to learn whether it has a character,
//! or to draw with it.

mod file;
mod index;
pub mod maps;
mod scan;
mod store;

use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use harfrust::font::Blob;

use self::file::Tables;
use self::index::{Entry, Index};
use rrdgraph_base::error::Result;
use rrdgraph_base::error::{ErrorKind, error, reason};
use rrdgraph_base::raw;
use rrdgraph_draw::font::{Cache, Face, FaceStyle, Installed, Region};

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
    /// By the fingerprint of the file as it was when it was read.
    opened: Cache<u64, Option<Arc<Face>>>,
    /// By the place in the index.
    faces: Cache<(usize, Tables), Option<Arc<Face>>>,
    fallbacks: Cache<(char, FaceStyle, Option<Region>), Option<usize>>,
}

impl Library {
    const BYTES: usize = 200_000_000;
    const CHARACTERS: usize = 16384;

    pub fn new(folders: Folders) -> Self {
        let weigh = |face: &Option<Arc<Face>>| face.as_ref().map_or(1000, |f| f.bytes().len());
        Self {
            folders,
            index: OnceLock::new(),
            opened: Cache::weighing(Self::BYTES, weigh),
            faces: Cache::weighing(Self::BYTES, weigh),
            fallbacks: Cache::holding(Self::CHARACTERS),
        }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| store::load_or_scan(&self.folders))
    }

    fn indexed(&self, entry: usize, tables: Tables) -> Option<Arc<Face>> {
        self.faces.get(&(entry, tables), || {
            let entry = self.index().entry(entry)?;
            self.open(&raw::path(entry.path), entry.face, tables).ok()?
        })
    }

    fn open(&self, path: &Path, face: u32, tables: Tables) -> io::Result<Option<Arc<Face>>> {
        let about = path.metadata()?;
        if !about.is_file() {
            return Ok(None);
        }
        let changed = (about.len(), about.mtime(), about.mtime_nsec());
        let key = fingerprint((path, face, changed, tables as u8));
        self.opened.try_get(&key, || {
            let file = File::open(path)?;
            if let Some(map) =
                (tables == Tables::All).then(|| maps::of(&file, about.len())).flatten()
            {
                return Ok(Face::new(key, Blob::Shared(map), face).map(Arc::new));
            }
            let bytes = file::read(&file, face, tables)?;
            let blob = bytes.map(|bytes| Blob::Shared(Arc::new(bytes)));
            Ok(blob.and_then(|blob| Face::new(key, blob, 0)).map(Arc::new))
        })
    }
}

impl Installed for Library {
    fn file(&self, name: &str) -> Result<Option<Arc<Face>>> {
        let path = raw::path(name);
        if !path.is_file() {
            return Ok(None);
        }
        let face = self.open(&path, 0, Tables::All).map_err(|cause| {
            error!("opening font '{name}': {}", reason(&cause)).of_kind(ErrorKind::of_io(&cause))
        })?;
        face.map(Some)
            .ok_or_else(|| error!(Input: "'{name}' is not a TrueType or OpenType outline font"))
    }

    fn family(&self, name: &str, style: FaceStyle) -> Option<Arc<Face>> {
        let members = self.index().family(name);
        nearest_first(members, style, None).into_iter().find_map(|entry| self.face(entry))
    }

    fn fallback(&self, c: char, style: FaceStyle, region: Option<Region>) -> Option<usize> {
        self.fallbacks.get(&(c, style, region), || {
            let likely = self.index().entries().filter(|entry| entry.may_have(c));
            nearest_first(likely, style, region).into_iter().find(|&entry| {
                self.indexed(entry, Tables::Characters).is_some_and(|face| face.maps(c))
            })
        })
    }

    fn face(&self, entry: usize) -> Option<Arc<Face>> {
        self.indexed(entry, Tables::All)
    }
}

/// A face that is made for `region` goes before all that are not.
fn nearest_first<'a>(
    entries: impl Iterator<Item = Entry<'a>>,
    style: FaceStyle,
    region: Option<Region>,
) -> Vec<usize> {
    let rank = |entry: Entry| (entry.foreignness(region), entry.distance(style), entry.id);
    let mut entries: Vec<_> = entries.map(rank).collect();
    entries.sort_unstable();
    entries.into_iter().map(|(.., id)| id).collect()
}

/// The same in every run.
fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
