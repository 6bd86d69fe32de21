//! A client of rrdcached.
//!
//! [`Daemons`] keeps connections between commands. An [exchange](Daemons::exchange) takes one,
//! sends a line, lends the [`Reply`] to its reader, and keeps the connection again if the reply was
//! read to its end.
//!
//! A daemon that lets a reply time out has stalled. It is not waited for again until it speaks on
//! that connection, hangs up, or has had a while.

mod address;
mod commands;
mod connection;
mod fetch;
mod protocol;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::sync::lock;
use address::Address;
pub use commands::{read_dump, read_info};
use connection::{Connection, Timeouts};
pub use fetch::{Heading, read_reply};
pub use protocol::Reply;
use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::{Fetched, Request};

/// Idle connections beyond this many are closed, oldest first.
const MAX_IDLE: usize = 64;

const UNREACHABLE: &str = "Unable to connect to rrdcached: ";

/// Connections to daemons, kept for reuse. Threads that fetch at once get one each.
#[derive(Debug, Default)]
pub struct Daemons {
    strip_path: Option<String>,
    timeouts: Timeouts,
    idle: Mutex<Vec<Connection>>,
    stalls: Mutex<Vec<Stall>>,
}

/// A connection whose reply is overdue.
#[derive(Debug)]
struct Stall {
    connection: Connection,
    since: Instant,
    error: Error,
}

impl Daemons {
    /// `strip_path` is cut off the absolute paths that go to a remote daemon.
    pub fn new(strip_path: Option<String>) -> Self {
        Self { strip_path, ..Self::default() }
    }

    /// With no connections yet, and waiting no longer than this for one or for a reply.
    pub fn hurried(&self, most: Duration) -> Self {
        let Timeouts { connect, reply, stall } = self.timeouts;
        let timeouts = Timeouts { connect: connect.min(most), reply: reply.min(most), stall };
        Self { timeouts, ..Self::new(self.strip_path.clone()) }
    }

    /// Makes sure that the daemon can be reached.
    pub fn connect(&self, daemon: &str) -> Result<()> {
        let address = parse(daemon)?;
        if self.stall(&address).is_none() {
            self.keep(self.reuse(&address).map_or_else(|| self.open(&address), Ok)?);
        }
        Ok(())
    }

    /// The daemon chooses the finest archive that covers the range, whatever step is wanted.
    pub fn fetch(&self, daemon: &str, request: &Request, limits: &Limits) -> Result<Fetched> {
        let read = |reply: &mut Reply| read_reply(reply, request, limits);
        let mut fetched = self.ask_for_rows(daemon, request, limits, read)?;
        if request.wants_finest()
            && let Err(error) = self.complete(daemon, request, limits, &mut fetched)
        {
            let warning =
                format!("cannot tell whether '{}' has a finer archive: {error}", request.file);
            fetched.warnings.push(Warning::new(warning));
        }
        Ok(fetched)
    }

    /// Sends FETCH, and gives what `read` makes of the reply.
    pub fn ask_for_rows<T>(
        &self,
        daemon: &str,
        request: &Request,
        limits: &Limits,
        read: impl FnOnce(&mut Reply) -> Result<T>,
    ) -> Result<T> {
        let (start, end) = (request.start.to_string(), request.end.to_string());
        let words = ["FETCH", &self.path(daemon, request.file)?, request.cf.name(), &start, &end];
        self.exchange(daemon, &words, limits, read)
    }

    /// Has the daemon write a file's pending updates to disk.
    pub fn flush(&self, daemon: &str, file: &str, limits: &Limits) -> Result<()> {
        let words = ["flush", &self.path(daemon, file)?];
        self.exchange(daemon, &words, limits, |reply| reply.status().map(drop))
    }

    /// The name by which a daemon knows a file.
    fn path(&self, daemon: &str, file: &str) -> Result<String> {
        parse(daemon)?.name_for(file, self.strip_path.as_deref())
    }

    /// Sends a command of `words`, and gives what `read` makes of the reply.
    fn exchange<T>(
        &self,
        daemon: &str,
        words: &[&str],
        limits: &Limits,
        read: impl FnOnce(&mut Reply) -> Result<T>,
    ) -> Result<T> {
        let (address, command) = (parse(daemon)?, protocol::command(words)?);
        if let Some(error) = self.stall(&address) {
            return Err(error);
        }
        let prefix = format!("rrdcached@{daemon}: ");
        let (mut connection, asked) = self.ask(&address, &command, limits)?;
        let mut reply = Reply::new(connection.reply(), &prefix);
        let outcome = match asked {
            Ok(()) => read(&mut reply),
            Err(cause) => Err(error!(Io: "{prefix}{}", reason(&cause))),
        };
        match (reply.is_over(), &outcome) {
            (true, _) => self.keep(connection),
            (false, Err(error)) if connection.has_timed_out() => {
                let stall = Stall { connection, since: Instant::now(), error: error.clone() };
                lock(&self.stalls).push(stall);
            }
            // The connection is out of step, and is dropped.
            (false, Err(_)) => limits.check()?,
            (false, Ok(_)) => {}
        }
        outcome
    }

    /// A connection, and whether the reply to `command` has begun on it.
    fn ask(
        &self,
        address: &Address,
        command: &[u8],
        limits: &Limits,
    ) -> Result<(Connection, io::Result<()>)> {
        let ask = |mut connection: Connection| {
            let asked = connection.ask(command, self.timeouts.reply, limits);
            (connection, asked)
        };
        match self.reuse(address).map(ask) {
            Some((connection, asked)) if asked.is_ok() || connection.has_timed_out() => {
                Ok((connection, asked))
            }
            // That a remote host has restarted shows only when something is sent to it.
            _ => limits.check().and_then(|()| self.open(address)).map(ask),
        }
    }

    /// The error with which a daemon stalled, if it still does.
    fn stall(&self, address: &Address) -> Option<Error> {
        let mut stalls = lock(&self.stalls);
        stalls.retain_mut(|Stall { connection, since, .. }| {
            since.elapsed() < self.timeouts.stall
                && (!connection.leads_to(address) || connection.is_quiet())
        });
        stalls.iter().find(|it| it.connection.leads_to(address)).map(|it| it.error.clone())
    }

    fn open(&self, address: &Address) -> Result<Connection> {
        Connection::open(address, self.timeouts.connect)
            .map_err(|cause| error!(Io: "{UNREACHABLE}{}", reason(&cause)))
    }

    fn reuse(&self, address: &Address) -> Option<Connection> {
        let mut idle = lock(&self.idle);
        let mut candidates = idle.extract_if(.., |connection| connection.leads_to(address));
        candidates.find_map(|mut connection| connection.is_quiet().then_some(connection))
    }

    fn keep(&self, connection: Connection) {
        let mut idle = lock(&self.idle);
        if idle.len() == MAX_IDLE {
            idle.remove(0);
        }
        idle.push(connection);
    }
}

fn parse(address: &str) -> Result<Address> {
    Address::parse(address).map_err(|error| error.prefixed(UNREACHABLE))
}
