//! A caller's own data, in front of the files.

use std::collections::HashMap;
use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_engine::source;
use rrdgraph_rrd::{Cf, Fetched, Request};

use super::Series;
use crate::system::context::Context;

/// Answers DEFs from data of your own. See [`Context::with_source`].
pub trait Source: Send + Sync {
    /// The series that a DEF names, which may cover more or less than the query's range.
    ///
    /// `None` leaves the DEF to the sources that were there before, and at last to the files. To
    /// keep it from them, return an error.
    fn series(&self, query: &Query) -> Result<Option<Series>>;
}

/// What `DEF:x=file:name:cf` asks of a [`Source`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Query<'a> {
    /// What stands in the place of a file. It can be any text.
    pub file: &'a str,
    /// The data source in it.
    pub name: &'a str,
    /// How several values are to become one.
    pub cf: Cf,
    /// The Unix time at which the range begins.
    pub start: i64,
    /// The Unix time at which it ends.
    pub end: i64,
    /// The seconds to a row that would be enough. Finer data is reduced.
    pub step: i64,
}

/// A [`Source`] of named series.
#[derive(Debug, Clone, Default)]
pub struct Memory(HashMap<String, HashMap<String, Series>>);

impl Memory {
    /// One without any series.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the series of `DEF:x=file:name:AVERAGE`, and of any other function.
    pub fn with(
        mut self,
        file: impl Into<String>,
        name: impl Into<String>,
        series: Series,
    ) -> Self {
        self.0.entry(file.into()).or_default().insert(name.into(), series);
        self
    }
}

impl Source for Memory {
    fn series(&self, query: &Query) -> Result<Option<Series>> {
        let Some(names) = self.0.get(query.file) else { return Ok(None) };
        let missing = || {
            let mut known: Vec<_> = names.keys().collect();
            known.sort_unstable();
            rrdgraph_base::error::error!(NotFound: "No DS called '{}' in '{}'", query.name, query.file)
                .hint(format!("its data sources are {}", rrdgraph_rrd::request::listing(&known)))
        };
        names.get(query.name).cloned().ok_or_else(missing).map(Some)
    }
}

impl Context {
    /// The same context, in which DEFs ask `source` first.
    pub fn with_source(self, source: impl Source + 'static) -> Self {
        let mut layered = self.clone();
        layered.source = Some(Arc::new(Layer { own: source, below: self }));
        layered
    }
}

struct Layer<S> {
    own: S,
    below: Context,
}

impl<S: Source> Layer<S> {
    /// Nothing if the file is not the caller's.
    fn answer(&self, request: &Request, limits: &Limits) -> Result<Option<Fetched>> {
        let Request { file, cf, start, end, step, .. } = *request;
        let mut found = Vec::new();
        for &name in request.names {
            if let Some(series) = self.own.series(&Query { file, name, cf, start, end, step })? {
                found.push((name, series.rows(request)?));
            }
        }
        let found: Vec<_> = found.iter().map(|(name, rows)| (*name, rows)).collect();
        (!found.is_empty()).then(|| request.answer(&found, limits)).transpose()
    }
}

impl<S: Source> source::Source for Layer<S> {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        let own = requests.iter().map(|request| self.answer(request, limits).transpose());
        // The requests all name one file, so they are all the caller's or none is.
        own.collect::<Option<_>>()
            .unwrap_or_else(|| self.below.source().fetch(requests, daemon, limits))
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.below.source().connect(daemon)
    }
}
