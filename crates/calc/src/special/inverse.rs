//! Functions defined as the root of an equation, found by Newton's method.

use std::f64::consts::E;

/// -1/e, where the two real branches of Lambert's W meet.
pub const LAMBERT_LEAST: f64 = -0.367_879_441_171_442_33;
/// What rounding left out of that; it decides the digits of W close by.
const LAMBERT_LEAST_REST: f64 = 1.242_875_367_278_836_3e-17;

pub fn lambert_w0(x: f64) -> f64 {
    if x == 0.0 || x.is_infinite() { x } else { lambert(x, 1.0, x.ln_1p()) }
}

/// Branch -1 where it is real and finite, otherwise branch 0.
pub fn lambert_wm1(x: f64) -> f64 {
    if x < 0.0 { lambert(x, -1.0, (-x).ln() - (-(-x).ln()).ln()) } else { lambert_w0(x) }
}

/// The root of w + ln(w / x) on one `side` of -1. The guess serves far from the branch point.
fn lambert(x: f64, side: f64, guess: f64) -> f64 {
    const SERIES: [f64; 7] =
        [-221.0 / 8505.0, 769.0 / 17280.0, -43.0 / 540.0, 11.0 / 72.0, -1.0 / 3.0, 1.0, -1.0];
    let distance = (2.0 * E * (x - LAMBERT_LEAST - LAMBERT_LEAST_REST).abs()).sqrt();
    let series = SERIES.iter().fold(0.0, |sum, coefficient| sum * side * distance + coefficient);
    let ln_ratio = |w: f64| if side > 0.0 { (x / w).ln() } else { (-x).ln() - (-w).ln() };
    let improve = |w: f64| w / (1.0 + w) * (1.0 + ln_ratio(w));
    match distance {
        _ if x == LAMBERT_LEAST => -1.0,
        ..0.01 => series,
        ..0.8 => iterate(series, improve),
        _ => iterate(guess, improve),
    }
}

/// The q > 1 with 2 (√(q² - 1) - acos(1 / q)) = f. With p = √(q² - 1), that is p - atan p = f / 2.
pub fn inverse_fq(f: f64) -> f64 {
    let near_zero = f.cbrt() * 1.5_f64.cbrt();
    if near_zero < 1e-4 || f.is_infinite() {
        return near_zero.hypot(1.0);
    }
    let improve = |p: f64| p - (p - p.atan() - f / 2.0) * (1.0 + (p * p).recip());
    iterate(near_zero + f / 2.0, improve).hypot(1.0)
}

/// Each guess above has a correct first digit or so, and a step doubles the digits.
fn iterate(guess: f64, improve: impl Fn(f64) -> f64) -> f64 {
    (0..10).fold(guess, |root, _| improve(root))
}
