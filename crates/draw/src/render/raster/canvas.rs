//! Premultiplied pixels, and how paint is laid over them.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use crate::font::Mask;
use crate::render::color;
use crate::scene::Color;

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

/// Takes a shape's coverage as blocks that do not overlap, from left to right in each row.
pub trait Target {
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8);

    fn dots(&mut self, places: impl Iterator<Item = [usize; 2]>, coverage: u8) {
        places.for_each(|place| self.dot(place, coverage));
    }

    fn dot(&mut self, [x, y]: [usize; 2], coverage: u8) {
        self.cover(x..x + 1, y..y + 1, coverage);
    }
}

/// Coverage that is kept for later.
pub struct Block {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub coverage: u8,
}

impl Target for Vec<Block> {
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8) {
        match self.last_mut() {
            Some(last)
                if (last.columns.end, &last.rows, last.coverage)
                    == (columns.start, &rows, coverage) =>
            {
                last.columns.end = columns.end;
            }
            _ if coverage == 0 => {}
            _ => self.push(Block { columns, rows, coverage }),
        }
    }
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

    /// Lays a colour over one pixel.
    #[inline]
    pub fn lay(&mut self, x: usize, y: usize, source: Pixel, coverage: u8) {
        self.blank = false;
        let pixel = &mut self.pixels[y * self.width + x];
        if source[3] & coverage == u8::MAX {
            *pixel = source;
        } else {
            Blend::over(source, coverage).apply(pixel);
        }
    }

    /// Lays a colour through a mask that lies within the canvas.
    pub fn paint_mask(&mut self, mask: &Mask, color: Color) {
        let source = premultiply(color);
        self.blank &= mask.coverage.iter().all(|&coverage| coverage == 0);
        let rows = self.pixels[mask.top as usize * self.width..].chunks_mut(self.width);
        dispatch!(Level::new(), _simd => {
            for (row, coverages) in rows.zip(mask.coverage.chunks_exact(mask.width)) {
                for (pixel, &coverage) in row[mask.left as usize..].iter_mut().zip(coverages) {
                    Blend::over(source, coverage).apply(pixel);
                }
            }
        });
    }

    #[inline(always)]
    fn update(&mut self, columns: Range<usize>, rows: Range<usize>, change: impl Fn(&mut Pixel)) {
        self.blank = false;
        let (pixels, width) = (&mut *self.pixels, self.width);
        if columns.end == columns.start + 1 {
            rows.for_each(|y| change(&mut pixels[y * width + columns.start]));
        } else {
            rows.for_each(|y| pixels[y * width..][columns.clone()].iter_mut().for_each(&change));
        }
    }
}

pub struct Brush<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    source: Pixel,
    mixes: bool,
}

impl Brush<'_, '_> {
    #[inline(always)]
    fn blend(&self, coverage: u8) -> Blend {
        if self.mixes {
            Blend::mix(self.source, coverage)
        } else {
            Blend::over(self.source, coverage)
        }
    }
}

impl Target for Brush<'_, '_> {
    #[inline(always)]
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8) {
        let source = self.source;
        if self.mixes && coverage == u8::MAX {
            self.canvas.update(columns, rows, |pixel| *pixel = source);
        } else if coverage != 0 {
            let blend = self.blend(coverage);
            self.canvas.update(columns, rows, |pixel| blend.apply(pixel));
        }
    }

    /// Most lie on the same colour as the one before, and so get the same.
    #[inline(always)]
    fn dots(&mut self, places: impl Iterator<Item = [usize; 2]>, coverage: u8) {
        let blend = self.blend(coverage);
        self.canvas.blank &= coverage == 0;
        let (pixels, width) = (&mut *self.canvas.pixels, self.canvas.width);
        let (mut before, mut after) = ([0; 4], [0; 4]);
        blend.apply(&mut after);
        for [x, y] in places {
            let pixel = &mut pixels[y * width + x];
            if *pixel != before {
                (before, after) = (*pixel, *pixel);
                blend.apply(&mut after);
            }
            *pixel = after;
        }
    }

    /// Does not branch on the coverage, which cannot be foreseen along an edge.
    #[inline(always)]
    fn dot(&mut self, [x, y]: [usize; 2], coverage: u8) {
        self.canvas.blank &= coverage == 0;
        self.blend(coverage).apply(&mut self.canvas.pixels[y * self.canvas.width + x]);
    }
}

fn premultiply(Color { red, green, blue, alpha }: Color) -> Pixel {
    [red * alpha, green * alpha, blue * alpha, alpha].map(color::byte)
}

/// What paint of one colour and coverage does to a pixel: scales it down, then adds to it.
#[derive(Clone, Copy)]
struct Blend {
    kept: u8,
    bias: u8,
    added: u32,
}

impl Blend {
    /// For translucent colours, gradients and glyphs.
    #[inline]
    fn over(source: Pixel, coverage: u8) -> Self {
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
    fn apply(self, pixel: &mut Pixel) {
        *pixel = scale(*pixel, self.kept, self.bias).wrapping_add(self.added).to_le_bytes();
    }
}

/// ⌊(channel × factor + bias) / 255⌋ for two channels at once, each in 16 bits of a word. Words of
/// a pixel's size let the compiler do many pixels at once.
#[inline(always)]
fn scale(pixel: Pixel, factor: u8, bias: u8) -> u32 {
    const ONES: u32 = 0x0001_0001;
    const LOW_BYTES: u32 = 0xff * ONES;
    let two = |channels: u32| {
        let products = (channels & LOW_BYTES) * u32::from(factor) + (u32::from(bias) + 1) * ONES;
        ((products + (products >> 8 & LOW_BYTES)) >> 8) & LOW_BYTES
    };
    let packed = u32::from_le_bytes(pixel);
    two(packed) | two(packed >> 8) << 8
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
}
