//! The areas in a row that its edges run straight through.
//!
//! The edges keep their order, so those that open or close a span on the first line do so on all. The
//! row's area is what lies right of the opening edges, less what lies right of the closing ones. An
//! edge that slopes passes through several columns. In each it uses up a whole number of the row's
//! fifteenths, and leaves a trapezium of that height to its right.

use super::{
    cells::Cells,
    crossing::{LINES, Passage},
    edge_table::EdgeTable,
    polygon::Edge,
};
use crate::render::units::ROUNDER;

/// Measures in two passes: the first has the divisions, and the second the branches that cannot be
/// foreseen. In one pass, each would wait for the other.
#[derive(Default)]
pub struct Trapezia(Vec<Slant>);

/// The part of an edge within a row. The floats hold whole numbers, and divide faster than integers.
#[derive(Clone, Copy)]
struct Slant {
    /// The least and the greatest x, rounded down.
    ends: [i32; 2],
    /// 1 if the edge opens a span, -1 if it closes one, and else 0.
    sign: i32,
    /// Every x of the edge is a whole number of parts, of which this many make a unit.
    parts: f64,
    /// In parts: from the side of the first column to the least x, and from that to the greatest.
    indent: f64,
    width: f64,
}

impl Trapezia {
    /// Only the edges that open or close a span on the row's first line count.
    pub fn measure(
        &mut self,
        sorted: &[Passage],
        table: &EdgeTable,
        edges: &[Edge],
        row: i32,
        cells: &mut Cells,
    ) {
        let (mut winding, mut open) = (0, false);
        self.0.clear();
        self.0.extend(sorted.iter().enumerate().map(|(index, passage)| {
            let edge = &edges[table[passage.place].edge as usize];
            winding += edge.sign;
            let touches_next = sorted.get(index + 1).is_some_and(|next| next.top == passage.top);
            let was_open = open;
            open = !open | (winding != 0) | touches_next;
            Slant::new(edge, row, i32::from(open) - i32::from(was_open))
        }));
        self.0.iter().for_each(|slant| slant.add_area_to_the_right(cells));
    }
}

impl Slant {
    #[inline(always)]
    fn new(edge: &Edge, row: i32, sign: i32) -> Self {
        let [run, fall] = [edge.slope.x, edge.slope.y].map(f64::from);
        let (parts, width) = (2.0 * fall, 512.0 * run.abs());
        // Counted from the edge's upper end, so that the numbers stay exact.
        let top = f64::from(half_step_error(run, fall)) * fall
            + 2.0 * f64::from(256 * row - edge.upper.y) * run;
        let left = top + 256.0 * (run - run.abs());
        let ends = [left, left + width].map(|x| edge.upper.x.wrapping_add(floor(x / parts)));
        let indent = left + f64::from(edge.upper.x - (ends[0] & !255)) * parts;
        Self { ends, sign, parts, indent, width }
    }

    /// Adds a trapezium in each column.
    #[inline(always)]
    fn add_area_to_the_right(&self, cells: &mut Cells) {
        let Self { ends: [first, last], sign, parts, indent, width } = *self;
        let (mut used, mut uncovered, mut side) = (0, first & 255, 0.0);
        for column in first >> 8..last >> 8 {
            side += 256.0 * parts;
            let reached = floor(f64::from(LINES) * (side - indent) / width);
            cells.slant(column, sign * (reached - used), uncovered + 256);
            (used, uncovered) = (reached, 0);
        }
        cells.slant(last >> 8, sign * (LINES - used), uncovered + (last & 255));
    }
}

/// Cairo backs up half a sample line to the row's top, and loses half a unit if its step is odd.
fn half_step_error(run: f64, fall: f64) -> i32 {
    let odd = floor(256.0 * run.abs() / (f64::from(LINES) * fall)) & 1;
    odd * (1 - 2 * i32::from(run < 0.0))
}

/// `f64::floor` would be a library call on baseline x86-64.
fn floor(value: f64) -> i32 {
    let shifted = value + ROUNDER;
    (shifted.to_bits() as i32).wrapping_sub((shifted - ROUNDER > value).into())
}
