//! Counts the work of computing, so that an absurd command is refused before it is begun.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;

use super::fault::Fault;

/// The usual most for one command. A step is about what one token costs in one row, and rrdtool
/// does about half of these in ten seconds.
pub const MAX_STEPS: u64 = 12_000_000_000;

/// The steps that a command has left.
pub struct Work<'a> {
    left: u64,
    /// When fewer than these are left, it is time to ask whether the command is to stop.
    next_check: u64,
    limits: &'a Limits,
}

impl<'a> Work<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { left: limits.share(MAX_STEPS), next_check: u64::MAX, limits }
    }

    /// Fails if this many steps are not left, but takes none.
    pub fn foresee(&self, steps: u64) -> Result<()> {
        if steps > self.left { Err(self.refusal()) } else { Ok(()) }
    }

    pub fn spend(&mut self, rows: usize, steps_each: u64) -> Result<()> {
        const BETWEEN_CHECKS: u64 = 200_000;
        let steps = (rows as u64).saturating_mul(steps_each);
        self.left = self.left.checked_sub(steps).ok_or_else(|| self.refusal())?;
        if self.left < self.next_check {
            self.next_check = self.left.saturating_sub(BETWEEN_CHECKS);
            self.limits.check()?;
        }
        Ok(())
    }

    pub(super) fn for_one_of(&self, rows: u64) -> Budget {
        Budget(self.left / rows.max(1))
    }

    pub(super) fn refusal(&self) -> Error {
        Error::limit("steps of computation", self.limits.share(MAX_STEPS))
            .hint("a longer step, or a shorter range or window, takes less work")
    }
}

/// The steps that a row has left. Every row gets an equal share of the [`Work`], so that a CDEF
/// that would take too long is refused at its first costly row.
#[derive(Clone, Copy)]
pub struct Budget(u64);

impl Budget {
    /// A block cannot be stopped, and does all its rows' work even if few are wanted. So rows that
    /// take more than this are done one at a time.
    pub fn within_a_block(self) -> Self {
        Self(self.0.min(1_000_000))
    }

    pub fn spent_of(self, whole: Self) -> u64 {
        whole.0 - self.0
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.0 = self.0.checked_sub(steps as u64).ok_or(Fault::TooLong)?;
        Ok(())
    }
}
