//! A text that has been laid out: its box, and the marks to paint in it.

use std::sync::Arc;

use rrdgraph_base::error::Error;
use rrdgraph_base::error::Result;

use super::decoration::{Decorator, Edges};
use super::line::Line;
use super::missing::{DIGITS, HexBox};
use super::placement::Placement;
use super::run::{Run, Shape};
use super::size::{UNIT, Zoom, units, units_up};
use super::span::ColorOverride;
use crate::font::{Placed, Strike};
use crate::like::Like;
use crate::scene::{Color, Fill, Item, Point, Stroke};

/// Glyphs can be piled on one spot, so the size of the picture does not bound the work.
const MOST_GLYPH_PIXELS: i64 = 1_000_000_000;

#[derive(Debug, Clone)]
pub struct Block {
    text: Arc<str>,
    zoom: Zoom,
    like: Like,
    width: i64,
    height: i64,
    marks: Vec<(Mark, ColorOverride)>,
}

/// Lengths are from the top left corner of the block.
#[derive(Debug, Clone)]
enum Mark {
    /// The glyphs' origins are in layout units from the start of their baseline.
    Glyphs {
        strike: Arc<Strike>,
        start: (i64, i64),
        glyphs: Vec<Placed>,
    },
    Missing {
        hex_box: Arc<HexBox>,
        c: char,
        pen: (i64, i64),
    },
    Rectangle(Edges),
}

impl Block {
    pub(super) fn new(text: Arc<str>, zoom: Zoom, like: Like) -> Self {
        Self { text, zoom, like, width: 0, height: 0, marks: Vec::new() }
    }

    /// In layout units.
    pub fn width(&self) -> i64 {
        units_up(self.width)
    }

    /// In layout units.
    pub fn height(&self) -> i64 {
        units_up(self.height)
    }

    /// Puts the lines one under another. One that reads from the right ends at the right edge.
    pub(super) fn stack(&mut self, lines: &[Line]) -> Result<()> {
        let area = |run: &Run| (run.em.device / UNIT).pow(2) * run.glyphs.len() as i64;
        if lines.iter().flat_map(|line| &line.runs).map(area).sum::<i64>() > MOST_GLYPH_PIXELS {
            return Err(Error::limit("pixels in the letters of a text", MOST_GLYPH_PIXELS));
        }
        self.width = lines.iter().map(Line::width).max().unwrap_or(0);
        for line in lines {
            self.add_line(line, if line.right_to_left { self.width - line.width() } else { 0 });
        }
        Ok(())
    }

    fn add_line(&mut self, line: &Line, mut pen: i64) {
        let (top, bottom) = (self.height, self.height + line.ascent + line.descent);
        let mut decorators = Decorator::all(self.zoom, self.like);
        for run in &line.runs {
            let start = (pen + run.shift, top + line.ascent - run.rise);
            let background = run.span.paint.background;
            decorators
                .iter_mut()
                .for_each(|decorator| decorator.approach(run, &mut self.rectangles()));
            if background.rgb.is_some() {
                self.rectangles()([start.0, top, start.0 + run.width(), bottom], background);
            }
            self.add_glyphs(run, start);
            decorators
                .iter_mut()
                .for_each(|decorator| decorator.pass(run, start, &mut self.rectangles()));
            pen += run.width();
        }
        decorators.iter_mut().for_each(|decorator| decorator.finish(&mut self.rectangles()));
        self.height = bottom;
    }

    fn rectangles(&mut self) -> impl FnMut(Edges, ColorOverride) {
        |edges, tint| self.marks.push((Mark::Rectangle(edges), tint))
    }

    fn add_glyphs(&mut self, run: &Run, start: (i64, i64)) {
        let tint = run.span.paint.text;
        let mut glyphs = Vec::with_capacity(run.glyphs.len());
        for (x, glyph) in run.positions() {
            let y = glyph.offset.1;
            match (glyph.shape, &run.hex_box) {
                (Shape::Id(id), _) if !run.is_tab => {
                    glyphs.push(Placed {
                        id,
                        origin: (units(x), units(y)),
                        source: glyph.source.clone(),
                    });
                }
                (Shape::Missing(c), Some(hex_box)) => {
                    let centring = hex_box.centring(c, glyph.advance) * UNIT as f64;
                    let pen = (start.0 + x + centring.round() as i64, start.1 + y);
                    self.marks.push((Mark::Missing { hex_box: hex_box.clone(), c, pen }, tint));
                }
                _ => {}
            }
        }
        if !glyphs.is_empty() {
            self.marks.push((Mark::Glyphs { strike: run.strike.clone(), start, glyphs }, tint));
        }
    }

    /// Paints the block with its top left at `corner` from `anchor`, turned anticlockwise about
    /// the anchor.
    pub fn paint(
        &self,
        anchor: Point,
        corner: Point,
        degrees: f64,
        color: Color,
        items: &mut Vec<Item>,
    ) {
        let placement = Placement::new(anchor, corner, degrees, self.zoom.0);
        for (mark, tint) in &self.marks {
            let color = tint.apply(color);
            match mark {
                Mark::Glyphs { strike, start, glyphs } => {
                    let run = placement.run(strike, &self.text, *start, glyphs.iter().cloned());
                    items.push(Item::Glyphs(run, color));
                }
                Mark::Missing { hex_box, c, pen } => {
                    let (edges, width) = hex_box.frame(*c);
                    let path = placement.frame(placement.rectangle(*pen, edges));
                    items.push(Item::Stroke(Stroke { path, width, color, dash: None }));
                    let (text, digits) = (DIGITS.into(), Vec::from_iter(hex_box.digits(*c)));
                    // Pango paints them one by one, which shows only where a run may be cropped.
                    let together = if self.like.subpixel_glyphs { 1 } else { digits.len() };
                    for digits in digits.chunks(together) {
                        let run =
                            placement.run(&hex_box.strike, &text, *pen, digits.iter().cloned());
                        items.push(Item::Glyphs(run, color));
                    }
                }
                Mark::Rectangle(edges) => {
                    let points = placement.rectangle((0, 0), edges.map(units)).into();
                    items.push(Item::Fill(Fill { points, color }));
                }
            }
        }
    }
}
