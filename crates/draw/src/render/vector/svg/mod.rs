//! SVG 1.1. Text is outlines, so the file needs no font and holds none of the user's characters.
//!
//! Each item of the scene becomes one element, in order. A glyph is a `<use>` of an outline, and the
//! outlines that were used are defined at the end. `web` adds text, data and a script between the items.

pub mod themed;
pub mod web;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    code::{Code, Step},
    corners,
    interner::Interner,
    marks, page_size,
};
use crate::font::{GlyphKey, GlyphRun, Segment};
use crate::render::{
    color,
    dash::Dasher,
    units::{Bounds, Vector},
};
use crate::scene::{Color, Fill, Gradient, Item, Path, Rect, Scene, Stroke};

const USUAL_BYTES: usize = 120_000;

pub fn encode(scene: &Scene, limits: &Limits) -> Result<Vec<u8>> {
    let mut document = Document::open(scene, "pt", "");
    for items in scene.items.chunks(16) {
        limits.check()?;
        document.paint(items);
    }
    Ok(document.finish())
}

/// An open `<svg>` element. Other markup may be put between its items.
struct Document {
    code: Code,
    glyphs: Interner<GlyphKey, Vec<Segment>>,
    /// How many clips and gradients have been given an id.
    ids: usize,
    clipped: bool,
    step: Step,
}

