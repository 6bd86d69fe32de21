//! The contours of one glyph at one size, in whole 64ths of a pixel with y upward.

use skrifa::OutlineGlyph;
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::prelude::{LocationRef, Size};

const USUAL_POINTS: usize = 40;

/// x and y.
pub type Xy = [i64; 2];

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Outline {
    pub contours: Vec<Contour>,
}

/// A ring of points that starts, and ends, at its last one.
#[derive(Debug, Clone, PartialEq)]
pub struct Contour(Vec<(Xy, Role)>);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Role {
    Control,
    End,
    /// An end that the font leaves out: it lies halfway between two control points.
    Implied,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edge {
    Line([Xy; 2]),
    Quad([Xy; 3]),
    Cubic([Xy; 4]),
}

/// A turn anticlockwise, as a cosine and a sine in 65536ths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Turn(i32, i32);

impl Turn {
    pub const NONE: Self = Self(1 << 16, 0);

    pub fn new(degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self((cos * 65536.0).round() as i32, (sin * 65536.0).round() as i32)
    }

    fn apply(self, [x, y]: Xy) -> Xy {
        let times = |value: i64, factor: i32| (value * i64::from(factor) + 0x8000) >> 16;
        [times(x, self.0) - times(y, self.1), times(x, self.1) + times(y, self.0)]
    }
}

impl Outline {
    /// The outline of `glyph`, hinted upright. It is not finished until it is [`Self::turned`].
    pub fn draw(glyph: &OutlineGlyph, settings: DrawSettings) -> Option<Self> {
        let mut pen =
            Collector { points: Vec::with_capacity(USUAL_POINTS), ..Collector::default() };
        glyph.draw(settings, &mut pen).ok()?;
        pen.outline.mark_implied(&implied_ends(glyph));
        Some(pen.outline)
    }

    /// rrdtool rounds implied points down, after turning; skrifa has rounded them toward zero.
    pub fn turned(self, turn: Turn) -> Self {
        self.moved(|xy| turn.apply(xy), |a, b| (a + b) >> 1)
    }

    pub fn shifted(mut self, [dx, dy]: Xy) -> Self {
        let points = self.contours.iter_mut().flat_map(|contour| &mut contour.0);
        points.for_each(|(point, _)| *point = [point[0] + dx, point[1] + dy]);
        self
    }

    /// Two 16-bit numbers to a point. The low bit of x says that it ends its contour, and the two
    /// low bits of y give its role.
    pub fn unpack(bytes: &[u8]) -> Self {
        let point = |&[x0, x1, y0, y1]: &[u8; 4]| {
            let role = [Role::Control, Role::End, Role::Implied][usize::from(y0 & 3).min(2)];
            let xy = [i16::from_le_bytes([x0, x1]) >> 1, i16::from_le_bytes([y0, y1]) >> 2];
            (xy.map(i64::from), role)
        };
        let contours = bytes.as_chunks().0.split_inclusive(|point| point[0] & 1 != 0);
        Self { contours: contours.map(|ring| Contour(ring.iter().map(point).collect())).collect() }
    }

    #[cfg(test)]
    pub fn pack(&self) -> Vec<u8> {
        let numbers = self.contours.iter().flat_map(|Contour(ring)| {
            ring.iter().zip(1..).flat_map(|(&([x, y], role), count)| {
                [x << 1 | i64::from(count == ring.len()), y << 2 | role as i64]
            })
        });
        numbers.flat_map(|number| i16::try_from(number).unwrap().to_le_bytes()).collect()
    }

    fn mark_implied(&mut self, implied: &[bool]) {
        let mut implied = implied.iter();
        for Contour(points) in &mut self.contours {
            for at in 1..points.len() {
                if points[at - 1].1 == Role::Control && implied.next() == Some(&true) {
                    points[at].1 = Role::Implied;
                }
            }
        }
    }

    /// Moves the font's own points, and finds the implied ones anew by taking each `mean`.
    pub fn moved(mut self, to: impl Fn(Xy) -> Xy, mean: impl Fn(i64, i64) -> i64) -> Self {
        for Contour(points) in &mut self.contours {
            points.iter_mut().for_each(|(xy, _)| *xy = to(*xy));
            for at in 1..points.len() {
                if points[at].1 == Role::Implied {
                    let (a, b) = (points[at - 1].0, points[(at + 1) % points.len()].0);
                    points[at].0 = [mean(a[0], b[0]), mean(a[1], b[1])];
                }
            }
        }
        self
    }

