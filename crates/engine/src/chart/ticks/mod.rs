//! Picks the values that an axis labels, wherever that need not match rrdtool.
//!
//! `ends` finds what an axis has to show. Sets of `round` values are then tried, from the one that
//! suits the height to ever denser ones, and the first that has three labels which do not touch is
//! taken. `notation` writes them.

mod ends;
mod notation;
pub(super) mod round;

pub use ends::{End, Ends};
pub use notation::Notation;
use rrdgraph_base::unit::{Prefix, SLACK};

use super::axis::{Axis, Grid, Transform};
use super::frame::Frame;
use super::labels::Labeller;
use super::scale::{Range, Scale};

const ENOUGH: usize = 3;
const MOST_TICKS: usize = 2000;
/// Lines that are closer than this would be a shade, not a grid.
const DENSEST_LINES: f64 = 4.0;

/// The height of the plot area, and of a label.
#[derive(Clone, Copy)]
pub struct Room {
    pub height: i64,
    pub line: i64,
}

impl Room {
    /// With y measured from the top of the plot area.
    pub fn scale(self, axis: &Axis, range: Range) -> Scale {
        Scale::new(axis.transform, range, &Frame { height: self.height, ..Frame::default() })
    }

    /// The least distance at which labels look calm. Tall plots get more, but not in proportion.
    fn spacing(self) -> f64 {
        (2.1 * (self.height as f64).sqrt()).max(1.8 * self.line as f64)
    }

    /// Those of the values whose labels do not touch, on whichever pixel they fall.
    fn spread(self, axis: &Axis, range: Range, values: Vec<f64>) -> Vec<f64> {
        round::spread(values, &self.scale(axis, range), self.line as f64)
    }
}

pub struct Ticks {
    pub range: Range,
    /// The labelled values, rising.
    pub values: Vec<f64>,
    pub minor: Vec<f64>,
    /// On a linear scale, what all the values are multiples of.
    pub step: Option<f64>,
    /// With none, each label takes its own.
    pub unit: Option<Prefix>,
}

impl Ticks {
    fn unlabelled(range: Range) -> Self {
        Self { range, values: Vec::new(), minor: Vec::new(), step: None, unit: None }
    }

    pub fn labels(&self, notation: &Notation, labeller: &mut Labeller) -> Vec<String> {
        notation.labels(&self.values, self.unit, labeller)
    }
}

pub fn choose(axis: &Axis, ends: Ends, room: Room) -> Ticks {
    let notation = Notation::of(axis);
    let even = || evenly(axis, ends, &notation, room);
    let ticks = match (axis.transform, axis.grid) {
        (Transform::Logarithmic, _) if ends.range.high >= 10.0 * ends.range.low => {
            first_enough(decades(axis, ends, room).chain(even()))
        }
        (Transform::SignedLogarithmic, _) if round::spans_decades(ends.range) => {
            let powers = round::powers(ends.range, notation.prefixes);
            let values = room.spread(axis, ends.range, powers);
            first_enough(
                [Ticks { values, ..Ticks::unlabelled(ends.range) }].into_iter().chain(even()),
            )
        }
        (Transform::Linear, Grid::Fixed { step, label_every }) => {
            first_enough(given(axis, ends, step, label_every, room).into_iter().chain(even()))
        }
        _ => first_enough(even()),
    };
    match ticks {
        Some(ticks) if axis.grid != Grid::None => ticks,
        ticks => Ticks::unlabelled(ticks.map_or(ends.range, |ticks| ticks.range)),
    }
}

/// The first with enough labels, or else the first with the most.
fn first_enough(candidates: impl Iterator<Item = Ticks>) -> Option<Ticks> {
    let mut best: Option<Ticks> = None;
    for ticks in candidates {
        if ticks.values.len() >= ENOUGH {
            return Some(ticks);
        }
        best = best.filter(|best| best.values.len() >= ticks.values.len()).or(Some(ticks));
    }
    best
}

/// The multiples of ever smaller round steps.
fn evenly(axis: &Axis, ends: Ends, notation: &Notation, room: Room) -> impl Iterator<Item = Ticks> {
    let (unit, length) = (notation.unit(ends.range), ends.range.length());
    let suiting = length / (room.height as f64 / room.spacing()).max(1.5);
    // A coarse format is worth a coarser step, but not a plot that is mostly empty.
    let least = suiting.max(notation.finest_step(unit).min(length / 1.3));
    (0..12).map(move |attempt| {
        let step = notation.round_step(least / 1.5f64.powi(attempt), unit);
        multiples(axis, ends, step, unit, room)
    })
}

