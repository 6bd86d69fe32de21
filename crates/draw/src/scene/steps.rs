//! The outline of an area in steps, with no more points than can be seen.
//!
//! Of thousands of stacked areas, each has no height in nearly all of its columns once its edges
//! have been snapped to pixels. Both edges run straight through such columns, on one line.

use super::{Color, Fill, Point, point};

/// One column of an area.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Step {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Fill {
    /// The area of steps that go from left to right. `None` if it is nothing.
    pub fn of_steps(steps: &[Step], color: Color) -> Option<Self> {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        let mut previous: Option<&Step> = None;
        for step in steps.iter().filter(|step| step.left < step.right && step.top < step.bottom) {
            if let Some(previous) = previous.filter(|previous| previous.right < step.left) {
                add_level(&mut lower, previous.right, step.left, previous.bottom);
                add_level(&mut upper, previous.right, step.left, previous.bottom);
            }
            add_level(&mut lower, step.left, step.right, step.bottom);
            add_level(&mut upper, step.left, step.right, step.top);
            previous = Some(step);
        }
        upper.reverse();
        previous.map(|_| Self { points: [lower, upper].concat(), color })
    }
}

fn add_level(edge: &mut Vec<Point>, left: f64, right: f64, y: f64) {
    match edge.last_mut() {
        Some(last) if last.y == y => last.x = right,
        _ => edge.extend([point(left, y), point(right, y)]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(edges: &[(i32, i32)]) -> Option<Vec<(i32, i32)>> {
        let step = |(left, &(top, bottom)): (i32, &(i32, i32))| {
            let [left, top, bottom] = [left, top, bottom].map(f64::from);
            Step { left, right: left + 1.0, top, bottom }
        };
        let fill = Fill::of_steps(&Vec::from_iter((0..).zip(edges).map(step)), Color::TRANSPARENT)?;
        Some(fill.points.iter().map(|point| (point.x as i32, point.y as i32)).collect())
    }

    #[test]
    fn columns_without_height_leave_no_points() {
        assert_eq!(outline(&[(3, 3), (5, 5)]), None);
        let lower = [(1, 4), (6, 4)];
        let upper = [(6, 3), (5, 3), (5, 4), (3, 4), (3, 2), (1, 2)];
        let edges = [(9, 9), (2, 4), (2, 4), (7, 7), (1, 1), (3, 4), (0, 0)];
        assert_eq!(outline(&edges), Some([&lower[..], &upper].concat()));
    }
}
