//! An export's cells, for callers of the library.

use rrdgraph_base::error::Result;
use rrdgraph_base::{memory, raw};

use super::Export;

/// The data that `xport` prints: one column for each XPORT, and a row for each step.
#[derive(Debug, Clone)]
pub struct Table {
    start: i64,
    step: i64,
    /// When each row ends, if the rows are periods of the calendar.
    ends: Vec<i64>,
    legends: Vec<Vec<u8>>,
    /// Row after row.
    cells: Vec<f64>,
    /// The same, if the rows are periods.
    partial: Vec<bool>,
}

impl Export<'_> {
    /// A copy of its cells.
    pub fn table(&self) -> Result<Table> {
        let count = self.rows().saturating_mul(self.columns.len() as u64);
        self.dataset.limits.check_values(count)?;
        let mut cells = memory::with_capacity(count as usize)?;
        let (mut ends, mut partial) = (Vec::new(), Vec::new());
        self.each_row(|row| {
            cells.extend_from_slice(row.values);
            if self.dataset.periods.is_some() {
                ends.push(row.end);
                partial.extend(self.columns.iter().map(|column| column.is_partial(row.index)));
            }
            if row.index % 4096 == 0 { self.dataset.limits.check() } else { Ok(()) }
        })?;
        let legends = self.columns.iter().map(|it| raw::encode(it.legend).into_owned()).collect();
        Ok(Table { start: self.start(), step: self.step(), ends, legends, cells, partial })
    }
}

impl Table {
    /// The Unix time at which the first row begins.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The Unix time at which the last row ends.
    pub fn end(&self) -> i64 {
        self.ends.last().copied().unwrap_or(self.start + self.rows().len() as i64 * self.step)
    }

    /// The seconds to a row. Under `--per` rows differ, and this is their usual length.
    pub fn step(&self) -> i64 {
        self.step
    }

    /// Each column's legend, in the bytes that were given.
    pub fn legends(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.legends.iter().map(Vec::as_slice)
    }

    /// The time at which each row ends, and its value in each column. An unknown one is NaN.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (i64, &[f64])> {
        let rows = self.cells.chunks_exact(self.legends.len()).enumerate();
        rows.map(|(index, values)| {
            let evenly = self.start + (index as i64 + 1) * self.step;
            (self.ends.get(index).copied().unwrap_or(evenly), values)
        })
    }

    /// Whether a cell is a period of `--per` that is only partly known.
    pub fn is_partial(&self, row: usize, column: usize) -> bool {
        let row = self.partial.chunks_exact(self.legends.len()).nth(row);
        row.and_then(|marks| marks.get(column)) == Some(&true)
    }
}
