//! The world as a request may see it: the data files of one folder, and nothing else.
//!
//! No argument is inspected. The engine reaches the machine only through its [`Context`], so it is
//! handed one whose every door is guarded: files open through the [`Folder`], which also shuts out
//! stdin and databases; no daemon can be named; and fonts and zones are found by name, not by path.
//!
//! The engine may carry on after a refusal, as it does under `--use-nan-for-all-missing-data`. So
//! a guard also notes it in the request's [`Trail`], and the note overrules any result.

use std::fs::File;
use std::path::Component;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::time::Zones;

use super::problem::Problem;
use crate::command::inspect::{Facts, State};
use crate::system::context::Context;
use crate::system::daemon::Daemons;
use crate::system::folder::{Denial, Folder};

pub struct Confinement {
    pub folder: Arc<Folder>,
    context: Context,
    daemon: Option<Arc<Daemon>>,
}

/// The operator's rrdcached. It is only ever told to flush: asked for rows, it would open the file
/// by itself, and could be led out of the folder.
struct Daemon {
    address: String,
    connections: Arc<Daemons>,
    /// What comes before a file's name to make the name that the daemon knows.
    prefix: String,
}

/// One request's view of the folder.
pub struct Visit {
    pub context: Context,
    trail: Arc<Trail>,
}

#[derive(Debug, Default)]
struct Trail(Mutex<Notes>);

#[derive(Debug, Default)]
struct Notes {
    opened: Vec<String>,
    refusal: Option<Problem>,
}

#[derive(Debug)]
struct NamedZones {
    installed: Arc<dyn Zones>,
    trail: Arc<Trail>,
}

impl Confinement {
    /// `daemon` is the address of rrdcached, in place of the environment's.
    pub fn new(folder: Folder, mut context: Context, daemon: Option<String>) -> Self {
        let from_environment = context.defaults.daemon.take();
        let address = daemon.or(from_environment).filter(|address| !address.is_empty());
        let daemon = address.map(|address| {
            let is_local = address.starts_with('/') || address.starts_with("unix:");
            let is_stripped = std::env::var_os("RRDCACHED_STRIPPATH").is_some();
            let whole = format!("{}/", raw::decode_os(folder.path()));
            let prefix = if is_local || is_stripped { whole } else { String::new() };
            Arc::new(Daemon { address, connections: context.files.daemons.clone(), prefix })
        });
        context.fonts = Arc::new(context.fonts.without_paths());
        Self { folder: Arc::new(folder), context, daemon }
    }

    pub fn visit(&self, limits: Limits) -> Visit {
        self.visit_through(self.daemon.clone(), limits)
    }

    /// Only a file that looks stale is flushed, so that browsing does not undo the daemon's work.
    pub fn facts(&self, name: &str, limits: &Limits) -> Facts {
        let read = |daemon| Facts::read(name, &self.visit_through(daemon, limits.clone()).context);
        let on_disk = read(None);
        if !matches!(on_disk.state, State::Stale) || self.daemon.is_none() {
            return on_disk;
        }
        let flushed = read(self.daemon.clone());
        if matches!(flushed.state, State::Damaged(_)) { on_disk } else { flushed }
    }

    fn visit_through(&self, daemon: Option<Arc<Daemon>>, limits: Limits) -> Visit {
        let trail = Arc::new(Trail::default());
        let mut context = self.context.clone();
        let installed = context.defaults.clock.zones.clone();
        context.defaults.clock.zones = Arc::new(NamedZones { installed, trail: trail.clone() });
        context.limits = limits.clone();
        let (folder, notes) = (self.folder.clone(), trail.clone());
        context.files = context.files.opened_by(Arc::new(move |name| {
            let file = open(&folder, name, &notes)?;
            if let (true, Some(daemon)) = (notes.is_first_opening(name), &daemon) {
                daemon
                    .flush(name, &limits)
                    .map_err(|cause| notes.refuse(Problem::upstream("rrdcached", cause)))?;
            }
            Ok(file)
        }));
        Visit { context, trail }
    }
}

fn open(folder: &Folder, name: &str, trail: &Trail) -> Result<File> {
    folder.file(&raw::path(name)).map_err(|denial| match denial {
        Denial::Outside => trail.refuse(
            forbidden("a file's name leads out of the folder that is served")
                .hint("name it from the top of that folder, as in host/net.rrd"),
        ),
        Denial::NotData => trail.refuse(forbidden("only .rrd, .csv and .tsv files can be read")),
        Denial::Failed(cause) => {
            let kind = match cause.kind() {
                std::io::ErrorKind::PermissionDenied => ErrorKind::Input,
                _ if cause.raw_os_error().is_none_or(is_bad_name) => ErrorKind::NotFound,
                _ => ErrorKind::of_io(&cause),
            };
            error!("opening '{name}': {}", reason(&cause)).of_kind(kind).at(name, 0..name.len())
        }
    })
}

fn is_bad_name(code: i32) -> bool {
    [libc::EINVAL, libc::ELOOP, libc::ENAMETOOLONG].contains(&code)
}

/// It never repeats the name that was refused.
fn forbidden(message: &str) -> Problem {
    Problem::new(StatusCode::FORBIDDEN, "forbidden", message)
}

impl Daemon {
    fn flush(&self, name: &str, limits: &Limits) -> Result<()> {
        if [".csv", ".tsv"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending)) {
            return Ok(());
        }
        let name = name.trim_start_matches("./");
        self.connections.flush(&self.address, &format!("{}{name}", self.prefix), limits)
    }
}

impl Visit {
    /// The result of the work that was done with this visit's context, unless a guard objected.
    pub fn verdict<T>(&self, result: Result<T>) -> Result<T, Problem> {
        match self.trail.notes().refusal.take() {
            Some(refusal) => Err(refusal),
            None => Ok(result?),
        }
    }

    /// The names of the files that were read.
    pub fn opened(&self) -> Vec<String> {
        self.trail.notes().opened.clone()
    }
}

impl Trail {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_first_opening(&self, name: &str) -> bool {
        let opened = &mut self.notes().opened;
        let is_first = !opened.iter().any(|other| other == name);
        opened.extend(is_first.then(|| name.to_owned()));
        is_first
    }

    /// Notes the refusal, and gives the engine an error to stop at.
    fn refuse(&self, problem: Problem) -> Error {
        let error = Error::new(&problem.message);
        self.notes().refusal.get_or_insert(problem);
        error
    }
}

impl Zones for NamedZones {
    fn file(&self, name: &str) -> Option<Vec<u8>> {
        if raw::path(name).components().all(|part| matches!(part, Component::Normal(_))) {
            return self.installed.file(name);
        }
        self.trail.refuse(forbidden("a time zone is given by its name here, not by a path"));
        None
    }
}
