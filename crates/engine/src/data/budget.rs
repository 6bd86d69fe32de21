//! What one command may spend on its data.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::series::MAX_TOTAL_ROWS;

use crate::rpn::Work;

/// In the steps that [`Work`] counts: one pass over a row, to reduce it or for a statistic.
pub const STEPS_PER_ROW: usize = 4;
/// Looking for a data source, and wording its absence.
pub const STEPS_PER_COLUMN: usize = 1000;

/// Counts down the rows that a command may still allocate, and the work that it may still do.
pub struct Budget {
    rows: usize,
    pub work: Work,
}

impl Budget {
    pub fn full() -> Self {
        Self { rows: MAX_TOTAL_ROWS, work: Work::full() }
    }

    pub fn allocate(&mut self, rows: usize) -> Result<()> {
        let left = self.rows.checked_sub(rows);
        self.rows = left.ok_or_else(|| Error::limit("rows in all series", MAX_TOTAL_ROWS))?;
        Ok(())
    }
}
