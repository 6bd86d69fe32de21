//! A polygon's edges, sorted by the row in which they become active.

use std::ops::{Index, Range};

use super::{
    crossing::{LINES, SampledEdge, active_lines},
    polygon::Polygon,
};

#[derive(Default)]
pub struct EdgeTable {
    /// Row after row, and within a row in the order of their making.
    all: Vec<SampledEdge>,
    /// The rows in which an edge is active.
    pub rows: Range<i32>,
    /// Where each row of the picture ends in `all`.
    ends: Vec<u32>,
    /// For each row, whether an edge starts or ends between two of its lines.
    broken: Vec<bool>,
}

impl EdgeTable {
    /// A counting sort.
    pub fn sort(&mut self, polygon: &Polygon) {
        let ranges = polygon.edges.iter().map(active_lines).enumerate();
        let crossing = ranges.filter(|(_, lines)| !lines.is_empty());
        self.ends.clear();
        self.ends.resize(polygon.clip.rows().end, 0);
        self.broken.clear();
        self.broken.resize(self.ends.len() + 1, false);
        let (mut first, mut end) = (self.ends.len() as i32 * LINES, 0);
        for (_, lines) in crossing.clone() {
            self.ends[(lines.start / LINES) as usize] += 1;
            for line in [lines.start, lines.end] {
                self.broken[(line / LINES) as usize] |= line % LINES != 0;
            }
            (first, end) = (first.min(lines.start), end.max(lines.end));
        }
        self.rows = first / LINES..(end + LINES - 1) / LINES;
        let mut total = 0;
        self.ends.iter_mut().for_each(|count| total += std::mem::replace(count, total));
        self.all.resize(total as usize, SampledEdge::default());
        for (number, lines) in crossing {
            let place = &mut self.ends[(lines.start / LINES) as usize];
            self.all[*place as usize] = SampledEdge::new(&polygon.edges[number], number, lines);
            *place += 1;
        }
    }

    /// The places of a row's new edges.
    pub fn in_row(&self, row: i32) -> Range<u32> {
        let end = |row: i32| usize::try_from(row).map_or(0, |row| self.ends[row]);
        end(row - 1)..end(row)
    }

    /// The places of the edges that become active on a line.
    pub fn on(&self, line: i32) -> impl Iterator<Item = u32> {
        self.in_row(line / LINES).filter(move |&place| self[place].first == line)
    }

    /// Whether the same edges are active on all the lines of a row.
    pub fn is_unbroken(&self, row: i32) -> bool {
        !self.broken[row as usize]
    }
}

impl Index<u32> for EdgeTable {
    type Output = SampledEdge;

    #[inline(always)]
    fn index(&self, place: u32) -> &SampledEdge {
        &self.all[place as usize]
    }
}
