//! Numbers that stand for "unknown", such as -999.

use std::ops::RangeInclusive;

use rrdgraph_base::series::UNKNOWN;

/// Makes unknown those that were `given`, or else those that look it. Gives the extremes of the
/// finite values that remain, and the numbers that were guessed.
pub fn clear(values: &mut [f64], given: &[String]) -> (Option<RangeInclusive<f64>>, Vec<f64>) {
    let remove = |values: &mut [f64], sentinel: f64| {
        values.iter_mut().filter(|value| **value == sentinel).for_each(|value| *value = UNKNOWN)
    };
    given
        .iter()
        .filter_map(|cell| cell.replace(',', ".").parse().ok())
        .for_each(|sentinel| remove(values, sentinel));
    let (mut all, mut guessed) = (extremes(values, f64::NAN), Vec::new());
    while let Some(range) = all.clone().filter(|_| given.is_empty() && guessed.len() < 4) {
        let suspects =
            [*range.start(), *range.end()].into_iter().filter(|&value| is_all_nines(value));
        let mut judged = suspects.map(|suspect| (suspect, extremes(values, suspect)));
        let Some((sentinel, rest)) =
            judged.find(|(suspect, rest)| is_far_outside(*suspect, rest.as_ref(), values))
        else {
            break;
        };
        remove(values, sentinel);
        guessed.push(sentinel);
        all = rest;
    }
    (all, guessed)
}

/// Of the finite values other than `ignored`.
fn extremes(values: &[f64], ignored: f64) -> Option<RangeInclusive<f64>> {
    const LANES: usize = 8;
    let (mut lows, mut highs) = ([f64::MAX; LANES], [f64::MIN; LANES]);
    for block in values.chunks(LANES) {
        for ((&value, low), high) in block.iter().zip(&mut lows).zip(&mut highs) {
            let counts = (value != ignored) & (value.abs() < f64::INFINITY);
            *low = if counts & (value < *low) { value } else { *low };
            *high = if counts & (value > *high) { value } else { *high };
        }
    }
    Some(lows.into_iter().fold(f64::MAX, f64::min)..=highs.into_iter().fold(f64::MIN, f64::max))
        .filter(|range| !range.is_empty())
}

fn is_all_nines(value: f64) -> bool {
    value.abs() >= 99.0 && value.abs().to_string().bytes().all(|byte| byte == b'9' || byte == b'.')
}

/// A positive one may be a true peak, so it must also recur or have nines after its point.
fn is_far_outside(suspect: f64, rest: Option<&RangeInclusive<f64>>, values: &[f64]) -> bool {
    let Some((&low, &high)) = rest.map(|range| (range.start(), range.end())) else {
        return suspect <= -999.0;
    };
    if suspect < 0.0 {
        // A signal of -99 dBm among others of -70 is only weak.
        return suspect < low
            && (low >= 0.0 || (suspect < 3.0 * low && low - suspect > high - low));
    }
    let recurs = || values.iter().filter(|&&value| value == suspect).nth(2).is_some();
    suspect >= 999.0
        && suspect > 2.0 * high.abs().max(high - low)
        && (suspect.fract() != 0.0 || recurs())
}
