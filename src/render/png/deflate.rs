//! A zlib stream (RFC 1950 and 1951) of literals and repeats.

use super::{
    huffman::{self, Code},
    matcher::{self, Repeat, Scanlines, Sink},
};

/// Tokens to a block. Each block has its own codes, so plot and legend get different ones.
const BLOCK: usize = 8192;

const END_OF_BLOCK: u16 = 256;

/// Literals, the end of a block and lengths share one alphabet. Distances are numbered after it.
const LETTERS: usize = 286;
const DISTANCES: usize = 30;

pub fn compress(lines: &Scanlines) -> Vec<u8> {
    const ZLIB_HEADER: [u8; 2] = [0x78, 0x5e];
    let bits = Bits { bytes: ZLIB_HEADER.to_vec(), pending: 0, count: 0 };
    let mut stream = Stream { bits, tokens: Vec::with_capacity(BLOCK + 64) };
    matcher::split(lines, &mut stream);
    stream.write_block(true);
    let mut bytes = stream.bits.finish();
    bytes.extend(zlib_rs::adler32::adler32(1, &lines.bytes).to_be_bytes());
    bytes
}

/// A symbol, and the plain bits that follow its code.
#[derive(Clone, Copy)]
struct Token {
    symbol: u16,
    extra: u16,
}

impl Token {
    fn plain(symbol: impl Into<u16>) -> Self {
        Self { symbol: symbol.into(), extra: 0 }
    }

    /// Lengths and distances are coded like floats: the symbol holds the exponent and the top bits.
    #[inline]
    fn ranged(first_symbol: usize, value: usize, top_bits: u32) -> Self {
        let shift = (value | 1 << top_bits).ilog2() - top_bits;
        let symbol = first_symbol + ((shift as usize) << top_bits) + (value >> shift);
        Self { symbol: symbol as u16, extra: (value & ((1 << shift) - 1)) as u16 }
    }
}

fn extra_bits(symbol: usize) -> u8 {
    match symbol {
        265..=284 => (symbol - 261) as u8 / 4,
        LETTERS.. => ((symbol - LETTERS) as u8 / 2).saturating_sub(1),
        _ => 0,
    }
}

struct Stream {
    bits: Bits,
    tokens: Vec<Token>,
}

impl Sink for Stream {
    #[inline]
    fn literals(&mut self, bytes: &[u8]) {
        self.tokens.extend(bytes.iter().copied().map(Token::plain));
    }

    #[inline]
    fn repeat(&mut self, Repeat { length, distance }: Repeat) {
        let length =
            if length == 258 { Token::plain(285u16) } else { Token::ranged(257, length - 3, 2) };
        self.tokens.extend([length, Token::ranged(LETTERS, distance - 1, 1)]);
        if self.tokens.len() >= BLOCK {
            self.write_block(false);
        }
    }
}

impl Stream {
    fn write_block(&mut self, is_last: bool) {
        const HAS_OWN_CODES: u32 = 0b100;
        self.tokens.push(Token::plain(END_OF_BLOCK));
        let counts: [u32; LETTERS + DISTANCES] = count(&self.tokens);
        let (letters, distances) = counts.split_at(LETTERS);
        let codes = [huffman::codes(letters, 15), huffman::codes(distances, 15)].concat();
        self.bits.put(HAS_OWN_CODES | u32::from(is_last), 3);
        self.write_codes(&codes);
        self.bits.put_tokens(&self.tokens, &codes, extra_bits);
        self.tokens.clear();
    }

    /// The codes' lengths are themselves coded.
    fn write_codes(&mut self, codes: &[Code]) {
        const ORDER: [usize; 19] =
            [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
        let tokens = length_tokens(codes);
        let length_codes = huffman::codes(&count::<19>(&tokens), 7);
        self.bits.put(LETTERS as u32 - 257, 5);
        self.bits.put(DISTANCES as u32 - 1, 5);
        self.bits.put(ORDER.len() as u32 - 4, 4);
        ORDER.iter().for_each(|&symbol| self.bits.put(length_codes[symbol].length.into(), 3));
        self.bits.put_tokens(&tokens, &length_codes, |symbol| match symbol {
            17 => 3,
            18 => 7,
            _ => 0,
        });
    }
}

fn count<const N: usize>(tokens: &[Token]) -> [u32; N] {
    let mut counts = [0; N];
    tokens.iter().for_each(|token| counts[usize::from(token.symbol)] += 1);
    counts
}

/// Symbols 17 and 18 stand for short and long runs of unused codes.
fn length_tokens(codes: &[Code]) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(codes.len());
    for run in codes.chunk_by(|a, b| a.length == 0 && b.length == 0).flat_map(|run| run.chunks(138))
    {
        match run.len() as u16 {
            count @ 11.. => tokens.push(Token { symbol: 18, extra: count - 11 }),
            count @ 3.. => tokens.push(Token { symbol: 17, extra: count - 3 }),
            _ => tokens.extend(run.iter().map(|code| Token::plain(code.length))),
        }
    }
    tokens
}

struct Bits {
    bytes: Vec<u8>,
    /// The `count` bits that do not yet fill a byte.
    pending: u64,
    count: u8,
}

impl Bits {
    fn put(&mut self, bits: u32, length: u8) {
        let token = Token { symbol: 0, extra: bits as u16 };
        self.put_tokens(&[token], &[Code::default()], |_| length);
    }

    /// Stores a whole word after each token, full or not, as a branch would cost more.
    fn put_tokens(&mut self, tokens: &[Token], codes: &[Code], extra_bits: impl Fn(usize) -> u8) {
        let widths: Vec<u8> =
            (0..).zip(codes).map(|(symbol, code)| code.length + extra_bits(symbol)).collect();
        let (mut end, mut pending, mut count) = (self.bytes.len(), self.pending, self.count);
        self.bytes.resize(end + 4 * tokens.len() + 8, 0);
        for &Token { symbol, extra } in tokens {
            let code = codes[usize::from(symbol)];
            pending |= (u64::from(code.bits) | u64::from(extra) << code.length) << count;
            count += widths[usize::from(symbol)];
            self.bytes[end..end + 8].copy_from_slice(&pending.to_le_bytes());
            end += usize::from(count / 8);
            pending >>= count & !7;
            count &= 7;
        }
        self.bytes.truncate(end);
        (self.pending, self.count) = (pending, count);
    }

    fn finish(mut self) -> Vec<u8> {
        self.bytes.extend((self.count > 0).then_some(self.pending as u8));
        self.bytes
    }
}
