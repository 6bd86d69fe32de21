//! From a scene to pixels: the same ones, to the bit, that rrdtool gets from Cairo 1.16.
//!
//! A shape gives each pixel one coverage, and is then painted once. Upright shapes are cut into
//! rectangles and get their exact area; all others become a polygon, which is scanned.

mod bars;
mod births;
mod canvas;
mod cells;
mod crossing;
mod effort;
mod gradient;
mod mono;
mod nib;
mod order;
mod outline;
mod polygon;
mod sampled;
mod scan;
mod shape;
mod stairs;
mod stamp;
#[cfg(test)]
mod tests;
mod upright;
mod whole;

use tiny_skia::Pixmap;

use self::{canvas::Canvas, shape::Rasterizer};
use super::color;
use crate::scene::{Item, Scene};
use rrdgraph_base::error::{Result, error};

pub fn draw(scene: &Scene) -> Result<Pixmap> {
    effort::check(scene)?;
    let [width, height] = [scene.width, scene.height].map(|side| (side * scene.zoom) as u32);
    let mut pixmap = Pixmap::new(width, height)
        .ok_or_else(|| error!("cannot draw a picture of {width} by {height} pixels"))?;
    let mut canvas = Canvas::new(pixmap.data_mut(), width as usize);
    let mut shapes = Rasterizer::new(width, height, scene);
    let mut blocks = Vec::new();
    for item in &scene.items {
        match item {
            Item::Fill(fill) if fill.color.alpha > 0.0 => {
                shapes.fill(&fill.points, &mut canvas.brush(fill.color))?;
            }
            Item::Stroke(stroke) if stroke.color.alpha > 0.0 => {
                shapes.stroke(stroke, &mut canvas.brush(stroke.color))?;
            }
            Item::Fill(_) | Item::Stroke(_) => {}
            Item::Gradient(gradient) => {
                if let Some(color) = color::plain(gradient) {
                    shapes.rectangle(gradient.corners, &mut canvas.brush(color));
                } else if let Some(bounds) = shapes.rectangle(gradient.corners, &mut blocks) {
                    gradient::paint(gradient, &blocks, bounds, scene.zoom, &mut canvas);
                    blocks.clear();
                }
            }
            Item::Glyphs(run, color) => {
                let opaque = color::byte(color.alpha) == u8::MAX;
                run.masks([width, height], scene.like, opaque, |mask| canvas.stencil(mask, *color));
            }
            Item::Clip(clip) => shapes.set_clip(*clip),
        }
    }
    Ok(pixmap)
}
