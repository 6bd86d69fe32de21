//! An export's cells, for callers of the library.

use rrdgraph_base::error::Result;
use rrdgraph_base::track::SECOND;
use rrdgraph_base::{memory, raw};

use super::Export;

/// The data that `xport` prints: one column for each XPORT, and a row for each step.
#[derive(Debug, Clone)]
pub struct Table {
    start: i64,
    step: i64,
    /// When each row ends, in milliseconds, if the rows are not evenly spaced.
    ends: Vec<i64>,
    /// When each begins, if the rows are the intervals of a table.
    starts: Vec<i64>,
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
        let (mut ends, mut partial, is_uneven) = (Vec::new(), Vec::new(), self.is_uneven());
        let (mut starts, has_starts) =
            (Vec::new(), self.has_intervals() && self.dataset.periods.is_none());
        self.each_row(|row| {
            if has_starts {
                memory::push(&mut starts, row.start * SECOND + row.fractions[0])?;
            }
            cells.extend_from_slice(row.values);
            if is_uneven {
                memory::push(&mut ends, row.end * SECOND + row.fractions[1])?;
            }
            if self.dataset.periods.is_some() {
                partial.extend(self.columns.iter().map(|column| column.is_partial(row.index)));
            }
            if row.index % 4096 == 0 { self.dataset.limits.check() } else { Ok(()) }
        })?;
        let legends = self.columns.iter().map(|it| raw::encode(it.legend).into_owned()).collect();
        Ok(Table { start: self.start(), step: self.step(), ends, starts, legends, cells, partial })
    }
}

impl Table {
    /// The Unix time at which the first row begins.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The Unix time at which the last row ends.
    pub fn end(&self) -> i64 {
        self.ends
            .last()
            .map(|end| end.div_euclid(SECOND))
            .unwrap_or(self.start + self.rows().len() as i64 * self.step)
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
            (self.ends.get(index).map_or(evenly, |end| end.div_euclid(SECOND)), values)
        })
    }

    /// The time of each row in milliseconds: the one that its table gives it, or else its end.
    pub fn milliseconds(&self) -> impl ExactSizeIterator<Item = i64> {
        self.rows().enumerate().map(|(index, (end, _))| {
            self.starts
                .get(index)
                .or(self.ends.get(index))
                .copied()
                .unwrap_or(end.saturating_mul(SECOND))
        })
    }

    /// Whether a cell is a period of `--per` that is only partly known.
    pub fn is_partial(&self, row: usize, column: usize) -> bool {
        let row = self.partial.chunks_exact(self.legends.len()).nth(row);
        row.and_then(|marks| marks.get(column)) == Some(&true)
    }
}
