//! PostScript has no translucency. Grids and text are mixed with the background under them;
//! translucent data, which may overlap in any way, becomes an image, as in rrdtool.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use tiny_skia::Pixmap;

use super::page_size;
use crate::render::{
    raster,
    units::{Bounds, Vector},
};
use crate::scene::{Color, Fill, Item, Path, Point, Scene, Ticks, point};

const PAPER: Color = Color::rgba(1.0, 1.0, 1.0, 1.0);

/// Pixels of an image to a point: 288 dots an inch.
const RESOLUTION: f64 = 4.0;

/// On a large page, an image gets coarser rather than exceed these.
const MOST_PIXELS: f64 = 16e6;
const LONGEST_SIDE: f64 = 32_767.0;

pub fn is_translucent(item: &Item) -> bool {
    match item {
        Item::Fill(fill) => fill.color.alpha < 1.0,
        Item::Stroke(stroke) => stroke.color.alpha < 1.0,
        Item::Gradient(gradient) => gradient.from.1.alpha < 1.0 || gradient.to.1.alpha < 1.0,
        Item::Ticks(Ticks { color, .. }) | Item::Glyphs(_, color) => color.alpha < 1.0,
        Item::Clip(_) => false,
    }
}

/// The shapes among `items` on white paper, and the image's pixels to a layout unit.
pub fn image(scene: &Scene, items: &[Item], limits: &Limits) -> Result<(Pixmap, f64)> {
    let [width, height] = page_size(scene);
    let finest = (MOST_PIXELS.min(limits.pixels as f64) / (width * height))
        .sqrt()
        .min(LONGEST_SIDE / width.max(height));
    let zoom = scene.zoom * RESOLUTION.min(finest);
    let (width, height) = (scene.width, scene.height);
    let points = vec![point(0.0, 0.0), point(width, 0.0), point(width, height), point(0.0, height)];
    let shapes = items.iter().filter(|item| !matches!(item, Item::Glyphs(..))).cloned();
    let items = [Item::Fill(Fill { points, color: PAPER })].into_iter().chain(shapes).collect();
    Ok((
        raster::draw(
            &Scene { width, height, zoom, antialias: true, like: scene.like, items },
            limits,
        )?,
        zoom,
    ))
}

/// The rectangles painted so far, such as the background, the canvas and legend swatches.
pub struct Backgrounds {
    zoom: f64,
    rectangles: Vec<(Bounds, Color)>,
}

impl Backgrounds {
    pub fn new(zoom: f64) -> Self {
        Self { zoom, rectangles: Vec::new() }
    }

    /// The item in opaque colours that look the same on what lies under its middle.
    pub fn flatten(&mut self, item: &Item) -> Item {
        let mut item = item.clone();
        match &mut item {
            Item::Fill(fill) => {
                self.mix(&mut fill.color, &fill.points);
                self.remember(fill);
            }
            Item::Stroke(stroke) => match &stroke.path {
                Path::Segment(ends) => self.mix(&mut stroke.color, ends),
                Path::Frame(corners) => self.mix(&mut stroke.color, corners),
                Path::Round(subpaths) => self.mix(&mut stroke.color, subpaths.iter().flatten()),
            },
            Item::Ticks(Ticks { xs, ys, color, .. }) => {
                let ends: Vec<_> = xs.iter().flat_map(|&x| ys.map(|y| point(x, y))).collect();
                self.mix(color, &ends);
            }
            Item::Gradient(gradient) => {
                self.mix(&mut gradient.from.1, &gradient.corners);
                self.mix(&mut gradient.to.1, &gradient.corners);
            }
            Item::Glyphs(run, color) => {
                let origins = run.glyphs().map(|glyph| glyph.origin);
                let points: Vec<_> =
                    origins.map(|(x, y)| point(x / self.zoom, y / self.zoom)).collect();
                self.mix(color, &points);
            }
            Item::Clip(_) => {}
        }
        item
    }

    fn remember(&mut self, fill: &Fill) {
        if let [a, b, c, d] = fill.points[..]
            && [(a, b), (b, c), (c, d), (d, a)].iter().all(|(p, q)| p.x == q.x || p.y == q.y)
        {
            self.rectangles.extend(self.bounds(&fill.points).map(|bounds| (bounds, fill.color)));
        }
    }

    fn mix<'a>(&self, color: &mut Color, points: impl IntoIterator<Item = &'a Point>) {
        if color.alpha < 1.0 {
            let under = self.bounds(points).and_then(|bounds| self.under(bounds)).unwrap_or(PAPER);
            let mixed = |over: f64, under: f64| over * color.alpha + under * (1.0 - color.alpha);
            let (red, green) = (mixed(color.red, under.red), mixed(color.green, under.green));
            *color = Color::rgba(red, green, mixed(color.blue, under.blue), 1.0);
        }
    }

    fn under(&self, bounds: Bounds) -> Option<Color> {
        let middle =
            Vector { x: bounds.left.midpoint(bounds.right), y: bounds.top.midpoint(bounds.bottom) };
        let middle = Bounds::between(middle, middle);
        self.rectangles
            .iter()
            .rev()
            .find(|(rectangle, _)| rectangle.contains(middle))
            .map(|found| found.1)
    }

    fn bounds<'a>(&self, points: impl IntoIterator<Item = &'a Point>) -> Option<Bounds> {
        Bounds::around(points.into_iter().map(|&point| Vector::from_layout(point, self.zoom)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_translucent_colour_is_mixed_with_the_rectangle_under_it() {
        let square = |x: f64, color| {
            let points =
                vec![point(x, 0.0), point(x + 1.0, 0.0), point(x + 1.0, 1.0), point(x, 1.0)];
            Item::Fill(Fill { points, color })
        };
        let mut backgrounds = Backgrounds::new(1.0);
        let mut flat = |x, color| match backgrounds.flatten(&square(x, color)) {
            Item::Fill(fill) => fill.color,
            other => panic!("{other:?}"),
        };
        let half_red = Color::rgba(1.0, 0.0, 0.0, 0.5);
        flat(0.0, Color::rgba(0.0, 0.0, 1.0, 1.0));
        assert_eq!(flat(0.0, half_red), Color::rgba(0.5, 0.0, 0.5, 1.0));
        assert_eq!(flat(5.0, half_red), Color::rgba(1.0, 0.5, 0.5, 1.0));
    }
}
