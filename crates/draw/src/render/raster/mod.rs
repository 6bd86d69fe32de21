//! From a scene to pixels: the same ones, to the bit, that rrdtool gets from Cairo.
//!
//! Items are painted in order. Each shape first gives every pixel one *coverage*, from 0 to 255, and is
//! then composited once by the [`canvas`], as [`blend`] says, so that it never darkens itself.
//! Geometry is in integer *units* of 1/256 pixel. [`shape`] sends a shape down one of two paths.
//!
//! **Rectilinear shapes**, whose sides are all horizontal or vertical, are cut into rectangles that do
//! not overlap ([`rectilinear`]; [`bars`] does it for strokes). A pixel's coverage is its exact area.
//!
//! **All others** become a [`polygon`], a list of edges that is cut to the clip. The [`stroker`] makes
//! that of a line, taking its round joins and caps from a [`pen`]. The polygon is filled by the
//! non-zero winding rule in a classic scan conversion ([`scan`]):
//!
//! 1. The edges are sorted by their first row into an [`edge_table`].
//! 2. Going down row by row, edges enter a list of *active edges* and leave it again.
//! 3. The row is measured. As a rule it is [`sampled`] on fifteen lines, whose covered lengths are
//!    added up. If no edge starts, ends or passes another within the row, it is measured [`whole`]
//!    instead, as a trapezium beside each edge.
//! 4. Either way, the areas go into [`cells`] as differences between neighbouring pixels, so a span
//!    costs two additions however long it is. A running sum gives the coverages, which are painted
//!    sixteen at a time.
//!
//! The two ways of step 3 round differently, so matching Cairo means choosing as it does, and that
//! depends even on its [`order`] among edges that cross a line at the same place. Without
//! anti-aliasing, [`mono`] takes the place of these steps.
//!
//! Two shortcuts give the same bits sooner: [`stairs`] for rrdtool's plain or dashed line, and the
//! [`segment_cache`] for grid lines. Before any of it, [`effort`] refuses a scene that is too much work.
//!
//! The modern look has no pixels to match, and most of its lines and areas are painted by [`upright`].

mod bars;
mod blend;
mod canvas;
mod cells;
mod crossing;
mod edge_table;
mod effort;
mod gradient;
mod mono;
mod order;
mod pen;
mod polygon;
mod rectilinear;
mod sampled;
mod scan;
mod segment_cache;
mod shape;
mod stairs;
mod stroker;
#[cfg(test)]
mod tests;
mod upright;
mod whole;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use tiny_skia::{IntSize, Pixmap};

use self::{canvas::Canvas, shape::Rasterizer};
use super::color;
use crate::scene::{Item, Scene};

pub fn draw(scene: &Scene, limits: &Limits) -> Result<Pixmap> {
    effort::check(scene, limits)?;
    let [width, height] = [scene.width, scene.height].map(|side| (side * scene.zoom) as u32);
    let mut pixmap = blank(width, height)?;
    let mut canvas = Canvas::new(pixmap.data_mut(), width as usize);
    let mut shapes = Rasterizer::new(width, height, scene, limits);
    let mut blocks = Vec::new();
    for item in &scene.items {
        limits.check()?;
        match item {
            Item::Fill(fill) if fill.color.alpha > 0.0 => {
                shapes.fill(&fill.points, &mut canvas.brush(fill.color))?;
            }
            Item::Stroke(stroke) if stroke.color.alpha > 0.0 => {
                shapes.stroke(stroke, &mut canvas.brush(stroke.color))?;
            }
            Item::Ticks(ticks) if ticks.color.alpha > 0.0 => {
                for stroke in ticks.strokes() {
                    shapes.stroke(&stroke, &mut canvas.brush(stroke.color))?;
                }
            }
            Item::Fill(_) | Item::Stroke(_) | Item::Ticks(_) => {}
            Item::Gradient(gradient) => {
                if let Some(color) = color::plain(gradient) {
                    shapes.rectangle(gradient.corners, &mut canvas.brush(color))?;
                } else if let Some(bounds) = shapes.rectangle(gradient.corners, &mut blocks)? {
                    gradient::paint(gradient, &blocks, bounds, scene.zoom, &mut canvas);
                    blocks.clear();
                }
            }
            Item::Glyphs(run, color) => {
                let opaque = color::byte(color.alpha) == u8::MAX;
                run.masks([width, height], scene.like, opaque, |mask| {
                    canvas.paint_mask(mask, *color)
                });
            }
            Item::Clip(clip) => shapes.set_clip(*clip),
        }
    }
    Ok(pixmap)
}

/// A transparent picture, with room for the byte that PNG puts before each row.
fn blank(width: u32, height: u32) -> Result<Pixmap> {
    let refusal = || error!(Limit: "cannot draw a picture of {width} by {height} pixels");
    let size = IntSize::from_wh(width, height).ok_or_else(refusal)?;
    let length = 4 * u64::from(width) * u64::from(height);
    let room = usize::try_from(length + u64::from(height)).ok();
    let mut bytes = room.and_then(|room| memory::with_capacity(room).ok()).ok_or_else(
        || error!(Limit: "out of memory for a picture of {width} by {height} pixels"),
    )?;
    bytes.resize(length as usize, 0);
    Pixmap::from_vec(bytes, size).ok_or_else(refusal)
}
