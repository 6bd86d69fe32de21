//! Shades of grey from an outline: the area that it covers of each pixel, rounded as in rrdtool.
//!
//! Coordinates are 256ths of a pixel. Curves are first flattened into straight pieces. Each piece is
//! followed from pixel to pixel, and leaves two sums in the *cell* of each: how far it rises there,
//! and twice the area between it and the pixel's left side, both with the sign of its direction.
//!
//! An edge that rises by h covers h of the height of every pixel to its right. So a running sum of the
//! rises along a row, less the pixel's own area to the left, is the signed area of the outline within
//! that pixel. Its magnitude, held to 255, is the coverage. Contours that overlap are thus added up,
//! not united, as in FreeType.

use super::mask::Mask;
use super::outline::{Edge, Outline, Xy, flatten_cubic};

/// The side of a pixel.
const UNIT: i64 = 256;

pub fn cover(outline: &Outline) -> Mask {
    let Some(bounds @ [low, _]) = outline.pixel_bounds() else { return Mask::default() };
    let mut mask = Mask::between(bounds);
    let mut cells = Cells::new(mask.width, mask.height);
    let local = |[x, y]: Xy| [x * 4 - low[0] * UNIT, y * 4 - low[1] * UNIT];
    for edge in outline.contours.iter().flat_map(|contour| contour.edges()) {
        match edge {
            Edge::Line(ends) => cells.cut(ends.map(local)),
            Edge::Quad(points) => flatten(points.map(local), |piece| cells.cut(piece)),
            Edge::Cubic(points) => {
                flatten_cubic(points.map(local), UNIT, &mut |piece| cells.cut(piece))
            }
        }
    }
    cells.add_up(&mut mask);
    mask
}

/// Halves a curve until its pieces bend by no more than a quarter of a pixel.
fn flatten([p0, p1, p2]: [Xy; 3], mut piece: impl FnMut([Xy; 2])) {
    let bend = [0, 1].map(|axis| p0[axis] - 2 * p1[axis] + p2[axis]);
    let mut halvings = 0;
    while bend[0].abs().max(bend[1].abs()) >> (2 * halvings) > UNIT / 4 {
        halvings += 1;
    }
    let (n, mut from) = (1 << halvings, p0);
    for i in 1..=n {
        let travel = |axis: usize| 2 * (p1[axis] - p0[axis]) * i * n + bend[axis] * i * i;
        let to = [0, 1].map(|axis| p0[axis] + (travel(axis) >> (2 * halvings)));
        piece([from, to]);
        from = to;
    }
}

/// What the edges leave in each pixel, from the bottom left. There is a spare column and row,
/// because a point on the right or top border is in the next pixel.
struct Cells {
    stride: usize,
    cells: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// How far the edges in the pixel rise.
    rise: i32,
    /// Twice the area to the left of them.
    left: i32,
}

impl Cells {
    fn new(width: usize, height: usize) -> Self {
        Self { stride: width + 1, cells: vec![Cell::default(); (width + 1) * (height + 1)] }
    }

    /// Follows a straight piece from pixel to pixel.
    fn cut(&mut self, [from, to]: [Xy; 2]) {
        let extent = [to[0] - from[0], to[1] - from[1]];
        if extent[1] == 0 {
            return;
        }
        let (mut pixel, last) = (from.map(|v| v >> 8), to.map(|v| v >> 8));
        let mut entry = from.map(|v| v % UNIT);
        let border = extent.map(|extent| if extent > 0 { UNIT } else { 0 });
        while pixel != last {
            let start = [0, 1].map(|axis| from[axis] - pixel[axis] * UNIT);
            let gap = [0, 1].map(|axis| (border[axis] - start[axis]).abs());
            let sideways =
                pixel[1] == last[1] || pixel[0] != last[0] && leaves_sideways(gap, extent);
            let (across, along) = if sideways { (0, 1) } else { (1, 0) };

            let mut exit = border;
            let span = extent[across].abs();
            exit[along] = match extent[0] {
                0 => entry[0],
                _ => rough_quotient(start[along] * span + gap[across] * extent[along], span),
            };
            self.add(pixel, entry, exit);
            pixel[across] += extent[across].signum();
            entry = exit;
            entry[across] = UNIT - border[across];
        }
        self.add(pixel, entry, to.map(|v| v % UNIT));
    }

    fn add(&mut self, [column, row]: Xy, [x1, y1]: Xy, [x2, y2]: Xy) {
        let cell = &mut self.cells[row as usize * self.stride + column as usize];
        cell.rise = cell.rise.wrapping_add((y2 - y1) as i32);
        cell.left = cell.left.wrapping_add(((y2 - y1) * (x1 + x2)) as i32);
    }

    fn add_up(&self, mask: &mut Mask) {
        let rows = mask.coverage.rchunks_exact_mut(mask.width.max(1));
        for (pixels, cells) in rows.zip(self.cells.chunks_exact(self.stride)) {
            let mut rise = 0;
            for (pixel, cell) in pixels.iter_mut().zip(cells) {
                rise += i64::from(cell.rise);
                let area = (2 * UNIT * rise - i64::from(cell.left)) >> 9;
                *pixel = if area < 0 { -1 - area } else { area }.min(255) as u8;
            }
        }
    }
}

/// Whether a line meets a pixel's side before its top or bottom, `gap` being the way to each.
fn leaves_sideways(gap: Xy, [dx, dy]: Xy) -> bool {
    let (to_side, to_end) = (gap[0] * dy.abs(), gap[1] * dx.abs());
    to_side < to_end || to_side == to_end && !(dx < 0 && dy > 0)
}

/// rrdtool multiplies by a reciprocal, which falls just short of a whole quotient.
fn rough_quotient(dividend: i64, divisor: i64) -> i64 {
    (dividend * i64::from(u32::MAX / divisor as u32)) >> 32
}
