//! From premultiplied pixels to PNG's scanlines, in place: fresh memory costs more than copying.

use fearless_simd::{Level, dispatch, prelude::*, u8x16, u32x16};

const NO_FILTER: u8 = 0;

/// Rows of pixels, each after its filter byte.
pub struct Scanlines {
    pub bytes: Vec<u8>,
    /// Bytes to a pixel.
    pub depth: usize,
    /// Bytes to a row.
    pub stride: usize,
}

pub fn scanlines(bytes: Vec<u8>, width: usize) -> Scanlines {
    dispatch!(Level::new(), simd => match is_opaque(&bytes) {
        true => rgb_lines(simd, bytes, width),
        false => rgba_lines(simd, bytes, width),
    })
}

#[inline(always)]
fn is_opaque(bytes: &[u8]) -> bool {
    let common_bits = |part: &[u8]| {
        part.as_chunks().0.iter().fold(u32::MAX, |all, &p| all & u32::from_le_bytes(p))
    };
    bytes.chunks(4096).all(|part| common_bits(part) >> 24 == 0xff)
}

#[inline(always)]
fn rgb_lines<S: Simd>(simd: S, mut bytes: Vec<u8>, width: usize) -> Scanlines {
    let (height, stride) = (bytes.len() / (4 * width), 1 + 3 * width);
    let mut line = vec![NO_FILTER; stride + 4];
    for y in 0..height {
        let (before, pixels) = bytes.split_at_mut(4 * width * y);
        let pixels = &pixels[..4 * width];
        // The first few lines would overwrite their own pixels.
        if let Some([filter, colours @ ..]) = before.get_mut(stride * y..stride * y + line.len()) {
            *filter = NO_FILTER;
            drop_alpha(simd, pixels, colours);
        } else {
            drop_alpha(simd, pixels, &mut line[1..]);
            bytes[stride * y..][..stride].copy_from_slice(&line[..stride]);
        }
    }
    bytes.truncate(stride * height);
    Scanlines { bytes, depth: 3, stride }
}

/// Moves sixteen pixels at a time, and spills up to four bytes past their colours.
#[inline(always)]
fn drop_alpha<S: Simd>(simd: S, rgba: &[u8], rgb: &mut [u8]) {
    let colours = u8x16::load_array(simd, [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0]);
    let (groups, rest) = rgba.as_chunks::<64>();
    for (index, group) in groups.iter().enumerate() {
        let packed = &mut rgb[48 * index..][..52];
        for (index, &four) in group.as_chunks().0.iter().enumerate() {
            let four = simd.swizzle_dyn_u8x16(u8x16::load_array(simd, four), colours);
            four.store_slice(&mut packed[12 * index..][..16]);
        }
    }
    for (index, pixel) in rest.as_chunks::<4>().0.iter().enumerate() {
        rgb[48 * groups.len() + 3 * index..][..4].copy_from_slice(pixel);
    }
}

#[inline(always)]
fn rgba_lines<S: Simd>(simd: S, mut bytes: Vec<u8>, width: usize) -> Scanlines {
    let (height, stride) = (bytes.len() / (4 * width), 1 + 4 * width);
    let (groups, rest) = bytes.as_chunks_mut::<64>();
    for group in groups {
        let alphas =
            u32x16::from_fn(simd, |lane| u32::from_le_bytes(group.as_chunks().0[lane])) >> 24;
        if (alphas - 1).simd_lt(254).any_true() {
            group.as_chunks_mut().0.iter_mut().for_each(unpremultiply);
        }
    }
    rest.as_chunks_mut().0.iter_mut().for_each(unpremultiply);
    bytes.reserve_exact(height);
    bytes.resize(stride * height, 0);
    for y in (0..height).rev() {
        bytes.copy_within(4 * width * y..4 * width * (y + 1), stride * y + 1);
        bytes[stride * y] = NO_FILTER;
    }
    Scanlines { bytes, depth: 4, stride }
}

/// Divides in floats, as vectors cannot divide integers.
#[inline(always)]
fn unpremultiply(pixel: &mut [u8; 4]) {
    /// Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let packed = u32::from_le_bytes(*pixel);
    let alpha = (packed >> 24).max(1) as f32;
    let channel = |shift: u32| {
        // A quarter breaks ties upward, and changes nothing else.
        let straight = (255.0 * (packed >> shift & 0xff) as f32 + 0.25) / alpha;
        ((straight + ROUNDER).to_bits() & 0xff) << shift
    };
    *pixel = (channel(0) | channel(8) | channel(16) | packed & 0xff00_0000).to_le_bytes();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unpremultiplying_is_exact_division() {
        for (alpha, channel) in (1..=255).flat_map(|a| (0..=a).map(move |c| (a, c))) {
            let exact = |c: u32| ((255 * c + alpha / 2) / alpha) as u8;
            let mut pixel = [channel, alpha - channel, channel / 2, alpha].map(|c| c as u8);
            unpremultiply(&mut pixel);
            assert_eq!(
                pixel,
                [exact(channel), exact(alpha - channel), exact(channel / 2), alpha as u8]
            );
        }
    }
}
