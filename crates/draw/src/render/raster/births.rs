//! A polygon's edges, by the row in which they come alive.

use std::ops::Range;

use super::{
    crossing::{Crossings, LINES, lifetime},
    polygon::Polygon,
};

#[derive(Default)]
pub struct Births {
    /// Row after row, and within a row in the order of their making.
    pub all: Vec<Crossings>,
    /// The rows in which an edge is alive.
    pub rows: Range<i32>,
    /// Where each row of the picture ends in `all`.
    ends: Vec<u32>,
}

impl Births {
    /// A counting sort.
    pub fn sort(&mut self, polygon: &Polygon) {
        let lifetimes = polygon.edges.iter().map(lifetime).enumerate();
        let living = lifetimes.filter(|(_, life)| !life.is_empty());
        self.ends.clear();
        self.ends.resize(polygon.clip.rows().end, 0);
        let (mut first, mut end) = (self.ends.len() as i32 * LINES, 0);
        for (_, life) in living.clone() {
            self.ends[(life.start / LINES) as usize] += 1;
            (first, end) = (first.min(life.start), end.max(life.end));
        }
        self.rows = first / LINES..(end + LINES - 1) / LINES;
        let mut total = 0;
        self.ends.iter_mut().for_each(|count| total += std::mem::replace(count, total));
        self.all.resize(total as usize, Crossings::default());
        for (number, life) in living {
            let place = &mut self.ends[(life.start / LINES) as usize];
            self.all[*place as usize] = Crossings::new(&polygon.edges[number], number, life);
            *place += 1;
        }
    }

    /// The places in `all` of a row's new edges.
    pub fn in_row(&self, row: i32) -> Range<u32> {
        let end = |row: i32| usize::try_from(row).map_or(0, |row| self.ends[row]);
        end(row - 1)..end(row)
    }

    pub fn on(&self, line: i32) -> impl Iterator<Item = &Crossings> {
        let in_row = self.in_row(line / LINES).map(|place| &self.all[place as usize]);
        in_row.filter(move |edge| edge.first == line)
    }
}
