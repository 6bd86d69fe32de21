//! One small SVG that is light or dark as its viewer prefers, for sites that hold thousands.
//!
//! The two themes of a graph usually differ only in their colours. Then the shapes are written
//! once, and a style sheet gives them their dark colours. Corners are rounded to a tenth of a pixel.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::Document;
use crate::render::color;
use crate::render::units::{PIXEL, Vector, round};
use crate::render::vector::{check_size, code::Code};
use crate::scene::{Color, Fill, Item, Scene, Stroke, Ticks};

/// The property that an item is painted with, and its value.
type Paint = (&'static str, Color);

pub fn encode(light: &Scene, dark: &Scene, limits: &Limits) -> Result<Vec<u8>> {
    [light, dark].into_iter().try_for_each(|scene| check_size(scene, limits))?;
    let mut document = Document { step, ..Document::open(light, "px", "") };
    let pairs = light.items.iter().zip(&dark.items);
    let paints: Option<Vec<_>> = pairs.map(|(light, dark)| repainting(light, dark)).collect();
    match paints.filter(|_| light.items.len() == dark.items.len()) {
        Some(paints) => document.repainted(&light.items, &paints),
        None => document.both(light, dark),
    }
    Ok(document.finish())
}

/// Nothing if the items differ in more than a colour. Otherwise the dark one's, if it is another.
fn repainting(light: &Item, dark: &Item) -> Option<Option<Paint>> {
    let (is_alike, paint) = match (light, dark) {
        (Item::Fill(Fill { points, .. }), Item::Fill(dark)) => {
            (*points == dark.points, ("fill", dark.color))
        }
        (Item::Glyphs(run, _), Item::Glyphs(dark, color)) => {
            (run.text() == dark.text(), ("fill", *color))
        }
        (Item::Stroke(Stroke { path, width, dash, .. }), Item::Stroke(dark)) => {
            ((path, *width, dash) == (&dark.path, dark.width, &dark.dash), ("stroke", dark.color))
        }
        (Item::Ticks(Ticks { xs, ys, .. }), Item::Ticks(dark)) => {
            ((xs, ys) == (&dark.xs, &dark.ys), ("stroke", dark.color))
        }
        (Item::Clip(light), Item::Clip(dark)) => return (light == dark).then_some(None),
        _ => return None,
    };
    is_alike.then_some(Some(paint))
}

impl Document {
    /// Each run of items with one dark paint is a group, whose class the style sheet knows.
    fn repainted(&mut self, items: &[Item], paints: &[Option<Paint>]) {
        let (mut classes, mut rest) = (Vec::new(), items);
        for run in paints.chunk_by(|a, b| a == b) {
            let own;
            (own, rest) = rest.split_at(run.len());
            let Some(paint) = run[0] else {
                self.paint(own);
                continue;
            };
            let class = classes.iter().position(|&known| known == paint).unwrap_or_else(|| {
                classes.push(paint);
                classes.len() - 1
            });
            self.code.put(r#"<g class="c"#).integer(class).put("\">");
            self.paint(own);
            self.code.put("</g>");
        }
        self.clip(None);
        self.code.put("<style>@media(prefers-color-scheme:dark){");
        for (class, (name, Color { red, green, blue, alpha })) in classes.into_iter().enumerate() {
            self.code.put(".c").integer(class).put(">*{").put(name).put(":#");
            self.code.hex(&[red, green, blue].map(color::byte));
            self.code.put(";").put(name).put("-opacity:").number(alpha).put("}");
        }
        self.code.put("}</style>\n");
    }

    fn both(&mut self, light: &Scene, dark: &Scene) {
        for (attributes, scene) in
            [(r#"class="light""#, light), (r#"class="dark" display="none""#, dark)]
        {
            self.code.put("<g ").put(attributes).put(">\n");
            self.paint(&scene.items);
            self.clip(None);
            self.code.put("</g>\n");
        }
        self.code.put("<style>@media(prefers-color-scheme:dark){");
        self.code.put(".light{display:none}.dark{display:inline}}</style>\n");
    }
}

/// By how much a corner lies from the last, as that takes half the digits. Both are rounded first,
/// so that no error adds up.
fn step(code: &mut Code, from: Option<Vector>, to: Vector) {
    let tenths =
        |it: Vector| [it.x, it.y].map(|units| round(10.0 * f64::from(units) / f64::from(PIXEL)));
    let ([x, y], [from_x, from_y]) = (tenths(to), from.map_or([0; 2], tenths));
    let [dx, dy] = [x - from_x, y - from_y].map(|tenths| tenths as f64 / 10.0);
    match from {
        None => code.put("M").numbers([dx, dy]),
        Some(_) if y == from_y => code.put("h").number(dx),
        Some(_) if x == from_x => code.put("v").number(dy),
        Some(_) => code.put("l").numbers([dx, dy]),
    };
}
