//! What a value axis has to show, from its limits and its data.

use crate::chart::axis::{Axis, Grid, Rounding, Transform};
use crate::chart::scale::Range;

/// Leaves room for a range to be rounded outwards and measured without overflowing.
const LARGEST: f64 = 1e305;
const SMALLEST: f64 = 1e-290;
/// Doubles have too few digits to label a range that is narrower than this share of its values.
const NARROWEST: f64 = 1e-11;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    /// It moves out to a round value.
    Loose,
    /// It stays, unless another axis needs it to move.
    Set,
    Rigid,
}

#[derive(Debug, Clone, Copy)]
pub struct Ends {
    /// Finite, and not empty.
    pub range: Range,
    /// The lower and the upper.
    pub kinds: [End; 2],
}

impl Ends {
    pub fn of(axis: &Axis, data: Option<Range>) -> Self {
        let (bounds, logarithmic) = (&axis.bounds, axis.transform == Transform::Logarithmic);
        let rigid = bounds.rigid || matches!(axis.grid, Grid::Round(_));
        let data =
            data.map(|data| if logarithmic { data } else { data.with_zero(bounds.include_zero) });
        // How far the data lies beyond a limit says whether the limit holds.
        let holds = |beyond: Option<f64>| match (rigid, bounds.shrink, beyond) {
            (false, _, Some(beyond)) => beyond <= 0.0,
            (true, true, Some(beyond)) => beyond >= 0.0,
            _ => true,
        };
        let usable = |limit: &f64| !logarithmic || *limit > 0.0;
        let lower =
            bounds.lower.filter(usable).filter(|&limit| holds(data.map(|data| limit - data.low)));
        let upper =
            bounds.upper.filter(usable).filter(|&limit| holds(data.map(|data| data.high - limit)));

        let data = data.unwrap_or(match logarithmic {
            true => Range { low: 1.0, high: 10.0 },
            false => Range { low: 0.0, high: 1.0 },
        });
        let least = if logarithmic { SMALLEST } else { -LARGEST };
        let [low, high] = [lower.unwrap_or(data.low), upper.unwrap_or(data.high)]
            .map(|end| end.clamp(least, LARGEST));
        let mut range = opened(Range { low, high }, [lower.is_some(), upper.is_some()]);

        let close = match bounds.rounding {
            _ if logarithmic => [false; 2],
            Rounding::Ladder => [false; 2],
            Rounding::PadTop => [false, true],
            Rounding::PadBottom => [true, false],
            Rounding::PadBoth => [true; 2],
        };
        let kinds = [(lower, close[0]), (upper, close[1])].map(|end| match end {
            (Some(_), _) if rigid => End::Rigid,
            (Some(_), _) | (None, true) => End::Set,
            (None, false) => End::Loose,
        });
        let margin = range.length() * 0.05;
        let pad =
            |close: bool, limit: Option<f64>| if close && limit.is_none() { margin } else { 0.0 };
        range = range.padded(pad(close[0], lower), pad(close[1], upper));
        Self { range, kinds }
    }
}

/// Gives some length to a range that has too little, by moving the ends that were not given.
fn opened(Range { low, high }: Range, given: [bool; 2]) -> Range {
    let least = (low.abs().max(high.abs()) * NARROWEST).max(SMALLEST);
    if high - low >= least {
        return Range { low, high };
    }
    let apart = |end: f64| match end.abs() {
        size if size < SMALLEST => 1.0,
        size => size * 0.1,
    };
    match given {
        [true, true] if low < high => Range { low, high: low + least },
        [_, true] => Range { low: high - apart(high), high },
        [false, false] if low.abs() >= SMALLEST => {
            Range { low: low - apart(low), high: low + apart(low) }
        }
        _ => Range { low, high: low + apart(low) },
    }
}
