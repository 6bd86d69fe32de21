//! The text of a vector file: keywords, and numbers to three decimals.

use crate::render::units::{PIXEL, Vector, round, trace};
use crate::scene::{Path, Point};

/// Beyond this, viewers overflow.
const LARGEST: f64 = 1e7;

pub struct Code {
    pub bytes: Vec<u8>,
    pub zoom: f64,
    path: Vec<Vector>,
}

impl Code {
    pub fn new(zoom: f64) -> Self {
        Self { bytes: Vec::new(), zoom, path: Vec::new() }
    }

    #[inline]
    pub fn put(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    pub fn number(&mut self, value: f64) -> &mut Self {
        let thousandths = round(1000.0 * value.clamp(-LARGEST, LARGEST));
        if thousandths < 0 {
            self.bytes.push(b'-');
        }
        let (whole, fraction) = (thousandths.abs() / 1000, thousandths.abs() % 1000);
        self.integer(whole as usize);
        let [tenths, hundredths, last] = digits(fraction as usize);
        let shown = [1000, 1000, 100, 10].map(|unit| usize::from(fraction % unit != 0));
        self.put_first([b'.', tenths, hundredths, last], shown.iter().sum())
    }

    pub fn integer(&mut self, value: usize) -> &mut Self {
        if value >= 1000 {
            return self.integer(value / 1000).put_first(digits(value % 1000), 3);
        }
        let count = 1 + usize::from(value >= 10) + usize::from(value >= 100);
        self.put_first(digits(value * [100, 10, 1][count - 1]), count)
    }

    /// Writing all and taking some back spares a branch that could not be foreseen.
    fn put_first<const N: usize>(&mut self, bytes: [u8; N], count: usize) -> &mut Self {
        self.bytes.extend_from_slice(&bytes);
        self.bytes.truncate(self.bytes.len() - N + count);
        self
    }

    /// Numbers with a space between each two.
    pub fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        for (index, value) in values.into_iter().enumerate() {
            self.put_first(*b" ", index.min(1)).number(value);
        }
        self
    }

    pub fn hex(&mut self, bytes: &[u8]) -> &mut Self {
        let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
        self.bytes.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]));
        self
    }

    /// A length in layout units.
    pub fn length(&mut self, length: f64) -> &mut Self {
        self.number(length * self.zoom)
    }

    /// Lengths in layout units, of which none but zero may round to zero.
    pub fn dashes(&mut self, lengths: &[f64]) -> &mut Self {
        let zoom = self.zoom;
        self.numbers(
            lengths
                .iter()
                .map(|&length| if length > 0.0 { (length * zoom).max(0.001) } else { 0.0 }),
        )
    }

    pub fn units(&mut self, units: i32) -> &mut Self {
        self.number(f64::from(units) / f64::from(PIXEL))
    }

    pub fn vertex(&mut self, vertex: Vector) -> &mut Self {
        self.units(vertex.x).put(" ").units(vertex.y)
    }

    /// Calls `step` with each corner of a subpath, and the one before it if there is one.
    pub fn subpath(&mut self, points: &[Point], step: Step) -> &mut Self {
        let mut path = std::mem::take(&mut self.path);
        trace(&mut path, points, self.zoom);
        if let [dot] = path[..] {
            path.push(dot);
        }
        let mut before = None;
        for &vertex in &path {
            step(self, before.replace(vertex), vertex);
        }
        self.path = path;
        self
    }

    /// All the subpaths of a stroke; `close` ends one that is closed.
    pub fn stroke_path(&mut self, path: &Path, step: Step, close: &str) -> &mut Self {
        match path {
            Path::Segment(ends) => self.subpath(ends, step),
            Path::Frame(corners) => self.subpath(corners, step).put(close),
            Path::Round(subpaths) => {
                let drawn = subpaths.iter().filter(|points| points.len() > 1);
                drawn.fold(self, |code, points| code.subpath(points, step))
            }
        }
    }
}

fn digits(below_1000: usize) -> [u8; 3] {
    [100, 10, 1].map(|unit| b'0' + (below_1000 / unit % 10) as u8)
}

/// Writes a move to a vertex, or a line to it from another.
pub type Step = fn(&mut Code, Option<Vector>, Vector);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_have_no_exponent() {
        let mut code = Code::new(1.0);
        code.numbers([0.0, -0.0001, 12.0, 721.5, -0.05, 3.0004, 99.9996, 0.123_56, -1e300]);
        assert_eq!(code.bytes, b"0 0 12 721.5 -0.05 3 100 0.124 -10000000");
    }
}
