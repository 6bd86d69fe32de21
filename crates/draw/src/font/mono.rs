//! Black and white from an outline: the pixels whose centres it holds, and enough others that
//! thin strokes do not break. The rounding throughout is rrdtool's.

use super::mask::Mask;
use super::outline::{Contour, Edge, Outline, Spot, flatten_cubic};

/// The precision of the work, which depends on the size of the font.
#[derive(Clone, Copy)]
struct Grid {
    /// The side of a pixel. Centres are its multiples.
    unit: i64,
    /// A curve that is less high counts as straight.
    straight: i64,
    /// A stroke that is no more than this wider than a pixel still gets only one.
    slack: i64,
    /// Whether strokes are kept from vanishing and from doubling.
    careful: bool,
}

/// Consecutive pieces of a contour that all rise or all fall.
struct Chain {
    rises: bool,
    /// Its least and greatest y.
    reach: [i64; 2],
    /// Scan line and x, in the order of travel.
    crossings: Vec<(i64, i64)>,
    successor: Option<usize>,
}

/// The stretch of a scan line between a rising and a falling chain.
struct Span {
    line: i64,
    from: i64,
    to: i64,
    rising: usize,
    falling: usize,
}

pub fn cover(outline: &Outline, pixels_per_em: i64) -> Mask {
    let Some([low, high]) = outline.extremes() else { return Mask::default() };
    let [columns, rows] = [0, 1].map(|axis| centres_between(low[axis], high[axis]));
    let mut mask = Mask::between([0, 1].map(|end| [columns[end], rows[end]]));
    let grid = Grid::for_size(pixels_per_em);
    let local = |value: i64, first: i64| (value - 64 * first - 32) * (grid.unit / 64);
    for by_columns in [false, true] {
        let to = |[x, y]: Spot| swapped([local(x, columns[0]), local(y, rows[0])], by_columns);
        let chains = grid.chains(&outline.clone().moved(to, |a, b| (a + b) / 2));
        Sweep { mask: &mut mask, grid, by_columns }.paint(&chains);
    }
    mask
}

fn swapped([x, y]: Spot, swap: bool) -> Spot {
    if swap { [y, x] } else { [x, y] }
}

/// The pixels whose centres lie between two coordinates in 64ths; failing that, the nearest.
fn centres_between(low: i64, high: i64) -> [i64; 2] {
    let (low, high) = (low + 31, high + 32);
    match [low >> 6, high >> 6] {
        [first, end] if first < end => [first, end],
        [first, end] if (low & 63) + (high & 63) < 63 => [first - 1, end],
        [first, end] => [first, end + 1],
    }
}

impl Grid {
    fn for_size(pixels_per_em: i64) -> Self {
        let (unit, straight, slack) =
            if pixels_per_em < 24 { (4096, 256, 30) } else { (64, 32, 2) };
        Self { unit, straight, slack, careful: pixels_per_em <= 100 }
    }

    fn floor(self, value: i64) -> i64 {
        value.div_euclid(self.unit)
    }

    fn ceil(self, value: i64) -> i64 {
        -self.floor(-value)
    }

    fn chains(self, outline: &Outline) -> Vec<Chain> {
        let mut all = Vec::new();
        for contour in &outline.contours {
            let mut chains = self.trace(contour);
            share_start(&mut chains, contour.start()[1] % self.unit == 0);
            let closed = chains.last().is_some_and(|last| !last.crossings.is_empty());
            chains.retain(|chain| !chain.crossings.is_empty());
            let (first, end) = (all.len(), all.len() + chains.len());
            for (chain, next) in chains.iter_mut().zip(first + 1..) {
                chain.successor = if next < end { Some(next) } else { closed.then_some(first) };
            }
            all.append(&mut chains);
        }
        all
    }

    fn trace(self, contour: &Contour) -> Vec<Chain> {
        let mut chains = Vec::new();
        let mut follow = |piece| self.follow(piece, &mut chains);
        for edge in contour.edges() {
            match edge {
                Edge::Line(ends) => follow(Piece::Line(ends)),
                Edge::Quad(points) => split_at_turns(points, &mut follow),
                Edge::Cubic(points) => {
                    flatten_cubic(points, self.unit, &mut |ends| follow(Piece::Line(ends)));
                }
            }
        }
        chains
    }

    /// Adds a piece to the last chain, or starts a new one with it.
    fn follow(self, piece: Piece, chains: &mut Vec<Chain>) {
        let [from, to] = piece.heights();
        if from == to {
            return;
        }
        let (rises, sign) = (to > from, (to - from).signum());
        let mut chain = chains.pop_if(|last| last.rises == rises).unwrap_or(Chain {
            rises,
            reach: [from; 2],
            crossings: Vec::new(),
            successor: None,
        });
        chain.reach[usize::from(rises)] = to;
        let first = self.ceil(from * sign);
        for line in first..=self.floor(to * sign) {
            let upward = |[x, y]: Spot| [x, y * sign];
            let x = match piece {
                Piece::Line(ends) => self.cross_line(ends.map(upward), first, line),
                Piece::Curve(points) => self.cross_curve(points.map(upward), line * self.unit),
            };
            chain.crossings.pop_if(|last| last.0 == line * sign);
            chain.crossings.push((line * sign, x));
        }
        chains.push(chain);
    }

    fn cross_line(self, [[x0, y0], [x1, y1]]: [Spot; 2], first: i64, line: i64) -> i64 {
        let (dx, dy) = (x1 - x0, y1 - y0);
        let to_first = dx.signum() * ((dx.abs() * (first * self.unit - y0) + dy / 2) / dy);
        x0 + to_first + (line - first) * self.unit * dx / dy
    }

