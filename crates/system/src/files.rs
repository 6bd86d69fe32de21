//! The usual source: RRD files, read directly or through rrdcached.

use std::fs::File;
use std::sync::Arc;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::{Fetched, Request, Summary};

use super::daemon::Daemons;
use super::folder::Folder;
use super::map;
use super::rrd::{self, Locking, RrdFile};

/// If fewer bytes of a file are wanted, setting up a map and taking it down can cost a graph more
/// than 5%; see `benches/mapping.py`.
const MAP_FROM: u64 = 2 << 20;

/// Opens the file that a name stands for, or refuses to.
pub type Opener = Arc<dyn Fn(&str) -> Result<File> + Send + Sync>;

#[derive(Clone)]
pub struct Files {
    pub locking: Locking,
    pub daemons: Arc<Daemons>,
    /// A file is mapped for a read of at least this many bytes.
    map_from: Option<u64>,
    opener: Option<Opener>,
    /// That which the opener keeps to.
    pub folder: Option<Arc<Folder>>,
}

impl Files {
    /// Names are paths, and nothing is mapped.
    pub fn new(locking: Locking, daemons: Arc<Daemons>) -> Self {
        Self { locking, daemons, map_from: None, opener: None, folder: None }
    }

    /// Maps files from now on, and handles SIGBUS for the whole process to make that safe.
    /// `least_bytes` overrides the size of read from which it pays.
    pub fn map(&mut self, least_bytes: Option<u64>) {
        map::install_guard();
        self.map_from = Some(least_bytes.unwrap_or(MAP_FROM));
    }

    /// Reaches files through `opener` alone. A daemon would open them by itself, so none is used:
    /// the opener can have one [flush](Daemons::flush) them.
    pub fn opened_by(self, opener: Opener, folder: Arc<Folder>) -> Self {
        Self { opener: Some(opener), folder: Some(folder), ..self }
    }

    /// The file that a name stands for, whatever is in it.
    pub fn open(&self, name: &str) -> Result<File> {
        self.opener.as_ref().map_or_else(|| rrd::open(name), |open| open(name))
    }

    pub fn starts_as_rrd(&self, name: &str) -> bool {
        self.open(name).is_ok_and(|file| rrd::starts_as_rrd(&file))
    }

    pub fn exists(&self, name: &str) -> bool {
        self.open(name).is_ok()
            || self.folder.as_ref().is_some_and(|it| !it.names(&raw::path(name)).is_empty())
    }

    /// A plain file in which a collector describes its RRDs.
    pub fn open_paper(&self, name: &str) -> Option<File> {
        let file = self
            .folder
            .as_ref()
            .map_or_else(|| rrd::open(name).ok(), |it| it.paper(&raw::path(name)))?;
        file.metadata().is_ok_and(|about| about.is_file()).then_some(file)
    }

    /// What comes before a name to make a whole path of it.
    pub fn whereabouts(&self, name: &str) -> String {
        let top = self
            .folder
            .as_ref()
            .map(|it| it.path().to_owned())
            .or_else(|| std::env::current_dir().ok());
        top.filter(|_| !name.starts_with(['/']) && !name.starts_with(".."))
            .map(|top| raw::decode_os(top) + "/")
            .unwrap_or_default()
    }

    /// An open file as an RRD, which its errors call `name`.
    pub fn rrd<'a>(&self, file: File, name: &'a str, limits: &'a Limits) -> RrdFile<'a> {
        RrdFile::new(file, name, self.locking, limits).mapped_from(self.map_from)
    }

    /// What an RRD holds on disk.
    pub fn summary(&self, name: &str, limits: &Limits) -> Result<Summary> {
        self.rrd(self.open(name)?, name, limits).mapped_from(None).summary()
    }

    /// The daemons, unless files are confined.
    pub fn daemons(&self) -> Result<&Daemons> {
        if self.opener.is_some() {
            bail!("rrdcached cannot be chosen here");
        }
        Ok(&self.daemons)
    }
}

impl Source for Files {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        let Some(Request { file: name, .. }) = requests.first() else { return Vec::new() };
        if let Some(daemon) = daemon {
            let fetch = |request| self.daemons()?.fetch(daemon, request, limits);
            return requests.iter().map(fetch).collect();
        }
        let answers = self.open(name).and_then(|file| self.rrd(file, name, limits).fetch(requests));
        answers.unwrap_or_else(|error| vec![Err(error); requests.len()])
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.daemons()?.connect(daemon)
    }
}
