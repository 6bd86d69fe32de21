//! Shapes in PDF's operators, which an EPS file defines for itself.

use super::{code::Code, corners};
use crate::render::{
    dash::Dasher,
    units::{Bounds, Vector},
};
use crate::scene::{Color, Fill, Gradient, Path, Rect, Scene, Stroke};

pub struct Page {
    pub code: Code,
    clipped: bool,
}

impl Page {
    /// Starts a page on which y grows downwards.
    pub fn new(scene: &Scene) -> Self {
        let mut code = Code::new(scene.zoom);
        code.put("1 0 0 -1 0 ").length(scene.height).put(" cm\n");
        Self { code, clipped: false }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.clip(None);
        self.code.bytes
    }

    pub fn fill_color(&mut self, color: Color) -> &mut Code {
        self.code.numbers(rgb(color)).put(" rg\n")
    }

    pub fn fill(&mut self, fill: &Fill) {
        self.fill_color(fill.color).subpath(&fill.points, step).put("f\n");
    }

    pub fn stroke(&mut self, stroke: &Stroke) {
        let code = &mut self.code;
        code.numbers(rgb(stroke.color)).put(" RG ").length(stroke.width);
        code.put(if matches!(stroke.path, Path::Round(_)) {
            " w 1 J 1 j ["
        } else {
            " w 0 J 0 j ["
        });
        let dasher = Dasher::new(stroke, code.zoom);
        let (lengths, offset) = dasher.as_ref().map(Dasher::pattern).unwrap_or_default();
        code.dashes(lengths).put("] ").length(offset).put(" d\n");
        code.stroke_path(&stroke.path, step, "h ").put("S\n");
    }

    /// Lets `shade` paint the gradient's rectangle, in a space where its axis is (0, 0) to (1, 0).
    pub fn gradient(&mut self, gradient: &Gradient, shade: impl FnOnce(&mut Code)) {
        let [from, to] =
            [gradient.from.0, gradient.to.0].map(|end| Vector::from_layout(end, self.code.zoom));
        // A matrix without an inverse is an error.
        let along = if from == to { Vector { x: 1, y: 0 } } else { to - from };
        self.code.put("q\n").subpath(&corners(gradient), step).put("W n\n");
        self.code.vertex(along).put(" ").vertex(Vector { x: -along.y, y: along.x });
        shade(self.code.put(" ").vertex(from).put(" cm\n"));
        self.code.put("Q\n");
    }

    pub fn clip(&mut self, clip: Option<Rect>) {
        if std::mem::replace(&mut self.clipped, clip.is_some()) {
            self.code.put("Q\n");
        }
        let Some(clip) = clip else { return };
        let Bounds { left, top, right, bottom } = Bounds::from_layout(clip, self.code.zoom);
        self.code.put("q\n");
        for (x, y, operator) in [
            (left, top, " m\n"),
            (right, top, " l\n"),
            (right, bottom, " l\n"),
            (left, bottom, " l\n"),
        ] {
            self.code.vertex(Vector { x, y }).put(operator);
        }
        self.code.put("W n\n");
    }
}

pub fn rgb(color: Color) -> [f64; 3] {
    [color.red, color.green, color.blue]
}

fn step(code: &mut Code, from: Option<Vector>, to: Vector) {
    code.vertex(to).put(if from.is_some() { " l\n" } else { " m\n" });
}
