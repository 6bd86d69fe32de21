//! The data of one command: the caller's own, tables, and RRD files.
//!
//! What a file is shows in its name or in its first bytes. A table is read once, so a command sees
//! one state of it however often it asks.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use rrdgraph_base::ending;
use rrdgraph_base::error::{Error, Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Extent;
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_base::track::SECOND;
use rrdgraph_base::warning::Warning;
use rrdgraph_catalogue::Description;
use rrdgraph_csv::{Dialect, Reading, Sheet};
use rrdgraph_engine::script::Draft;
use rrdgraph_engine::source::{Points, Source};
use rrdgraph_rrd::{Fetched, Request, Summary};

use crate::context::Context;
use crate::own;
use crate::sync::lock;
use crate::tables::{self, Table};

pub struct Inputs {
    pub context: Context,
    /// The command's range, once that is known.
    pub span: Option<Span>,
    dialect: Dialect,
    clock: Clock,
    daemon: Option<String>,
    /// For each file, the series that will be asked for. Nothing stands for all, as for any other file.
    wanted: HashMap<String, Option<Vec<String>>>,
    /// Nothing for a file that is no table.
    tables: Mutex<HashMap<String, Result<Option<Table>>>>,
}

impl Inputs {
    pub fn new(draft: &Draft, context: &Context) -> Self {
        Self {
            context: context.clone(),
            span: None,
            dialect: draft.dialect(),
            clock: draft.clock.clone(),
            daemon: draft.daemon().map(str::to_owned),
            wanted: HashMap::new(),
            tables: Mutex::default(),
        }
    }

    /// Says beforehand what will be wanted of a file, so that a table's other columns need not be parsed.
    pub fn expect(&mut self, file: &str, series: Option<&str>) {
        if ending::is_rrd(file) {
            return;
        }
        let wanted = self.wanted.entry(file.to_owned()).or_insert(Some(Vec::new()));
        *wanted = wanted.take().zip(series).map(|(mut names, name)| {
            names.push(name.to_owned());
            names
        });
        let lacks = |table: &Table| {
            !table.is_whole && series.is_none_or(|name| table.sheet.picked(name).is_err())
        };
        let mut tables = lock(&self.tables);
        if matches!(tables.get(file), Some(Ok(Some(table))) if lacks(table)) {
            tables.remove(file);
        }
    }

    /// Of a table, only the series that `picked` names, if it names any.
    pub fn describe(&self, name: &str, picked: Option<&str>) -> Result<Description> {
        if let Some(sheet) = self.table(name)? {
            return Description::of_sheet(&sheet, picked);
        }
        let on_disk = || self.outline(name);
        Description::of_rrd(name, &self.summary_from_daemon(name).map_or_else(on_disk, Ok)?)
    }

    /// The sources and archives of an RRD on disk.
    fn outline(&self, name: &str) -> Result<Summary> {
        let Context { files, limits, .. } = &self.context;
        files.rrd(files.open(name)?, name, limits).mapped_from(None).outline()
    }

    /// What the daemon has, with its pending updates. The file need not be on this machine. If the
    /// daemon fails, reading the rows will say so.
    pub fn summary_from_daemon(&self, name: &str) -> Option<Summary> {
        let (daemon, Context { files, limits, .. }) = (self.daemon.as_ref()?, &self.context);
        let daemons = files.daemons().ok()?;
        daemons
            .flush(daemon, name, limits)
            .and_then(|()| daemons.summary(daemon, name, limits))
            .ok()
    }

    /// Nothing if the file is to be read as an RRD, which also words the error if it is neither.
    pub fn table(&self, name: &str) -> Result<Option<Arc<Sheet>>> {
        if ending::is_rrd(name) && self.context.tables.frames.is_none() {
            return Ok(None);
        }
        let (limits, mut tables) = (&self.context.limits, lock(&self.tables));
        if !tables.contains_key(name) {
            let wanted = self.wanted.get(name).and_then(Option::as_deref);
            let table = tables::read(
                Reading { name, wanted, dialect: &self.dialect, clock: &self.clock, limits },
                &self.context,
            );
            let is_table = matches!(table, Ok(Some(_)));
            tables.insert(name.to_owned(), table);
            if is_table
                && tables.values().flatten().flatten().map(|it| it.sheet.bytes()).sum::<usize>()
                    > limits.memory
            {
                return Err(Error::limit("bytes of memory for all CSV files", limits.memory));
            }
        }
        Ok(tables[name].clone()?.map(|table| table.sheet))
    }

    fn points_of(&self, sheet: &Sheet, request: &Request) -> Result<Points> {
        let Request { file, cf, names, .. } = *request;
        if !cf.keeps_a_lone_sample() {
            bail!(NotFound: "'{file}' is CSV, and has only AVERAGE, MIN, MAX and LAST");
        }
        let series = sheet.called(names[0])?;
        let (track, mut warnings) = (series.track.clone()?, sheet.warnings.clone());
        warnings.extend(series.warning.clone());
        warnings.extend(series.note.as_ref().map(|note| {
            Warning::new(format!(
                "'{file}', {}: {}; --csv-missing names such cells",
                series.label,
                note.to_lowercase()
            ))
        }));
        let extent = track
            .timeline
            .extent()
            .map(|all| [all.start, all.end].map(|time| time.div_euclid(SECOND)));
        if let Some(ends) = extent
            .filter(|&[from, to]| self.span.is_some_and(|span| to < span.start || span.end <= from))
        {
            let [from, to] = ends.map(|it| self.clock.strftime("%F %R", it));
            warnings.push(Warning::new(format!(
                "'{file}' has no rows in this range; it goes from {from} to {to}"
            )));
        }
        Ok(Points { track, warnings, notes: Vec::from_iter(series.note.clone()) })
    }
}

impl Source for Inputs {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        self.context.files.fetch(requests, daemon, limits)
    }

    fn points(&self, request: &Request, _: &Limits) -> Option<Result<Points>> {
        let own = self
            .context
            .sources
            .iter()
            .rev()
            .find_map(|source| own::answer(&**source, request).transpose());
        own.or_else(|| {
            Some(
                self.table(request.file)
                    .transpose()?
                    .and_then(|sheet| self.points_of(&sheet, request)),
            )
        })
    }

    fn kept(&self, file: &str) -> Option<Extent> {
        let on_disk = || self.outline(file).ok();
        let summary =
            if self.daemon.is_some() { self.summary_from_daemon(file) } else { on_disk() }?;
        let start = summary.archives.iter().map(|archive| archive.start).min()?;
        let step = summary.archives.iter().map(|archive| archive.step).min()?;
        Some(Extent { start, end: summary.last_update, step })
    }

    fn holds_rates(&self, file: &str, name: &str) -> bool {
        let summary = self.context.files.summary(file, &self.context.limits);
        summary.is_ok_and(|it| {
            it.sources.iter().any(|source| source.name == name && source.kind.is_rate())
        })
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.context.files.connect(daemon)
    }
}
