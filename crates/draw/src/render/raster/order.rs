//! Cairo's order among edges that meet a line at the same x, which decides whether a row is whole.
//!
//! It comes of keeping one list sorted from line to line. Few rows have such a tie, so that list
//! is brought up to date only for them.

use super::{
    crossing::{SampledEdge, lines_of},
    edge_table::EdgeTable,
    polygon::Edge,
};

#[derive(Default)]
pub struct Order {
    /// The next line to sort `list` for.
    line: i32,
    list: Vec<SampledEdge>,
    entering: Vec<SampledEdge>,
    spare: Vec<SampledEdge>,
}

impl Order {
    /// Takes the order in which edges enter a row.
    pub fn restart<'a>(&mut self, row: i32, edges: impl IntoIterator<Item = &'a SampledEdge>) {
        self.line = lines_of(row).start;
        self.list.clear();
        self.list.extend(edges);
    }

    /// Reorders the edges on a row's first line, which are sorted by their x there.
    pub fn settle_ties<'a>(
        &mut self,
        sorted: &mut [SampledEdge],
        row: i32,
        above: impl Iterator<Item = &'a SampledEdge>,
        table: &EdgeTable,
        edges: &[Edge],
    ) {
        let (top, earlier) = (lines_of(row).start, lines_of(row - 1).start);
        let differ = |tie: &&[SampledEdge]| {
            let edge = |crossings: &SampledEdge| &edges[crossings.edge as usize];
            tie[1..].iter().any(|other| !edge(other).runs_along(edge(&tie[0])))
        };
        let mut ties = sorted.chunk_by(|a, b| a.on(top) == b.on(top)).filter(differ).peekable();
        if ties.peek().is_none() {
            return;
        }
        // What happened further up matters only to edges that were tied a row ago as well.
        if self.line < earlier && !ties.any(|tie| has_tie_on(earlier, tie)) {
            self.restart(row - 1, above.filter(|edge| edge.first < earlier));
        }
        (self.line..=top).for_each(|line| self.move_to(line, table));
        sorted.copy_from_slice(&self.list);
    }

    fn move_to(&mut self, line: i32, table: &EdgeTable) {
        self.list.retain(|edge| edge.end > line);
        self.list.sort_by_key(|edge| edge.on(line));
        self.entering.clear();
        self.entering.extend(table.on(line));
        sort(&mut self.entering, line, &mut self.spare);
        merge(&self.list, &self.entering, line, &mut self.spare);
        std::mem::swap(&mut self.list, &mut self.spare);
        self.line = line + 1;
    }
}

fn has_tie_on(line: i32, edges: &[SampledEdge]) -> bool {
    let active = edges.iter().filter(|edge| edge.is_active_on(line));
    let mut places: Vec<_> = active.map(|edge| edge.on(line)).collect();
    places.sort_unstable();
    !places.is_sorted_by(|a, b| a < b)
}

/// Cairo's merge sort, which is not stable.
fn sort(edges: &mut [SampledEdge], line: i32, spare: &mut Vec<SampledEdge>) {
    if !edges.is_sorted_by(|a, b| a.on(line) < b.on(line)) {
        let (first, second) = edges.split_at_mut(edges.len().next_power_of_two() / 2);
        sort(first, line, spare);
        sort(second, line, spare);
        merge(first, second, line, spare);
        edges.copy_from_slice(spare);
    }
}

/// On a tie, goes on with the list that was last taken from.
fn merge<'a>(
    mut current: &'a [SampledEdge],
    mut other: &'a [SampledEdge],
    line: i32,
    merged: &mut Vec<SampledEdge>,
) {
    merged.clear();
    while let Some(rival) = other.first() {
        let count = current.iter().take_while(|edge| edge.on(line) <= rival.on(line)).count();
        merged.extend_from_slice(&current[..count]);
        (current, other) = (other, &current[count..]);
    }
    merged.extend_from_slice(current);
}
