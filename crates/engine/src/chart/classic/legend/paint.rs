//! Paints a legend's texts and swatches.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Dash, Path, Point, Rect, point};

use crate::chart::builder::SceneBuilder;
use crate::chart::typesetter::{Placement, Side, Typesetter};
use crate::chart::{Entry, Look, Swatch, SwatchShape, plots};

/// Paints one entry from its bottom left corner, and returns its text's box.
pub fn paint(
    builder: &mut SceneBuilder,
    typesetter: &mut Typesetter,
    look: &Look,
    entry: &Entry,
    corner: Point,
) -> Result<Rect> {
    let font = &look.fonts.legend;
    let place = Placement::new(corner, Side::Start, Side::End);
    let (width, height) = typesetter.paint(builder, &entry.text, font, place, look.colors.font)?;
    if let Some(swatch) = entry.swatch {
        let size = typesetter.width("o", font, 0.0)? as f64 * 1.2;
        paint_swatch(builder, look, swatch, point(corner.x, corner.y - size * 0.4), size);
    }
    let (width, height) = (width as f64, height as f64);
    Ok(Rect { x: corner.x, y: corner.y - height, width, height })
}

fn paint_swatch(
    builder: &mut SceneBuilder,
    look: &Look,
    swatch: Swatch,
    Point { x, y }: Point,
    size: f64,
) {
    let (color, shape) = (look.legible(swatch.color), swatch.shape);
    let (right, top, half) = (x + size, y - size, size / 2.0);
    match shape {
        SwatchShape::Level { .. } => {
            builder.line(point(x, y - half), point(right, y - half), 1.0, color)
        }
        SwatchShape::Upright => builder.line(point(x + half, y), point(x + half, top), 1.0, color),
        SwatchShape::Slope { width } => builder.line(point(x, y), point(right, top), width, color),
        SwatchShape::Hatched => plots::hatch(builder, point(x, top), point(right, y), color),
        SwatchShape::Square { dashed } => {
            let square = [point(x, y), point(right, y), point(right, top), point(x, top)];
            builder.fill(square, look.colors.back);
            builder.fill(square, color);
            let dash = dashed.then(|| Dash { lengths: vec![3.0, 3.0], offset: 0.0 });
            builder.stroke(Path::Frame(square), 1.0, look.colors.frame, dash);
        }
    }
}
