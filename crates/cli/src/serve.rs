//! `rrdgraph serve`: its options, and the address that it listens on.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use rrdgraph_base::error::{Result, bail, error, failed, reason};
use rrdgraph_base::raw;
use rrdgraph_system::command::query;
use rrdgraph_system::confine::Confinement;
use rrdgraph_system::context::{Context, process_variable};
use rrdgraph_system::folder::Folder;
use rrdgraph_system::parallel::cores;
use rrdgraph_system::secret;
use rrdgraph_web::serve::{self, Settings, Token};

use crate::arguments::{self, Subcommand, flag, option};
use crate::streams;

const DEFAULT_PORT: u16 = 7380;
const TOKEN_FILE: &str = "RRDGRAPH_TOKEN_FILE";
/// Each may take hundreds of megabytes.
const MOST_USUAL_JOBS: usize = 4;
/// A signed link lets its holder test guesses at the token without asking the server.
const SHORTEST_TOKEN: usize = 16;

const DETAILS: &str = "\
A request can read the data files under DIR and nothing else, and writes nothing.
It needs the token, which is made at the start and printed as an address that signs a browser in.

  rrdgraph serve /var/lib/collectd/rrd";

pub const COMMAND: Subcommand = Subcommand { word: "serve", describe, run: start, failure: 1 };

fn describe(command: Command) -> Command {
    let file = |name, help| option(name, "FILE", help).value_hint(ValueHint::FilePath);
    let count = |least| value_parser!(u16).range(least..=256);
    command
        .about("Show a folder of RRD files in a browser, and answer requests for graphs")
        .after_help(DETAILS)
        .args([
            Arg::new("DIR").value_hint(ValueHint::DirPath).default_value(".").help("The folder"),
            option(
                "listen",
                "ADDRESS:PORT",
                "Where to listen; port 0 is any [default: 127.0.0.1:7380]",
            ),
            file("graphs", "A batch file, whose graphs become the dashboard"),
            daemon_option(),
            file(
                "token-file",
                "Take the token from this file, so that it outlasts a restart [default: $RRDGRAPH_TOKEN_FILE]",
            ),
            flag("public", "Have no token: let in everyone who can reach the address")
                .conflicts_with("token-file"),
            option("allow-host", "NAME", "A name that a proxy passes on in Host; may be repeated")
                .action(ArgAction::Append),
            option(
                "jobs",
                "N",
                "Draw at most this many large graphs at a time [default: one for each core, up to 4]",
            )
            .value_parser(count(1)),
            option("queue", "N", "Take on this many more requests, and answer 503 to the rest")
                .value_parser(count(0))
                .default_value("64"),
            option("deadline", "SECONDS", "End a request that takes longer")
                .value_parser(value_parser!(u16).range(1..=3600))
                .default_value("10"),
            flag("log-requests", "Log every request on stderr, and not only the server's faults"),
        ])
        .args(query::server_arguments())
}

pub fn daemon_option() -> Arg {
    let help = "Have rrdcached flush a file before it is read [default: $RRDCACHED_ADDRESS]";
    option("daemon", "ADDRESS", help).short('d')
}

/// The folder `DIR`, read through the `--daemon`.
pub fn confinement(matches: &ArgMatches, patience: Duration) -> Result<Confinement> {
    let name = arguments::text(matches, "DIR").unwrap_or(".");
    let folder = Folder::open(&raw::path(name))
        .map_err(|cause| failed("opening the folder", name, &cause))?;
    let context = Context::from_env();
    streams::warn(&context);
    Confinement::new(folder, context, matches.get_one("daemon").cloned(), patience)
}

fn start(matches: &ArgMatches) -> Result<ExitCode> {
    let text = |name| arguments::text(matches, name);
    let number = |name| matches.get_one::<u16>(name).copied();
    let given = text("listen").map(address).transpose()?;
    let file = text("token-file").map(str::to_owned).or_else(|| process_variable(TOKEN_FILE));
    let (token, sign_in) = match file.filter(|file| !file.is_empty()) {
        _ if matches.get_flag("public") => (None, String::new()),
        Some(file) => (Some(Token::new(&token(&file)?, true)), String::new()),
        None => {
            let text = Token::random_text()
                .ok_or_else(|| error!(Io: "the system has no random numbers"))?;
            (Some(Token::new(&text, false)), format!("?token={text}"))
        }
    };
    let is_loopback = given.is_none_or(|address| address.ip().to_canonical().is_loopback());
    let deadline = Duration::from_secs(number("deadline").unwrap_or_default().into());
    let hosts = matches.get_many("allow-host").map(|names| names.cloned().collect::<Vec<String>>());
    let kept = matches.clone();
    // A daemon that has stalled is then known before the requests behind it run out of time.
    let open = move || confinement(&kept, deadline / 2);
    let settings = Settings {
        confinement: open()?,
        folder: (raw::path(text("DIR").unwrap_or(".")), Box::new(open)),
        prometheus: query::server(matches)?,
        // To a batch, `-` is stdin.
        graphs: text("graphs").map(|name| raw::path(if name == "-" { "./-" } else { name })),
        hosts: hosts.or(is_loopback.then(Vec::new)),
        token,
        jobs: number("jobs").map_or_else(|| cores().min(MOST_USUAL_JOBS), usize::from),
        queue: number("queue").unwrap_or_default().into(),
        deadline,
        logs_requests: matches.get_flag("log-requests"),
    };
    let (listener, bound) = bind(given)?;
    let folder = raw::decode_os(settings.confinement.folder.path());
    let greeting = format!("Serving {} at http://{bound}/{sign_in}\n", raw::visible(&folder));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    super::glibc::spare_addresses();
    serve::run(settings, listener, || _ = streams::print(greeting.as_bytes()))
        .map(|()| ExitCode::SUCCESS)
}

fn address(text: &str) -> Result<SocketAddr> {
    let wrong =
        || error!("'{text}' is not ADDRESS:PORT").hint("write 127.0.0.1:7380 or [::1]:7380");
    text.to_socket_addrs().ok().and_then(|mut all| all.next()).ok_or_else(wrong)
}

/// Unless a port was asked for, any will do when the usual one is taken.
fn bind(given: Option<SocketAddr>) -> Result<(TcpListener, SocketAddr)> {
    let address = given.unwrap_or((Ipv4Addr::LOCALHOST, DEFAULT_PORT).into());
    let listener = TcpListener::bind(address).or_else(|cause| {
        if given.is_some() || cause.kind() != ErrorKind::AddrInUse {
            return Err(cause);
        }
        streams::write_stderr(format!("WARNING: port {DEFAULT_PORT} is taken\n").as_bytes());
        TcpListener::bind((address.ip(), 0))
    });
    let bound = listener.and_then(|listener| listener.local_addr().map(|at| (listener, at)));
    bound.map_err(|cause| error!(Io: "listening on {address}: {}", reason(&cause)))
}

fn token(path: &str) -> Result<String> {
    match &secret::lines(path)?[..] {
        [token] if token.len() >= SHORTEST_TOKEN => Ok(token.clone()),
        _ => bail!(
            "'{path}' must hold one line of at least {SHORTEST_TOKEN} characters, \
             such as `openssl rand -hex 24` prints"
        ),
    }
}
