//! Paints a legend's texts and swatches.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Rect, point};

use super::{LEADING, SetLegend};
use crate::chart::builder::SceneBuilder;
use crate::chart::drawing::PaintedEntry;
use crate::chart::modern::text::{LabelSetter, depth};
use crate::chart::{Chart, Entry, Shape, SwatchShape, plots};

/// For a line of text of this height.
pub fn swatch_width(line: i64) -> i64 {
    line - line / 8
}

impl SetLegend {
    pub fn paint(
        &self,
        chart: &Chart,
        builder: &mut SceneBuilder,
        setter: &mut LabelSetter,
    ) -> Result<Vec<PaintedEntry>> {
        let font = &chart.look.fonts.legend;
        let (line, (left, mut top)) = (setter.line_height(font)?, self.origin);
        let mut painted = Vec::new();
        for band in &self.bands {
            for piece in &band.pieces {
                let (x, y) = (left + piece.corner.0, top + piece.corner.1);
                if piece.has_swatch {
                    swatch(builder, chart, &self.entries[piece.entries[0]], (x, y), line);
                }
                let mut labels = piece.labels.clone();
                labels.iter_mut().for_each(|label| label.shift(left, top));
                let items = setter.paint(builder, &labels, font)?;
                let [x, y, right, bottom] =
                    [x, y, left + piece.right(), depth(&labels).max(y)].map(|edge| edge as f64);
                let text_box = Rect { x, y, width: right - x, height: bottom - y };
                let entry = |&index: &usize| {
                    let Entry { text, plot, .. } = self.entries[index].clone();
                    (index, PaintedEntry { text, plot, text_box, items: items.clone() })
                };
                painted.extend(piece.entries.iter().map(entry));
            }
            top += band.height() + LEADING;
        }
        painted.sort_by_key(|(index, _)| *index);
        Ok(painted.into_iter().map(|(_, entry)| entry).collect())
    }
}

/// A block for an area, and a thick stroke for a line or rule, beside a line of text.
fn swatch(builder: &mut SceneBuilder, chart: &Chart, entry: &Entry, (x, y): (i64, i64), line: i64) {
    let Some(swatch) = entry.swatch else { return };
    let shape = match entry.plot.and_then(|plot| chart.plots.get(plot)).map(|plot| &plot.shape) {
        Some(Shape::Line(line)) => SwatchShape::Level { dashed: line.dash.is_some() },
        _ => swatch.shape,
    };
    let (color, size) = (chart.look.legible(swatch.color), swatch_width(line) as f64);
    let (left, middle) = (x as f64, y as f64 + line as f64 / 2.0);
    // From and to these shares of the swatch's width, and so high.
    let corners = |from: f64, to: f64, height: f64| {
        let half = (height * size / 2.0).floor() + 0.5;
        (point(left + from * size, middle - half), point(left + to * size, middle + half))
    };
    let blocks: &[_] = match shape {
        SwatchShape::Level { dashed: true } => &[corners(0.0, 0.4, 0.25), corners(0.6, 1.0, 0.25)],
        SwatchShape::Level { .. } | SwatchShape::Slope { .. } => &[corners(0.0, 1.0, 0.25)],
        SwatchShape::Upright => &[corners(0.4, 0.6, 0.9)],
        SwatchShape::Square { .. } => &[corners(0.0, 1.0, 0.75)],
        SwatchShape::Hatched => {
            let (from, to) = corners(0.0, 1.0, 0.75);
            return plots::hatch(builder, from, to, color);
        }
    };
    blocks.iter().for_each(|&(from, to)| builder.block(from, to, color));
}
