//! The SVG for web pages: sized in pixels, with text to select, values under the pointer, and a
//! legend that hides a series when it is clicked.
//!
//! The script is the same in every file. Users' text reaches it only as escaped attributes.

use rrdgraph_base::xml::escaped;

use super::Document;
use crate::font::GlyphRun;
use crate::scene::{AnnotatedSeries, Annotations, Item, Layer, Rect, Scene};

/// The text of the `<script>` element, for a content security policy to hash.
pub const SCRIPT: &str = include_str!("web.js");
/// The text of the `<style>` element.
pub const STYLE: &str = ".rrdgraph text{font-family:'DejaVu Sans Mono',monospace;white-space:pre}\
                     .rrdgraph [data-edges] text{font-family:'DejaVu Sans',system-ui,sans-serif}\
                     .rrdgraph .words{fill-opacity:0}\
                     .rrdgraph .series{transition:opacity .12s}";

pub fn encode(scene: &Scene, annotations: &Annotations) -> Vec<u8> {
    let mut document = Document::open(scene, "px", r#" class="rrdgraph" role="img""#);
    document.describe(annotations);
    let mut painted = 0;
    for series in &annotations.series {
        document.paint(&scene.items[painted..series.items.start]);
        document.series(series, &scene.items[series.items.clone()]);
        painted = series.items.end;
    }
    document.paint(&scene.items[painted..]);
    document.clip(None);
    document.words(&scene.items);
    document.plot_area(annotations);
    document.code.put("<script><![CDATA[").put(SCRIPT).put("]]></script>\n");
    document.finish()
}

impl Document {
    fn describe(&mut self, annotations: &Annotations) {
        let listed = annotations.series.iter().filter(|series| !series.values.is_empty());
        let names = listed.map(|series| series.name.as_str()).collect::<Vec<_>>().join(", ");
        let [first, last] = [annotations.times.first(), annotations.times.last()]
            .map(|time| time.map_or("", String::as_str));
        let title = if annotations.title.is_empty() { "Graph" } else { &annotations.title };
        self.code.put("<title>").put(&escaped(title)).put("</title>\n<desc>");
        self.code.put(&escaped(&format!("{names} from {first} to {last}"))).put("</desc>\n");
        self.code.put("<style>").put(STYLE).put("</style>\n");
    }

    fn series(&mut self, series: &AnnotatedSeries, items: &[Item]) {
        self.code.put(r#"<g class="series""#);
        self.text_attribute("data-name", &series.name);
        self.text_attribute("data-values", &series.values.join("|"));
        self.color("data-color", "data-opacity", series.color.with_alpha(1.0));
        series.entry.into_iter().for_each(|entry| self.box_attribute("data-entry", entry));
        self.lengths_attribute("data-heights", &series.heights);
        if let Some(owner) = series.belongs_to {
            self.attribute("data-owner").integer(owner).put("\"");
        }
        if let Some(layer) = &series.layer {
            self.layer(layer, series.color.alpha);
        }
        self.code.put(">\n");
        self.paint(items);
        self.code.put("</g>\n");
    }

    fn layer(&mut self, layer: &Layer, alpha: f64) {
        let numbers = |values: &mut dyn Iterator<Item = f64>| {
            Vec::from_iter(values.map(|value| format!("{value:.5e}"))).join(" ")
        };
        self.attribute("data-stack").integer(layer.stack).put("\"");
        self.text_attribute("data-piles", if layer.by_sign { "by-sign" } else { "up" });
        self.text_attribute("data-alpha", &format!("{alpha:.3}"));
        self.text_attribute("data-amounts", &numbers(&mut layer.amounts.iter().copied()));
        self.text_attribute("data-levels", &numbers(&mut layer.axis.iter().map(|it| it[0])));
        self.lengths_attribute("data-ys", &Vec::from_iter(layer.axis.iter().map(|it| it[1])));
        self.lengths_attribute("data-line", layer.line_width.as_slice());
        self.lengths_attribute("data-sides", layer.sides.as_flattened());
    }

    fn plot_area(&mut self, annotations: &Annotations) {
        self.code.put(r#"<g class="readout" pointer-events="none""#);
        self.box_attribute("data-columns", annotations.columns);
        self.lengths_attribute("data-edges", &annotations.edges);
        self.lengths_attribute("data-zoom", &[1.0]);
        self.text_attribute("data-times", &annotations.times.join("|"));
        self.color("data-ink", "data-opacity", annotations.ink.with_alpha(1.0));
        self.color("data-paper", "data-opacity", annotations.paper.with_alpha(1.0));
        self.code.put("/>\n");
    }

    /// Unseen text over the glyphs' outlines, so that it can be selected without needing a font.
    fn words(&mut self, items: &[Item]) {
        self.code.put("<g class=\"words\" fill-opacity=\"0\">\n");
        for item in items {
            if let Item::Glyphs(run, _) = item {
                self.run_text(run);
            }
        }
        self.code.put("</g>\n");
    }

    fn run_text(&mut self, run: &GlyphRun) {
        /// The advance of a typical glyph, in ems.
        const ADVANCE: f64 = 0.6;
        let (Some(first), Some(last)) = (run.glyphs().next(), run.glyphs().last()) else { return };
        let ((x, y), (last_x, last_y)) = (first.origin, last.origin);
        self.code.put(r#"<text transform="translate("#).numbers([x, y]);
        self.code.put(") rotate(").number(-run.degrees()).put(")\"");
        self.attribute("font-size").number(run.em()).put("\"");
        let length = (last_x - x).hypot(last_y - y) + ADVANCE * run.em();
        self.attribute("textLength").number(length).put("\">");
        self.code.put(&escaped(run.text())).put("</text>\n");
    }

    fn text_attribute(&mut self, name: &str, text: &str) {
        self.attribute(name).put(&escaped(text)).put("\"");
    }

    /// In the file's pixels; nothing if there are none. A dash stands for one that is not finite.
    fn lengths_attribute(&mut self, name: &str, lengths: &[f64]) {
        let zoom = self.code.zoom;
        let shown = |length: &f64| match (length * zoom * 100.0).round() / 100.0 {
            pixels if pixels.abs() < 1e9 => pixels.to_string(),
            _ => "-".to_owned(),
        };
        if !lengths.is_empty() {
            self.text_attribute(name, &Vec::from_iter(lengths.iter().map(shown)).join(" "));
        }
    }

    fn box_attribute(&mut self, name: &str, Rect { x, y, width, height }: Rect) {
        let zoom = self.code.zoom;
        self.attribute(name).numbers([x, y, width, height].map(|length| length * zoom)).put("\"");
    }
}