    fn cross_curve(self, mut curve: [Spot; 3], y: i64) -> i64 {
        loop {
            let [[x0, y0], _, [x2, y2]] = curve;
            if y == y0 || y == y2 {
                return if y == y2 { x2 } else { x0 };
            }
            if y2 - y0 < self.straight {
                return x0 + (x2 - x0) * (y - y0) / (y2 - y0);
            }
            let [lower, upper] = halve(curve);
            curve = if y <= lower[2][1] { lower } else { upper };
        }
    }

    /// Whether a span is where a shape comes to a point, and not a stroke to be kept whole.
    fn is_tip(self, span: &Span, chains: &[Chain]) -> bool {
        let (rising, falling) = (&chains[span.rising], &chains[span.falling]);
        let on = |end: Option<&(i64, i64)>| end.is_some_and(|&(line, _)| line == span.line);
        let half = self.unit / 2;
        let blunt =
            |beyond: i64| span.to - span.from >= half && beyond.rem_euclid(self.unit) >= half;
        let top = on(rising.crossings.last()) && rising.successor == Some(span.falling);
        let bottom = on(rising.crossings.first()) && falling.successor == Some(span.rising);
        top && !blunt(rising.reach[1]) || bottom && !blunt(-rising.reach[0])
    }
}

/// Where a contour starts on a scan line in the middle of a slope, that line is crossed once.
fn share_start(chains: &mut [Chain], on_scan_line: bool) {
    if let [first, .., last] = chains
        && on_scan_line
        && first.rises == last.rises
    {
        last.crossings.pop();
    }
}

/// A part of a contour that only rises or only falls.
#[derive(Clone, Copy)]
enum Piece {
    Line([Spot; 2]),
    Curve([Spot; 3]),
}

impl Piece {
    fn heights(self) -> [i64; 2] {
        let (Self::Line([from, to]) | Self::Curve([from, _, to])) = self;
        [from[1], to[1]]
    }
}

fn split_at_turns(curve: [Spot; 3], piece: &mut impl FnMut(Piece)) {
    let [y0, y1, y2] = curve.map(|[_, y]| y);
    if (y0.min(y2)..=y0.max(y2)).contains(&y1) {
        piece(Piece::Curve(curve));
    } else {
        halve(curve).into_iter().for_each(|half| split_at_turns(half, piece));
    }
}

fn halve([p0, p1, p2]: [Spot; 3]) -> [[Spot; 3]; 2] {
    let mean = |a: Spot, b: Spot| [0, 1].map(|axis| (a[axis] + b[axis]) >> 1);
    let middle = [0, 1].map(|axis| (p0[axis] + 2 * p1[axis] + p2[axis]) >> 2);
    [[p0, mean(p0, p1), middle], [middle, mean(p1, p2), p2]]
}

/// Pairs the rising and the falling chains on each scan line, from left to right.
fn spans(chains: &[Chain]) -> Vec<Span> {
    let crossings = |rises: bool| {
        let chosen = chains.iter().enumerate().filter(|(_, chain)| chain.rises == rises);
        let mut all: Vec<_> = chosen
            .flat_map(|(id, chain)| chain.crossings.iter().map(move |&(line, x)| (line, x, id)))
            .collect();
        all.sort_unstable();
        all
    };
    let pairs = crossings(true).into_iter().zip(crossings(false));
    pairs
        .map(|((line, a, rising), (_, b, falling))| Span {
            line,
            from: a.min(b),
            to: a.max(b),
            rising,
            falling,
        })
        .collect()
}

/// One pass over the mask, along its rows or along its columns.
struct Sweep<'a> {
    mask: &'a mut Mask,
    grid: Grid,
    by_columns: bool,
}

impl Sweep<'_> {
    fn paint(&mut self, chains: &[Chain]) {
        let grid = self.grid;
        let (wide, thin): (Vec<_>, Vec<_>) =
            spans(chains).into_iter().partition(|span| grid.ceil(span.from) <= grid.floor(span.to));
        wide.iter().for_each(|span| self.fill(span));
        for span in thin.iter().filter(|span| grid.careful && !grid.is_tip(span, chains)) {
            self.rescue(span);
        }
    }

    fn fill(&mut self, span: &Span) {
        let Grid { unit, slack, careful, .. } = self.grid;
        let (first, last) = (self.grid.ceil(span.from), self.grid.floor(span.to));
        let hits = [span.from, span.to].into_iter().filter(|end| end % unit == 0);
        if self.by_columns {
            hits.for_each(|end| self.set(span.line, end / unit));
        } else if careful && hits.count() == 0 && span.to - span.from <= unit + slack {
            self.set(span.line, first);
        } else {
            (first..=last).for_each(|at| self.set(span.line, at));
        }
    }

    /// Gives one pixel to a stroke that passes between two centres.
    fn rescue(&mut self, span: &Span) {
        let before = self.grid.floor(span.from);
        let inside = self.pixel(span.line, before).is_some();
        let (chosen, other) = if inside { (before, before + 1) } else { (before + 1, before) };
        if self.pixel(span.line, other).is_none_or(|pixel| *pixel == 0) {
            self.set(span.line, chosen);
        }
    }

    fn set(&mut self, line: i64, at: i64) {
        if let Some(pixel) = self.pixel(line, at) {
            *pixel = 255;
        }
    }

    fn pixel(&mut self, line: i64, at: i64) -> Option<&mut u8> {
        let [x, y] = swapped([at, line], self.by_columns).map(|v| usize::try_from(v).ok());
        let column = x.filter(|&x| x < self.mask.width)?;
        let row = self.mask.height.checked_sub(y? + 1)?;
        self.mask.coverage.get_mut(row * self.mask.width + column)
    }
}
