//! Reading many rows of one state of a file, while a collector goes on updating it.
//!
//! An update overwrites only an archive's oldest rows. Those are copied at once, together with the
//! header, and give the reader a head start. It then reads the rest in pieces, oldest first, and
//! checks after each that the writer has not come that far.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_rrd::{Archive, Cell, Origin, Rows};

use super::file::State;
use super::locking::Locking;

/// A piece that is copied stays in the processor's cache.
const COPIED_BYTES: usize = 256 << 10;

/// A piece that is read where it lies takes long enough for its check not to count.
const LENT_BYTES: usize = 2 << 20;

/// Rows of one state of a file.
#[derive(Clone)]
pub struct Stream {
    /// The stamp of the first row.
    stamp: i64,
    count: u64,
    head_start: Vec<Cell>,
    rest: Rows,
}

/// Takes the stamp of a piece's first row, and its cells.
type Put<'a> = &'a mut dyn FnMut(i64, &[Cell]) -> Result<()>;

/// How reading a stream ended.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub enum Race {
    Won,
    /// The writer has changed rows before they were read.
    Lost,
}

impl Stream {
    /// Copies up to `head_start` bytes of the rows. This belongs inside
    /// a [`snapshot`](super::RrdFile::snapshot).
    pub fn begin(state: &State, mut rows: Rows, head_start: usize) -> Result<Self> {
        let (stamp, count, mut cells) = (rows.stamp(), rows.count(), Vec::new());
        if let Some(oldest) = rows.take(head_start) {
            oldest.copy(&state.bytes, &mut cells)?;
        }
        Ok(Self { stamp, count, head_start: cells, rest: rows })
    }

    /// Whether it began with these rows.
    pub(super) fn is_of(&self, rows: &Rows) -> bool {
        (self.archive(), self.stamp, self.count) == (rows.archive(), rows.stamp(), rows.count())
    }

    /// How many rows there are.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The archive that they lie in.
    pub fn archive(&self) -> &Archive {
        self.rest.archive()
    }

    /// Hands out the rows, straight from the map if there is one. After an error or a lost race,
    /// what was handed out must be thrown away.
    pub(super) fn lend(self, state: &State, put: Put) -> Result<Race> {
        self.read(state, state.bytes.is_in_memory(), put)
    }

    /// Hands out rows only once they are known to be right, for a reader that cannot take them back.
    pub fn copy(self, state: &State, put: Put) -> Result<()> {
        match self.read(state, false, put)? {
            Race::Won => Ok(()),
            Race::Lost => Err(overtaken(state.header.name())),
        }
    }

    fn read(self, state: &State, in_place: bool, put: Put) -> Result<Race> {
        let Self { stamp, head_start: mut buffer, mut rest, .. } = self;
        if !buffer.is_empty() {
            put(stamp, &buffer)?;
        }
        while let Some(piece) = rest.take(if in_place { LENT_BYTES } else { COPIED_BYTES }) {
            state.bytes.file.limits.check()?;
            let lent = piece.lend(&state.bytes).filter(|_| in_place);
            match lent {
                Some(cells) => {
                    put(piece.stamp(), cells)?;
                    state.bytes.file.release(cells.as_flattened());
                }
                None => piece.copy(&state.bytes, &mut buffer)?,
            }
            if !still_holds(state, &piece)? {
                return Ok(Race::Lost);
            }
            if lent.is_none() {
                put(piece.stamp(), &buffer)?;
            }
        }
        Ok(Race::Won)
    }
}

/// Whether the file has `rows` as it had them in `state`.
fn still_holds(state: &State, rows: &Rows) -> Result<bool> {
    let file = state.bytes.file;
    state.bytes.check_whole()?;
    if file.locking == Locking::None
        || !file.is_being_written() && file.state().as_ref() == Ok(state)
    {
        return Ok(true);
    }
    let now = file.settled()?;
    let is_updated =
        now.bytes.length() == state.bytes.length() && now.header.follows(&state.header);
    Ok(now == *state || is_updated && rows.survive(&now.header.archives()?[rows.archive().index]))
}

fn overtaken(name: &str) -> Error {
    error!(Io: "'{name}' was changed while being read")
        .hint("it was replaced, or its rows were overwritten before the output had got to them")
}
