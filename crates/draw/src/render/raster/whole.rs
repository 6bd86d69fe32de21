//! The areas in a row that its edges run straight through.
//!
//! The edges keep their order, so those that open or close a span on the first line do so on all. The
//! row's area is what lies right of the opening edges, less what lies right of the closing ones. An
//! edge that slopes passes through several columns. In each it uses up a whole number of the row's
//! fifteenths, and leaves a trapezium of that height to its right.

use super::{
    cells::Cells,
    crossing::{LINES, SampledEdge, lines_of},
    polygon::Edge,
};

/// Only the edges that open or close a stretch on the row's first line count.
pub fn measure(sorted: &[SampledEdge], edges: &[Edge], row: i32, cells: &mut Cells) {
    let top = lines_of(row).start;
    let (mut winding, mut open) = (0, false);
    for (index, edge) in sorted.iter().enumerate() {
        winding += edge.sign;
        let touches_next = sorted.get(index + 1).is_some_and(|next| next.on(top) == edge.on(top));
        if !open || (winding == 0 && !touches_next) {
            open = !open;
            add_area_right_of(&edges[edge.edge as usize], row, if open { 1 } else { -1 }, cells);
        }
    }
}

/// Adds the part of a whole row that lies right of an edge, as a trapezium in each column.
fn add_area_right_of(edge: &Edge, row: i32, sign: i32, cells: &mut Cells) {
    if edge.is_vertical() {
        return cells.slant((edge.upper.x >> 8).into(), sign * LINES, 2 * (edge.upper.x & 255));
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
