//! How much of each pixel is covered.

use super::outline::Xy;

/// A rectangle of device pixels, with y downward.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Mask<Coverage = Vec<u8>> {
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub height: usize,
    /// Row after row, the top one first.
    pub coverage: Coverage,
}

impl<Coverage> Mask<Coverage> {
    /// Left, top, right and bottom; `None` for a blank.
    pub(super) fn bounds(&self) -> Option<[i64; 4]> {
        let [left, top] = [self.left, self.top].map(i64::from);
        (self.width > 0).then(|| [left, top, left + self.width as i64, top + self.height as i64])
    }
}

impl Mask {
    /// Nothing covered yet, between two corners in pixels that have y upward.
    pub(super) fn between([low, high]: [Xy; 2]) -> Self {
        Self::blank([low[0], -high[1]], [high[0], -low[1]])
    }

    pub(super) fn blank([left, top]: Xy, [right, bottom]: Xy) -> Self {
        let (width, height) = ((right - left) as usize, (bottom - top) as usize);
        Self {
            left: left as i32,
            top: top as i32,
            width,
            height,
            coverage: vec![0; width * height],
        }
    }

    /// Adds the part of `other` that falls inside when its origin is at `origin`.
    pub(super) fn add(&mut self, other: &Mask<impl AsRef<[u8]>>, origin: Xy) {
        let x = origin[0] + i64::from(other.left) - i64::from(self.left);
        let y = origin[1] + i64::from(other.top) - i64::from(self.top);
        let [to_x, from_x, width] = overlap(x, other.width, self.width);
        let [to_y, from_y, height] = overlap(y, other.height, self.height);
        for row in 0..if width > 0 { height } else { 0 } {
            let from = &other.coverage.as_ref()[(from_y + row) * other.width + from_x..];
            add_row(&mut self.coverage[(to_y + row) * self.width + to_x..], from, width);
        }
    }
}

/// A row of a small glyph is added in one step, with nothing added past its end.
#[inline]
fn add_row(to: &mut [u8], from: &[u8], width: usize) {
    const STEP: usize = 16;
    match (to.first_chunk_mut::<STEP>(), from.first_chunk::<STEP>()) {
        (Some(to), Some(from)) if width <= STEP => {
            let addend = |at: usize| if (at as u8) < width as u8 { from[at] } else { 0 };
            *to = std::array::from_fn(|at| to[at].saturating_add(addend(at)));
        }
        _ => {
            to.iter_mut().zip(&from[..width]).for_each(|(to, &more)| *to = to.saturating_add(more))
        }
    }
}

/// Of `length` pixels put at `start`, those within `room`: where they go, their first, how many.
fn overlap(start: i64, length: usize, room: usize) -> [usize; 3] {
    let (first, end) = (start.max(0), (start + length as i64).min(room as i64));
    [first, first - start, (end - first).max(0)].map(|value| value as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adding_saturates_and_drops_what_falls_outside() {
        let glyph = Mask { left: -1, top: -1, width: 2, height: 2, coverage: vec![1, 2, 3, 200] };
        let mut mask = Mask::blank([0, 0], [2, 2]);
        for origin in [[0, 0], [0, 0], [2, 2], [9, 1], [1, -9]] {
            mask.add(&glyph, origin);
        }
        assert_eq!(mask.coverage, [255, 0, 0, 1]);
    }
}
