//! Cairo's order among edges that meet a line at the same x, which decides whether a row is whole.
//!
//! It comes of keeping one list sorted from line to line. Few rows have such a tie, so that list
//! is brought up to date only for them.

use super::{
    crossing::{Passage, lines_of},
    edge_table::EdgeTable,
    polygon::Edge,
};

/// An edge on one line.
#[derive(Clone, Copy)]
struct Crossing {
    x: i32,
    /// In the edge table.
    place: u32,
}

#[derive(Default)]
pub struct Order {
    /// The next line to sort `list` for.
    line: i32,
    list: Vec<Crossing>,
    entering: Vec<Crossing>,
    spare: Vec<Crossing>,
}

impl Order {
    /// Takes the order in which edges enter a row.
    pub fn restart(&mut self, row: i32, places: impl IntoIterator<Item = u32>) {
        self.line = lines_of(row).start;
        self.list.clear();
        self.list.extend(places.into_iter().map(|place| Crossing { x: 0, place }));
    }

    /// Reorders the edges on a row's first line, which are sorted by their x there.
    pub fn settle_ties(
        &mut self,
        sorted: &mut [Passage],
        row: i32,
        above: impl Iterator<Item = u32>,
        table: &EdgeTable,
        edges: &[Edge],
    ) {
        let (top, earlier) = (lines_of(row).start, lines_of(row - 1).start);
        let differ = |tie: &&[Passage]| {
            let edge = |passage: &Passage| &edges[table[passage.place].edge as usize];
            tie[1..].iter().any(|other| !edge(other).runs_along(edge(&tie[0])))
        };
        let mut ties = sorted.chunk_by(|a, b| a.top == b.top).filter(differ).peekable();
        if ties.peek().is_none() {
            return;
        }
        // What happened further up matters only to edges that were tied a row ago as well.
        if self.line < earlier && !ties.any(|tie| has_tie_on(earlier, tie, table)) {
            self.restart(row - 1, above.filter(|&place| table[place].first < earlier));
        }
        (self.line..=top).for_each(|line| self.move_to(line, table));
        for (passage, &Crossing { place, .. }) in sorted.iter_mut().zip(&self.list) {
            if passage.place != place {
                *passage = Passage::new(&table[place], place, row);
            }
        }
    }

    fn move_to(&mut self, line: i32, table: &EdgeTable) {
        let crossing = |place| Crossing { x: table[place].on(line), place };
        self.list.retain(|before| table[before.place].end > line);
        self.list.iter_mut().for_each(|before| *before = crossing(before.place));
        self.list.sort_by_key(|crossing| crossing.x);
        self.entering.clear();
        self.entering.extend(table.on(line).map(crossing));
        sort(&mut self.entering, &mut self.spare);
        merge(&self.list, &self.entering, &mut self.spare);
        std::mem::swap(&mut self.list, &mut self.spare);
        self.line = line + 1;
    }
}

fn has_tie_on(line: i32, passages: &[Passage], table: &EdgeTable) -> bool {
    let edges = passages.iter().map(|passage| &table[passage.place]);
    let mut xs: Vec<_> = edges.filter(|edge| edge.is_active_on(line)).map(|e| e.on(line)).collect();
    xs.sort_unstable();
    !xs.is_sorted_by(|a, b| a < b)
}

/// Cairo's merge sort, which is not stable.
fn sort(edges: &mut [Crossing], spare: &mut Vec<Crossing>) {
    if !edges.is_sorted_by(|a, b| a.x < b.x) {
        let (first, second) = edges.split_at_mut(edges.len().next_power_of_two() / 2);
        sort(first, spare);
        sort(second, spare);
        merge(first, second, spare);
        edges.copy_from_slice(spare);
    }
}

/// On a tie, goes on with the list that was last taken from.
fn merge<'a>(mut current: &'a [Crossing], mut other: &'a [Crossing], merged: &mut Vec<Crossing>) {
    merged.clear();
    while let Some(rival) = other.first() {
        let count = current.iter().take_while(|edge| edge.x <= rival.x).count();
        merged.extend_from_slice(&current[..count]);
        (current, other) = (other, &current[count..]);
    }
    merged.extend_from_slice(current);
}
