//! The usual source: RRD files, read directly or through rrdcached.

use std::fs::File;
use std::sync::Arc;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::{Fetched, Request, Summary};

use super::daemon::Daemons;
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
}

impl Files {
    /// Names are paths, and nothing is mapped.
    pub fn new(locking: Locking, daemons: Arc<Daemons>) -> Self {
        Self { locking, daemons, map_from: None, opener: None }
    }

    /// Maps files from now on, and handles SIGBUS for the whole process to make that safe.
    /// `least_bytes` overrides the size of read from which it pays.
    pub fn map(&mut self, least_bytes: Option<u64>) {
        map::install_guard();
        self.map_from = Some(least_bytes.unwrap_or(MAP_FROM));
    }

    /// Reaches files through `opener` alone. A daemon would open them by itself, so none is used:
    /// the opener can have one [flush](Daemons::flush) them.
    pub fn opened_by(self, opener: Opener) -> Self {
        Self { opener: Some(opener), ..self }
    }

    /// The file that a name stands for, whatever is in it.
    pub fn open(&self, name: &str) -> Result<File> {
        self.opener.as_ref().map_or_else(|| rrd::open(name), |open| open(name))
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
