//! Finds repeats in scanlines, a whole pixel at a time.

/// How far back, and for how many bytes, DEFLATE can repeat.
const WINDOW: usize = 32_768;
const LONGEST: usize = 258;
const SHORTEST: usize = 3;

/// The matcher reads this far ahead, so the last bytes of a picture are literals.
const MARGIN: usize = 24;

const TABLE_BITS: u32 = 12;

/// Rows of pixels, each after its filter byte.
pub struct Scanlines {
    pub bytes: Vec<u8>,
    /// Bytes to a pixel.
    pub depth: usize,
    /// Bytes to a row.
    pub stride: usize,
}

#[derive(Clone, Copy)]
pub struct Repeat {
    pub length: usize,
    pub distance: usize,
}

pub trait Sink {
    fn literals(&mut self, bytes: &[u8]);
    fn repeat(&mut self, repeat: Repeat);
}

pub fn split(lines: &Scanlines, sink: &mut impl Sink) {
    match lines.depth {
        3 => Matcher::<3>::new(lines).split(sink),
        _ => Matcher::<4>::new(lines).split(sink),
    }
}

struct Matcher<'a, const DEPTH: usize> {
    bytes: &'a [u8],
    stride: usize,
    /// Where one, two and about eight pixels with each hash were last seen, modulo 65536.
    seen: [[u16; 1 << TABLE_BITS]; 3],
}

impl<'a, const DEPTH: usize> Matcher<'a, DEPTH> {
    fn new(lines: &'a Scanlines) -> Self {
        Self { bytes: &lines.bytes, stride: lines.stride, seen: [[0; 1 << TABLE_BITS]; 3] }
    }

    fn split(&mut self, sink: &mut impl Sink) {
        let end = self.bytes.len().saturating_sub(MARGIN);
        sink.literals(&self.bytes[..1]);
        let (mut at, mut column) = (1, 1);
        while at < end {
            let Repeat { length, distance } = self.best_repeat(at, LONGEST.min(end - at));
            let overhang = self.wrapped(column + length).saturating_sub(1) % DEPTH;
            let mut length = length.saturating_sub(overhang);
            if length >= SHORTEST {
                sink.repeat(Repeat { length, distance });
                self.remember(at + length.saturating_sub(DEPTH));
            } else {
                length = if column == 0 { 1 } else { DEPTH };
                sink.literals(&self.bytes[at..at + length]);
            }
            (at, column) = (at + length, self.wrapped(column + length));
        }
        sink.literals(&self.bytes[at..]);
    }

    #[inline]
    fn wrapped(&self, column: usize) -> usize {
        if column < self.stride { column } else { column % self.stride }
    }

    /// Tries the row above, and the places where these pixels were last seen.
    #[inline]
    fn best_repeat(&mut self, at: usize, longest: usize) -> Repeat {
        let [one, two, eight] = self.remember(at);
        let mut best = Repeat { length: 0, distance: 0 };
        for distance in [one, two, self.stride, eight] {
            // A candidate can only win if it has the pixel at which the best one ends.
            let next = at + best.length / DEPTH * DEPTH;
            if distance.wrapping_sub(1) < WINDOW.min(at)
                && self.pixel(next) == self.pixel(next - distance)
            {
                let length = self.common_length(at, distance, longest);
                if length > best.length {
                    best = Repeat { length, distance };
                }
                if length == longest {
                    break;
                }
            }
        }
        best
    }

    #[inline]
    fn pixel(&self, at: usize) -> u32 {
        u32::from_le_bytes(self.bytes[at..at + 4].as_chunks().0[0]) << (32 - 8 * DEPTH)
    }

    /// Notes the pixels at a place, and tells how far back their likes were noted.
    #[inline]
    fn remember(&mut self, at: usize) -> [usize; 3] {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let (words, _) = self.bytes[at..at + MARGIN].as_chunks();
        let [a, b, c] = [0, 1, 2].map(|index| u64::from_le_bytes(words[index]));
        let all = (a.wrapping_mul(GOLDEN) ^ b).rotate_left(29).wrapping_add(c);
        let keys = [a << (64 - 8 * DEPTH), a << (64 - 16 * DEPTH), all];
        std::array::from_fn(|table| {
            let hash = keys[table].wrapping_mul(GOLDEN) >> (64 - TABLE_BITS);
            let before = std::mem::replace(&mut self.seen[table][hash as usize], at as u16);
            (at as u16).wrapping_sub(before).into()
        })
    }

    #[inline]
    fn common_length(&self, at: usize, distance: usize, longest: usize) -> usize {
        let words = |at: usize| {
            self.bytes[at..at + longest + 7]
                .as_chunks()
                .0
                .iter()
                .map(|&word| u64::from_le_bytes(word))
        };
        let mut length = 0;
        for (here, there) in words(at).zip(words(at - distance)) {
            if here != there {
                length += (here ^ there).trailing_zeros() as usize / 8;
                break;
            }
            length += 8;
        }
        length.min(longest)
    }
}