fn multiples(axis: &Axis, ends: Ends, step: f64, unit: Prefix, room: Room) -> Ticks {
    let tight = ends.range;
    let mut wide = tight.padded(-step * SLACK, -step * SLACK).to_multiples(step).or(tight);
    if axis.transform == Transform::Logarithmic && wide.low < tight.low / 2.0 {
        wide.low = tight.low;
    }
    let range = loosened(ends, wide);
    let values = room.spread(axis, range, round::multiples(range, step, MOST_TICKS));
    let step = (axis.transform == Transform::Linear).then_some(step);
    Ticks { range, values, minor: Vec::new(), step, unit: Some(unit) }
}

fn loosened(Ends { range, kinds }: Ends, wide: Range) -> Range {
    Range {
        low: if kinds[0] == End::Loose { wide.low } else { range.low },
        high: if kinds[1] == End::Loose { wide.high } else { range.high },
    }
}

/// The user's grid, unless it is too fine to be drawn or far too coarse.
fn given(axis: &Axis, ends: Ends, step: f64, label_every: i64, room: Room) -> Option<Ticks> {
    let labelled = step * label_every as f64;
    if !(0.5..MOST_TICKS as f64 - 2.0).contains(&(ends.range.length() / labelled)) {
        return None;
    }
    let mut ticks = multiples(axis, ends, labelled, Notation::of(axis).unit(ends.range), room);
    if room.height as f64 * step / ticks.range.length() >= DENSEST_LINES {
        ticks.minor = round::multiples(ticks.range, step, MOST_TICKS);
        ticks
            .minor
            .retain(|minor| ticks.values.iter().all(|value| (value - minor).abs() > step / 2.0));
    }
    Some(ticks)
}

/// Sets of round values for a logarithmic axis, from the densest that looks calm to denser ones.
fn decades(axis: &Axis, ends: Ends, room: Room) -> impl Iterator<Item = Ticks> {
    const SETS: [(&[u8], i32); 11] = [
        (&[1, 2, 5], 1),
        (&[1, 3], 1),
        (&[1], 1),
        (&[1], 2),
        (&[1], 3),
        (&[1], 6),
        (&[1], 9),
        (&[1], 15),
        (&[1], 30),
        (&[1], 60),
        (&[1], 120),
    ];
    let tight = ends.range;
    // In the base 1024, the decades begin afresh at each prefix.
    let decade = move |n: i32| match axis.base != 1000.0 && (0..27).contains(&n) {
        true => axis.base.powi(n / 3) * 10f64.powi(n % 3),
        false => format!("1e{n}").parse().unwrap_or(1.0),
    };
    let exponents = tight.low.log10().floor() as i32 - 1..=tight.high.log10().ceil() as i32 + 1;
    let places = move |(digits, stride): (&[u8], i32)| -> Vec<f64> {
        let decades = exponents.clone().filter(|n| n % stride == 0).map(decade);
        decades
            .flat_map(|decade| digits.iter().map(move |&digit| f64::from(digit) * decade))
            .collect()
    };
    let rungs = places(SETS[0]);
    let below = rungs.iter().rfind(|&&rung| rung <= tight.low * (1.0 + SLACK));
    let above = rungs.iter().find(|&&rung| rung >= tight.high * (1.0 - SLACK));
    let wide = below.zip(above).map_or(tight, |(&low, &high)| Range { low, high }.or(tight));
    let range = loosened(ends, wide);

    let decade_height = room.height as f64 / (range.high.log10() - range.low.log10());
    let is_calm = |(digits, stride): &(&[u8], i32)| {
        decade_height * f64::from(*stride) / digits.len() as f64 >= room.spacing()
    };
    let calm = SETS.iter().position(is_calm).unwrap_or(SETS.len() - 1);
    let within = move |mut values: Vec<f64>| {
        values.retain(|value| {
            (range.low * (1.0 - SLACK)..=range.high * (1.0 + SLACK)).contains(value)
        });
        values
    };
    SETS.into_iter().take(calm + 1).rev().map(move |set| {
        let values = room.spread(axis, range, within(places(set)));
        let mut minor = match decade_height / DENSEST_LINES {
            14.0.. => within(places((&[1, 2, 3, 4, 5, 6, 7, 8, 9], 1))),
            2.0.. => within(places((&[1], 1))),
            _ => Vec::new(),
        };
        minor.retain(|minor| !values.contains(minor));
        Ticks { range, values, minor, step: None, unit: None }
    })
}
