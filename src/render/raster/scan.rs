//! Smooth coverage of a polygon, row by row.
//!
//! A row is sampled on fifteen lines, unless no edge starts, ends or passes another in it. Then it
//! is measured whole, which rounds differently. Both ways, and the choice, are Cairo's.

use super::{
    births::Births,
    canvas::Target,
    cells::Cells,
    crossing::{Crossing, LINES, lifetime},
    polygon::{Edge, Polygon},
};

/// An edge on the current sample line.
#[derive(Clone, Copy)]
struct Live {
    crossing: Crossing,
    /// The first line on which it is no longer alive.
    end: i32,
    sign: i32,
    edge: u32,
}

#[derive(Default)]
pub struct Scanner {
    births: Births,
    /// In order of crossing.
    live: Vec<Live>,
    born: Vec<Live>,
    spare: Vec<Live>,
    cells: Cells,
}

impl Scanner {
    pub fn paint(&mut self, polygon: &Polygon, target: &mut impl Target) {
        self.births.sort(&polygon.edges);
        self.cells.restart(polygon.clip.columns());
        for row in self.births.rows() {
            self.measure(row, &polygon.edges);
            self.cells.flush(row as usize, target);
        }
    }

    fn measure(&mut self, row: i32, edges: &[Edge]) {
        let (first, next) = (row * LINES, (row + 1) * LINES);
        self.admit(first, edges);
        let undisturbed = self.births.on(first + 1..next).is_empty()
            && self.live.iter().all(|live| live.end >= next);
        if undisturbed && self.keeps_order_until(next, edges) {
            return self.measure_whole(row, edges);
        }
        self.sample(first);
        for line in first + 1..next {
            self.admit(line, edges);
            self.sample(line);
        }
    }

    /// Brings in the edges that start on `line`.
    #[inline]
    fn admit(&mut self, line: i32, edges: &[Edge]) {
        let numbers = self.births.on(line..line + 1);
        if numbers.is_empty() {
            return;
        }
        self.born.clear();
        self.born.extend(numbers.iter().map(|&number| {
            let edge = &edges[number as usize];
            let (crossing, end) = (Crossing::new(edge, line), lifetime(edge).end);
            Live { crossing, end, sign: edge.sign, edge: number }
        }));
        sort(&mut self.born, &mut self.spare);
        merge(&self.live, &self.born, &mut self.spare);
        std::mem::swap(&mut self.live, &mut self.spare);
    }

    /// Adds up one line, and moves the edges that outlive it to the next, sorting them stably.
    #[inline(never)]
    fn sample(&mut self, line: i32) {
        let (edges, cells) = (&mut self.live[..], &mut self.cells);
        let (mut winding, mut kept, mut rightmost) = (0, 0, i64::MIN);
        for index in 0..edges.len() {
            let mut live = edges[index];
            cells.cross(
                live.crossing.x(),
                i32::from(winding + live.sign != 0) - i32::from(winding != 0),
            );
            winding += live.sign;
            if live.end <= line + 1 {
                continue;
            }
            live.crossing.advance();
            let (x, mut place) = (live.crossing.x(), kept);
            if x >= rightmost {
                rightmost = x;
            } else {
                while place > 0 && edges[place - 1].crossing.x() > x {
                    edges[place] = edges[place - 1];
                    place -= 1;
                }
            }
            edges[place] = live;
            kept += 1;
        }
        self.live.truncate(kept);
    }

    /// Leaves the edges as they are on `line` in `spare`.
    fn keeps_order_until(&mut self, line: i32, edges: &[Edge]) -> bool {
        let moved = |live: &Live| Live {
            crossing: Crossing::new(&edges[live.edge as usize], line),
            ..*live
        };
        self.spare.clear();
        self.spare.extend(self.live.iter().map(moved));
        self.spare.is_sorted_by_key(|live| live.crossing.x())
    }

    fn measure_whole(&mut self, row: i32, edges: &[Edge]) {
        let (mut winding, mut open) = (0, false);
        for (index, live) in self.live.iter().enumerate() {
            winding += live.sign;
            let touches_next =
                self.live.get(index + 1).is_some_and(|next| next.crossing.x() == live.crossing.x());
            if !open || (winding == 0 && !touches_next) {
                open = !open;
                let sign = if open { 1 } else { -1 };
                add_area_right_of(&edges[live.edge as usize], row, sign, &mut self.cells);
            }
        }
        std::mem::swap(&mut self.live, &mut self.spare);
        self.live.retain(|live| live.end > (row + 1) * LINES);
    }
}

/// Adds the part of a whole row that lies right of an edge, as a trapezium in each column.
fn add_area_right_of(edge: &Edge, row: i32, sign: i32, cells: &mut Cells) {
    if edge.is_vertical() {
        return cells.cross(edge.upper.x.into(), sign * LINES);
    }
    // Positions are fractions of this.
    let unit = 2 * i64::from(edge.slope.y);
    let x = |row: i32| edge.scaled_x(512 * i64::from(row), 2) + half_step_error(edge) * unit / 2;
    let (left, right) = (x(row).min(x(row + 1)), x(row).max(x(row + 1)));
    let (first, last) = (left.div_euclid(unit), right.div_euclid(unit));
    let mut used = 0;
    for column in first >> 8..=last >> 8 {
        let start = 256 * column;
        let reached = if column < last >> 8 {
            (i64::from(LINES) * ((start + 256) * unit - left) / (right - left)) as i32
        } else {
            LINES
        };
        let uncovered = ((first - start).max(0) + (last - start).min(256)) as i32;
        cells.slant(column, sign * (reached - used), uncovered);
        used = reached;
    }
}

/// Cairo backs up half a sample line to the row's top, and loses half a unit if its step is odd.
fn half_step_error(edge: &Edge) -> i64 {
    256 * i64::from(edge.slope.x) / (i64::from(LINES) * i64::from(edge.slope.y)) % 2
}

/// Cairo's merge sort. It is not stable, and its order among ties decides which rows are whole.
fn sort(edges: &mut [Live], spare: &mut Vec<Live>) {
    if !edges.is_sorted_by(|a, b| a.crossing.x() < b.crossing.x()) {
        let (first, second) = edges.split_at_mut(edges.len().next_power_of_two() / 2);
        sort(first, spare);
        sort(second, spare);
        merge(first, second, spare);
        edges.copy_from_slice(spare);
    }
}

/// On a tie, goes on with the list that was last taken from.
fn merge<'a>(mut current: &'a [Live], mut other: &'a [Live], merged: &mut Vec<Live>) {
    merged.clear();
    while let Some(rival) = other.first() {
        let count =
            current.iter().take_while(|live| live.crossing.x() <= rival.crossing.x()).count();
        merged.extend_from_slice(&current[..count]);
        (current, other) = (other, &current[count..]);
    }
    merged.extend_from_slice(current);
}
