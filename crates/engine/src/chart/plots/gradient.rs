//! Rectangles that fade from an area's colour to another.

use rrdgraph_draw::scene::{self, Color, Item, Point, point};

use crate::chart::Gradient;
use crate::chart::builder::{SceneBuilder, finite};

/// The rectangle under the piece of an area's edge from `p` to `q`, down to `floor`.
pub fn fade_rectangle(
    builder: &mut SceneBuilder,
    [p, q]: [Point; 2],
    floor: f64,
    color: Color,
    gradient: Gradient,
) {
    let [foot, head] = [point(p.x, floor), q].map(|corner| builder.snap_corner(corner));
    if foot.x == head.x {
        return;
    }
    let middle = (head.y + p.y) / 2.0;
    let (from_y, to_y) = match gradient.height {
        height if height > 0.0 => (middle + height, middle),
        height if height < 0.0 => (foot.y, foot.y + height),
        _ => (foot.y, middle),
    };
    builder.items.push(Item::Gradient(scene::Gradient {
        corners: [foot, head],
        from: (finite(point(foot.x, from_y)), gradient.to),
        to: (finite(point(head.x, to_y)), color),
    }));
}

/// A rectangle between two corners. It is part of an area whose colour fades evenly from the y of
/// its peak to that of its foot, so that neighbouring parts match.
pub fn fade_evenly(
    builder: &mut SceneBuilder,
    corners: [Point; 2],
    [peak, foot]: [f64; 2],
    colors: [Color; 2],
) {
    let corners = corners.map(|p| finite(point(builder.nearest(p.x), builder.nearest(p.y))));
    if corners[0].x != corners[1].x && corners[0].y != corners[1].y {
        let at = |y| finite(point(corners[0].x, y));
        let (from, to) = ((at(foot), colors[1]), (at(peak), colors[0]));
        builder.items.push(Item::Gradient(scene::Gradient { corners, from, to }));
    }
}
