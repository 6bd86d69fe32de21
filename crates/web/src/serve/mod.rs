//! `rrdgraph serve`: one folder, and a Prometheus, over HTTP.
//!
//! One thread speaks HTTP ([`listen`]). Each request passes the gate in [`routes`], where
//! [`access`] decides whether it may ask at all. Its handler then runs on one of the [`work`]ers,
//! with limits and a deadline, and sees the machine only as a [`Confinement`] shows it. It ends in a
//! [`reply`], which waits for its client in the [`outbox`], or in a [`problem`].
//!
//! Nothing is kept between requests but what is [`renewed`] from the folder, so any number of servers can
//! stand behind one proxy. The [`page`] has no more rights than any other client; its routes are
//! in [`screen`].

mod access;
mod byblos;
mod dashboard;
mod files;
mod form;
mod graphs;
mod hosts;
mod index;
mod lifetime;
mod listen;
mod metrics;
mod outbox;
pub(crate) mod page;
mod portable;
mod problem;
mod renewed;
mod reply;
mod routes;
mod screen;
mod served;
mod sign_in;
mod view;
mod work;

use std::net::TcpListener;
use std::path::PathBuf;
use std::time::Duration;

use access::Access;
pub use access::Token;
use metrics::Metrics;
use outbox::Outbox;
use rrdgraph_base::error::{Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_system::confine::Confinement;
use rrdgraph_system::context::Hosted;
use rrdgraph_system::parallel::cores;
use rrdgraph_system::prometheus::Server;
use rrdgraph_system::sync::STACK_BYTES;
pub use served::Opener;
use served::Served;
use tracing_appender::non_blocking::NonBlockingBuilder;
use work::Workers;

/// How many small graphs of Prometheus are at work at once. They mostly wait for its replies.
const PROMETHEUS_WAITS: usize = 8;

/// What the operator has chosen.
pub struct Settings {
    pub confinement: Confinement,
    /// The folder as the operator named it, and the way to open it again when it is replaced.
    pub folder: (PathBuf, Opener),
    pub prometheus: Option<Server>,
    /// The batch file of the dashboard.
    pub graphs: Option<PathBuf>,
    /// The names that a request's `Host` may have besides loopback's. `None` allows all.
    pub hosts: Option<Vec<String>>,
    /// `None` lets everyone in.
    pub token: Option<Token>,
    pub jobs: usize,
    pub queue: usize,
    pub deadline: Duration,
    pub logs_requests: bool,
}

/// What all requests share.
struct App {
    served: Served,
    prometheus: Option<Server>,
    graphs: Option<PathBuf>,
    access: Access,
    workers: Workers,
    /// Apart from the others, so that a Prometheus that hangs keeps no file from being drawn.
    prometheus_workers: Workers,
    outbox: Outbox,
    metrics: Metrics,
    logs_requests: bool,
}

/// Serves until a signal says to stop. `ready` is called when requests and signals may come.
pub fn run(settings: Settings, listener: TcpListener, ready: impl FnOnce()) -> Result<()> {
    let Settings { confinement, prometheus, graphs, jobs, queue, deadline, logs_requests, .. } =
        settings;
    // With just one for each core, a core would idle while a turn is handed on.
    let small = cores() + 2;
    // A thread of its own writes the log, and drops lines rather than let a full pipe stall a request.
    let (stderr, _flusher) =
        NonBlockingBuilder::default().buffered_lines_limit(1024).finish(std::io::stderr());
    let log = tracing_subscriber::fmt()
        .with_writer(stderr)
        .without_time()
        .with_level(false)
        .with_target(false);
    let _log = tracing::subscriber::set_default(log.finish());
    if let Some(file) = &graphs {
        let defaults = confinement.visit(Limits::default()).context.defaults();
        let panels =
            dashboard::read(file, confinement.folder.path(), &defaults, &Limits::default())?;
        for panel in panels {
            if let dashboard::Content::Problem(problem) = panel.content {
                tracing::warn!("WARNING: {}: {}", file.display(), raw::visible(&problem));
            }
        }
    }
    let app = App {
        access: Access::new(settings.hosts, settings.token),
        workers: Workers::new(
            [small, jobs],
            queue,
            deadline,
            "ask for a shorter range or fewer series",
        ),
        prometheus_workers: Workers::new(
            [PROMETHEUS_WAITS, jobs],
            queue,
            deadline,
            "Prometheus may be slow or down; if it is well, ask for a shorter range or fewer series",
        ),
        outbox: Outbox::default(),
        metrics: Metrics::new(),
        served: Served::new(confinement, settings.folder),
        prometheus,
        graphs,
        logs_requests,
    };

    let failed = |cause| error!(Io: "serving: {}", reason(&cause));
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder
        .max_blocking_threads(small + PROMETHEUS_WAITS + 2 * jobs)
        .thread_stack_size(STACK_BYTES);
    let runtime = builder.enable_all().build().map_err(failed)?;
    let served =
        runtime.block_on(listen::serve(listener, routes::router(app.into()), deadline, ready));

    // Work that nobody waits for may hang on a disk.
    runtime.shutdown_timeout(Duration::from_secs(1));
    served.map_err(failed)
}
