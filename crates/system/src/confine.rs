//! The world as a request may see it: the data files of one folder, and nothing else.
//!
//! No argument is inspected. The engine reaches the machine only through its [`Context`], so it is
//! handed one whose every door is guarded: files open through the [`Folder`], which also shuts out
//! stdin and databases; no daemon can be named; fonts and zones are found by name, not by path; and
//! nothing looks for an installed rrdtool.
//!
//! The engine may carry on when a zone is refused, or under `-Z` when the daemon fails. So these
//! are also noted in the request's trail, and the note overrules the result.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::Component;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use rrdgraph_base::error::{Error, ErrorKind, Result, error, failed};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::Zones;
use rrdgraph_base::{ending, raw};
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::like::{Build, Probe};
use rrdgraph_engine::script::{Command, Draft, Options};
use rrdgraph_engine::syntax;

use crate::command::inspect::{Facts, State};
use crate::context::{Context, Hosted, process_variable};
use crate::daemon::Daemons;
use crate::folder::{Denial, Folder};
use crate::fonts::{Folders, Library};
use crate::sync::lock;

/// Why the work of a visit failed.
#[derive(Debug)]
pub enum Fault {
    Command(Error),
    /// Its message has the daemon's address, which is the operator's business.
    Daemon(Error),
}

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
    flushed: BTreeSet<String>,
    fault: Option<Fault>,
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
        let mut context = context.discreet().keeping_tables();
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
        let standing = syntax::standing_options(Command::Graph, &context.defaults())?;
        let probe = context.defaults.rrdtool.take();
        if let Some(probe) =
            probe.filter(|_| standing.like.is_some_and(|(_, name)| name == "installed"))
        {
            context.defaults.rrdtool = Some(Arc::new(Found(probe.installed()?)));
        }
        context.fonts = Arc::new(fonts_by_name());
        Ok(Self { folder: Arc::new(folder), context, daemon })
    }

    pub fn visit(&self, limits: Limits) -> Visit {
        self.visit_through(self.daemon.clone(), limits)
    }

    /// A visit that takes the files as they are on the disk, and so leaves the daemon alone.
    pub fn glance(&self, limits: Limits) -> Visit {
        self.visit_through(None, limits)
    }

    /// Only a file that looks stale is flushed, so that browsing does not undo the daemon's work.
    pub fn facts(&self, name: &str, limits: &Limits) -> Facts {
        let read = |daemon| self.visit_through(daemon, limits.clone()).facts(name);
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
        let (folder, noted) = (self.folder.clone(), trail.clone());
        context.files = context.files.opened_by(
            Arc::new(move |name| {
                let file = open(&folder, name)?;
                if let Some(daemon) = &daemon
                    && noted.notes().flushed.insert(name.to_owned())
                    && let Err(cause) = daemon.flush(name, &limits)
                {
                    noted.notes().fault.get_or_insert(Fault::Daemon(cause));
                    return Err(error!(Refused: "rrdcached did not answer properly"));
                }
                Ok(file)
            }),
            self.folder.clone(),
        );
        Visit { context, trail }
    }
}

/// The index of installed fonts stays in memory, so that no request causes a write.
fn fonts_by_name() -> Fonts {
    let library = |folders| Arc::new(Library::new(Folders { caches: Vec::new(), ..folders })) as _;
    Fonts::new(Folders::from_env(&process_variable).map(library)).without_paths()
}

/// A refusal never repeats the name.
fn open(folder: &Folder, name: &str) -> Result<File> {
    folder.file(&raw::path(name)).map_err(|denial| match denial {
        Denial::Outside => error!(Refused: "a file's name leads out of the folder that is served")
            .hint("name it from the top of that folder, as in host/net.rrd"),
        Denial::NotData => {
            error!(Refused: "only RRD and CSV files that are not hidden can be read")
        }
        Denial::Failed(cause) => {
            let kind = match cause.kind() {
                std::io::ErrorKind::PermissionDenied => ErrorKind::Input,
                _ if cause.raw_os_error().is_none_or(is_bad_name) => ErrorKind::NotFound,
                _ => ErrorKind::of_io(&cause),
            };
            failed("opening", name, &cause).of_kind(kind).at(name, 0..name.len())
        }
    })
}

fn is_bad_name(code: i32) -> bool {
    [libc::EINVAL, libc::ELOOP, libc::ENAMETOOLONG].contains(&code)
}

impl Daemon {
    fn flush(&self, name: &str, limits: &Limits) -> Result<()> {
        if ending::is_csv(name) {
            return Ok(());
        }
        let name = name.trim_start_matches("./");
        self.connections.flush(&self.address, &format!("{}{name}", self.prefix), limits)
    }
}

impl Visit {
    /// The result of the work that was done with this visit's context, unless a guard objected.
    pub fn verdict<T>(&self, result: Result<T>) -> Result<T, Fault> {
        self.trail.notes().fault.take().map_or(result.map_err(Fault::Command), Err)
    }

    pub fn open(&self, name: &str) -> Result<File> {
        self.context.files.open(name)
    }

    /// What a file holds. One that cannot be read is described as damaged.
    pub fn facts(&self, name: &str) -> Facts {
        match Draft::new(Command::Xport, Options::default(), &self.context.defaults()) {
            Ok(draft) => Facts::read(name, &draft, &self.context),
            Err(error) => Facts::damaged(name, error),
        }
    }
}

impl Trail {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        lock(&self.0)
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
        let refusal = error!(Refused: "a time zone is given by its name here, not by a path");
        self.trail.notes().fault.get_or_insert(Fault::Command(refusal));
        None
    }
}
