//! Waits that end when the command is stopped.
//!
//! A blocking read cannot be woken, so it is made in short turns with a look at the limits between
//! them. Giving up closes the connection, which makes Prometheus drop the query.

use std::time::{Duration, Instant};
use std::{io, thread};

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

const TURN: Duration = Duration::from_millis(50);

pub fn sleep(length: Duration, limits: &Limits) -> Result<()> {
    let started = Instant::now();
    while started.elapsed() < length {
        limits.check()?;
        thread::sleep(TURN.min(length.saturating_sub(started.elapsed())));
    }
    Ok(())
}

/// Makes each connection heed these limits.
#[derive(Debug)]
pub struct Watching(pub Limits);

#[derive(Debug)]
pub struct Watched<T>(T, Limits);

impl<In: Transport> Connector<In> for Watching {
    type Out = Watched<In>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        inner: Option<In>,
    ) -> Result<Option<Self::Out>, ureq::Error> {
        Ok(inner.map(|inner| Watched(inner, self.0.clone())))
    }
}

impl<T: Transport> Transport for Watched<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        self.0.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        let started = Instant::now();
        loop {
            self.1.check().map_err(io::Error::other)?;
            let left = timeout.after.saturating_sub(started.elapsed());
            match self.0.await_input(NextTimeout { after: left.min(TURN).into(), ..timeout }) {
                Err(ureq::Error::Timeout(_)) if left > TURN => {}
                done => return done,
            }
        }
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }
}
