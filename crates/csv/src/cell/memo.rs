//! Reads a column of times without parsing each.
//!
//! Most cells differ from an earlier one only in the digits of their time of day. With those masked
//! out, a cell is the key to what was made of the earlier one.

use rrdgraph_base::track::SECOND;

use super::date::{Digits, Moment};
use crate::records::word;

const WORDS: usize = 5;
const WINDOW: usize = 64;
/// Enough for the days of ten years, in any order.
const SLOTS: usize = 1 << 12;
/// A file of a few rows is not worth the slots.
const FEW: usize = 64;

type Key = [u64; WORDS];

#[derive(Default)]
pub struct Memo {
    /// Those of the cell that was parsed last: its length, its digits, and the bytes that are not those.
    pub length: usize,
    digits: Digits,
    mask: Key,
    /// Each moment is without what its digits added.
    slots: Vec<Option<(Key, Moment)>>,
    misses: usize,
}

impl Memo {
    /// `padded` begins with the cell, and goes on for at least 64 bytes.
    pub fn get(&self, length: usize, padded: &[u8]) -> Option<Moment> {
        let (moment, added) = self.recall(padded).filter(|_| length == self.length)?;
        Some(Moment { clock: moment.clock.map(|clock| clock + added), ..*moment })
    }

    /// The moment of an earlier cell that is like the [`Self::length`] bytes here, and the milliseconds to add to it.
    #[inline(always)]
    pub fn recall(&self, padded: &[u8]) -> Option<(&Moment, i32)> {
        let window = padded.first_chunk()?;
        let key = self.key(window);
        let (known, moment) = self.slots.get(self.slot(&key))?.as_ref()?;
        let differences = (0..WORDS).fold(0, |all, index| all | (known[index] ^ key[index]));
        self.added(window).filter(|_| differences == 0).map(|added| (moment, added))
    }

    pub fn insert(&mut self, length: usize, padded: &[u8], moment: Moment, digits: Digits) {
        let Some(padded) = padded.first_chunk::<WINDOW>().filter(|_| length <= 8 * WORDS) else {
            return;
        };
        if (length, &digits) != (self.length, &self.digits) {
            let is_kept =
                |at: usize| at < length && !(digits.varies(at) && padded[at].is_ascii_digit());
            let mask = |word: usize| {
                u64::from_le_bytes(std::array::from_fn(|byte| {
                    if is_kept(8 * word + byte) { 0xFF } else { 0 }
                }))
            };
            (self.length, self.mask, self.digits) = (length, std::array::from_fn(mask), digits);
        }
        self.misses += 1;
        self.slots.resize(if self.misses < FEW { 1 } else { SLOTS }, None);
        let (key, added) = (self.key(padded), self.added(padded));
        let slot = self.slot(&key);
        self.slots[slot] = added.map(|added| {
            (key, Moment { clock: moment.clock.map(|clock| clock - added), ..moment })
        });
    }

    /// No cell has a zero byte, so a key also tells which bytes were masked.
    #[inline(always)]
    fn key(&self, padded: &[u8; WINDOW]) -> Key {
        std::array::from_fn(|index| word(padded, 8 * index) & self.mask[index])
    }

    #[inline(always)]
    fn slot(&self, key: &Key) -> usize {
        let mixed = (key[0] ^ key[1].rotate_left(21) ^ key[2].rotate_left(42) ^ key[3])
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed >> 52) as usize & self.slots.len().saturating_sub(1)
    }

    /// The milliseconds that a cell's digits stand for, if they are a time of day.
    #[inline(always)]
    fn added(&self, padded: &[u8; WINDOW]) -> Option<i32> {
        let digit = |at: usize| i32::from(padded[at % WINDOW].wrapping_sub(b'0'));
        let mut seconds = 0;
        for index in 0..3 {
            let (place, beyond) = (self.digits.pairs[index], if index == 0 { 24 } else { 60 });
            let [tens, ones] =
                place.map_or([0; 2], |at| [digit(at.into()), digit(usize::from(at) + 1)]);
            if ones > 9 || tens * 10 + ones >= beyond {
                return None;
            }
            seconds = seconds * 60 + tens * 10 + ones;
        }
        let (mut milliseconds, mut weight) = (seconds * SECOND as i32, 100);
        for digit in self.digits.fraction.clone().map(|at| digit(at.into())) {
            milliseconds += (digit <= 9).then_some(digit * weight)?;
            weight /= 10;
        }
        Some(milliseconds)
    }
}
