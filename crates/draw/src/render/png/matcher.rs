//! Finds repeats in scanlines, a whole pixel at a time.
//!
//! What comes next in a picture cannot be foreseen, so a wrongly guessed branch would be the main
//! cost. The only choice that branches is whether a repeat is long.

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, prelude::*, u8x32, u8x64};

use super::token::{LONGEST, Token, WINDOW};

/// Tokens to a block. Each block has its own codes, so plot and legend get different ones.
const BLOCK: usize = 16_000;

/// Bytes that every candidate is compared over, and that a long repeat then grows by.
const GLANCE: usize = 32;
const LEAP: usize = 64;

const TABLE_BITS: u32 = 11;

/// Rows of pixels, each after its filter byte.
pub struct Scanlines {
    pub bytes: Vec<u8>,
    /// Bytes to a pixel.
    pub depth: usize,
    /// Bytes to a row.
    pub stride: usize,
}

/// Hands over the tokens a block at a time, and tells which block is the last.
pub fn split(lines: &Scanlines, write_block: &mut dyn FnMut(&[Token], bool)) {
    dispatch!(Level::new(), simd => match lines.depth {
        3 => Matcher::<_, 3>::new(simd, &lines.bytes).split(lines.stride, write_block),
        _ => Matcher::<_, 4>::new(simd, &lines.bytes).split(lines.stride, write_block),
    })
}

struct Matcher<'a, S, const DEPTH: usize> {
    simd: S,
    bytes: &'a [u8],
    /// Where one pixel, and about eight, with each hash were last seen.
    seen: Vec<[u32; 2]>,
}

impl<'a, S: Simd, const DEPTH: usize> Matcher<'a, S, DEPTH> {
    #[inline(always)]
    fn new(simd: S, bytes: &'a [u8]) -> Self {
        Self { simd, bytes, seen: vec![[0; 2]; 1 << TABLE_BITS] }
    }

    /// Comparisons read ahead, so the last bytes of a picture are literals.
    #[inline(always)]
    fn split(&mut self, stride: usize, write_block: &mut dyn FnMut(&[Token], bool)) {
        let end = self.bytes.len().saturating_sub(LEAP);
        let mut tokens = vec![Token::default(); BLOCK + stride + DEPTH];
        let (mut at, mut count) = (0, 0);
        for row in (0..end).step_by(stride) {
            if count >= BLOCK {
                write_block(&tokens[..count], false);
                count = 0;
            }
            tokens[count] = Token::literal(self.bytes[row]);
            (at, count) = (row + 1, count + 1);
            let row_end = at + Self::whole_pixels((row + stride).min(end) - at);
            while at < row_end {
                let (bytes, added) = self.step(at, row_end - at, &mut tokens[count..]);
                (at, count) = (at + bytes, count + added);
            }
        }
        tokens.truncate(count);
        tokens.extend(self.bytes[at..].iter().copied().map(Token::literal));
        write_block(&tokens, true);
    }

    /// Writes a repeat or else one pixel, and returns how many bytes and tokens that is.
    #[inline(always)]
    fn step(&mut self, at: usize, room: usize, tokens: &mut [Token]) -> (usize, usize) {
        let here = self.glance(at);
        let (same, distance) = self.best_repeat(at, here);
        let bytes = if same < room.min(GLANCE) {
            Self::whole_pixels(same.max(DEPTH))
        } else {
            let bytes = self.extended(at, distance, same, room.min(LONGEST));
            // What follows a long repeat is likely to follow it in the next row too.
            self.remember(at + bytes - DEPTH, self.glance(at + bytes - DEPTH));
            bytes
        };
        let (repeats, tokens) = (same >= DEPTH, &mut tokens[..DEPTH]);
        tokens.iter_mut().zip(here).for_each(|(token, &byte)| *token = Token::literal(byte));
        tokens[0] = select_unpredictable(repeats, Token::length(bytes), tokens[0]);
        tokens[1] = select_unpredictable(repeats, Token::distance(distance), tokens[1]);
        (bytes, select_unpredictable(repeats, 2, DEPTH))
    }

    /// The bytes within a glance, and the distance, from where these pixels were last seen.
    #[inline(always)]
    fn best_repeat(&mut self, at: usize, here: &[u8; GLANCE]) -> (usize, usize) {
        let [near, far] = self.remember(at, here).map(|seen| seen.max(at.saturating_sub(WINDOW)));
        let short = self.same_bytes(here, self.glance(near));
        let long = self.same_bytes(here, self.glance(far));
        (short.max(long), at - select_unpredictable(long > short, far, near))
    }

    #[inline(always)]
    fn glance(&self, at: usize) -> &'a [u8; GLANCE] {
        &self.bytes[at..at + GLANCE].as_chunks().0[0]
    }

    /// Notes the pixels at a place, and tells where their likes may be.
    #[inline(always)]
    fn remember(&mut self, at: usize, here: &[u8; GLANCE]) -> [usize; 2] {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let [a, b, c] = [0, 1, 2].map(|index| u64::from_le_bytes(here.as_chunks().0[index]));
        let keys = [a << (64 - 8 * DEPTH), a ^ b.rotate_left(21) ^ c.rotate_left(43)];
        let seen = &mut self.seen[..1 << TABLE_BITS];
        std::array::from_fn(|table| {
            let hash = keys[table].wrapping_mul(GOLDEN) >> (64 - TABLE_BITS);
            std::mem::replace(&mut seen[hash as usize][table], at as u32) as usize
        })
    }

    #[inline(always)]
    fn same_bytes(&self, here: &[u8; GLANCE], there: &[u8; GLANCE]) -> usize {
        let [here, there] =
            [u8x32::load_array(self.simd, *here), u8x32::load_array(self.simd, *there)];
        (here.simd_eq(there).to_bitmask() as u32).trailing_ones() as usize
    }

    #[inline(always)]
    fn extended(&self, at: usize, distance: usize, mut length: usize, longest: usize) -> usize {
        while length < longest {
            let (here, there) = (at + length, at + length - distance);
            let here = u8x64::from_slice(self.simd, &self.bytes[here..here + LEAP]);
            let there = u8x64::from_slice(self.simd, &self.bytes[there..there + LEAP]);
            let same = here.simd_eq(there).to_bitmask();
            if same != u64::MAX {
                length += same.trailing_ones() as usize;
                break;
            }
            length += LEAP;
        }
        Self::whole_pixels(length.min(longest))
    }

    #[inline(always)]
    fn whole_pixels(bytes: usize) -> usize {
        bytes / DEPTH * DEPTH
    }
}
