//! Smooth coverage of a polygon, row by row.
//!
//! Each row has fifteen sample lines, and an edge is *active* on those between its ends. The row is
//! measured whole if the same edges are active on all fifteen and, taken in their order on the first,
//! are still in order on the first line of the next row. Otherwise it is sampled. Both ways, and the
//! choice, are Cairo's.
//!
//! A whole row of vertical edges is measured once for all the rows that are like it.
//!
//! For a sampled row the active edges are sorted by their x in its middle. That is nearly their order on
//! each of its lines, so the sampler has little left to sort.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    canvas::Target,
    cells::Cells,
    crossing::{LINES, Passage, lines_of},
    edge_table::EdgeTable,
    order::Order,
    polygon::{Edge, Polygon},
    sampled::Sampler,
    whole::Trapezia,
};

pub const ROWS_BETWEEN_CHECKS: i32 = 8;

/// An edge in a row: its x there in the high half, and its place in the edge table in the low half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ActiveEdge(i64);

impl ActiveEdge {
    fn new(x: i32, place: u32) -> Self {
        Self(i64::from(x) << 32 | i64::from(place))
    }

    fn place(&self) -> u32 {
        self.0 as u32
    }
}

#[derive(Default)]
pub struct Scanner {
    table: EdgeTable,
    /// The edges that are active somewhere in the row, roughly from left to right.
    active: Vec<ActiveEdge>,
    /// The same for the row above.
    above: Vec<ActiveEdge>,
    /// The edges of a row that may be whole.
    through: Vec<Passage>,
    order: Order,
    sampler: Sampler,
    trapezia: Trapezia,
    cells: Cells,
}

impl Scanner {
    pub fn paint(
        &mut self,
        polygon: &Polygon,
        target: &mut impl Target,
        limits: &Limits,
    ) -> Result<()> {
        self.table.sort(polygon);
        self.cells.restart(polygon.clip.columns());
        self.order.restart(self.table.rows.start, []);
        self.active.clear();
        let (mut row, mut measured) = (self.table.rows.start, 0);
        while row < self.table.rows.end {
            if measured % ROWS_BETWEEN_CHECKS == 0 {
                limits.check()?;
            }
            let end = self.measure(row, &polygon.edges);
            self.cells.flush(row as usize..end as usize, target);
            (row, measured) = (end, measured + 1);
        }
        Ok(())
    }

    /// Puts a row's areas into the cells, and returns the next row that may differ from it.
    fn measure(&mut self, row: i32, edges: &[Edge]) -> i32 {
        self.enter(row);
        if !(self.table.is_unbroken(row) && self.is_whole(row, edges)) {
            self.sort_by_middle(row);
            let active = self.active.iter().map(|active| &self.table[active.place()]);
            self.sampler.measure(active, row, &mut self.cells);
            return row + 1;
        }
        self.trapezia.measure(&self.through, &self.table, edges, row, &mut self.cells);
        for (active, passage) in self.active.iter_mut().zip(&self.through) {
            *active = ActiveEdge::new(passage.top, passage.place);
        }
        let end = self.end_of_like_rows(row);
        self.order.restart(end, self.active.iter().map(ActiveEdge::place));
        end
    }

    /// A whole row of vertical edges repeats until one of them ends, or another starts.
    fn end_of_like_rows(&self, row: i32) -> i32 {
        let mut end = self.table.rows.end;
        for edge in self.active.iter().map(|active| &self.table[active.place()]) {
            if edge.step != 0.0 {
                return row + 1;
            }
            end = end.min(edge.end / LINES);
        }
        (row + 1..end).find(|&row| !self.table.in_row(row).is_empty()).unwrap_or(end)
    }

    /// Drops the edges that have ended, and puts those that start behind the rest.
    fn enter(&mut self, row: i32) {
        std::mem::swap(&mut self.active, &mut self.above);
        self.active.resize(self.above.len(), ActiveEdge(0));
        // Which edges have ended cannot be foreseen, so they are dropped without a branch.
        let (slots, mut remaining) = (self.active.as_mut_slice(), 0);
        for &active in &self.above {
            slots[remaining] = active;
            remaining += usize::from(self.table[active.place()].end > lines_of(row).start);
        }
        self.active.truncate(remaining);
        self.active.extend(self.table.in_row(row).map(|place| ActiveEdge::new(0, place)));
    }

    fn sort_by_middle(&mut self, row: i32) {
        let middle = lines_of(row).start + LINES / 2;
        for active in &mut self.active {
            let edge = &self.table[active.place()];
            let x = edge.on(middle.max(edge.first).min(edge.end - 1));
            *active = ActiveEdge::new(x, active.place());
        }
        let remaining = self.active.len() - self.table.in_row(row).len();
        restore_order(&mut self.active[..remaining]);
        // This sort finds the run that is in order, and merges the new edges into it.
        self.active.sort();
    }

    /// For an unbroken row. If so, `through` has its edges in Cairo's order.
    fn is_whole(&mut self, row: i32, edges: &[Edge]) -> bool {
        let (table, through) = (&self.table, &mut self.through);
        let places = self.active.iter().map(ActiveEdge::place);
        through.clear();
        through.extend(places.map(|place| Passage::new(&table[place], place, row)));
        through.sort_unstable();
        if through.is_sorted_by(|a, b| a.top < b.top && a.bottom <= b.bottom) {
            return true;
        }
        let keep_their_order = |all: &[Passage]| all.is_sorted_by_key(|passage| passage.bottom);
        keep_their_order(through) && {
            let above = self.above.iter().map(ActiveEdge::place);
            self.order.settle_ties(through, row, above, table, edges);
            keep_their_order(through)
        }
    }
}

/// An insertion sort, since few edges pass another from one row to the next. It gives up if many do.
fn restore_order(edges: &mut [ActiveEdge]) {
    let mut moves_left = 4 * edges.len();
    for sorted in 1..edges.len() {
        let (edge, mut place) = (edges[sorted], sorted);
        while place > 0 && edges[place - 1] > edge && moves_left > 0 {
            edges[place] = edges[place - 1];
            (place, moves_left) = (place - 1, moves_left - 1);
        }
        edges[place] = edge;
    }
}
