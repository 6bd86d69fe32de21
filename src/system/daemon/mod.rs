//! A client of rrdcached.

mod address;
mod connection;
mod protocol;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use address::Address;
use connection::{Connection, Timeouts};
use protocol::Reply;
pub use protocol::read_reply;
use rrdgraph_base::error::{Error, Result, bail, reason};
use rrdgraph_rrd::request::{Fetched, Request};

/// Idle connections beyond this many are closed, oldest first.
const MAX_IDLE: usize = 64;

const UNREACHABLE: &str = "Unable to connect to rrdcached: ";

/// Connections to daemons, kept for reuse. Threads that fetch at once get one each.
#[derive(Debug, Default)]
pub struct Daemons {
    strip_path: Option<String>,
    timeouts: Timeouts,
    idle: Mutex<Vec<Connection>>,
}

impl Daemons {
    /// `strip_path` is cut off the absolute paths that go to a remote daemon.
    pub fn new(strip_path: Option<String>) -> Self {
        Self { strip_path, ..Self::default() }
    }

    /// Makes sure that the daemon can be reached.
    pub fn connect(&self, address: &str) -> Result<()> {
        let address = parse(address)?;
        self.keep(self.reuse(&address).map_or_else(|| self.open(&address), Ok)?);
        Ok(())
    }

    /// The daemon chooses the finest archive that covers the range, whatever step is wanted.
    pub fn fetch(&self, address: &str, request: &Request) -> Result<Fetched> {
        let prefix = format!("rrdcached@{address}: ");
        let address = parse(address)?;
        let name = address.name_for(request.file, self.strip_path.as_deref())?;
        let command = protocol::command(&name, request)?;

        let mut connection = match self.ask(&address, &command)? {
            Ok(connection) => connection,
            Err(error) => bail!("{prefix}{}", reason(&error)),
        };
        let reply = protocol::read_reply(connection.reply(), request);
        // After a broken reply the connection is out of step, and is dropped.
        let reply = reply.map_err(|error| error.prefixed(&prefix))?;
        self.keep(connection);
        match reply {
            Reply::Rows(fetched) => Ok(fetched),
            Reply::Refusal(message) => bail!("{prefix}{message}"),
        }
    }

    /// A connection on which the reply to `command` has begun. The outer error is a failure to
    /// connect.
    fn ask(&self, address: &Address, command: &[u8]) -> Result<io::Result<Connection>> {
        let ask = |mut connection: Connection| {
            connection.ask(command, self.timeouts.reply).map(|()| connection)
        };
        match self.reuse(address).map(ask) {
            Some(Ok(connection)) => Ok(Ok(connection)),
            Some(Err(error)) if error.kind() == io::ErrorKind::TimedOut => Ok(Err(error)),
            // That a remote host has restarted shows only when something is sent to it.
            Some(Err(_)) | None => self.open(address).map(ask),
        }
    }

    fn open(&self, address: &Address) -> Result<Connection> {
        Connection::open(address, self.timeouts.connect)
            .map_err(|error| Error::new(reason(&error)).prefixed(UNREACHABLE))
    }

    fn reuse(&self, address: &Address) -> Option<Connection> {
        let mut idle = self.idle();
        let mut candidates = idle.extract_if(.., |connection| connection.leads_to(address));
        candidates.find_map(|mut connection| connection.is_quiet().then_some(connection))
    }

    fn keep(&self, connection: Connection) {
        let mut idle = self.idle();
        if idle.len() == MAX_IDLE {
            idle.remove(0);
        }
        idle.push(connection);
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Connection>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn parse(address: &str) -> Result<Address> {
    Address::parse(address).map_err(|error| error.prefixed(UNREACHABLE))
}
