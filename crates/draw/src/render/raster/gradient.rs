//! Linear gradients, in pixman's mixture of 16.16 fixed point and 32-bit floats.

use std::ops::Range;

use super::blend::Pixel;
use super::canvas::{Block, Canvas};
use crate::render::{
    color::sixteen_bits,
    units::{Bounds, round},
};
use crate::scene::{Color, Gradient};

const ONE: i64 = 1 << 16;

/// Cairo paints this many fully covered pixels in a call of their own, which rounds afresh.
const LONG_RUN: usize = 256;

/// Paints the `blocks` of a rectangle that lies within `bounds`.
pub fn paint(
    gradient: &Gradient,
    blocks: &[Block],
    bounds: Bounds,
    zoom: f64,
    canvas: &mut Canvas,
) {
    let axis = Axis::new(gradient, bounds, zoom);
    let ramp = Ramp::new(gradient.from.1, gradient.to.1);
    let is_long = |block: &Block| block.coverage == u8::MAX && block.columns.len() >= LONG_RUN;
    for run in blocks.chunk_by(|a, b| a.rows == b.rows && !is_long(a) && !is_long(b)) {
        let first = run[0].columns.start;
        for Block { columns, rows, coverage } in run {
            for x in columns.clone() {
                let ahead = (axis.step * (x - first) as f64) as i64;
                for y in rows.clone() {
                    let color = ramp.color(axis.position(first, y).saturating_add(ahead));
                    canvas.lay(x, y, color, *coverage);
                }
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

/// Exact while the vectors are under 1000 pixels long, and else off in the sixteenth digit.
fn dot(a: [i64; 2], b: [i64; 2]) -> f64 {
    a[0] as f64 * b[0] as f64 + a[1] as f64 * b[1] as f64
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
    [red, green, blue, 1.0].map(|value| floor(alpha * value + 0.5))
}

/// For values from 0 to 255. Unlike a cast, this works on all four channels at once.
#[inline]
fn floor(value: f32) -> u8 {
    const SHIFT: f32 = (1 << 23) as f32;
    let nearest = value + SHIFT;
    (nearest.to_bits() - u32::from(nearest - SHIFT > value)) as u8
}
