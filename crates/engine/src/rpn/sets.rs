//! Statistics of a set of known values. Each does its arithmetic in rrdtool's order, which decides
//! the last bit.

use rrdgraph_base::series::UNKNOWN;

pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

pub fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// `Iterator::sum` begins at −0, and so can end there.
pub fn sum(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |sum, value| sum + value)
}

pub fn least(values: &mut [f64]) -> f64 {
    values.iter().copied().reduce(lesser).unwrap_or(UNKNOWN)
}

pub fn greatest(values: &mut [f64]) -> f64 {
    values.iter().copied().reduce(greater).unwrap_or(UNKNOWN)
}

pub fn mean(values: &mut [f64]) -> f64 {
    sum(values.iter().copied()) / values.len() as f64
}

pub fn median(values: &mut [f64]) -> f64 {
    if values.is_empty() || values.len() % 2 == 1 {
        return ranked(values, values.len() / 2);
    }
    let (lower, upper) = neighbours(values, values.len() / 2 - 1);
    0.5 * (lower + upper)
}

/// Of a sample, by Welford's recurrence.
pub fn deviation(values: &mut [f64]) -> f64 {
    let (mut count, mut mean, mut squares) = (0.0, 0.0, 0.0);
    for &value in &*values {
        let distance = value - mean;
        count += 1.0;
        mean += distance / count;
        squares += distance * (value - mean);
    }
    if count < 2.0 { UNKNOWN } else { (squares / (count - 1.0)).sqrt() }
}

/// The value that sorting would put at `rank`, from 0. Any NaN must be the unknown value.
pub fn ranked(values: &mut [f64], rank: usize) -> f64 {
    if rank < values.len() {
        *values.select_nth_unstable_by(rank, f64::total_cmp).1
    } else {
        UNKNOWN
    }
}

/// The values at `rank` and after it.
pub fn neighbours(values: &mut [f64], rank: usize) -> (f64, f64) {
    (ranked(values, rank), least(&mut values[rank + 1..]))
}
