//! The picture's pixels, and the brush that paints a shape's coverage onto them.

use std::ops::Range;

use fearless_simd::{Level, dispatch, i32x16, prelude::*, u32x16};

use super::blend::{self, Blend, GROUP, Pixel};
use crate::font::Mask;
use crate::render::color;
use crate::scene::Color;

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
        let corner = mask.top as usize * self.width + mask.left as usize;
        dispatch!(Level::new(), simd => {
            for y in 0..mask.height {
                for x in (0..mask.width).step_by(GROUP) {
                    let coverages = widened(simd, &mask.coverage[y * mask.width + x..], mask.width - x);
                    let pixels = &mut self.pixels[corner + y * self.width + x..];
                    blend::group(pixels, source, coverages, false);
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

/// A group of coverages, with 0 in place of all after the first `count`.
#[inline(always)]
fn widened<S: Simd>(simd: S, coverages: &[u8], count: usize) -> u32x16<S> {
    let padded = || std::array::from_fn(|lane| coverages.get(lane).copied().unwrap_or(0));
    let bytes: [u8; GROUP] = coverages.first_chunk().copied().unwrap_or_else(padded);
    let wanted = u32x16::from_fn(simd, |lane| lane as u32).simd_lt(count as u32);
    wanted.select(u32x16::from_fn(simd, |lane| bytes[lane].into()), u32x16::splat(simd, 0))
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
            blend::group(pixels, self.source, coverages.bitcast(), self.mixes);
        }
    }
}

fn premultiply(Color { red, green, blue, alpha }: Color) -> Pixel {
    [red * alpha, green * alpha, blue * alpha, alpha].map(color::byte)
}
