//! The symbols of DEFLATE's two alphabets.

/// Literals, the end of a block and lengths share one alphabet. Distances are numbered after it.
pub const LETTERS: usize = 286;
pub const DISTANCES: usize = 30;

/// A table of this size needs no check of its index.
pub const SYMBOLS: usize = (LETTERS + DISTANCES).next_power_of_two();

pub const END_OF_BLOCK: usize = 256;

/// How far back, and for how many bytes, DEFLATE can repeat.
pub const WINDOW: usize = 32_768;
pub const LONGEST: usize = 258;
const SHORTEST: usize = 3;

/// A symbol in the low half, and in the high half the plain bits that follow its code.
#[derive(Clone, Copy, Default)]
pub struct Token(u32);

impl Token {
    pub const fn new(symbol: usize, extra: usize) -> Self {
        Self((extra << 16 | symbol) as u32)
    }

    pub fn literal(byte: u8) -> Self {
        Self(byte.into())
    }

    pub fn symbol(self) -> usize {
        self.0 as usize % SYMBOLS
    }

    pub fn extra(self) -> u32 {
        self.0 >> 16
    }

    /// Means nothing for a length that is too short.
    #[inline(always)]
    pub fn length(bytes: usize) -> Self {
        static ALL: [Token; LONGEST + 1] = {
            let mut all = [Token::new(LETTERS - 1, 0); LONGEST + 1];
            let mut bytes = SHORTEST;
            while bytes < LONGEST {
                all[bytes] = Token::ranged(257, bytes - SHORTEST, 2);
                bytes += 1;
            }
            all
        };
        ALL[bytes]
    }

    #[inline(always)]
    pub fn distance(bytes: usize) -> Self {
        Self::ranged(LETTERS, bytes - 1, 1)
    }

    /// Lengths and distances are coded like floats: the symbol holds the exponent and the top bits.
    #[inline(always)]
    const fn ranged(first_symbol: usize, value: usize, top_bits: u32) -> Self {
        let shift = (value | 1 << top_bits).ilog2() - top_bits;
        let symbol = first_symbol + ((shift as usize) << top_bits) + (value >> shift);
        Self::new(symbol, value & ((1 << shift) - 1))
    }
}

/// How many plain bits follow a symbol.
pub fn extra_bits(symbol: usize) -> u8 {
    match symbol {
        265..=284 => (symbol - 261) as u8 / 4,
        LETTERS.. => ((symbol - LETTERS) as u8 / 2).saturating_sub(1),
        _ => 0,
    }
}