    pub fn points(&self) -> usize {
        self.contours.iter().map(|contour| contour.0.len()).sum()
    }

    /// The least and the greatest coordinates of all points, control points included.
    pub fn extremes(&self) -> Option<[Xy; 2]> {
        let points = self.contours.iter().flat_map(|contour| &contour.0);
        points.map(|&(xy, _)| [xy; 2]).reduce(|[low, high], [[x, y], _]| {
            [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
        })
    }

    /// The extremes in pixels, widened to whole ones.
    pub fn pixel_bounds(&self) -> Option<[Xy; 2]> {
        self.extremes().map(|[low, high]| [low.map(|v| v >> 6), high.map(|v| (v + 63) >> 6)])
    }
}

/// For each control point of a TrueType glyph, whether the point after it is one too.
fn implied_ends(glyph: &OutlineGlyph) -> Vec<bool> {
    let mut implied = Vec::with_capacity(USUAL_POINTS);
    // Other kinds of outline fail here, and have no implied points.
    let _ = glyph.with_scaled_glyf_outline(Size::unscaled(), LocationRef::default(), None, |raw| {
        let mut start = 0;
        for end in raw.contours.iter().map(|&last| usize::from(last) + 1) {
            let flags = raw.flags.get(start..end).unwrap_or_default();
            let pairs = flags.iter().zip(flags.iter().cycle().skip(1));
            implied.extend(pairs.filter(|(a, _)| !a.is_on_curve()).map(|(_, b)| !b.is_on_curve()));
            start = end;
        }
        Ok(())
    });
    implied
}

impl Contour {
    pub fn start(&self) -> Xy {
        self.0.last().map_or([0, 0], |&(xy, _)| xy)
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let mut pen = self.start();
        self.0.split_inclusive(|(_, role)| *role != Role::Control).map(move |points| {
            let to = points[points.len() - 1].0;
            let from = std::mem::replace(&mut pen, to);
            match points {
                [(a, _), (b, _), _] => Edge::Cubic([from, *a, *b, to]),
                [(control, _), _] => Edge::Quad([from, *control, to]),
                _ => Edge::Line([from, to]),
            }
        })
    }
}

/// Halves a cubic curve until its control points are within a sixth of a pixel, which is `unit`
/// wide, of the thirds of its chord.
pub fn flatten_cubic([p0, p1, p2, p3]: [Xy; 4], unit: i64, piece: &mut impl FnMut([Xy; 2])) {
    let sum = |[a, b, c, d]: [i64; 4]| {
        [0, 1].map(|axis| a * p0[axis] + b * p1[axis] + c * p2[axis] + d * p3[axis])
    };
    let strays = [sum([2, -3, 0, 1]), sum([1, 0, -3, 2])];
    if strays.as_flattened().iter().all(|stray| stray.abs() <= unit / 2) {
        return piece([p0, p3]);
    }
    let eighths = |weights| sum(weights).map(|value| value >> 3);
    let middle = eighths([1, 3, 3, 1]);
    flatten_cubic([p0, eighths([4, 4, 0, 0]), eighths([2, 4, 2, 0]), middle], unit, piece);
    flatten_cubic([middle, eighths([0, 2, 4, 2]), eighths([0, 0, 4, 4]), p3], unit, piece);
}

#[derive(Default)]
struct Collector {
    outline: Outline,
    start: Xy,
    points: Vec<(Xy, Role)>,
}

fn xy(x: f32, y: f32) -> Xy {
    [x, y].map(|value| ((value * 64.0) as i32).into())
}

impl OutlinePen for Collector {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start = xy(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.points.push((xy(x, y), Role::End));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.points.push((xy(cx, cy), Role::Control));
        self.line_to(x, y);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.points.push((xy(cx0, cy0), Role::Control));
        self.quad_to(cx1, cy1, x, y);
    }

    fn close(&mut self) {
        if self.points.last() != Some(&(self.start, Role::End)) {
            self.points.push((self.start, Role::End));
        }
        self.outline.contours.push(Contour(self.points.to_vec()));
        self.points.clear();
    }
}
