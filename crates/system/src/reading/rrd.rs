//! One RRD, and what its header tells.

use std::path::Path;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_rrd::text::{Details, Item};
use rrdgraph_rrd::{Header, Summary};

use crate::command::{Info, Value};
use crate::context::Context;
use crate::rrd::RrdFile;

/// An RRD to be read. Each call opens the file anew, and sees one whole state of it.
#[derive(Clone)]
pub struct Rrd<'a> {
    pub(super) name: String,
    pub(super) context: &'a Context,
    pub(super) daemon: Option<String>,
    /// Whether `info` first has the daemon write its pending updates.
    pub(super) flush: bool,
    bytes: Option<&'a [u8]>,
}

/// The last update of an RRD.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LastUpdate {
    /// In seconds since 1970.
    pub time: i64,
    /// The name of each data source, and its input as it was typed. `U` is unknown.
    pub inputs: Vec<(String, String)>,
}

impl<'a> Rrd<'a> {
    /// The file at a path. It is read through rrdcached if the context has `RRDCACHED_ADDRESS`.
    pub fn at(path: impl AsRef<Path>, context: &'a Context) -> Self {
        let rrd = Self {
            name: raw::decode_os(path.as_ref()),
            context,
            daemon: None,
            flush: true,
            bytes: None,
        };
        rrd.via(context.defaults.daemon.as_deref())
    }

    /// The content of a file, which errors and `info` call `name`.
    pub fn in_memory(bytes: &'a [u8], name: &str, context: &'a Context) -> Self {
        Self { name: name.to_owned(), context, daemon: None, flush: false, bytes: Some(bytes) }
    }

    /// The same file through the rrdcached at an address such as `unix:/run/rrdcached.sock`, or
    /// through none.
    pub fn via(self, daemon: Option<&str>) -> Self {
        let daemon = daemon.filter(|address| !address.is_empty() && self.bytes.is_none());
        Self { daemon: daemon.map(str::to_owned), ..self }
    }

    /// Its data sources, their newest values and its archives. A daemon only flushes the file,
    /// which must be on this machine.
    pub fn summary(&self) -> Result<Summary> {
        self.flush_daemon()?;
        self.open()?.summary()
    }

    /// The keys and values of `rrdtool info`, such as `ds[in].type` and `rra[0].rows`. An unknown
    /// number is NaN.
    pub fn info(&self) -> Result<Info> {
        let mut info = Info::default();
        self.entries(&mut |key, item| {
            match item {
                Item::Integer(it) => {
                    info.push(key, Value::Integer(it.try_into().unwrap_or(i64::MAX)))
                }
                Item::Real(real) => info.push(key, Value::Real(real)),
                Item::Text(text) => info.push_text(key, &text),
            }
            Ok(())
        })?;
        Ok(info)
    }

    /// When it was last updated, in seconds since 1970. A daemon rounds that down to the base step.
    pub fn last(&self) -> Result<i64> {
        let Context { files, limits, .. } = self.context;
        match &self.daemon {
            Some(daemon) => files.daemons()?.last(daemon, &self.name, limits),
            None => Ok(self.header()?.last_update()),
        }
    }

    /// When the oldest row of an archive ends, whether or not it was ever written. The first
    /// archive is 0.
    pub fn first(&self, archive: usize) -> Result<i64> {
        let Context { files, limits, .. } = self.context;
        if let Some(daemon) = &self.daemon {
            return files.daemons()?.first(daemon, &self.name, archive, limits);
        }
        let archives = self.header()?.archives()?;
        archives.get(archive).map(|archive| archive.start() + archive.step).ok_or_else(|| {
            let hint = format!("'{}' has the archives 0 to {}", self.name, archives.len() - 1);
            error!(NotFound: "invalid rraindex number").hint(hint)
        })
    }

    /// The time and the inputs of its last update. A daemon only flushes the file, which must be on
    /// this machine.
    pub fn last_update(&self) -> Result<LastUpdate> {
        self.flush_daemon()?;
        let header = self.header()?;
        let inputs = header.source_names().into_iter().zip(header.last_inputs());
        let inputs = inputs.map(|(name, input)| (name.into(), input.into())).collect();
        Ok(LastUpdate { time: header.last_update(), inputs })
    }

    /// Gives `put` each entry of `info`. An unknown name in the file is an error after them all.
    pub(super) fn entries(&self, put: &mut dyn FnMut(&str, Item) -> Result<()>) -> Result<()> {
        let Context { files, limits, .. } = self.context;
        if let Some(daemon) = &self.daemon {
            if self.flush {
                self.flush_daemon()?;
            }
            return files.daemons()?.info(daemon, &self.name, limits, put);
        }
        let details = self.open()?.snapshot(|state| Details::read(&state.header, &state.bytes))?.1;
        details.entries(put)?;
        details.check_names()
    }

    pub(super) fn flush_daemon(&self) -> Result<()> {
        let Context { files, limits, .. } = self.context;
        match &self.daemon {
            Some(daemon) => files.daemons()?.flush(daemon, &self.name, limits),
            None => Ok(()),
        }
    }

    /// A file is not mapped: rows must be copied and checked before they are printed, and memory is
    /// not to grow with the file.
    pub(super) fn open(&self) -> Result<RrdFile<'_>> {
        let (Context { files, limits, .. }, name) = (self.context, &self.name);
        Ok(match self.bytes {
            Some(bytes) => RrdFile::in_memory(bytes, name, limits),
            None => files.rrd(files.open(name)?, name, limits).mapped_from(None),
        })
    }

    fn header(&self) -> Result<Header> {
        Ok(self.open()?.settled()?.header)
    }
}
