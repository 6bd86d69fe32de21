//! The areas of one row of pixels. Only groups of pixels that an edge passes through cost any work.

use std::ops::Range;

use fearless_simd::{Level, dispatch, i32x16, prelude::*, u8x64};

use super::{blend::GROUP, canvas::Target};

/// A full pixel's area on one sample line is 2 to this power.
const LINE_AREA_BITS: u32 = 9;

/// What covering one more sample line adds to a cell.
pub const ONE_LINE: i32 = 1 << 16;

/// Groups whose marks are looked at in one step.
const MARKS: usize = 64;

#[derive(Default)]
pub struct Cells {
    columns: Range<usize>,
    /// For each pixel, in the high half: the sample lines that are covered from here on. In the
    /// low half: the area on those lines that is still uncovered in this pixel.
    cells: Vec<i32>,
    /// For each group of cells, 1 if it has been added to.
    marks: Vec<u8>,
}

impl Cells {
    /// Confines painting to `columns`.
    pub fn restart(&mut self, columns: Range<usize>) {
        let groups = columns.end / GROUP + 1;
        self.cells.resize(groups * GROUP, 0);
        self.marks.resize(groups.next_multiple_of(MARKS), 0);
        self.columns = columns;
    }

    /// The least and the greatest x that has a cell.
    #[inline]
    pub fn limits(&self) -> [i32; 2] {
        [self.columns.start, self.columns.end].map(|column| 256 * column as i32)
    }

    /// Covers what is right of an edge on so many lines, or uncovers it if they are negative. The
    /// edge leaves the area `uncovered` on each line in its `column`.
    #[inline(always)]
    pub fn slant(&mut self, column: i32, lines: i32, uncovered: i32) {
        match usize::try_from(column) {
            Ok(column) if column >= self.columns.start => {
                self.add(column.min(self.columns.end), lines * (ONE_LINE | uncovered))
            }
            _ => self.add(self.columns.start, lines * ONE_LINE),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, column: usize, change: i32) {
        self.cells[column] = self.cells[column].wrapping_add(change);
        self.marks[column / GROUP] = 1;
    }

    /// Paints the areas on each of the `rows`, and clears them.
    pub fn flush(&mut self, rows: Range<usize>, target: &mut impl Target) {
        dispatch!(Level::new(), simd => self.flush_groups(simd, rows, target));
    }

    #[inline(always)]
    fn flush_groups<S: Simd>(&mut self, simd: S, rows: Range<usize>, target: &mut impl Target) {
        let (mut painted, mut lines) = (0, 0);
        let groups = self.cells.as_chunks_mut::<GROUP>().0;
        for (index, marks) in self.marks.as_chunks_mut::<MARKS>().0.iter_mut().enumerate() {
            let marks = u8x64::load_array(simd, std::mem::replace(marks, [0; MARKS]));
            let mut marked = marks.simd_eq(1).to_bitmask();
            while marked != 0 {
                let group = MARKS * index + marked.trailing_zeros() as usize;
                marked &= marked - 1;
                let left = GROUP * group;
                if lines > 0 && painted < left {
                    let even = coverages(i32x16::splat(simd, lines << LINE_AREA_BITS));
                    target.cover(painted..left, rows.clone(), even[0] as u8);
                }
                let cells = i32x16::load_array(simd, std::mem::take(&mut groups[group]));
                let uncovered = cells << 16 >> 16;
                let covered = running_sum((cells - uncovered) >> 16) + lines;
                let lanes = i32x16::from_fn(simd, |lane| lane as i32);
                let shows = lanes.simd_lt((self.columns.end - left) as i32);
                let shades = coverages((covered << LINE_AREA_BITS) - uncovered);
                target.shade(left, rows.clone(), shows.select(shades, i32x16::splat(simd, 0)));
                (painted, lines) = (left + GROUP, covered[GROUP - 1]);
            }
        }
    }
}

#[inline(always)]
fn running_sum<S: Simd>(mut lanes: i32x16<S>) -> i32x16<S> {
    lanes += lanes.shift_elements_right::<1>(0);
    lanes += lanes.shift_elements_right::<2>(0);
    lanes += lanes.shift_elements_right::<4>(0);
    lanes + lanes.shift_elements_right::<8>(0)
}

/// Each of the fifteen lines counts 17 of 255.
#[inline(always)]
fn coverages<S: Simd>(areas: i32x16<S>) -> i32x16<S> {
    (((areas << 4) + areas + 256) >> LINE_AREA_BITS).max(0).min(255)
}
