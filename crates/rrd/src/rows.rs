//! Reading rows out of an archive's ring.

use std::ops::Range;

use rrdgraph_base::error::Result;

use crate::archive::Archive;
use crate::origin::Origin;

/// One value of a row, for `f64::from_ne_bytes`. It stays bytes, as a 32-bit machine's rows need
/// not be aligned.
pub type Cell = [u8; 8];

/// Consecutive rows of an archive, which are yet to be read.
#[derive(Debug, Clone, PartialEq)]
pub struct Rows {
    archive: Archive,
    numbers: Range<i64>,
}

impl Rows {
    pub(crate) fn new(archive: Archive, numbers: Range<i64>) -> Self {
        Self { archive, numbers }
    }

    /// The archive that they lie in.
    pub fn archive(&self) -> &Archive {
        &self.archive
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        (self.numbers.end - self.numbers.start) as u64
    }

    /// When the first one ends.
    pub fn stamp(&self) -> i64 {
        self.numbers.start * self.archive.step
    }

    /// Takes off as many of the oldest as fit in `bytes`, but at least one if any is left.
    pub fn take(&mut self, bytes: usize) -> Option<Self> {
        let count = self.count().min((bytes as u64 / self.row_bytes()).max(1));
        let taken = self.numbers.start..self.numbers.start + count as i64;
        self.numbers.start = taken.end;
        (count > 0).then(|| Self::new(self.archive, taken))
    }

    /// Copies their cells into `buffer`, oldest row first.
    pub fn copy(&self, origin: &dyn Origin, buffer: &mut Vec<Cell>) -> Result<()> {
        buffer.resize(self.count() as usize * self.archive.sources, Cell::default());
        let mut rest = buffer.as_flattened_mut();
        for range in self.ranges().into_iter().filter(|range| !range.is_empty()) {
            let (part, after) = rest.split_at_mut((range.end - range.start) as usize);
            origin.copy(range.start, part)?;
            rest = after;
        }
        if !self.archive.is_native_order {
            buffer.iter_mut().for_each(|cell| cell.reverse());
        }
        Ok(())
    }

    /// Their cells without a copy, if they are in memory, in one piece and in this machine's order.
    pub fn lend<'a>(&self, origin: &'a dyn Origin) -> Option<&'a [Cell]> {
        let [range, wrapped] = self.ranges();
        let is_usable = self.archive.is_native_order && wrapped.is_empty();
        Some(origin.lend(range).filter(|_| is_usable)?.as_chunks().0)
    }

    /// Whether the file still holds them once updates have made their archive `later`.
    ///
    /// An update puts new rows in the place of the oldest, and touches no others. The exception is
    /// a season.
    pub fn survive(&self, later: &Archive) -> bool {
        let (archive, first) = (&self.archive, self.numbers.start);
        later == archive
            || !archive.is_season()
                && first > later.newest - later.rows
                && later.place_of(first) == archive.place_of(first)
    }

    fn row_bytes(&self) -> u64 {
        self.archive.sources as u64 * 8
    }

    /// Where they lie in the file: up to the end of the ring, and then from its beginning.
    fn ranges(&self) -> [Range<u64>; 2] {
        let place = self.archive.place_of(self.numbers.start) as u64;
        let before_the_end = self.count().min(self.archive.rows as u64 - place);
        let at = |place: u64| self.archive.offset + place * self.row_bytes();
        [at(place)..at(place + before_the_end), at(0)..at(self.count() - before_the_end)]
    }
}
