//! Linear gradients, in pixman's mixture of 16.16 fixed point and 32-bit floats.

use std::ops::Range;

use super::canvas::{Blend, Canvas, Pixel, Target};
use crate::{
    render::{
        color::sixteen_bits,
        units::{Bounds, round},
    },
    scene::{Color, Gradient},
};

const ONE: i64 = 1 << 16;

/// Cairo paints this many fully covered pixels in a call of their own, which rounds afresh.
const LONG_RUN: usize = 256;

/// The coverage of a rectangle, in bands of rows that are covered alike.
#[derive(Default)]
pub struct Blocks(Vec<Block>);

struct Block {
    columns: Range<usize>,
    rows: Range<usize>,
    coverage: u8,
}

impl Target for Blocks {
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8) {
        match self.0.last_mut() {
            Some(last) if last.rows == rows && last.coverage == coverage => {
                last.columns.end = columns.end
            }
            _ if coverage == 0 => {}
            _ => self.0.push(Block { columns, rows, coverage }),
        }
    }
}

impl Blocks {
    /// Paints the blocks, which lie within `bounds`, and forgets them.
    pub fn paint(&mut self, gradient: &Gradient, bounds: Bounds, zoom: f64, canvas: &mut Canvas) {
        let axis = Axis::new(gradient, bounds, zoom);
        let ramp = Ramp::new(gradient.from.1, gradient.to.1);
        for band in self.0.chunk_by(|a, b| a.rows == b.rows) {
            for y in band[0].rows.clone() {
                paint_row(band, y, &axis, &ramp, canvas.row(y));
            }
        }
        self.0.clear();
    }
}

fn paint_row(band: &[Block], y: usize, axis: &Axis, ramp: &Ramp, row: &mut [Pixel]) {
    let is_long = |block: &Block| block.coverage == u8::MAX && block.columns.len() >= LONG_RUN;
    for run in band.chunk_by(|a, b| !is_long(a) && !is_long(b)) {
        let first = run[0].columns.start;
        let start = axis.position(first, y);
        for block in run {
            for x in block.columns.clone() {
                let position = start.saturating_add((axis.step * (x - first) as f64) as i64);
                Blend::over(ramp.color(position), block.coverage).apply(&mut row[x]);
            }
        }
    }
}

/// Tells how far along the gradient a pixel lies, from 0 to [`ONE`].
struct Axis {
    /// The size of a pixel in layout units.
    pixel: i64,
    /// From the gradient's start to the centre of pixel (0, 0).
    origin: [i64; 2],
    direction: [i64; 2],
    scale: f64,
    /// What a move of one pixel to the right adds.
    step: f64,
}

impl Axis {
    fn new(gradient: &Gradient, bounds: Bounds, zoom: f64) -> Self {
        let (start, end) = (gradient.from.0, gradient.to.0);
        let pixel = fixed(zoom.recip());
        // Cairo makes up for the rounding of `pixel` in the middle of the shape.
        let origin = |pixels: Range<usize>, start: f64| {
            let twice_middle = (pixels.start + pixels.end) as i64;
            let drift = fixed(twice_middle as f64 / 2.0 / zoom) - (pixel * twice_middle + 1) / 2;
            (pixel + 1) / 2 + drift - fixed(start)
        };
        let origin = [origin(bounds.columns(), start.x), origin(bounds.rows(), start.y)];
        let direction = [fixed(end.x) - fixed(start.x), fixed(end.y) - fixed(start.y)];
        let scale = ONE as f64 / dot(direction, direction);
        Self { pixel, origin, direction, scale, step: dot([pixel, 0], direction) * scale }
    }

    fn position(&self, x: usize, y: usize) -> i64 {
        let centre =
            [self.origin[0] + self.pixel * x as i64, self.origin[1] + self.pixel * y as i64];
        (dot(self.direction, centre) * self.scale) as i64
    }
}

fn fixed(value: f64) -> i64 {
    const LARGEST: f64 = (1u64 << 40) as f64;
    round((value * ONE as f64).clamp(-LARGEST, LARGEST))
}

fn dot(a: [i64; 2], b: [i64; 2]) -> f64 {
    let exact = i128::from(a[0]) * i128::from(b[0]) + i128::from(a[1]) * i128::from(b[1]);
    // Converting from 128 bits is a library call.
    i64::try_from(exact).map_or_else(|_| exact as f64, |small| small as f64)
}

/// The colours along a gradient.
struct Ramp {
    before: Pixel,
    after: Pixel,
    base: [f32; 4],
    slope: [f32; 4],
}

impl Ramp {
    fn new(from: Color, to: Color) -> Self {
        let channels = |Color { red, green, blue, alpha }| {
            [red, green, blue, alpha].map(|value| f32::from(sixteen_bits(value)) * (1.0 / 257.0))
        };
        let (from, to) = (channels(from), channels(to));
        Self {
            before: premultiply(from.map(|channel| channel / 255.0)),
            after: premultiply(to.map(|channel| channel / 255.0)),
            base: from.map(|channel| channel * (1.0 / 255.0)),
            slope: std::array::from_fn(|index| (to[index] - from[index]) * (1.0 / 255.0)),
        }
    }

    #[inline]
    fn color(&self, position: i64) -> Pixel {
        match position {
            ..0 => self.before,
            ONE.. => self.after,
            _ => {
                let share = position as f32 / ONE as f32;
                premultiply(std::array::from_fn(|index| {
                    self.slope[index] * share + self.base[index]
                }))
            }
        }
    }
}

#[inline]
fn premultiply([red, green, blue, alpha]: [f32; 4]) -> Pixel {
    let alpha = 255.0 * alpha;
    [red, green, blue, 1.0].map(|value| (alpha * value.min(1.0) + 0.5) as u8)
}
