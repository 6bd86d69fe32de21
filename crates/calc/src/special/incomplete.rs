//! The regularised incomplete gamma and beta functions.

use std::f64::consts::TAU;

use spec_math::cephes64;

pub fn gamma_p(x: f64, a: f64) -> f64 {
    gamma(x, a, x < a, cephes64::igam)
}

pub fn gamma_q(x: f64, a: f64) -> f64 {
    gamma(x, a, x > a, cephes64::igamc)
}

/// Cephes loses digits in the tails of a large `a`. Those are summed here, in about √a terms.
fn gamma(x: f64, a: f64, is_tail: bool, cephes: fn(f64, f64) -> f64) -> f64 {
    let is_far = (200.0..1e10).contains(&a) && x.is_finite() && (x - a).abs() > 4.0 * a.sqrt();
    match (is_far, is_tail) {
        _ if (x + a).is_nan() => f64::NAN,
        (true, true) => gamma_tail(x, a),
        (true, false) => 1.0 - gamma_tail(x, a),
        (false, _) => cephes(a, x),
    }
}

/// The lesser of P and Q, as a sum of Poisson probabilities that moves away from their peak.
fn gamma_tail(x: f64, a: f64) -> f64 {
    let ratio = |k: f64| if x < a { x / (a + k) } else { (a + 1.0 - k) / x };
    let (mut k, mut term, mut sum) = (0.0, 1.0, if x < a { 1.0 } else { 0.0 });
    while term > sum * f64::EPSILON / 1024.0 {
        k += 1.0;
        term *= ratio(k);
        sum += term;
    }
    sum / (TAU * a).sqrt() * (deviance(a, x, x - a) - stirling_error(a)).exp()
}

/// count · ln(mean / count) - excess, where excess is mean - count, without the cancellation.
fn deviance(count: f64, mean: f64, excess: f64) -> f64 {
    match excess / count {
        ratio if ratio.abs() < 0.5 => count * cephes64::log1pmx(ratio),
        _ => count * (mean / count).ln() - excess,
    }
}

/// Iₓ(a, b), for x from 0 to 1.
pub fn beta(x: f64, a: f64, b: f64) -> f64 {
    /// Past this Γ(a + b) overflows, and Cephes loses digits by subtracting logarithms instead.
    const CEPHES_REACH: f64 = 170.0;
    if !(a > 0.0 && b > 0.0 && (x + a + b).is_finite()) {
        f64::NAN
    } else if x == 0.0 || x == 1.0 {
        x
    } else if a + b < CEPHES_REACH {
        cephes64::incbet(a, b, x)
    } else if x < (a + 1.0) / (a + b + 2.0) {
        beta_tail(x, 1.0 - x, a, b)
    } else {
        1.0 - beta_tail(1.0 - x, x, b, a)
    }
}

/// Iₓ(a, b) left of the peak, with y = 1 - x.
fn beta_tail(x: f64, y: f64, a: f64, b: f64) -> f64 {
    let n = a + b;
    // The distance from the mean, from whichever of x and y has kept more digits.
    let gap = if x < y { (-n).mul_add(x, a) } else { n.mul_add(y, -b) };
    let stirling = stirling_error(n) - stirling_error(a) - stirling_error(b);
    let exponent = deviance(a, n * x, -gap) + deviance(b, n * y, gap) + stirling;
    (a / n * b / TAU).sqrt() * exponent.exp() / beta_fraction(x, gap, a, b)
}

/// What Stirling's formula leaves out of ln Γ(z).
fn stirling_error(z: f64) -> f64 {
    if z < 20.0 {
        return libm::lgamma(z) - ((z - 0.5) * z.ln() - z + TAU.ln() / 2.0);
    }
    let series = [-1680.0, 1260.0, -360.0, 12.0_f64];
    series.iter().fold(0.0, |sum, divisor| sum / (z * z) + divisor.recip()) / z
}

/// The continued fraction of DiDonato and Morris, by Lentz's method; NaN if it does not settle.
fn beta_fraction(x: f64, gap: f64, a: f64, b: f64) -> f64 {
    const MOST_TERMS: u32 = 100_000;
    let mut value = a * (gap + 1.0) / (a + 1.0);
    let (mut upper, mut lower) = (value, 0.0);
    for m in (1..MOST_TERMS).map(f64::from) {
        let span = a + (2.0 * m - 1.0);
        let shared = m * (b - m) * x / span;
        let numerator = (a + (m - 1.0)) / span * (a + b + m - 1.0) * x * shared;
        let denominator = m + shared + (a + m) / (span + 2.0) * (gap + 1.0 + m * (2.0 - x));
        upper = denominator + numerator / upper;
        lower = (denominator + numerator * lower).recip();
        value *= upper * lower;
        if (upper * lower - 1.0).abs() <= f64::EPSILON || value.is_nan() {
            return value;
        }
    }
    f64::NAN
}
