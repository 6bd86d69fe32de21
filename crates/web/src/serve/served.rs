//! The folder that is served, which is opened again when another has taken its place.
//!
//! A deployment or a restore often renames a new folder over the old one. The descriptor that a
//! [`Confinement`] holds would go on showing the old one.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rrdgraph_base::error::Result;
use rrdgraph_system::confine::Confinement;
use rrdgraph_system::sync::lock;

use super::index::Index;
use super::renewed::Renewed;
use super::work;
use crate::overview::Overview;

pub type Opener = Box<dyn Fn() -> Result<Confinement> + Send + Sync>;

pub struct Served {
    /// As the operator named it, made absolute.
    pub name: PathBuf,
    /// Whether that was a link, which the operator may then point elsewhere.
    is_link: bool,
    open: Opener,
    latest: Mutex<Arc<Opened>>,
}

pub struct Opened {
    pub confinement: Arc<Confinement>,
    pub index: Arc<Renewed<Index>>,
    pub overview: Arc<Renewed<Overview>>,
    identity: Option<(u64, u64)>,
}

impl Served {
    pub fn new(confinement: Confinement, (name, open): (PathBuf, Opener)) -> Self {
        let name: PathBuf = std::path::absolute(&name).unwrap_or(name).components().collect();
        let latest = Mutex::new(Opened::new(confinement, identity(&name)));
        Self { is_link: name.is_symlink(), name, open, latest }
    }

    /// Without a look at the disk, which may hang.
    pub fn latest(&self) -> Arc<Opened> {
        lock(&self.latest).clone()
    }

    pub fn current(&self) -> Arc<Opened> {
        let (old, identity) = (self.latest(), identity(&self.name));
        if identity.is_none() || identity == old.identity {
            return old;
        }
        // A link that is put in the place of a real folder could lead anywhere.
        let is_ours =
            |new: &Confinement| self.is_link || new.folder.path() == old.confinement.folder.path();
        let Some(new) = (self.open)().ok().filter(is_ours) else { return old };
        let new = Opened::new(new, identity);
        *lock(&self.latest) = new.clone();
        new
    }
}

impl Opened {
    fn new(confinement: Confinement, identity: Option<(u64, u64)>) -> Arc<Self> {
        let (folder, confinement) = (confinement.folder.clone(), Arc::new(confinement));
        let index = Renewed::new(move |_| Ok(Index::new(folder.list())));
        index.begin();
        let seen = confinement.clone();
        let overview = Renewed::new(move |before| {
            Overview::new(&seen, &seen.folder.list().files, before, (1, &work::survey_limits()))
        });
        Arc::new(Self { confinement, index, overview, identity })
    }
}

fn identity(path: &Path) -> Option<(u64, u64)> {
    path.metadata().ok().map(|about| (about.dev(), about.ino()))
}
