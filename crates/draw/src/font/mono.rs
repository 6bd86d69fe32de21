//! Black and white from an outline: the pixels whose centres it holds, and enough others that thin
//! strokes do not break. The rounding throughout is that of rrdtool's FreeType.
//!
//! 1. Coordinates are scaled so that the centres of pixels are the multiples of a unit. A *scan line*
//!    runs through each row of centres.
//! 2. Each contour is cut into *profiles*: stretches that only rise or only fall. A profile records
//!    where it crosses each scan line. A curve is halved until the part at the line is about straight.
//! 3. On each line, the rising and the falling crossings are sorted and paired. A pair is a *span*,
//!    and the centres within it are set.
//! 4. A span that holds no centre is a *drop-out*, and gets the pixel beside it. But a *stub*, where
//!    two neighbouring profiles meet in a point, gets none, or every serif would grow.
//! 5. Steps 2 to 4 are repeated along the columns, for the drop-outs of horizontal strokes.

use super::mask::Mask;
use super::outline::{Contour, Edge, Outline, Xy, flatten_cubic};

/// Which FreeType's arithmetic to follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rules {
    Older,
    /// From 2.13.3.
    Newer,
}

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
    controls_dropouts: bool,
    rules: Rules,
}

/// Consecutive pieces of a contour that all rise or all fall.
struct Profile {
    rises: bool,
    /// Its least and greatest y.
    reach: [i64; 2],
    /// Scan line and x, in the order of travel.
    crossings: Vec<(i64, i64)>,
    successor: Option<usize>,
}

/// The stretch of a scan line between a rising and a falling profile.
struct Span {
    line: i64,
    from: i64,
    to: i64,
    rising: usize,
    falling: usize,
}

pub fn cover(outline: &Outline, pixels_per_em: i64, rules: Rules) -> Mask {
    let Some([low, high]) = outline.extremes() else { return Mask::default() };
    let [columns, rows] = [0, 1].map(|axis| centres_between(low[axis], high[axis]));
    let mut mask = Mask::between([0, 1].map(|end| [columns[end], rows[end]]));
    let grid = Grid::for_size(pixels_per_em, rules);
    let local = |value: i64, first: i64| (value - 64 * first - 32) * (grid.unit / 64);
    for by_columns in [false, true] {
        let to = |[x, y]: Xy| swapped([local(x, columns[0]), local(y, rows[0])], by_columns);
        let profiles = grid.profiles(&outline.clone().moved(to, |a, b| (a + b) / 2));
        Sweep { mask: &mut mask, grid, by_columns }.paint(&profiles);
    }
    mask
}

