//! Estimates the work of painting a scene, so that too much of it is refused before it begins.
//!
//! A step is about a nanosecond on a desktop processor. Each weight below is the measured cost of
//! one thing, or what that costs rrdtool if it is less. So the limit refuses nothing that rrdtool
//! paints in ten seconds, and admits little that takes much longer here.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;

use crate::font::GlyphRun;
use crate::scene::{Color, Fill, Item, Path, Point, Scene, Stroke, point};

const USUAL_STEPS: u64 = 12_000_000_000;

const PER_SHAPE: f64 = 150.0;
/// For each row that an edge of a polygon passes through; and without anti-aliasing.
const PER_EDGE_ROW: f64 = 30.0;
const PER_MONO_EDGE_ROW: f64 = 9.0;
/// For a dash with round caps, which is a polygon of its own; and for a rectangular one.
const PER_ROUND_DASH: f64 = 600.0;
const PER_SQUARE_DASH: f64 = 40.0;
/// For a pixel of an opaque and of a translucent colour, within a long row.
const PER_ROW_PIXEL: [f64; 2] = [0.15, 0.3];
/// The same in a picture that outgrows the processor's caches.
const PER_UNCACHED_PIXEL: [f64; 2] = [0.4, 0.6];
const CACHED_PIXELS: f64 = 8e6;
/// What more it takes if it is painted in a narrow column.
const PER_COLUMN_PIXEL: [f64; 2] = [0.7, 2.5];
const PER_GRADIENT_PIXEL: f64 = 5.0;

/// Finer dashes are painted as if they had this period, in pixels.
const FINEST_DASHES: f64 = 0.1;

pub fn check(scene: &Scene, limits: &Limits) -> Result<()> {
    let most = limits.share(USUAL_STEPS);
    if steps(scene) > most as f64 {
        return Err(Error::limit("steps of painting", most)
            .hint("a smaller picture, or fewer areas, lines or labels, takes less work"));
    }
    Ok(())
}

fn steps(scene: &Scene) -> f64 {
    let size = point(scene.width * scene.zoom, scene.height * scene.zoom);
    let estimator = Estimator { scene, size };
    scene.items.iter().map(|item| PER_SHAPE + estimator.item(item)).sum()
}

struct Estimator<'a> {
    scene: &'a Scene,
    /// In pixels.
    size: Point,
}

/// Sums over the edges of a path, in pixels, for as much of it as lies within the picture.
#[derive(Default)]
struct Totals {
    across: f64,
    down: f64,
    /// Edges that are not horizontal.
    risers: f64,
    slopes: bool,
    /// Signed, if the path is closed.
    area: f64,
}

