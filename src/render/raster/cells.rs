//! The areas of one row of pixels, kept as differences so that a long run costs no more than a short one.

use std::ops::Range;

use super::canvas::Target;
use crate::render::units::PIXEL;

#[derive(Default)]
pub struct Cells {
    columns: Range<usize>,
    /// By how much each pixel's area exceeds that of its left neighbour. A full pixel has 7680.
    steps: Vec<i32>,
    /// A bit for each step that may not be zero.
    touched: Vec<u64>,
}

impl Cells {
    /// Confines painting to `columns`.
    pub fn restart(&mut self, columns: Range<usize>) {
        self.steps.resize(columns.end + 2, 0);
        self.touched.resize(self.steps.len().div_ceil(64), 0);
        self.columns = columns;
    }

    /// Covers everything right of `x` on so many sample lines, or uncovers it if they are negative.
    #[inline]
    pub fn cross(&mut self, x: i64, lines: i32) {
        let boundary = |column: usize| column as i64 * i64::from(PIXEL);
        let x = x.max(boundary(self.columns.start)).min(boundary(self.columns.end));
        let (column, within) = ((x >> 8) as usize, (x & 255) as i32);
        self.add(column, 2 * lines * (PIXEL - within));
        self.add(column + 1, 2 * lines * within);
    }

    /// Adds `area` to a column and all that follow it.
    pub fn raise(&mut self, column: i64, area: i32) {
        self.add(column.clamp(self.columns.start as i64, self.columns.end as i64) as usize, area);
    }

    #[inline]
    fn add(&mut self, column: usize, area: i32) {
        self.steps[column] += area;
        self.touched[column / 64] |= 1 << (column % 64);
    }

    /// Paints the areas on `rows`, and clears them.
    pub fn flush(&mut self, rows: Range<usize>, target: &mut impl Target) {
        let (mut start, mut area) = (0, 0);
        for (word, bits) in self.touched.iter_mut().enumerate() {
            while *bits != 0 {
                let column = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let end = column.min(self.columns.end);
                if area > 0 && start < end {
                    target.cover(start..end, rows.clone(), coverage(area));
                }
                area += std::mem::take(&mut self.steps[column]);
                start = column;
            }
        }
    }
}

fn coverage(area: i32) -> u8 {
    ((17 * area + 256) / 512).min(255) as u8
}
