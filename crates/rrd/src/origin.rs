//! Where a file's bytes come from.

use std::ops::Range;

use rrdgraph_base::error::{Result, error};

/// The bytes of one RRD.
pub trait Origin {
    /// How many there are.
    fn length(&self) -> u64;

    /// Fills `buffer` with those from `offset` on.
    fn copy(&self, offset: u64, buffer: &mut [u8]) -> Result<()>;

    /// Those in `range` without a copy, if they are in memory.
    fn lend(&self, _range: Range<u64>) -> Option<&[u8]> {
        None
    }
}

impl Origin for &[u8] {
    fn length(&self) -> u64 {
        self.len() as u64
    }

    fn copy(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let bytes = self.lend(offset..offset.saturating_add(buffer.len() as u64));
        buffer.copy_from_slice(bytes.ok_or_else(|| error!(Input: "the RRD is cut short"))?);
        Ok(())
    }

    fn lend(&self, range: Range<u64>) -> Option<&[u8]> {
        self.get(range.start.try_into().ok()?..range.end.try_into().ok()?)
    }
}
