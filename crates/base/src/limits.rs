//! What one command may spend, and the way to stop it.
//!
//! Each stage estimates its cost before it begins and holds that against its share, so that an
//! absurd command is refused at once. Its long loops also call [`Limits::check`].

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};

/// Values read from archives: 8 GB, which rrdtool would hold in memory. Files are met one by one,
/// so reading this many must not take longer than a refusal may.
const USUAL_READING: u64 = 1_000_000_000;

/// What one command may spend. The default is generous, and has no deadline.
#[derive(Clone)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes for the series that are held at once.
    pub memory: usize,
    /// The share of the usual work that reading, computing and painting may each take.
    /// At 1, a stage is refused if it would take many seconds.
    pub effort: f64,
    /// Pixels in a PNG.
    pub pixels: u64,
    interrupt: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 1_000_000_000, effort: 1.0, pixels: 250_000_000, interrupt: None }
    }
}

impl Limits {
    /// Ends a command soon after `is_over` first returns true: at a deadline, say, or when a flag
    /// is set. It is asked every few milliseconds of work, so it should be quick.
    pub fn stop_when(self, is_over: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let earlier = self.interrupt.clone();
        let either = move || earlier.as_ref().is_some_and(|is_over| is_over()) || is_over();
        Self { interrupt: Some(Arc::new(either)), ..self }
    }

    /// What is allowed of something that may usually come to `usual`.
    pub fn share(&self, usual: u64) -> u64 {
        (usual as f64 * self.effort) as u64
    }

    /// Fails if series of this many values in all may not be held at once.
    pub fn check_values(&self, values: u64) -> Result<()> {
        let most = self.memory / size_of::<f64>();
        if values > most as u64 {
            return Err(Error::limit("rows in all series", most)
                .hint("a longer step, or a shorter range, has fewer"));
        }
        Ok(())
    }

    /// Fails if reading this many values from archives would take too long.
    pub fn check_reading(&self, values: u64) -> Result<()> {
        let most = self.share(USUAL_READING);
        if values > most {
            return Err(Error::limit("values read from archives", most)
                .hint("a shorter range, or an archive with a longer step, has fewer"));
        }
        Ok(())
    }

    /// Fails if the command is to stop.
    pub fn check(&self) -> Result<()> {
        match &self.interrupt {
            Some(is_over) if is_over() => {
                Err(Error::new("stopped: out of time, or cancelled").of_kind(ErrorKind::Limit))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("memory", &self.memory)
            .field("effort", &self.effort)
            .field("pixels", &self.pixels)
            .finish_non_exhaustive()
    }
}
