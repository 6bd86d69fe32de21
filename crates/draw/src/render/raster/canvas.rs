//! Premultiplied pixels, and how paint is laid over them.

use std::ops::Range;

use fearless_simd::{Level, dispatch, i32x16, prelude::*, u8x64, u16x32, u32x16};

use crate::font::Mask;
use crate::render::color;
use crate::scene::Color;

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

/// Pixels of a row that are painted in one step.
pub const GROUP: usize = 16;

/// Takes a shape's coverage as blocks that do not overlap, from left to right in each row.
pub trait Target {
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8);

    fn dots(&mut self, places: impl Iterator<Item = [usize; 2]>, coverage: u8) {
        places.for_each(|[x, y]| self.cover(x..x + 1, y..y + 1, coverage));
    }

    /// A group of pixels from `x` on, in each row. Those past the end of a row have no coverage.
    fn shade<S: Simd>(&mut self, x: usize, rows: Range<usize>, coverages: i32x16<S>) {
        for (x, &coverage) in (x..).zip(coverages.iter()) {
            self.cover(x..x + 1, rows.clone(), coverage as u8);
        }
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
        } else if columns.len() < 2 * GROUP {
            change_all(pixels, width, [columns, rows], change);
        } else {
            dispatch!(Level::new(), _simd => change_all(pixels, width, [columns, rows], change));
        }
    }
}

#[inline(always)]
fn change_all(
    pixels: &mut [Pixel],
    width: usize,
    [columns, rows]: [Range<usize>; 2],
    change: impl Fn(&mut Pixel),
) {
    for y in rows {
        for pixel in &mut pixels[y * width..][columns.clone()] {
            change(pixel);
        }
    }
}

pub struct Brush<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    source: Pixel,
    mixes: bool,
}

impl Target for Brush<'_, '_> {
    #[inline(always)]
    fn cover(&mut self, columns: Range<usize>, rows: Range<usize>, coverage: u8) {
        let source = self.source;
        if self.mixes && coverage == u8::MAX {
            self.canvas.update(columns, rows, |pixel| *pixel = source);
        } else if coverage != 0 {
            let blend = Blend::new(self.source, coverage, self.mixes);
            self.canvas.update(columns, rows, |pixel| blend.apply(pixel));
        }
    }

    /// Most lie on the same colour as the one before, and so get the same.
    #[inline(always)]
    fn dots(&mut self, places: impl Iterator<Item = [usize; 2]>, coverage: u8) {
        let blend = Blend::new(self.source, coverage, self.mixes);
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

    #[inline(always)]
    fn shade<S: Simd>(&mut self, x: usize, rows: Range<usize>, coverages: i32x16<S>) {
        if self.canvas.blank {
            self.canvas.blank = coverages.simd_eq(0).all_true();
        }
        for y in rows {
            let pixels = &mut self.canvas.pixels[y * self.canvas.width + x..];
            match pixels.first_chunk_mut() {
                Some(group) => blend_group(group, self.source, coverages.bitcast(), self.mixes),
                None => blend_each(pixels, self.source, *coverages, self.mixes),
            }
        }
    }
}

/// For the last pixels of the picture.
#[cold]
fn blend_each(pixels: &mut [Pixel], source: Pixel, coverages: [i32; GROUP], mixes: bool) {
    for (pixel, coverage) in pixels.iter_mut().zip(coverages) {
        Blend::new(source, coverage as u8, mixes).apply(pixel);
    }
}

/// [`Blend`] for a group of pixels, each with its own coverage.
#[inline(always)]
fn blend_group<S: Simd>(
    pixels: &mut [Pixel; GROUP],
    source: Pixel,
    coverages: u32x16<S>,
    mixes: bool,
) {
    let (simd, bytes) = (coverages.simd, pixels.as_flattened_mut());
    let bias = if mixes { MIX_BIAS } else { OVER_BIAS };
    let added = scale_group(u32x16::splat(simd, u32::from_le_bytes(source)), coverages, bias);
    let kept = (if mixes { coverages } else { added >> 24 }) ^ 0xff;
    let blended = scale_group(u8x64::from_slice(simd, bytes).bitcast(), kept, bias) + added;
    blended.bitcast::<u8x64<S>>().store_slice(bytes);
}

/// [`scale`] for a group of pixels, each with its own factor.
#[inline(always)]
fn scale_group<S: Simd>(pixels: u32x16<S>, factors: u32x16<S>, bias: u8) -> u32x16<S> {
    let (channels, factors): (u16x32<S>, u16x32<S>) =
        (pixels.bitcast(), (factors | factors << 16).bitcast());
    let even = (channels & 0xff) * factors + (u16::from(bias) + 1);
    let odd = (channels >> 8) * factors + (u16::from(bias) + 1);
    ((even + (even >> 8)) >> 8 | (odd + (odd >> 8)) & 0xff00).bitcast()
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

const OVER_BIAS: u8 = 127;
const MIX_BIAS: u8 = 126;

impl Blend {
    #[inline(always)]
    fn new(source: Pixel, coverage: u8, mixes: bool) -> Self {
        if mixes { Self::mix(source, coverage) } else { Self::over(source, coverage) }
    }

    /// For translucent colours, gradients and glyphs.
    #[inline]
    fn over(source: Pixel, coverage: u8) -> Self {
        let added = scale(source, coverage, OVER_BIAS);
        Self { kept: u8::MAX - (added >> 24) as u8, bias: OVER_BIAS, added }
    }

    /// For opaque colours, which Cairo rounds a little lower.
    #[inline]
    fn mix(source: Pixel, coverage: u8) -> Self {
        Self { kept: u8::MAX - coverage, bias: MIX_BIAS, added: scale(source, coverage, MIX_BIAS) }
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
