//! The numbers of a polygon's edges, by the sample line on which they come alive.

use std::ops::Range;

use super::{
    crossing::{LINES, lifetime},
    polygon::Edge,
};

#[derive(Default)]
pub struct Births {
    /// All the lines of the rows that the polygon touches.
    lines: Range<i32>,
    numbers: Vec<u32>,
    /// Where each line's numbers start.
    starts: Vec<u32>,
}

impl Births {
    /// A counting sort, which keeps each line's edges in order.
    pub fn sort(&mut self, edges: &[Edge]) {
        let lifetimes =
            || edges.iter().map(lifetime).enumerate().filter(|(_, life)| !life.is_empty());
        let lives = lifetimes().map(|(_, life)| life);
        let all = lives.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0);
        self.lines = all.start / LINES * LINES..(all.end + LINES - 1) / LINES * LINES;
        let place = |life: Range<i32>| (life.start - self.lines.start) as usize;
        self.starts.clear();
        self.starts.resize(self.lines.len() + 1, 0);
        lifetimes().for_each(|(_, life)| self.starts[place(life)] += 1);
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.numbers.resize(total as usize, 0);
        for (number, life) in lifetimes().rev() {
            let start = &mut self.starts[place(life)];
            *start -= 1;
            self.numbers[*start as usize] = number as u32;
        }
    }

    pub fn rows(&self) -> Range<i32> {
        self.lines.start / LINES..self.lines.end / LINES
    }

    #[inline]
    pub fn on(&self, lines: Range<i32>) -> &[u32] {
        let start = |line: i32| self.starts[(line - self.lines.start) as usize] as usize;
        &self.numbers[start(lines.start)..start(lines.end)]
    }
}
