//! Finds repeats in scanlines, a whole pixel at a time.
//!
//! What comes next in a picture cannot be foreseen, so a wrongly guessed branch would be the main
//! cost. The only choice that branches is whether a repeat is long. And since each step has to wait
//! for the length of the one before, two [`blocks`] take turns, whose steps the processor overlaps.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u8x32, u8x64};

use super::blocks;
use super::rows::Scanlines;
use super::token::{LONGEST, Token, WINDOW};

/// Bytes that every candidate is compared over, and that a long repeat then grows by.
const GLANCE: usize = 32;
const LEAP: usize = 64;

const TABLE_BITS: u32 = 11;

/// Room for a block, since growing would leave its smaller copies about.
const USUAL_TOKENS: usize = 32_000;

/// Where one pixel, and about eight, with each hash were last seen.
type Table = [[u32; 2]; 1 << TABLE_BITS];

/// Hands over the tokens a block at a time, and tells which block is the last.
pub fn split(lines: &Scanlines, write_block: &mut dyn FnMut(&[Token], bool)) {
    dispatch!(Level::new(), simd => match lines.depth {
        3 => split_blocks::<_, 3>(simd, lines, write_block),
        _ => split_blocks::<_, 4>(simd, lines, write_block),
    })
}

#[inline(always)]
fn split_blocks<S: Simd, const DEPTH: usize>(
    simd: S,
    lines: &Scanlines,
    write_block: &mut dyn FnMut(&[Token], bool),
) {
    let [table, other_table] = &mut [(); 2].map(|()| Box::new([[0; 2]; 1 << TABLE_BITS]));
    let [tokens, other_tokens] = &mut [(); 2].map(|()| Vec::with_capacity(USUAL_TOKENS));
    for pair in blocks::cut(simd, lines).chunks(2) {
        let (block, other_block) = (&pair[0], pair.get(1).unwrap_or(&(0..0)));
        let mut one = Matcher::<S, DEPTH>::new(simd, lines, block, table, tokens);
        let mut other =
            Matcher::<S, DEPTH>::new(simd, lines, other_block, other_table, other_tokens);
        while one.has_pixel() && other.has_pixel() {
            let (repeat, other_repeat) = (one.best_repeat(), other.best_repeat());
            one.step(repeat);
            other.step(other_repeat);
        }
        for (matcher, block) in [one, other].into_iter().zip(pair) {
            write_block(matcher.finish(block.end), block.end == lines.bytes.len());
        }
    }
}

/// On its way through one block.
struct Matcher<'a, S, const DEPTH: usize> {
    simd: S,
    bytes: &'a [u8],
    stride: usize,
    at: usize,
    row_end: usize,
    end: usize,
    seen: &'a mut Table,
    /// The first `count` are the block's so far, and the rest is room for the row.
    tokens: &'a mut Vec<Token>,
    count: usize,
}

#[derive(Clone, Copy)]
struct Repeat {
    /// Within a glance. It may be less than a pixel.
    bytes: usize,
    distance: usize,
}

impl<'a, S: Simd, const DEPTH: usize> Matcher<'a, S, DEPTH> {
    /// Comparisons read ahead, so the last bytes of a picture are left to be literals.
    #[inline(always)]
    fn new(
        simd: S,
        lines: &'a Scanlines,
        block: &Range<usize>,
        seen: &'a mut Table,
        tokens: &'a mut Vec<Token>,
    ) -> Self {
        let (bytes, at) = (&lines.bytes[..], block.start);
        let end = block.end.min(bytes.len().saturating_sub(LEAP));
        Self { simd, bytes, stride: lines.stride, at, row_end: at, end, seen, tokens, count: 0 }
    }

