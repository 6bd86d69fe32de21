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
        let mut spellings = [(Code::default(), 0); SYMBOLS];
        for (symbol, &code) in codes.iter().enumerate() {
            spellings[symbol] = (code, code.length + extra_bits(symbol));
        }
        let spell = |token: Token| {
            let (code, width) = spellings[token.symbol()];
            (u32::from(code.bits) | token.extra() << code.length, width)
        };
        let (pairs, odd) = tokens.as_chunks();
        // Newer processors shift by a variable in one step.
        dispatch!(Level::new(), _simd => self.put_pairs(pairs, spell));
        odd.iter().copied().map(spell).for_each(|(bits, width)| self.put(bits, width));
    }

    /// Stores a whole word after each pair, full or not, as a branch would cost more. A token has
    /// at most 28 bits.
    #[inline(always)]
    fn put_pairs(&mut self, pairs: &[[Token; 2]], spell: impl Fn(Token) -> (u32, u8)) {
        let (mut end, mut pending, mut count) = (self.bytes.len(), self.pending, self.count);
        self.bytes.resize(end + 7 * pairs.len() + 8, 0);
        let bytes = self.bytes.as_mut_slice();
        for &[first, second] in pairs {
            let ((low, low_width), (high, high_width)) = (spell(first), spell(second));
            pending |= (u64::from(low) | u64::from(high) << low_width) << count;
            count += low_width + high_width;
            bytes[end..end + 8].copy_from_slice(&pending.to_le_bytes());
            end += usize::from(count / 8);
            pending >>= count & !7;
            count &= 7;
        }
        self.bytes.truncate(end);
        (self.pending, self.count) = (pending, count);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend((self.count > 0).then_some(self.pending as u8));
        self.bytes
    }
}
