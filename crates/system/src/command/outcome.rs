//! What a command has printed, kept in memory.

use std::io::{self, Write};

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::warning::Warning;

use crate::pipeline::Provenance;

/// What a command prints, and why it failed if it did. Some failures come after output.
#[derive(Debug, Default)]
pub struct Outcome {
    pub stdout: Vec<u8>,
    pub error: Option<Error>,
    pub warnings: Vec<Warning>,
    pub provenance: Provenance,
}

impl Outcome {
    /// Keeps what `run` prints, up to `most` bytes.
    pub(super) fn capture(
        most: usize,
        run: impl FnOnce(&mut dyn Write, &mut Vec<Warning>) -> Result<Provenance>,
    ) -> Self {
        let (mut kept, mut warnings) =
            (Kept { bytes: Vec::new(), most, is_full: false }, Vec::new());
        let done = run(&mut kept, &mut warnings);
        if kept.is_full {
            let error = Error::limit("bytes of output that can be held in memory", most);
            return Err(error.hint("as a command of its own, it is written as it goes")).into();
        }
        let error = done.as_ref().err().cloned();
        Self { stdout: kept.bytes, error, warnings, provenance: done.unwrap_or_default() }
    }

    /// What was printed, unless the command failed.
    pub fn into_result(self) -> Result<Vec<u8>> {
        match self.error {
            Some(error) => Err(error),
            None => Ok(self.stdout),
        }
    }
}

impl From<Result<Vec<u8>>> for Outcome {
    fn from(result: Result<Vec<u8>>) -> Self {
        match result {
            Ok(stdout) => Self { stdout, ..Self::default() },
            Err(error) => Self { error: Some(error), ..Self::default() },
        }
    }
}

/// Output in memory, which a command that streams could otherwise fill.
struct Kept {
    bytes: Vec<u8>,
    most: usize,
    is_full: bool,
}

impl Write for Kept {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() > self.most;
        if self.is_full || self.bytes.try_reserve(bytes.len()).is_err() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
