//! Coverage of a polygon without smoothing: a pixel is in or out.
//!
//! Each row has one sample line, just above its middle. The active edges cross it at the nearest
//! boundaries between pixels, and what lies between two crossings is painted if the signs of the edges
//! so far do not add up to 0.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    canvas::Target,
    polygon::{Edge, Polygon},
    scan::ROWS_BETWEEN_CHECKS,
};
use crate::render::units::nearest_boundary;

pub fn paint(polygon: &mut Polygon, target: &mut impl Target, limits: &Limits) -> Result<()> {
    polygon.edges.sort_unstable_by_key(|edge| edge.top);
    let mut waiting = polygon.edges.iter().peekable();
    let (mut active, mut crossings) = (Vec::<&Edge>::new(), Vec::new());
    let columns = polygon.clip.columns();
    for y in polygon.clip.rows() {
        let row = y as i32;
        if row % ROWS_BETWEEN_CHECKS == 0 {
            limits.check()?;
        }
        active.extend(std::iter::from_fn(|| waiting.next_if(|e| nearest_boundary(e.top) <= row)));
        active.retain(|edge| nearest_boundary(edge.bottom) > row);
        let column = |edge| crossing(edge, row).clamp(columns.start as i64, columns.end as i64);
        crossings.clear();
        crossings.extend(active.iter().map(|&edge| (column(edge) as usize, edge.sign)));
        crossings.sort_unstable();
        paint_row(&crossings, y, target);
    }
    Ok(())
}

fn crossing(edge: &Edge, row: i32) -> i64 {
    let x = edge.scaled_x(256 * i64::from(row) + 127, 1).div_euclid(edge.slope.y.into());
    (x + 127) >> 8
}

fn paint_row(crossings: &[(usize, i32)], y: usize, target: &mut impl Target) {
    let mut winding = 0;
    for pair in crossings.windows(2) {
        let (columns, sign) = (pair[0].0..pair[1].0, pair[0].1);
        winding += sign;
        // Cairo closes gaps of one pixel.
        if columns.len() == 1 || (winding != 0 && !columns.is_empty()) {
            target.cover(columns, y..y + 1, u8::MAX);
        }
    }
}
