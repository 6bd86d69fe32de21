//! The areas of one row of pixels. Only pixels that an edge passes through cost any work.

use std::ops::Range;

use super::canvas::Target;

/// Cells that are searched in one go.
const GROUP: usize = 16;

/// A full pixel's area on one sample line.
const LINE_AREA: i32 = 512;

#[derive(Default)]
pub struct Cells {
    columns: Range<usize>,
    /// For each pixel, in the high half: the sample lines that are covered from here on. In the
    /// low half: the area on those lines that is still uncovered in this pixel.
    cells: Vec<i32>,
}

impl Cells {
    /// Confines painting to `columns`.
    pub fn restart(&mut self, columns: Range<usize>) {
        self.cells.resize((columns.end + 1).next_multiple_of(GROUP), 0);
        self.columns = columns;
    }

    /// Covers all that is right of `x` on so many lines, or uncovers it if they are negative.
    #[inline]
    pub fn cross(&mut self, x: i64, lines: i32) {
        let x = x.max(256 * self.columns.start as i64).min(256 * self.columns.end as i64);
        self.add((x >> 8) as usize, lines, 2 * (x & 255) as i32);
    }

    /// The same for an edge that leaves the area `uncovered` on each line in its `column`.
    pub fn slant(&mut self, column: i64, lines: i32, uncovered: i32) {
        match usize::try_from(column) {
            Ok(column) if column >= self.columns.start => {
                self.add(column.min(self.columns.end), lines, uncovered)
            }
            _ => self.add(self.columns.start, lines, 0),
        }
    }

    #[inline]
    fn add(&mut self, column: usize, lines: i32, uncovered: i32) {
        let cell = &mut self.cells[column];
        *cell = cell.wrapping_add(lines * (1 << 16 | uncovered));
    }

    /// Paints the areas on row `y`, and clears them.
    pub fn flush(&mut self, y: usize, target: &mut impl Target) {
        let (mut painted, mut lines) = (0, 0);
        let mut paint = |columns: Range<usize>, area: i32| {
            if area > 0 && columns.start < columns.end.min(self.columns.end) {
                target.cover(columns, y..y + 1, ((17 * area + 256) / 512).min(255) as u8);
            }
        };
        for (index, group) in self.cells.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            let mut used = used(group);
            while used != 0 {
                let place = used.trailing_zeros() as usize;
                used &= used - 1;
                let (column, cell) = (index * GROUP + place, std::mem::take(&mut group[place]));
                paint(painted..column, lines * LINE_AREA);
                let uncovered = i32::from(cell as i16);
                lines += cell.wrapping_sub(uncovered) >> 16;
                paint(column..column + 1, lines * LINE_AREA - uncovered);
                painted = column + 1;
            }
        }
    }
}

/// A bit for each cell that is not zero.
#[inline]
fn used(group: &[i32; GROUP]) -> u32 {
    (0..GROUP).fold(0, |bits, place| bits | u32::from(group[place] != 0) << place)
}