fn swapped([x, y]: Xy, swap: bool) -> Xy {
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
    fn for_size(pixels_per_em: i64, rules: Rules) -> Self {
        let (unit, straight, slack) =
            if pixels_per_em < 24 { (4096, 256, 30) } else { (64, 32, 2) };
        Self { unit, straight, slack, controls_dropouts: pixels_per_em <= 100, rules }
    }

    fn floor(self, value: i64) -> i64 {
        value.div_euclid(self.unit)
    }

    fn ceil(self, value: i64) -> i64 {
        -self.floor(-value)
    }

    fn profiles(self, outline: &Outline) -> Vec<Profile> {
        let mut all = Vec::new();
        for contour in &outline.contours {
            let mut profiles = self.trace(contour);
            share_start(&mut profiles, contour.start()[1] % self.unit == 0);
            let closed = self.rules == Rules::Newer
                || profiles.last().is_some_and(|last| !last.crossings.is_empty());
            profiles.retain(|profile| !profile.crossings.is_empty());
            let (first, end) = (all.len(), all.len() + profiles.len());
            for (profile, next) in profiles.iter_mut().zip(first + 1..) {
                profile.successor = if next < end { Some(next) } else { closed.then_some(first) };
            }
            all.append(&mut profiles);
        }
        all
    }

    fn trace(self, contour: &Contour) -> Vec<Profile> {
        let mut profiles = Vec::new();
        let mut follow = |piece| self.follow(piece, &mut profiles);
        for edge in contour.edges() {
            match edge {
                Edge::Line(ends) => follow(Piece::Line(ends)),
                Edge::Quad(points) => self.split_at_turns(points, &mut follow),
                Edge::Cubic(points) => {
                    flatten_cubic(points, self.unit, &mut |ends| follow(Piece::Line(ends)));
                }
            }
        }
        profiles
    }

    /// Halves a curve until its control point lies between its ends; by the newer rules, between
    /// the scan lines just outside them.
    fn split_at_turns(self, curve: [Xy; 3], piece: &mut impl FnMut(Piece)) {
        let [y0, y1, y2] = curve.map(|[_, y]| y);
        let (low, high) = (y0.min(y2), y0.max(y2));
        let between = match self.rules {
            Rules::Older => low..=high,
            Rules::Newer => self.floor(low) * self.unit..=self.ceil(high) * self.unit,
        };
        if between.contains(&y1) {
            piece(Piece::Curve(curve));
        } else {
            halve(curve).into_iter().for_each(|half| self.split_at_turns(half, piece));
        }
    }

    /// Adds a piece to the last profile, or starts a new one with it.
    fn follow(self, piece: Piece, profiles: &mut Vec<Profile>) {
        let [from, to] = piece.heights();
        if from == to {
            return;
        }
        let (rises, sign) = (to > from, (to - from).signum());
        let mut profile = profiles.pop_if(|last| last.rises == rises).unwrap_or(Profile {
            rises,
            reach: [from; 2],
            crossings: Vec::new(),
            successor: None,
        });
        profile.reach[usize::from(rises)] = to;
        let first = self.ceil(from * sign);
        for line in first..=self.floor(to * sign) {
            let upward = |[x, y]: Xy| [x, y * sign];
            let x = match piece {
                Piece::Line(ends) => self.cross_line(ends.map(upward), first, line),
                Piece::Curve(points) => self.cross_curve(points.map(upward), line * self.unit),
            };
            profile.crossings.pop_if(|last| last.0 == line * sign);
            profile.crossings.push((line * sign, x));
        }
        profiles.push(profile);
    }

    fn cross_line(self, [[x0, y0], [x1, y1]]: [Xy; 2], first: i64, line: i64) -> i64 {
        let (dx, dy) = (x1 - x0, y1 - y0);
        if self.rules == Rules::Newer {
            return x0 + (line * self.unit - y0) * dx / dy;
        }
        let to_first = dx.signum() * ((dx.abs() * (first * self.unit - y0) + dy / 2) / dy);
        x0 + to_first + (line - first) * self.unit * dx / dy
    }

    fn cross_curve(self, mut curve: [Xy; 3], y: i64) -> i64 {
        loop {
            let [[x0, y0], _, [x2, y2]] = curve;
            if y == y0 || y == y2 {
                return if y == y2 { x2 } else { x0 };
            }
            let (dx, dy) = (x2 - x0, y2 - y0);
            match self.rules {
                Rules::Older if dy < self.straight => return x0 + dx * (y - y0) / dy,
                Rules::Newer if dy.max(dx.abs()) <= self.straight => {
                    return x2 - dx * (y2 - y) / dy;
                }
                _ => {}
            }
            let [lower, upper] = halve(curve);
            curve = if y <= lower[2][1] { lower } else { upper };
        }
    }

    /// Whether a span is where a shape comes to a point, and not a stroke to be kept whole.
    fn is_stub(self, span: &Span, profiles: &[Profile]) -> bool {
        let (rising, falling) = (&profiles[span.rising], &profiles[span.falling]);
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
fn share_start(profiles: &mut [Profile], on_scan_line: bool) {
    if let [first, .., last] = profiles
        && on_scan_line
        && first.rises == last.rises
    {
        last.crossings.pop();
    }
}

/// A part of a contour that only rises or only falls.
#[derive(Clone, Copy)]
enum Piece {
    Line([Xy; 2]),
    Curve([Xy; 3]),
}

impl Piece {
    fn heights(self) -> [i64; 2] {
        let (Self::Line([from, to]) | Self::Curve([from, _, to])) = self;
        [from[1], to[1]]
    }
}

fn halve([p0, p1, p2]: [Xy; 3]) -> [[Xy; 3]; 2] {
    let mean = |a: Xy, b: Xy| [0, 1].map(|axis| (a[axis] + b[axis]) >> 1);
    let middle = [0, 1].map(|axis| (p0[axis] + 2 * p1[axis] + p2[axis]) >> 2);
    [[p0, mean(p0, p1), middle], [middle, mean(p1, p2), p2]]
}

/// Pairs the rising and the falling profiles on each scan line, from left to right.
fn spans(profiles: &[Profile]) -> Vec<Span> {
    let crossings = |rises: bool| {
        let chosen = profiles.iter().enumerate().filter(|(_, profile)| profile.rises == rises);
        let mut all: Vec<_> = chosen
            .flat_map(|(id, profile)| profile.crossings.iter().map(move |&(line, x)| (line, x, id)))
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
    fn paint(&mut self, profiles: &[Profile]) {
        let grid = self.grid;
        let (wide, thin): (Vec<_>, Vec<_>) = spans(profiles)
            .into_iter()
            .partition(|span| grid.ceil(span.from) <= grid.floor(span.to));
        wide.iter().for_each(|span| self.fill(span));
        for span in
            thin.iter().filter(|span| grid.controls_dropouts && !grid.is_stub(span, profiles))
        {
            self.fill_dropout(span);
        }
    }

    fn fill(&mut self, span: &Span) {
        let Grid { unit, slack, controls_dropouts, rules, .. } = self.grid;
        let thins = controls_dropouts && rules == Rules::Older;
        let (first, last) = (self.grid.ceil(span.from), self.grid.floor(span.to));
        let hits = [span.from, span.to].into_iter().filter(|end| end % unit == 0);
        if self.by_columns {
            hits.for_each(|end| self.set(span.line, end / unit));
        } else if thins && hits.count() == 0 && span.to - span.from <= unit + slack {
            self.set(span.line, first);
        } else {
            (first..=last).for_each(|at| self.set(span.line, at));
        }
    }

    /// Gives one pixel to a stroke that passes between two centres.
    fn fill_dropout(&mut self, span: &Span) {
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
