//! How paint is laid over premultiplied pixels, with Cairo's rounding: one at a time, or a group.

use fearless_simd::{prelude::*, u8x64, u16x32, u32x16};

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

/// Pixels of a row that are painted in one step.
pub const GROUP: usize = 16;

const OVER_BIAS: u8 = 127;
const MIX_BIAS: u8 = 126;

/// What paint of one colour and coverage does to a pixel: scales it down, then adds to it.
#[derive(Clone, Copy)]
pub struct Blend {
    kept: u8,
    bias: u8,
    added: u32,
}

impl Blend {
    #[inline(always)]
    pub fn new(source: Pixel, coverage: u8, mixes: bool) -> Self {
        if mixes { Self::mix(source, coverage) } else { Self::over(source, coverage) }
    }

    /// For translucent colours, gradients and glyphs.
    #[inline]
    pub fn over(source: Pixel, coverage: u8) -> Self {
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
    pub fn apply(self, pixel: &mut Pixel) {
        *pixel = scale(*pixel, self.kept, self.bias).wrapping_add(self.added).to_le_bytes();
    }
}

/// [`Blend`] for the first group of `pixels`, each with its own coverage.
#[inline(always)]
pub fn group<S: Simd>(pixels: &mut [Pixel], source: Pixel, coverages: u32x16<S>, mixes: bool) {
    let Some(group) = pixels.first_chunk_mut::<GROUP>() else {
        return one_by_one(pixels, source, *coverages, mixes);
    };
    let (simd, bytes) = (coverages.simd, group.as_flattened_mut());
    let bias = if mixes { MIX_BIAS } else { OVER_BIAS };
    let added = scale_group(u32x16::splat(simd, u32::from_le_bytes(source)), coverages, bias);
    let kept = (if mixes { coverages } else { added >> 24 }) ^ 0xff;
    let blended = scale_group(u8x64::from_slice(simd, bytes).bitcast(), kept, bias) + added;
    blended.bitcast::<u8x64<S>>().store_slice(bytes);
}

/// For the last pixels of a picture, which are less than a group.
#[cold]
fn one_by_one(pixels: &mut [Pixel], source: Pixel, coverages: [u32; GROUP], mixes: bool) {
    for (pixel, coverage) in pixels.iter_mut().zip(coverages) {
        Blend::new(source, coverage as u8, mixes).apply(pixel);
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

/// [`scale`] for a group of pixels, each with its own factor.
#[inline(always)]
fn scale_group<S: Simd>(pixels: u32x16<S>, factors: u32x16<S>, bias: u8) -> u32x16<S> {
    let (channels, factors): (u16x32<S>, u16x32<S>) =
        (pixels.bitcast(), (factors | factors << 16).bitcast());
    let even = (channels & 0xff) * factors + (u16::from(bias) + 1);
    let odd = (channels >> 8) * factors + (u16::from(bias) + 1);
    ((even + (even >> 8)) >> 8 | (odd + (odd >> 8)) & 0xff00).bitcast()
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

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
    fn a_group_is_blended_as_its_pixels_would_be() {
        for (alpha, first) in (0..=255).flat_map(|a| (0..256).step_by(GROUP).map(move |c| (a, c))) {
            let source = [alpha, alpha / 2, alpha / 7, alpha];
            let coverages = std::array::from_fn(|lane| first + lane as u32);
            let before: [Pixel; GROUP] = coverages.map(|c| [(c * 7) as u8, 255, alpha, 255]);
            for mixes in [false, true] {
                let (mut together, mut apart) = (before, before);
                dispatch!(Level::new(), simd => {
                    group(&mut together, source, u32x16::load_array(simd, coverages), mixes)
                });
                one_by_one(&mut apart, source, coverages, mixes);
                assert_eq!(together, apart);
            }
        }
    }
}
