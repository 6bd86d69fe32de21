//! A zlib stream (RFC 1950 and 1951) of literals and repeats.

use super::{
    bits::Bits,
    huffman::{self, Code},
    matcher,
    rows::Scanlines,
    token::{DISTANCES, END_OF_BLOCK, LETTERS, SYMBOLS, Token, extra_bits},
};

pub fn compress(lines: &Scanlines) -> Vec<u8> {
    const ZLIB_HEADER: [u8; 2] = [0x78, 0x5e];
    let mut bits = Bits::after(ZLIB_HEADER.to_vec());
    matcher::split(lines, &mut |tokens, is_last| write_block(&mut bits, tokens, is_last));
    let mut bytes = bits.finish();
    bytes.extend(zlib_rs::adler32::adler32(1, &lines.bytes).to_be_bytes());
    bytes
}

fn write_block(bits: &mut Bits, tokens: &[Token], is_last: bool) {
    const HAS_OWN_CODES: u32 = 0b100;
    let mut counts = count(tokens);
    counts[END_OF_BLOCK] = 1;
    let (letters, distances) = counts[..LETTERS + DISTANCES].split_at(LETTERS);
    let codes = [huffman::codes(letters, 15), huffman::codes(distances, 15)].concat();
    bits.put(HAS_OWN_CODES | u32::from(is_last), 3);
    write_codes(bits, &codes);
    bits.put_tokens(tokens, &codes, extra_bits);
    bits.put(codes[END_OF_BLOCK].bits.into(), codes[END_OF_BLOCK].length);
}

/// The codes' lengths are themselves coded.
fn write_codes(bits: &mut Bits, codes: &[Code]) {
    const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
    let tokens = length_tokens(codes);
    let length_codes = huffman::codes(&count(&tokens)[..ORDER.len()], 7);
    bits.put(LETTERS as u32 - 257, 5);
    bits.put(DISTANCES as u32 - 1, 5);
    bits.put(ORDER.len() as u32 - 4, 4);
    ORDER.iter().for_each(|&symbol| bits.put(length_codes[symbol].length.into(), 3));
    bits.put_tokens(&tokens, &length_codes, |symbol| match symbol {
        17 => 3,
        18 => 7,
        _ => 0,
    });
}

fn count(tokens: &[Token]) -> [u32; SYMBOLS] {
    let mut counts = [0; SYMBOLS];
    tokens.iter().for_each(|token| counts[token.symbol()] += 1);
    counts
}

/// Symbols 17 and 18 stand for short and long runs of unused codes.
fn length_tokens(codes: &[Code]) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(codes.len());
    for run in codes.chunk_by(|a, b| a.length == 0 && b.length == 0).flat_map(|run| run.chunks(138))
    {
        match run.len() {
            count @ 11.. => tokens.push(Token::new(18, count - 11)),
            count @ 3.. => tokens.push(Token::new(17, count - 3)),
            _ => tokens.extend(run.iter().map(|code| Token::new(code.length.into(), 0))),
        }
    }
    tokens
}
