//! The areas of one row of pixels. Only pixels that an edge passes through cost any work.

use std::ops::Range;

use super::canvas::Target;

/// A full pixel's area on one sample line.
const LINE_AREA: i32 = 512;

/// What covering one more sample line adds to a cell.
pub const ONE_LINE: i32 = 1 << 16;

#[derive(Default)]
pub struct Cells {
    columns: Range<usize>,
    /// For each pixel, in the high half: the sample lines that are covered from here on. In the
    /// low half: the area on those lines that is still uncovered in this pixel.
    cells: Vec<i32>,
    /// A bit for each cell that has been added to.
    used: Vec<u64>,
}

impl Cells {
    /// Confines painting to `columns`.
    pub fn restart(&mut self, columns: Range<usize>) {
        self.cells.resize(columns.end + 1, 0);
        self.used.resize(self.cells.len().div_ceil(64), 0);
        self.columns = columns;
    }

    /// The least and the greatest x that has a cell.
    #[inline]
    pub fn limits(&self) -> [i32; 2] {
        [self.columns.start, self.columns.end].map(|column| 256 * column as i32)
    }

    /// Covers what is right of an edge on so many lines, or uncovers it if they are negative. The
    /// edge leaves the area `uncovered` on each line in its `column`.
    pub fn slant(&mut self, column: i64, lines: i32, uncovered: i32) {
        match usize::try_from(column) {
            Ok(column) if column >= self.columns.start => {
                self.add(column.min(self.columns.end), lines * (ONE_LINE | uncovered))
            }
            _ => self.add(self.columns.start, lines * ONE_LINE),
        }
    }

    #[inline]
    pub fn add(&mut self, column: usize, change: i32) {
        self.cells[column] = self.cells[column].wrapping_add(change);
        self.used[column / 64] |= 1 << (column % 64);
    }

    /// Paints the areas on row `y`, and clears them.
    pub fn flush(&mut self, y: usize, target: &mut impl Target) {
        let (mut painted, mut lines) = (0, 0);
        let coverage = |area: i32| ((17 * area + 256) >> 9).clamp(0, 255) as u8;
        for (index, used) in self.used.iter_mut().enumerate() {
            while *used != 0 {
                let column = 64 * index + used.trailing_zeros() as usize;
                *used &= *used - 1;
                if lines > 0 && painted < column {
                    target.cover(painted..column, y..y + 1, coverage(lines * LINE_AREA));
                }
                let cell = std::mem::take(&mut self.cells[column]);
                let uncovered = i32::from(cell as i16);
                lines += cell.wrapping_sub(uncovered) >> 16;
                painted = column + 1;
                if column < self.columns.end {
                    target.dot([column, y], coverage(lines * LINE_AREA - uncovered));
                }
            }
        }
    }
}