    /// All the tokens of the block, which ends at `end`.
    #[inline(always)]
    fn finish(mut self, end: usize) -> &'a [Token] {
        while self.has_pixel() {
            let repeat = self.best_repeat();
            self.step(repeat);
        }
        self.tokens.truncate(self.count);
        self.tokens.extend(self.bytes[self.at..end].iter().copied().map(Token::literal));
        self.tokens
    }

    /// At the end of a row, this first passes the next one's filter byte.
    #[inline(always)]
    fn has_pixel(&mut self) -> bool {
        if self.at < self.row_end {
            return true;
        }
        if self.at + 1 + DEPTH > self.end {
            return false;
        }
        if self.tokens.len() < self.count + self.stride {
            self.tokens.resize(self.count + 2 * self.stride, Token::default());
        }
        self.tokens[self.count] = Token::literal(self.bytes[self.at]);
        let row_bytes = self.stride.min(self.end - self.at);
        (self.at, self.count) = (self.at + 1, self.count + 1);
        self.row_end = self.at + Self::whole_pixels(row_bytes - 1);
        true
    }

    /// The better of the two places where these pixels were last seen.
    #[inline(always)]
    fn best_repeat(&mut self) -> Repeat {
        let (at, here) = (self.at, self.glance(self.at));
        let [near, far] = self.remember(at).map(|seen| seen.max(at.saturating_sub(WINDOW)));
        let short = self.same_bytes(here, self.glance(near));
        let long = self.same_bytes(here, self.glance(far));
        Repeat {
            bytes: short.max(long),
            distance: at - select_unpredictable(long > short, far, near),
        }
    }

    /// Writes the repeat, or else one pixel.
    #[inline(always)]
    fn step(&mut self, repeat: Repeat) {
        let (here, room) = (self.glance(self.at), self.row_end - self.at);
        let bytes = if repeat.bytes < room.min(GLANCE) {
            // Divides by the depth, in fewer steps than would hold for larger numbers.
            ((repeat.bytes * 128_usize.div_ceil(DEPTH)) >> 7).max(1) * DEPTH
        } else {
            let bytes = self.extended(repeat, room.min(LONGEST));
            // What follows a long repeat is likely to follow it in the next row too.
            self.remember(self.at + bytes - DEPTH);
            bytes
        };
        let repeats = repeat.bytes >= DEPTH;
        let mut tokens: [Token; DEPTH] = std::array::from_fn(|byte| Token::literal(here[byte]));
        tokens[0] = select_unpredictable(repeats, Token::length(bytes), tokens[0]);
        tokens[1] = select_unpredictable(repeats, Token::distance(repeat.distance), tokens[1]);
        self.tokens[self.count..][..DEPTH].copy_from_slice(&tokens);
        self.at += bytes;
        self.count += select_unpredictable(repeats, 2, DEPTH);
    }

    #[inline(always)]
    fn glance(&self, at: usize) -> &'a [u8; GLANCE] {
        &self.bytes[at..at + GLANCE].as_chunks().0[0]
    }

    /// Notes the pixels at a place, and tells where their likes may be.
    #[inline(always)]
    fn remember(&mut self, at: usize) -> [usize; 2] {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let words = self.glance(at).as_chunks().0;
        let [a, b, c] = [0, 1, 2].map(|index| u64::from_le_bytes(words[index]));
        let keys = [a << (64 - 8 * DEPTH), a ^ b.rotate_left(21) ^ c.rotate_left(43)];
        std::array::from_fn(|table| {
            let hash = keys[table].wrapping_mul(GOLDEN) >> (64 - TABLE_BITS);
            std::mem::replace(&mut self.seen[hash as usize][table], at as u32) as usize
        })
    }

    #[inline(always)]
    fn same_bytes(&self, here: &[u8; GLANCE], there: &[u8; GLANCE]) -> usize {
        let [here, there] =
            [u8x32::load_array(self.simd, *here), u8x32::load_array(self.simd, *there)];
        (here.simd_eq(there).to_bitmask() as u32).trailing_ones() as usize
    }

    #[inline(always)]
    fn extended(&self, Repeat { mut bytes, distance }: Repeat, longest: usize) -> usize {
        while bytes < longest {
            let (here, there) = (self.at + bytes, self.at + bytes - distance);
            let here = u8x64::from_slice(self.simd, &self.bytes[here..here + LEAP]);
            let there = u8x64::from_slice(self.simd, &self.bytes[there..there + LEAP]);
            let same = here.simd_eq(there).to_bitmask();
            if same != u64::MAX {
                bytes += same.trailing_ones() as usize;
                break;
            }
            bytes += LEAP;
        }
        Self::whole_pixels(bytes.min(longest))
    }

    #[inline(always)]
    fn whole_pixels(bytes: usize) -> usize {
        bytes / DEPTH * DEPTH
    }
}
