//! Premultiplied pixels, and how paint is laid over them.

use std::ops::Range;

use crate::scene::Color;

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

/// Takes a shape's coverage as blocks that do not overlap, from left to right in each row.
pub trait Target {
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8);
}

pub struct Canvas<'a> {
    pixels: &'a mut [Pixel],
    width: usize,
    blank: bool,
}

impl<'a> Canvas<'a> {
    /// Takes the bytes of a transparent picture.
    pub fn new(bytes: &'a mut [u8], width: usize) -> Self {
        Self { pixels: bytes.as_chunks_mut().0, width, blank: true }
    }

    /// Prepares to paint one shape in a plain colour.
    pub fn brush(&mut self, color: Color) -> Brush<'_, 'a> {
        let source = premultiply(color);
        // Cairo treats the first shape on a blank canvas as opaque paint, which rounds differently.
        let mixes = source[3] == u8::MAX || self.blank;
        Brush { canvas: self, source, mixes }
    }

    pub fn row(&mut self, y: usize) -> &mut [Pixel] {
        self.blank = false;
        &mut self.pixels[y * self.width..][..self.width]
    }

    /// Lays a colour through a mask of `width` columns, whose corner may lie off the canvas.
    pub fn stencil(&mut self, (left, top): (i64, i64), width: usize, mask: &[u8], color: Color) {
        let source = premultiply(color);
        let (hidden_columns, x) = split_at_zero(left);
        let (hidden_rows, y) = split_at_zero(top);
        if hidden_columns >= width || x >= self.width {
            return;
        }
        let rows = y..self.pixels.len() / self.width;
        for (y, mask) in rows.zip(mask.chunks_exact(width).skip(hidden_rows)) {
            for (pixel, &coverage) in self.row(y)[x..].iter_mut().zip(&mask[hidden_columns..]) {
                if coverage != 0 {
                    Blend::over(source, coverage).apply(pixel);
                }
            }
        }
    }

    #[inline]
    fn update(&mut self, columns: Range<usize>, rows: Range<usize>, change: impl Fn(&mut Pixel)) {
        self.blank = false;
        if columns.len() == 1 {
            rows.for_each(|y| change(&mut self.pixels[y * self.width + columns.start]));
        } else {
            rows.for_each(|y| self.row(y)[columns.clone()].iter_mut().for_each(&change));
        }
    }
}

/// How far a position lies before zero, and how far after it.
fn split_at_zero(position: i64) -> (usize, usize) {
    let size = |distance: u64| usize::try_from(distance).unwrap_or(usize::MAX);
    (size(position.min(0).unsigned_abs()), size(position.max(0).unsigned_abs()))
}

pub struct Brush<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    source: Pixel,
    mixes: bool,
}

impl Target for Brush<'_, '_> {
    #[inline]
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8) {
        let source = self.source;
        if self.mixes && coverage == u8::MAX {
            self.canvas.update(columns, rows, |pixel| *pixel = source);
        } else if coverage != 0 {
            let blend = if self.mixes { Blend::mix } else { Blend::over }(source, coverage);
            self.canvas.update(columns, rows, |pixel| blend.apply(pixel));
        }
    }
}

/// Cairo keeps a channel in 16 bits.
pub fn sixteen_bits(channel: f64) -> u16 {
    (channel * 65535.0 + 0.5) as u16
}

fn premultiply(Color { red, green, blue, alpha }: Color) -> Pixel {
    [red * alpha, green * alpha, blue * alpha, alpha].map(|value| (sixteen_bits(value) >> 8) as u8)
}

/// What paint of one colour and coverage does to a pixel: scales it down, then adds to it.
#[derive(Clone, Copy)]
pub struct Blend {
    kept: u8,
    bias: u8,
    added: u32,
}

impl Blend {
    /// For translucent colours, gradients and glyphs.
    #[inline]
    pub fn over(source: Pixel, coverage: u8) -> Self {
        let added = scale(source, coverage, 127);
        Self { kept: u8::MAX - (added >> 24) as u8, bias: 127, added }
    }

    /// For opaque colours, which Cairo rounds a little lower.
    #[inline]
    fn mix(source: Pixel, coverage: u8) -> Self {
        Self { kept: u8::MAX - coverage, bias: 126, added: scale(source, coverage, 126) }
    }

    /// No channel can carry into the next, as none of the source's exceeds its alpha.
    #[inline]
    pub fn apply(self, pixel: &mut Pixel) {
        *pixel = scale(*pixel, self.kept, self.bias).wrapping_add(self.added).to_le_bytes();
    }
}

/// ⌊(channel × factor + bias) / 255⌋ for all four channels at once, each in 16 bits of a word.
#[inline]
fn scale(pixel: Pixel, factor: u8, bias: u8) -> u32 {
    const ONES: u64 = 0x0001_0001_0001_0001;
    const LOW_BYTES: u64 = 0xff * ONES;
    let packed = u64::from(u32::from_le_bytes(pixel));
    let spread = (packed | packed << 24) & LOW_BYTES;
    let products = spread * u64::from(factor) + (u64::from(bias) + 1) * ONES;
    let quotients = ((products + (products >> 8 & LOW_BYTES)) >> 8) & LOW_BYTES;
    (quotients | quotients >> 24) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scaling_in_lanes_is_exact_division() {
        for (channel, factor) in (0..=255).flat_map(|c| (0..=255).map(move |f| (c, f))) {
            for bias in [126, 127] {
                let pixel = [channel, 255 - channel, 255, channel / 2];
                let exact = |c| ((u32::from(c) * u32::from(factor) + u32::from(bias)) / 255) as u8;
                assert_eq!(scale(pixel, factor, bias).to_le_bytes(), pixel.map(exact));
            }
        }
    }

    #[test]
    fn a_stencil_is_cut_to_the_canvas() {
        let alphas = |corner| {
            let mut bytes = [0; 16];
            Canvas::new(&mut bytes, 2).stencil(corner, 2, &[1, 2, 3, 4], Color::hex(0xff));
            [3, 7, 11, 15].map(|index| bytes[index])
        };
        assert_eq!(alphas((-1, -1)), [4, 0, 0, 0]);
        assert_eq!(alphas((1, 1)), [0, 0, 0, 1]);
        assert_eq!(alphas((i64::MIN, i64::MAX)), [0; 4]);
    }
}
