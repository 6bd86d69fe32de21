//! A socket on which nothing waits for ever.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::unix::net::UnixStream;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{process, thread};

use rrdgraph_base::limits::Limits;

use super::address::Address;

/// A reply that comes more slowly than 100 kB a second runs out of time in the end.
const TIME_PER_BYTE: Duration = Duration::from_micros(10);

/// How often a wait asks whether the command is to stop.
const POLL: Duration = Duration::from_millis(100);

const BUFFER_BYTES: usize = 64 << 10;

#[derive(Debug, Clone, Copy)]
pub struct Timeouts {
    pub connect: Duration,
    /// For a reply, before which the daemon writes the file's pending updates to disk. Only time
    /// spent waiting counts, and bytes that arrive earn it back.
    pub reply: Duration,
    /// How long a daemon that let a reply time out is not asked again.
    pub stall: Duration,
}

impl Default for Timeouts {
    fn default() -> Self {
        let [connect, reply, stall] = [10, 30, 30].map(Duration::from_secs);
        Self { connect, reply, stall }
    }
}

#[derive(Debug)]
pub struct Connection {
    address: Address,
    reader: BufReader<Socket>,
    /// A forked child must leave its parent's connection alone.
    process: u32,
}

impl Connection {
    pub fn open(address: &Address, timeout: Duration) -> io::Result<Self> {
        // Looking up a name and queueing at a unix socket have no time-out of their own.
        let (sender, receiver) = mpsc::channel();
        let target = address.clone();
        thread::Builder::new().spawn(move || drop(sender.send(dial(&target, timeout))))?;
        let stream = receiver.recv_timeout(timeout).map_err(|_| timed_out())??;
        stream.set_read_timeout(Some(POLL))?;
        let socket = Socket { stream, timeout, left: timeout, limits: Limits::default() };
        let reader = BufReader::with_capacity(BUFFER_BYTES, socket);
        Ok(Self { address: address.clone(), reader, process: process::id() })
    }

    pub fn leads_to(&self, address: &Address) -> bool {
        self.address == *address && self.process == process::id()
    }

    /// Whether the daemon has neither hung up nor said anything unasked.
    pub fn is_quiet(&mut self) -> bool {
        self.reader.buffer().is_empty() && self.reader.get_mut().would_block().unwrap_or(false)
    }

    /// Sends a command, and waits for the reply to begin.
    pub fn ask(&mut self, command: &[u8], timeout: Duration, limits: &Limits) -> io::Result<()> {
        let socket = self.reader.get_mut();
        (socket.timeout, socket.left, socket.limits) = (timeout, timeout, limits.clone());
        socket.stream.write_all(command)?;
        match self.reader.fill_buf()? {
            [] => Err(io::Error::other("the daemon hung up without a reply")),
            _ => Ok(()),
        }
    }

    /// Whether the last reply ran out of time.
    pub fn has_timed_out(&self) -> bool {
        self.reader.get_ref().left.is_zero()
    }

    pub fn reply(&mut self) -> &mut impl BufRead {
        &mut self.reader
    }
}

fn dial(address: &Address, timeout: Duration) -> io::Result<Box<dyn Stream>> {
    match address {
        Address::Unix(path) => Ok(Box::new(UnixStream::connect(path)?)),
        Address::Tcp(host, port) => {
            let candidates = (host.as_str(), *port).to_socket_addrs()?;
            let share = timeout / candidates.len().max(1) as u32;
            let mut failure = io::Error::other("the host has no address");
            for candidate in candidates {
                match TcpStream::connect_timeout(&candidate, share) {
                    Ok(stream) => return Ok(Box::new(stream)),
                    Err(error) => failure = error,
                }
            }
            Err(failure)
        }
    }
}

fn timed_out() -> io::Error {
    io::Error::from_raw_os_error(libc::ETIMEDOUT)
}

#[derive(Debug)]
struct Socket {
    stream: Box<dyn Stream>,
    timeout: Duration,
    /// What is left of the time-out.
    left: Duration,
    limits: Limits,
}

impl Socket {
    fn would_block(&mut self) -> io::Result<bool> {
        self.stream.set_nonblocking(true)?;
        let outcome = self.stream.read(&mut [0]);
        self.stream.set_nonblocking(false)?;
        Ok(outcome.is_err_and(|error| error.kind() == ErrorKind::WouldBlock))
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.left.is_zero() {
            let began = Instant::now();
            let outcome = self.stream.read(buffer);
            self.left = self.left.saturating_sub(began.elapsed());
            match outcome {
                Ok(count) => {
                    self.left = self.timeout.min(self.left + TIME_PER_BYTE * count as u32);
                    return Ok(count);
                }
                Err(e) if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    self.limits.check().map_err(io::Error::other)?;
                }
                Err(error) => return Err(error),
            }
        }
        Err(timed_out())
    }
}

/// What both kinds of socket can do.
trait Stream: Read + Write + Send + std::fmt::Debug {
    fn set_read_timeout(&self, timeout: Option<Duration>) -> io::Result<()>;
    fn set_nonblocking(&self, on: bool) -> io::Result<()>;
}

macro_rules! impl_stream {
    ($($socket:ty),*) => {$(
        impl Stream for $socket {
            fn set_read_timeout(&self, timeout: Option<Duration>) -> io::Result<()> {
                <$socket>::set_read_timeout(self, timeout)
            }

            fn set_nonblocking(&self, on: bool) -> io::Result<()> {
                <$socket>::set_nonblocking(self, on)
            }
        }
    )*};
}

impl_stream!(UnixStream, TcpStream);
