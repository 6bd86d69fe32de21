//! Gives thin staircases square corners.
//!
//! They then cover whole pixels, which is crisper than round corners and several times quicker
//! to paint: with a hundred lines, the corners would cost more than all the rest.

use rrdgraph_draw::scene::{Fill, Item, Path, Point, Stroke, point};

/// Stairs are a pixel or more apart, so the edges of a line this wide never cross.
const WIDTH: f64 = 1.0;

/// Replaces each line of the default width by its outline. Only plots have round paths here.
pub fn square_off(items: Vec<Item>) -> Vec<Item> {
    let mut squared = Vec::with_capacity(items.len());
    for item in items {
        match item {
            Item::Stroke(Stroke { path: Path::Round(runs), width: WIDTH, color, .. }) => {
                let outlines = runs.iter().filter_map(|run| outline(run));
                squared.extend(outlines.map(|points| Item::Fill(Fill { points, color })));
            }
            other => squared.push(other),
        }
    }
    squared
}

/// Along the top from left to right, and back along the bottom.
fn outline(stairs: &[Point]) -> Option<Vec<Point>> {
    const HALF: f64 = WIDTH / 2.0;
    let (first, last) = stairs.first().zip(stairs.last())?;
    let edge = |down: f64| {
        let risers = stairs.array_windows().filter(|[from, to]| from.y != to.y);
        let corners = risers.flat_map(move |[from, to]| {
            let x = if to.y < from.y { to.x + down } else { to.x - down };
            [point(x, from.y + down), point(x, to.y + down)]
        });
        let ends = [point(first.x - HALF, first.y + down), point(last.x + HALF, last.y + down)];
        [ends[0]].into_iter().chain(corners).chain([ends[1]])
    };
    Some(edge(-HALF).chain(edge(HALF).rev()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_outline_follows_the_edges_of_pixels() {
        let stairs = [(0.5, 5.5), (1.5, 5.5), (1.5, 2.5), (3.5, 2.5), (3.5, 3.5), (4.5, 3.5)];
        let top = [(0, 5), (1, 5), (1, 2), (4, 2), (4, 3), (5, 3)];
        let bottom = [(5, 4), (3, 4), (3, 3), (2, 3), (2, 6), (0, 6)];
        let wanted = top.iter().chain(&bottom).map(|&(x, y)| point(x.into(), y.into())).collect();
        assert_eq!(outline(&stairs.map(|(x, y)| point(x, y))), Some(wanted));
    }
}
