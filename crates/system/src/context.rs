//! Everything that a command takes from its surroundings.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::locale::Locale;
use rrdgraph_base::raw;
use rrdgraph_base::time::{Clock, Zone};
use rrdgraph_csv::Frame;
use rrdgraph_draw::font::Fonts;
use rrdgraph_engine::script::Defaults;

use super::daemon::Daemons;
use super::files::Files;
use super::fonts::{Folders, Library};
use super::locale;
use super::own::Source;
use super::rrd::Locking;
use super::tables::Tables;
use super::zones::InstalledZones;

/// The zone, locale, clock and other settings that commands run under, and the caches they share.
///
/// Make one and use it for every graph, from as many threads as you like: fonts are then prepared
/// once, and a connection to rrdcached is kept.
#[derive(Clone)]
pub struct Context {
    /// The time on their clock means nothing; see [`Hosted::defaults`].
    pub(crate) defaults: Defaults,
    pub(crate) files: Files,
    /// They answer DEFs before the files do, the last first.
    pub(crate) sources: Vec<Arc<dyn Source>>,
    pub(crate) tables: Tables,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) limits: Limits,
    misread: Option<Error>,
}

/// Looks up an environment variable.
type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

pub fn process_variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(raw::decode_os)
}

impl Context {
    /// Reads the process's environment: `TZ`, the locale, `RRDGRAPH_NOW` and the rest.
    pub fn from_env() -> Self {
        Self::from_variables(process_variable)
    }

    /// Like [`from_env`](Self::from_env), with your own answer for each variable.
    pub fn from_variables(get: impl Fn(&str) -> Option<String>) -> Self {
        let fonts =
            Fonts::new(Folders::from_env(&get).map(|folders| Arc::new(Library::new(folders)) as _));
        let daemons = Daemons::new(get("RRDCACHED_STRIPPATH"));
        Self::with_caches(&get, locale::from_env(&get), Arc::new(fonts), Arc::new(daemons))
    }

    /// The same context, which maps large RRD files instead of reading them. That is faster over
    /// long ranges.
    ///
    /// This installs a handler for SIGBUS in the whole process, so that a file that is cut short
    /// while mapped is only an error. Leave it to the program's owner: a library should not call it.
    pub fn with_mapping(mut self) -> Self {
        self.files.map(process_variable("RRDGRAPH_MAP_FROM").and_then(|bytes| bytes.parse().ok()));
        self
    }

    /// The same context, in which DEFs ask `source` first.
    pub fn with_source(mut self, source: impl Source + 'static) -> Self {
        self.sources.push(Arc::new(source));
        self
    }

    /// The same context, whose messages quote nothing that a CSV file holds, but for the headings of
    /// its columns of numbers. Use it if they go to people who may not read the files.
    pub fn discreet(mut self) -> Self {
        self.defaults.is_discreet = true;
        self
    }

    /// A context that gives the same pictures on every machine: the clock stands at the Unix time
    /// `now`, in UTC and the C locale, and only the bundled fonts are used.
    pub fn pinned(now: i64) -> Self {
        Self::from_variables(|name| match name {
            "RRDGRAPH_NOW" => Some(now.to_string()),
            "RRDGRAPH_FONTS" => Some("bundled".to_owned()),
            "TZ" => Some("UTC".to_owned()),
            _ => None,
        })
    }

    /// The same context under other limits, such as a deadline for one graph.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The same caches under the process's environment and locale as they are now. An
    /// interpreter that hosts this library may change those between calls.
    pub fn renewed(&self) -> Self {
        let (fonts, daemons) = (self.fonts.clone(), self.files.daemons.clone());
        Self::with_caches(&process_variable, locale::of_process(), fonts, daemons)
    }

    fn with_caches(
        get: Variables,
        locale: Locale,
        fonts: Arc<Fonts>,
        daemons: Arc<Daemons>,
    ) -> Self {
        let filled = |name| get(name).filter(|value| !value.is_empty());
        let zones = Arc::new(InstalledZones::new(get("TZDIR").as_deref()));
        let zone = Zone::from_env(get("TZ").as_deref(), &*zones);
        let defaults = Defaults {
            clock: Clock { now: 0, zone, locale, zones },
            pinned_now: filled("RRDGRAPH_NOW"),
            font: filled("RRD_DEFAULT_FONT"),
            options: get("RRDGRAPH_OPTIONS").unwrap_or_default(),
            daemon: get("RRDCACHED_ADDRESS"),
            rrdtool: Some(Arc::new(super::like::Machine::from_env(get))),
            is_discreet: false,
        };
        let locking = Locking::from_name(&get("RRD_LOCKING").unwrap_or_default());
        let files = Files::new(locking.clone().unwrap_or_default(), daemons);
        Self {
            defaults,
            files,
            sources: Vec::new(),
            tables: Tables::default(),
            fonts,
            limits: Limits::default(),
            misread: locking.err(),
        }
    }
}

/// What rrdgraph's own programs need of a context, and the library's users do not.
pub trait Hosted: Sized {
    /// That of the environment, for a process whose signals are ours to handle.
    fn of_program() -> Self;
    /// The same, in which a DEF may read standard input. Only for a single command.
    fn with_pipes(self) -> Self;
    /// The same with tables in memory, under names that stand for files. Only for a single command.
    fn with_frames(self, frames: HashMap<String, Frame>) -> Self;
    /// The same, which keeps a table that it has read until its file changes.
    fn keeping_tables(self) -> Self;
    /// The same, with options that come before those of `RRDGRAPH_OPTIONS`.
    fn under_options(self, text: &str) -> Self;
    /// The defaults of a command that starts now.
    fn defaults(&self) -> Defaults;
    /// The clock for a command that starts now, given its `--timezone` and `--now`.
    fn clock(&self, zone: Option<&str>, now: Option<&str>) -> Result<Clock> {
        self.defaults().clock(zone, now)
    }
    /// A setting that was not understood, and has been replaced by its default.
    fn misread(&self) -> Option<&Error>;
}

impl Hosted for Context {
    fn of_program() -> Self {
        Self::from_env().with_mapping()
    }

    fn with_pipes(mut self) -> Self {
        self.tables.reads_pipes = true;
        self
    }

    fn with_frames(mut self, frames: HashMap<String, Frame>) -> Self {
        self.tables.frames = Some(Arc::new(Mutex::new(frames)));
        self
    }

    fn keeping_tables(mut self) -> Self {
        self.tables.shelf = Some(Arc::default());
        self
    }

    fn under_options(mut self, text: &str) -> Self {
        self.defaults.options = format!("{text} {}", self.defaults.options);
        self
    }

    fn defaults(&self) -> Defaults {
        let mut defaults = self.defaults.clone();
        defaults.clock.now = unix_time(SystemTime::now());
        defaults
    }

    fn misread(&self) -> Option<&Error> {
        self.misread.as_ref()
    }
}

pub fn unix_time(time: SystemTime) -> i64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64)
}
