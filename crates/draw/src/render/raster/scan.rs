//! Smooth coverage of a polygon, row by row.
//!
//! A row is sampled on fifteen lines, unless no edge starts, ends or passes another in it. Then it
//! is measured whole, which rounds differently. Both ways, and the choice, are Cairo's.

use super::{
    births::Births,
    canvas::Target,
    cells::Cells,
    crossing::{Crossings, LINES, lines_of},
    order::Order,
    polygon::{Edge, Polygon},
    sampled::Sampler,
    whole,
};

/// An edge in a row: its x there in the high half, and its place among the births in the low half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Live(i64);

impl Live {
    fn place(self) -> u32 {
        self.0 as u32
    }

    fn of(self, births: &Births) -> &Crossings {
        &births.all[self.place() as usize]
    }
}

#[derive(Default)]
pub struct Scanner {
    births: Births,
    /// The edges that are alive somewhere in the row, roughly from left to right.
    live: Vec<Live>,
    /// The same for the row above.
    above: Vec<Live>,
    /// The edges of a row that may be whole.
    through: Vec<Crossings>,
    order: Order,
    sampler: Sampler,
    cells: Cells,
}

impl Scanner {
    pub fn paint(&mut self, polygon: &Polygon, target: &mut impl Target) {
        self.births.sort(polygon);
        self.cells.restart(polygon.clip.columns());
        self.order.restart(self.births.rows.start, &[]);
        self.live.clear();
        for row in self.births.rows.clone() {
            self.measure(row, &polygon.edges);
            self.cells.flush(row as usize, target);
        }
    }

    fn measure(&mut self, row: i32, edges: &[Edge]) {
        self.enter(row);
        if self.is_whole(row, edges) {
            whole::measure(&self.through, edges, row, &mut self.cells);
            self.order.restart(row + 1, &self.through);
        } else {
            let live = self.live.iter().map(|live| live.of(&self.births));
            self.sampler.measure(live, row, &mut self.cells);
        }
    }

    fn enter(&mut self, row: i32) {
        let (births, lines) = (&self.births, lines_of(row));
        let in_the_middle = |place: u32| {
            let edge = &births.all[place as usize];
            let x = edge.on((lines.start + LINES / 2).max(edge.first).min(edge.end - 1));
            Live(x << 32 | i64::from(place))
        };
        std::mem::swap(&mut self.live, &mut self.above);
        self.live.clone_from(&self.above);
        // Which edges have ended cannot be foreseen, so they are dropped without a branch.
        let mut survivors = 0;
        for &live in &self.above {
            self.live[survivors] = live;
            survivors += usize::from(live.of(births).end > lines.start);
        }
        self.live.truncate(survivors);
        self.live.iter_mut().for_each(|live| *live = in_the_middle(live.place()));
        self.live.extend(births.in_row(row).map(in_the_middle));
        self.live.sort_unstable();
    }

    /// If so, `through` has the row's edges in Cairo's order.
    fn is_whole(&mut self, row: i32, edges: &[Edge]) -> bool {
        let (top, bottom) = (lines_of(row).start, lines_of(row).end);
        let live = self.live.iter().map(|live| *live.of(&self.births));
        if !live.clone().all(|edge| edge.first <= top && edge.end >= bottom) {
            return false;
        }
        self.through.clear();
        self.through.extend(live);
        let ends = |edge: &Crossings| (edge.on(top), edge.on(bottom));
        if self.through.iter().map(ends).is_sorted_by(|a, b| a.0 < b.0 && a.1 <= b.1) {
            return true;
        }
        self.through.sort_by_key(ends);
        let keep_their_order = |all: &[Crossings]| all.is_sorted_by_key(|edge| edge.on(bottom));
        if !keep_their_order(&self.through) {
            return false;
        }
        let above = self.above.iter().map(|live| live.of(&self.births));
        self.order.settle_ties(&mut self.through, row, above, &self.births, edges);
        keep_their_order(&self.through)
    }
}
