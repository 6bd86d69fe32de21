//! Round values.

use rrdgraph_base::unit::{Prefixes, SLACK};

use crate::chart::scale::{Range, Scale};

/// The least round step that is not below `least`.
pub fn round_up(least: f64, prefixes: Prefixes) -> f64 {
    if prefixes == Prefixes::Binary && least > 1.0 {
        return least.log2().ceil().exp2();
    }
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

pub fn multiples(range: Range, step: f64, most: usize) -> Vec<f64> {
    let first = (range.low / step - SLACK).ceil();
    let all = (0..most).map(|index| (first + index as f64) * step);
    all.take_while(|&value| value <= range.high + step * SLACK).collect()
}

pub fn spans_decades(range: Range) -> bool {
    let smallest = if range.contains(0.0) { 0.0 } else { range.low.abs().min(range.high.abs()) };
    range.largest() >= 100.0 * smallest.max(0.5)
}

/// 0, and 1, 10 and 100 of each unit on either side of it.
pub fn powers(range: Range, prefixes: Prefixes) -> Vec<f64> {
    let next = |&value: &f64| {
        let unit = prefixes.suiting(value * 20.0).size;
        Some(if unit > value * (1.0 + SLACK) { unit } else { value * 10.0 })
    };
    let sizes: Vec<f64> =
        std::iter::successors(Some(1.0), next).take_while(|&v| v <= range.largest()).collect();
    let all = sizes.iter().rev().map(|size| -size).chain([0.0]).chain(sizes.iter().copied());
    all.filter(|&value| range.contains(value)).collect()
}

/// Drops values whose labels would touch, working outwards from 0.
pub fn spread(mut values: Vec<f64>, scale: &Scale, label_height: f64) -> Vec<f64> {
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let mut kept: Vec<f64> = Vec::new();
    for value in values {
        if kept.iter().all(|&other| (scale.y(other) - scale.y(value)).abs() >= label_height) {
            kept.push(value);
        }
    }
    kept.sort_by(f64::total_cmp);
    kept
}