impl Estimator<'_> {
    fn item(&self, item: &Item) -> f64 {
        match item {
            Item::Fill(fill) => self.fill(fill),
            Item::Stroke(stroke) => self.stroke(stroke),
            Item::Ticks(ticks) => {
                let each = ticks.strokes().next().map_or(0.0, |stroke| self.stroke(&stroke));
                ticks.xs.len() as f64 * (PER_SHAPE + each)
            }
            Item::Gradient(gradient) => {
                let totals = self.totals(&gradient.corners);
                totals.across * totals.down * PER_GRADIENT_PIXEL
            }
            Item::Glyphs(run, _) => self.glyphs(run),
            Item::Clip(_) => 0.0,
        }
    }

    fn fill(&self, fill: &Fill) -> f64 {
        let totals = self.totals(fill.points.iter().chain(fill.points.first()));
        if totals.slopes {
            return self.pixels(totals.area.abs(), 0.0, fill.color) + self.scan(totals.down);
        }
        // The shape is cut into slabs at its risers, of which each edge has up to one in a column.
        let narrow_share = totals.risers / totals.across.max(totals.risers).max(1.0);
        self.pixels(totals.area.abs(), narrow_share, fill.color)
    }

    fn stroke(&self, stroke: &Stroke) -> f64 {
        match &stroke.path {
            Path::Segment(ends) => self.line(stroke, ends, false),
            Path::Frame(corners) => self.line(stroke, corners, false),
            Path::Round(subpaths) => {
                subpaths.iter().map(|path| self.line(stroke, path, true)).sum()
            }
        }
    }

    fn line(&self, stroke: &Stroke, points: &[Point], is_round: bool) -> f64 {
        let width = (stroke.width * self.scene.zoom).min(self.size.x.max(self.size.y));
        let totals = self.totals(points);
        let length = totals.across + totals.down;
        let area = ((length + width) * width.max(1.0)).min(self.size.x * self.size.y);
        let dashes = stroke.dash.as_ref().map_or(0.0, |dash| {
            let mean = dash.lengths.iter().sum::<f64>() / dash.lengths.len() as f64;
            length / (2.0 * mean * self.scene.zoom).max(FINEST_DASHES)
        });
        let is_stairs = width == 1.0
            && self.scene.antialias
            && dashes == 0.0
            && points.first().is_some_and(|&first| self.pixel(first).x.fract() == 0.5);
        if !totals.slopes && (is_stairs || !is_round) {
            let narrow_share = totals.down / length.max(1.0) / width.max(1.0);
            return self.pixels(area, narrow_share, stroke.color) + dashes * PER_SQUARE_DASH;
        }
        // Both sides run the line's height, and each join or cap about its width.
        let ends = (totals.risers + dashes + 1.0) * width.min(self.size.y);
        self.pixels(area, 0.0, stroke.color)
            + self.scan(2.0 * (totals.down + ends))
            + dashes * PER_ROUND_DASH
    }

    /// Glyphs that lie wholly outside the picture are not drawn.
    fn glyphs(&self, run: &GlyphRun) -> f64 {
        let em = run.em();
        let near = |at: f64, side: f64| (-2.0 * em..side + 2.0 * em).contains(&at);
        let shows = |(x, y)| near(x, self.size.x) && near(y, self.size.y);
        run.glyphs().filter(|glyph| shows(glyph.origin)).count() as f64 * em * em
    }

    fn pixels(&self, count: f64, narrow_share: f64, color: Color) -> f64 {
        let is_cached = self.size.x * self.size.y <= CACHED_PIXELS;
        let in_rows = if is_cached { PER_ROW_PIXEL } else { PER_UNCACHED_PIXEL };
        let kind = usize::from(color.alpha < 1.0);
        count * (in_rows[kind] + narrow_share * PER_COLUMN_PIXEL[kind])
    }

    fn scan(&self, edge_rows: f64) -> f64 {
        let each = if self.scene.antialias { PER_EDGE_ROW } else { PER_MONO_EDGE_ROW };
        edge_rows * each + self.size.y
    }

    fn totals<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Totals {
        let mut pixels = points.into_iter().map(|&point| self.pixel(point));
        let (mut totals, mut from) = (Totals::default(), pixels.next().unwrap_or_default());
        for to in pixels {
            let (dx, dy) = (to.x - from.x, to.y - from.y);
            totals.across += dx.abs();
            totals.down += dy.abs();
            totals.risers += f64::from(u8::from(dy != 0.0));
            totals.slopes |= dx * dy != 0.0;
            totals.area += dx * (from.y + to.y) / 2.0;
            from = to;
        }
        totals
    }

    /// What lies outside the picture is not painted.
    fn pixel(&self, Point { x, y }: Point) -> Point {
        let Scene { width, height, zoom, .. } = *self.scene;
        point(x.clamp(0.0, width) * zoom, y.clamp(0.0, height) * zoom)
    }
}

#[cfg(test)]
mod tests {
    use rrdgraph_base::error::ErrorKind;

    use super::*;
    use crate::like::Like;

    /// Lines in steps that jump 200 pixels in each of 1500 columns.
    fn noisy_lines(count: usize, width: f64) -> Scene {
        let ends = (0..1500).flat_map(|x| [(x, x % 2), (x + 1, x % 2)]);
        let points = ends.map(|(x, y)| point(f64::from(x) + 0.5, f64::from(200 * y) + 0.5));
        let (path, color) = (Path::Round(vec![points.collect()]), Color::hex(0xff00_00ff));
        let items = vec![Item::Stroke(Stroke { path, width, color, dash: None }); count];
        let like = Like::default();
        Scene { width: 1600.0, height: 700.0, zoom: 1.0, antialias: true, like, items }
    }

    #[test]
    fn lines_that_are_not_scanned_count_for_little() {
        let limits = Limits::default();
        assert_eq!(check(&noisy_lines(800, 1.0), &limits), Ok(()));
        assert_eq!(check(&noisy_lines(800, 2.0), &limits).unwrap_err().kind(), ErrorKind::Limit);
    }

    #[test]
    fn the_limit_scales_with_the_effort() {
        let (scene, mut limits) = (noisy_lines(100, 2.0), Limits::default());
        assert_eq!(check(&scene, &limits), Ok(()));
        limits.effort = 0.1;
        let message = check(&scene, &limits).unwrap_err().to_string();
        assert_eq!(message, "over the limit of 1200000000 steps of painting");
    }
}
