//! Cuts scanlines into blocks that take about equally long to compress.
//!
//! Each block gets its own codes, so plot and legend have different ones. Work is estimated from one
//! row in each band: it is the bytes that repeat neither the pixel before nor that two rows above.

use std::ops::Range;

use fearless_simd::{prelude::*, u8x64};

use super::rows::Scanlines;

const BAND_ROWS: usize = 4;

/// In new bytes of the sampled rows. That makes blocks of about 30,000 tokens.
const MOST_WORK: usize = 15_000;
/// Less than this would not pay for a second set of codes.
const LEAST_WORK: usize = 600;
/// So many bytes that repeat count as much as a new one. This bounds a block's length.
const REPEATED_BYTES: usize = 64;

/// Ranges of whole rows, which come in pairs if they can.
#[inline(always)]
pub fn cut<S: Simd>(simd: S, lines: &Scanlines) -> Vec<Range<usize>> {
    let band_bytes = BAND_ROWS * lines.stride;
    let (mut total, mut sums) = (0, Vec::with_capacity(lines.bytes.len().div_ceil(band_bytes)));
    for band in lines.bytes.chunks(band_bytes) {
        total += new_bytes(simd, band, lines) + lines.stride.div_ceil(REPEATED_BYTES);
        sums.push(total);
    }
    let count = if total < LEAST_WORK { 1 } else { total.div_ceil(MOST_WORK).next_multiple_of(2) };
    let (mut blocks, mut start) = (Vec::with_capacity(count), 0);
    for (bands, sum) in (1..).zip(sums) {
        if sum as u64 * count as u64 >= total as u64 * (blocks.len() as u64 + 1) {
            let end = lines.bytes.len().min(bands * band_bytes);
            blocks.push(std::mem::replace(&mut start, end)..end);
        }
    }
    blocks
}

/// In the band's last row. Dashed grid lines repeat every second row.
#[inline(always)]
fn new_bytes<S: Simd>(simd: S, band: &[u8], &Scanlines { depth, stride, .. }: &Scanlines) -> usize {
    let [row, above] =
        [1, 3].map(|back| &band[band.len().saturating_sub(back * stride)..][..stride]);
    let [here, before, above] =
        [&row[depth..], row, &above[depth..]].map(|bytes| bytes.as_chunks().0);
    let mut count = 0;
    for ((&here, &before), &above) in here.iter().zip(before).zip(above) {
        let here = u8x64::load_array(simd, here);
        let repeats = here.simd_eq(u8x64::load_array(simd, before))
            | here.simd_eq(u8x64::load_array(simd, above));
        count += repeats.to_bitmask().count_zeros() as usize;
    }
    count
}
