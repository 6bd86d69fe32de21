//! Estimates the work of painting a scene, so that too much of it is refused before it begins.
//!
//! A step is about what laying a colour over one pixel costs.

use rrdgraph_base::error::{Error, Result};

use crate::scene::{Item, Path, Point, Scene, Stroke, point};

const MAX_STEPS: f64 = 4e9;

/// For each pixel along an outline, where coverage has to be found.
const STEPS_PER_EDGE_PIXEL: f64 = 30.0;
const STEPS_PER_GRADIENT_PIXEL: f64 = 10.0;
/// Finer dashes are painted as if they had this period, in pixels.
const FINEST_DASHES: f64 = 0.1;

pub fn check(scene: &Scene) -> Result<()> {
    if scene.items.iter().map(|item| steps(scene, item)).sum::<f64>() > MAX_STEPS {
        return Err(Error::limit("steps of painting", MAX_STEPS)
            .hint("a smaller picture, or fewer areas, lines or labels, takes less work"));
    }
    Ok(())
}

fn steps(scene: &Scene, item: &Item) -> f64 {
    match item {
        Item::Fill(fill) => {
            let cross = |[a, b]: [Point; 2]| (a.x - b.x) * (a.y + b.y) / 2.0;
            let outline = || edges(scene, fill.points.iter().chain(fill.points.first()));
            outline().map(cross).sum::<f64>().abs()
                + outline().map(length).sum::<f64>() * STEPS_PER_EDGE_PIXEL
        }
        Item::Stroke(stroke) => match &stroke.path {
            Path::Segment(ends) => line(scene, stroke, ends),
            Path::Frame(corners) => line(scene, stroke, corners),
            Path::Round(subpaths) => subpaths.iter().map(|path| line(scene, stroke, path)).sum(),
        },
        Item::Gradient(gradient) => {
            let [a, b] = gradient.corners.map(|corner| pixel(scene, corner));
            ((a.x - b.x) * (a.y - b.y)).abs() * STEPS_PER_GRADIENT_PIXEL
        }
        Item::Glyphs(run, _) => run.glyphs().count() as f64 * run.em().powi(2),
        Item::Clip(_) => 0.0,
    }
}

/// The two sides, a cap or joint for each piece, and what lies between.
fn line(scene: &Scene, stroke: &Stroke, points: &[Point]) -> f64 {
    let corner = pixel(scene, point(scene.width, scene.height));
    let width = (stroke.width * scene.zoom).min(corner.x.max(corner.y));
    let length: f64 = edges(scene, points.iter()).map(length).sum();
    let dashes = stroke.dash.as_ref().map_or(0.0, |dash| {
        let mean = dash.lengths.iter().sum::<f64>() / dash.lengths.len() as f64;
        length / (2.0 * mean * scene.zoom).max(FINEST_DASHES)
    });
    let outline = length + (points.len() as f64 + dashes) * (width.min(corner.y) + 1.0);
    ((length + width) * width).min(corner.x * corner.y) + outline * STEPS_PER_EDGE_PIXEL
}

fn edges<'a>(
    scene: &Scene,
    points: impl Iterator<Item = &'a Point>,
) -> impl Iterator<Item = [Point; 2]> {
    let mut pixels = points.map(|&point| pixel(scene, point));
    let first = pixels.next().unwrap_or_default();
    pixels.scan(first, |last, next| Some([std::mem::replace(last, next), next]))
}

fn length([a, b]: [Point; 2]) -> f64 {
    (a.x - b.x).abs() + (a.y - b.y).abs()
}

/// What lies outside the picture is not painted.
fn pixel(scene: &Scene, Point { x, y }: Point) -> Point {
    point(x.clamp(0.0, scene.width) * scene.zoom, y.clamp(0.0, scene.height) * scene.zoom)
}
