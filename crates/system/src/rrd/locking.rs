//! Reading one consistent state of a file without getting in its writer's way.

use std::thread;
use std::time::{Duration, Instant};

use rrdgraph_base::error::{Error, Result, bail, error};

use super::file::{RrdFile, State};

/// How long a file may stay locked, or keep changing, before reading it fails.
const PATIENCE: Duration =
    if cfg!(test) { Duration::from_millis(200) } else { Duration::from_secs(3) };

/// An update takes well under a millisecond, so pauses start short and grow.
const PAUSES: std::ops::Range<Duration> = Duration::from_micros(50)..Duration::from_millis(20);

/// What to do about a writer. No mode takes a lock.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Locking {
    /// Wait briefly for it, and read again if the file moved on.
    #[default]
    Consistent,
    /// The same, for as long as it takes.
    Block,
    /// Read once, whatever it is doing.
    None,
}

impl Locking {
    /// The mode that a value of `RRD_LOCKING` names.
    pub fn from_name(name: &str) -> Result<Self> {
        match name {
            "" | "try" => Ok(Self::Consistent),
            "block" => Ok(Self::Block),
            "none" => Ok(Self::None),
            _ => bail!("unsupported locking mode '{name}' in $RRD_LOCKING; assuming 'try'"),
        }
    }
}

impl RrdFile<'_> {
    /// The file between two updates.
    pub fn settled(&self) -> Result<State<'_>> {
        Ok(self.snapshot(|_| Ok(()))?.0)
    }

    /// Calls `copy` until its result, even an error, belongs to the state that it was given. It
    /// should be quick, as any update makes it begin again; a long read is a
    /// [`Stream`](super::Stream).
    pub fn snapshot<T>(&self, mut copy: impl FnMut(&State) -> Result<T>) -> Result<(State<'_>, T)> {
        if self.locking == Locking::None {
            let state = self.state()?;
            let copied = copy(&state);
            state.bytes.check_whole()?;
            return Ok((state, copied?));
        }
        let began = Instant::now();
        loop {
            let outcome = self.undisturbed(&mut copy);
            self.check_map()?;
            match outcome {
                Some(outcome) => return outcome,
                None => self.pause(began)?,
            }
        }
    }

    /// A sequence lock, with the header for its counter. An update that overlaps the copy either
    /// holds its lock at one of the two checks, or lies wholly between them and changes the header.
    fn undisturbed<T>(
        &self,
        copy: impl FnOnce(&State) -> Result<T>,
    ) -> Option<Result<(State<'_>, T)>> {
        let before = self.state();
        if self.is_being_written() {
            return None;
        }
        let copied = before.as_ref().map_err(Error::clone).and_then(copy);
        (!self.is_being_written() && self.state() == before).then(|| Ok((before?, copied?)))
    }

    /// Waits before another try, unless the tries that `began` then have taken too long.
    pub(super) fn pause(&self, began: Instant) -> Result<()> {
        self.limits.check()?;
        let waited = began.elapsed();
        if self.locking == Locking::Consistent && waited > PATIENCE {
            return Err(error!(Io: "could not lock RRD")
                .hint(format!("'{}' was being written for {PATIENCE:?} on end", self.name))
                .hint("RRD_LOCKING=block waits for as long as it takes"));
        }
        thread::sleep((waited / 100).clamp(PAUSES.start, PAUSES.end));
        Ok(())
    }
}
