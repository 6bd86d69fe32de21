//! Packs codes into bytes, from the lowest bit.

use fearless_simd::{Level, dispatch};

use super::{
    huffman::Code,
    token::{SYMBOLS, Token},
};

pub struct Bits {
    bytes: Vec<u8>,
    /// The `count` bits that do not yet fill a byte.
    pending: u64,
    count: u8,
}

/// How the tokens of one symbol are written.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Spelling {
    code: u32,
    /// The place value of the plain bits that follow the code.
    extra_unit: u32,
    width: u32,
}

impl Bits {
    pub fn after(bytes: Vec<u8>) -> Self {
        Self { bytes, pending: 0, count: 0 }
    }

    pub fn put(&mut self, bits: u32, length: u8) {
        self.pending |= u64::from(bits) << self.count;
        self.count += length;
        while self.count >= 8 {
            self.bytes.push(self.pending as u8);
            (self.pending, self.count) = (self.pending >> 8, self.count - 8);
        }
    }

    pub fn put_tokens(&mut self, tokens: &[Token], codes: &[Code], extra_bits: fn(usize) -> u8) {
        let mut spellings = [Spelling::default(); SYMBOLS];
        for (symbol, &Code { bits, length }) in codes.iter().enumerate() {
            let width = length + extra_bits(symbol);
            spellings[symbol] =
                Spelling { code: bits.into(), extra_unit: 1 << length, width: width.into() };
        }
        let spell = |token: Token| {
            let Spelling { code, extra_unit, width } = spellings[token.symbol()];
            (u64::from(code + token.extra() * extra_unit), width)
        };
        let (fours, rest) = tokens.as_chunks();
        // Newer processors shift by a variable in one step.
        dispatch!(Level::new(), _simd => self.put_fours(fours, spell));
        rest.iter()
            .copied()
            .map(spell)
            .for_each(|(bits, width)| self.put(bits as u32, width as u8));
    }

    /// Stores a whole word each time, full or not, as a branch would cost more. A token has at most
    /// 28 bits, so two always fit into one word, and four nearly always.
    #[inline(always)]
    fn put_fours(&mut self, fours: &[[Token; 4]], spell: impl Fn(Token) -> (u64, u32)) {
        const MOST_BITS: u32 = 56;
        let (mut end, mut pending, mut count) =
            (self.bytes.len(), self.pending, u32::from(self.count));
        self.bytes.resize(end + 14 * fours.len() + 8, 0);
        let bytes = self.bytes.as_mut_slice();
        let mut put = |(bits, width): (u64, u32)| {
            pending |= bits << count;
            count += width;
            bytes[end..end + 8].copy_from_slice(&pending.to_le_bytes());
            end += (count / 8) as usize;
            pending >>= count & !7;
            count &= 7;
        };
        let join = |low: (u64, u32), high: (u64, u32)| (low.0 | high.0 << low.1, low.1 + high.1);
        for &[a, b, c, d] in fours {
            let (low, high) = (join(spell(a), spell(b)), join(spell(c), spell(d)));
            if low.1 + high.1 <= MOST_BITS {
                put(join(low, high));
            } else {
                put(low);
                put(high);
            }
        }
        self.bytes.truncate(end);
        (self.pending, self.count) = (pending, count as u8);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend((self.count > 0).then_some(self.pending as u8));
        self.bytes
    }
}