impl Document {
    fn open(scene: &Scene, unit: &str, attributes: &str) -> Self {
        let [width, height] = page_size(scene);
        let (unit, version) =
            if scene.like.svg_in_pixels { ("", "") } else { (unit, r#" version="1.1""#) };
        let mut code = Code::new(scene.zoom);
        code.bytes.reserve(USUAL_BYTES);
        code.put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        code.put(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#,
        );
        code.put(r#" width=""#).number(width).put(unit).put(r#"" height=""#).number(height);
        code.put(unit).put(r#"" viewBox="0 0 "#).numbers([width, height]);
        code.put("\"").put(version).put(attributes).put(">\n");
        Self { code, glyphs: Interner::new(), ids: 0, clipped: false, step }
    }

    fn paint(&mut self, items: &[Item]) {
        for item in marks(items) {
            match &*item {
                Item::Fill(fill) => self.fill(fill),
                Item::Gradient(gradient) => self.gradient(gradient),
                Item::Stroke(stroke) => self.stroke(stroke),
                Item::Ticks(ticks) => ticks.strokes().for_each(|stroke| self.stroke(&stroke)),
                Item::Glyphs(run, color) => self.glyphs(run, *color),
                Item::Clip(clip) => self.clip(*clip),
            }
        }
    }

    fn finish(mut self) -> Vec<u8> {
        self.clip(None);
        self.code.put("<defs>\n");
        for (number, outline) in self.glyphs.entries.iter().enumerate() {
            if !outline.is_empty() {
                self.code.put(r#"<path id="g"#).integer(number).put(r#"" d=""#);
                outline.iter().for_each(|&segment| glyph_segment(&mut self.code, segment));
                self.code.put("\"/>\n");
            }
        }
        self.code.put("</defs>\n</svg>\n");
        self.code.bytes
    }

    fn fill(&mut self, fill: &Fill) {
        self.code.put("<path");
        self.color("fill", "fill-opacity", fill.color);
        self.code.put(r#" d=""#).subpath(&fill.points, self.step).put("Z\"/>\n");
    }

    fn gradient(&mut self, gradient: &Gradient) {
        let id = self.open_with_id("linearGradient");
        let (from, to) = (gradient.from.0, gradient.to.0);
        for (name, value) in [("x1", from.x), ("y1", from.y), ("x2", to.x), ("y2", to.y)] {
            self.attribute(name).length(value).put("\"");
        }
        self.code.put(r#" gradientUnits="userSpaceOnUse">"#);
        for (offset, color) in [(0, gradient.from.1), (1, gradient.to.1)] {
            self.code.put(r#"<stop offset=""#).integer(offset).put("\"");
            self.color("stop-color", "stop-opacity", color);
            self.code.put("/>");
        }
        self.code.put("</linearGradient>\n<path fill=\"url(#d").integer(id).put(r#")" d=""#);
        self.code.subpath(&corners(gradient), self.step).put("Z\"/>\n");
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.code.put(r#"<path fill="none""#);
        self.color("stroke", "stroke-opacity", stroke.color);
        self.attribute("stroke-width").length(stroke.width).put("\"");
        if matches!(stroke.path, Path::Round(_)) {
            self.code.put(r#" stroke-linecap="round" stroke-linejoin="round""#);
        }
        if let Some(dasher) = Dasher::new(stroke, self.code.zoom) {
            let (lengths, offset) = dasher.pattern();
            self.attribute("stroke-dasharray").dashes(lengths).put("\"");
            if offset != 0.0 {
                self.attribute("stroke-dashoffset").length(offset).put("\"");
            }
        }
        let step = self.step;
        self.attribute("d").stroke_path(&stroke.path, step, "Z").put("\"/>\n");
    }

    fn glyphs(&mut self, run: &GlyphRun, color: Color) {
        self.code.put("<g");
        self.color("fill", "fill-opacity", color);
        self.code.put(">");
        for glyph in run.glyphs() {
            let number = self.glyphs.number(glyph.key(), || glyph.outline());
            if !self.glyphs.entries[number].is_empty() {
                let (x, y) = glyph.origin;
                self.code.put(r##"<use xlink:href="#g"##).integer(number);
                self.code.put(r#"" x=""#).number(x).put(r#"" y=""#).number(y).put("\"/>");
            }
        }
        self.code.put("</g>\n");
    }

    fn clip(&mut self, clip: Option<Rect>) {
        if std::mem::replace(&mut self.clipped, clip.is_some()) {
            self.code.put("</g>\n");
        }
        let Some(clip) = clip else { return };
        let Bounds { left, top, right, bottom } = Bounds::from_layout(clip, self.code.zoom);
        let id = self.open_with_id("clipPath");
        self.code.put("><rect");
        for (name, value) in
            [("x", left), ("y", top), ("width", right - left), ("height", bottom - top)]
        {
            self.attribute(name).units(value).put("\"");
        }
        self.code.put("/></clipPath>\n<g clip-path=\"url(#d").integer(id).put(")\">\n");
    }

    fn open_with_id(&mut self, element: &str) -> usize {
        self.ids += 1;
        self.code.put("<").put(element).put(r#" id="d"#).integer(self.ids).put("\"");
        self.ids
    }

    /// Writes up to the opening quote.
    fn attribute(&mut self, name: &str) -> &mut Code {
        self.code.put(" ").put(name).put("=\"")
    }

    fn color(&mut self, name: &str, opacity_name: &str, Color { red, green, blue, alpha }: Color) {
        self.attribute(name).put("#").hex(&[red, green, blue].map(color::byte)).put("\"");
        if alpha < 1.0 {
            self.attribute(opacity_name).number(alpha).put("\"");
        }
    }
}

fn step(code: &mut Code, from: Option<Vector>, to: Vector) {
    match from {
        None => code.put("M").vertex(to),
        Some(from) if from.y == to.y => code.put("H").units(to.x),
        Some(from) if from.x == to.x => code.put("V").units(to.y),
        Some(_) => code.put("L").vertex(to),
    };
}

fn glyph_segment(code: &mut Code, segment: Segment) {
    match segment {
        Segment::Move((x, y)) => code.put("M").numbers([x, y]),
        Segment::Line((x, y)) => code.put("L").numbers([x, y]),
        Segment::Quad(a, (x, y)) => code.put("Q").numbers([a.0, a.1, x, y]),
        Segment::Cubic(a, b, (x, y)) => code.put("C").numbers([a.0, a.1, b.0, b.1, x, y]),
        Segment::Close => code.put("Z"),
    };
}
