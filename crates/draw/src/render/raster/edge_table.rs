//! A polygon's edges, sorted by the row in which they become active.

use std::ops::Range;

use super::{
    crossing::{LINES, SampledEdge, active_lines},
    polygon::Polygon,
};

#[derive(Default)]
pub struct EdgeTable {
    /// Row after row, and within a row in the order of their making.
    pub all: Vec<SampledEdge>,
    /// The rows in which an edge is active.
    pub rows: Range<i32>,
    /// Where each row of the picture ends in `all`.
    ends: Vec<u32>,
}

impl EdgeTable {
    /// A counting sort.
    pub fn sort(&mut self, polygon: &Polygon) {
        let ranges = polygon.edges.iter().map(active_lines).enumerate();
        let crossing = ranges.filter(|(_, lines)| !lines.is_empty());
        self.ends.clear();
        self.ends.resize(polygon.clip.rows().end, 0);
        let (mut first, mut end) = (self.ends.len() as i32 * LINES, 0);
        for (_, lines) in crossing.clone() {
            self.ends[(lines.start / LINES) as usize] += 1;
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

    /// The places in `all` of a row's new edges.
    pub fn in_row(&self, row: i32) -> Range<u32> {
        let end = |row: i32| usize::try_from(row).map_or(0, |row| self.ends[row]);
        end(row - 1)..end(row)
    }

    pub fn on(&self, line: i32) -> impl Iterator<Item = &SampledEdge> {
        let in_row = self.in_row(line / LINES).map(|place| &self.all[place as usize]);
        in_row.filter(move |edge| edge.first == line)
    }
}
