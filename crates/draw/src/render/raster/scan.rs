//! Smooth coverage of a polygon, row by row.
//!
//! Each row has fifteen sample lines, and an edge is *active* on those between its ends. The row is
//! measured whole if the same edges are active on all fifteen and, taken in their order on the first,
//! are still in order on the first line of the next row. Otherwise it is sampled. Both ways, and the
//! choice, are Cairo's.
//!
//! The active edges are kept sorted by their x in the middle of the row. That is nearly their order on
//! each of its lines, so the sampler has little left to sort.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    canvas::Target,
    cells::Cells,
    crossing::{LINES, SampledEdge, lines_of},
    edge_table::EdgeTable,
    order::Order,
    polygon::{Edge, Polygon},
    sampled::Sampler,
    whole,
};

pub const ROWS_BETWEEN_CHECKS: i32 = 8;

/// An edge in a row: its x there in the high half, and its place in the edge table in the low half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ActiveEdge(i64);

impl ActiveEdge {
    fn place(self) -> u32 {
        self.0 as u32
    }

    fn of(self, table: &EdgeTable) -> &SampledEdge {
        &table.all[self.place() as usize]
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
    through: Vec<SampledEdge>,
    order: Order,
    sampler: Sampler,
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
        self.order.restart(self.table.rows.start, &[]);
        self.active.clear();
        for row in self.table.rows.clone() {
            if row % ROWS_BETWEEN_CHECKS == 0 {
                limits.check()?;
            }
            self.measure(row, &polygon.edges);
            self.cells.flush(row as usize, target);
        }
        Ok(())
    }

    fn measure(&mut self, row: i32, edges: &[Edge]) {
        self.enter(row);
        if self.is_whole(row, edges) {
            whole::measure(&self.through, edges, row, &mut self.cells);
            self.order.restart(row + 1, &self.through);
        } else {
            let active = self.active.iter().map(|active| active.of(&self.table));
            self.sampler.measure(active, row, &mut self.cells);
        }
    }

    fn enter(&mut self, row: i32) {
        let (table, lines) = (&self.table, lines_of(row));
        let in_the_middle = |place: u32| {
            let edge = &table.all[place as usize];
            let x = edge.on((lines.start + LINES / 2).max(edge.first).min(edge.end - 1));
            ActiveEdge(x << 32 | i64::from(place))
        };
        std::mem::swap(&mut self.active, &mut self.above);
        self.active.clone_from(&self.above);
        // Which edges have ended cannot be foreseen, so they are dropped without a branch.
        let mut remaining = 0;
        for &active in &self.above {
            self.active[remaining] = active;
            remaining += usize::from(active.of(table).end > lines.start);
        }
        self.active.truncate(remaining);
        self.active.iter_mut().for_each(|active| *active = in_the_middle(active.place()));
        self.active.extend(table.in_row(row).map(in_the_middle));
        self.active.sort_unstable();
    }

    /// If so, `through` has the row's edges in Cairo's order.
    fn is_whole(&mut self, row: i32, edges: &[Edge]) -> bool {
        let (top, bottom) = (lines_of(row).start, lines_of(row).end);
        let active = self.active.iter().map(|active| *active.of(&self.table));
        if !active.clone().all(|edge| edge.first <= top && edge.end >= bottom) {
            return false;
        }
        self.through.clear();
        self.through.extend(active);
        let ends = |edge: &SampledEdge| (edge.on(top), edge.on(bottom));
        if self.through.iter().map(ends).is_sorted_by(|a, b| a.0 < b.0 && a.1 <= b.1) {
            return true;
        }
        self.through.sort_by_key(ends);
        let keep_their_order = |all: &[SampledEdge]| all.is_sorted_by_key(|edge| edge.on(bottom));
        if !keep_their_order(&self.through) {
            return false;
        }
        let above = self.above.iter().map(|active| active.of(&self.table));
        self.order.settle_ties(&mut self.through, row, above, &self.table, edges);
        keep_their_order(&self.through)
    }
}
