//! The world as a request may see it: the data files of one folder, and nothing else.
//!
//! No argument is inspected. The engine reaches the machine only through its [`Context`], so it is
//! handed one whose every door is guarded: files open through the [`Folder`], which also shuts out
//! stdin and databases; no daemon can be named; fonts and zones are found by name, not by path; and
//! nothing looks for an installed rrdtool.
//!
//! The engine may carry on after a refusal, as it does under `--use-nan-for-all-missing-data`. So
//! a guard also notes it in the request's [`Trail`], and the note overrules the result.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::Component;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use axum::http::StatusCode;
use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::time::Zones;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::like::{Build, Probe};
use rrdgraph_engine::auto::is_named_csv;
use rrdgraph_engine::script::options::{self, Command};

use super::problem::Problem;
use crate::command::inspect::{Facts, State};
use crate::system::context::{Context, process_variable};
use crate::system::daemon::Daemons;
use crate::system::folder::{Denial, Folder};
use crate::system::fonts::{Folders, Library};
use crate::system::sync::lock;

const NOT_DATA: &str = "only RRD and CSV files that are not hidden can be read";

pub struct Confinement {
    pub folder: Arc<Folder>,
    context: Context,
    daemon: Option<Arc<Daemon>>,
}

/// The operator's rrdcached. It is only ever told to flush: asked for rows, it would open the file
/// by itself, and could be led out of the folder.
struct Daemon {
    address: String,
    connections: Daemons,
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
    opened: BTreeSet<String>,
    /// An automatic graph tries `net.rrd:in`, or a misspelt element, as a file's name. So these
    /// count as refusals only if the command needed them.
    not_data: BTreeSet<String>,
    refusal: Option<Problem>,
}

/// The rrdtool that was found at the start, because the operator's own options asked for it.
#[derive(Debug)]
struct Found(Build);

#[derive(Debug)]
struct NamedZones {
    installed: Arc<dyn Zones>,
    trail: Arc<Trail>,
}

impl Confinement {
    /// `daemon` is the address of rrdcached, in place of the environment's. `patience` is for its replies.
    pub fn new(
        folder: Folder,
        context: Context,
        daemon: Option<String>,
        patience: Duration,
    ) -> Result<Self> {
        let mut context = context.discreet();
        let from_environment = context.defaults.daemon.take();
        let address = daemon.or(from_environment).filter(|address| !address.is_empty());
        let daemon = address.map(|address| {
            let is_local = address.starts_with('/') || address.starts_with("unix:");
            let is_stripped = process_variable("RRDCACHED_STRIPPATH").is_some();
            let whole = format!("{}/", raw::decode_os(folder.path()));
            let prefix = if is_local || is_stripped { whole } else { String::new() };
            Arc::new(Daemon {
                address,
                connections: context.files.daemons.hurried(patience),
                prefix,
            })
        });
        let (standing, _) = options::parse(Command::Graph, &[], &context.defaults())?;
        context.defaults.rrdtool = standing.installed_rrdtool.map(|it| Arc::new(Found(it)) as _);
        context.fonts = Arc::new(fonts_by_name());
        Ok(Self { folder: Arc::new(folder), context, daemon })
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
        // These read no pipe, and keep no table once the request is over.
        context.sheets = Arc::default();
        let (folder, noted) = (self.folder.clone(), trail.clone());
        context.files = context.files.opened_by(Arc::new(move |name| {
            let file = open(&folder, name, &noted)?;
            let is_first_opening = noted.notes().opened.insert(name.to_owned());
            if is_first_opening && let Some(daemon) = &daemon {
                daemon
                    .flush(name, &limits)
                    .map_err(|cause| noted.refuse(Problem::upstream("rrdcached", cause)))?;
            }
            Ok(file)
        }));
        Visit { context, trail }
    }
}

/// The index of installed fonts stays in memory, so that no request causes a write.
fn fonts_by_name() -> Fonts {
    let library = |folders| Arc::new(Library::new(Folders { caches: Vec::new(), ..folders })) as _;
    Fonts::new(Folders::from_env(&process_variable).map(library)).without_paths()
}

fn open(folder: &Folder, name: &str, trail: &Trail) -> Result<File> {
    folder.file(&raw::path(name)).map_err(|denial| match denial {
        Denial::Outside => trail.refuse(
            forbidden("a file's name leads out of the folder that is served")
                .hint("name it from the top of that folder, as in host/net.rrd"),
        ),
        Denial::NotData => {
            trail.notes().not_data.insert(name.to_owned());
            Error::new(NOT_DATA)
        }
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
        if is_named_csv(name) {
            return Ok(());
        }
        let name = name.trim_start_matches("./");
        self.connections.flush(&self.address, &format!("{}{name}", self.prefix), limits)
    }
}

impl Visit {
    /// The result of the work that was done with this visit's context, unless a guard objected.
    pub fn verdict<T>(&self, result: Result<T>) -> Result<T, Problem> {
        let Notes { opened, not_data, refusal } = &mut *self.trail.notes();
        let is_pick =
            |name: &String| name.match_indices(':').any(|(at, _)| opened.contains(&name[..at]));
        let needed_other_file = match &result {
            Ok(_) => !not_data.iter().all(is_pick),
            Err(error) => error.message().contains(NOT_DATA),
        };
        match refusal.take() {
            Some(refusal) => Err(refusal),
            None if needed_other_file => Err(forbidden(NOT_DATA)),
            None => Ok(result?),
        }
    }

    /// The names of the files that were read.
    pub fn opened(&self) -> BTreeSet<String> {
        self.trail.notes().opened.clone()
    }
}

impl Trail {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        lock(&self.0)
    }

    /// Notes the refusal, and gives the engine an error to stop at.
    fn refuse(&self, problem: Problem) -> Error {
        let error = Error::new(&problem.message);
        self.notes().refusal.get_or_insert(problem);
        error
    }
}

impl Probe for Found {
    fn installed(&self) -> Result<Build> {
        Ok(self.0)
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
