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
        let mut points =
            Vec::with_capacity(count(&upper[run.clone()]) + count(&lower[run.clone()]));
        add_corners(&mut points, run.clone(), &x, upper);
        let turn = points.len();
        add_corners(&mut points, run, &x, lower);
        points[turn..].reverse();
        builder.fill_unsnapped(points, color);
    }
}

/// From left to right.
pub fn corners(run: Run, x: impl Fn(usize) -> f64, heights: &[f64]) -> Vec<Point> {
    let mut points = Vec::with_capacity(count(&heights[run.clone()]));
    add_corners(&mut points, run, x, heights);
    points
}

fn count(heights: &[f64]) -> usize {
    2 + 2 * heights.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

fn add_corners(points: &mut Vec<Point>, run: Run, x: impl Fn(usize) -> f64, heights: &[f64]) {
    points.push(point(x(run.start), heights[run.start]));
    for column in (run.start + 1..run.end).filter(|&column| heights[column] != heights[column - 1])
    {
        points.extend([heights[column - 1], heights[column]].map(|y| point(x(column), y)));
    }
    points.push(point(x(run.end), heights[run.end - 1]));
}
