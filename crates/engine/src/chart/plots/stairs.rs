//! Areas whose edges are stairs, with no more points than they have corners.
//!
//! In a tall stack most layers are thinner than a pixel nearly everywhere. They then cost nothing.

use rrdgraph_draw::scene::{Color, Point, point};

use super::{Run, runs};
use crate::chart::builder::SceneBuilder;

/// Fills between two staircases, where the upper one lies above the lower. Column `i` reaches from
/// `x(i)` to `x(i + 1)`. Nothing is snapped here.
pub fn fill(
    builder: &mut SceneBuilder,
    x: impl Fn(usize) -> f64,
    [upper, lower]: [&[f64]; 2],
    color: Color,
) {
    for run in runs(0..upper.len(), |column| upper[column] < lower[column]) {
        let mut points = corners(run.clone(), &x, upper);
        points.extend(corners(run, &x, lower).into_iter().rev());
        builder.fill_unsnapped(points, color);
    }
}

/// From left to right.
pub fn corners(run: Run, x: impl Fn(usize) -> f64, heights: &[f64]) -> Vec<Point> {
    let mut points = vec![point(x(run.start), heights[run.start])];
    for column in (run.start + 1..run.end).filter(|&column| heights[column] != heights[column - 1])
    {
        points.extend([heights[column - 1], heights[column]].map(|y| point(x(column), y)));
    }
    points.push(point(x(run.end), heights[run.end - 1]));
    points
}
