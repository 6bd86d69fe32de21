//! Modified Bessel functions of real order, from sums of positive terms, which cannot cancel.

use std::f64::consts::LN_2;

/// A term this much smaller than its sum ends the sum.
const NEGLIGIBLE: f64 = 1e-18;

/// I, by its power series. The time grows with the order.
pub fn bessel_i(x: f64, order: f64) -> f64 {
    let order = order.abs();
    let sign = if x < 0.0 && order.trunc() % 2.0 == 1.0 { -1.0 } else { 1.0 };
    if x.abs() > 2.0 * order + 2000.0 {
        return sign * f64::INFINITY;
    }
    let half = x.abs() / 2.0;
    let (mut sum, mut power) = leading_term(half, order);
    let (mut term, mut k) = (sum, 1.0);
    while term > sum * NEGLIGIBLE {
        term *= half / k * (half / (k + order));
        let (mantissa, shift) = libm::frexp(sum + term);
        (sum, term, power) = (mantissa, libm::ldexp(term, -shift), power + shift);
        k += 1.0;
    }
    sign * libm::ldexp(sum, power)
}

/// halfᵛ / Γ(ν + 1) as a mantissa and a power of two, since it may be out of a double's range.
fn leading_term(half: f64, order: f64) -> (f64, i32) {
    let fraction = order.fract();
    let first = half.powf(fraction) / libm::tgamma(fraction + 1.0);
    (1..=order as u32).fold((first, 0), |(mantissa, power), k| {
        let (mantissa, shift) = libm::frexp(mantissa * half / (fraction + f64::from(k)));
        (mantissa, power + shift)
    })
}

/// K, as the integral of exp(-x cosh t) cosh νt.
pub fn bessel_k(x: f64, order: f64) -> f64 {
    if x == 0.0 {
        return f64::INFINITY;
    }
    cosh_integral(x, order.abs(), |t| ln_cosh(order * t))
}

/// y times the integral of K of order 5/3 from y on, which divides K's integrand by cosh t.
pub fn synchrotron_g1(y: f64) -> f64 {
    if y == 0.0 {
        return 0.0;
    }
    cosh_integral(y, 2.0 / 3.0, |t| y.ln() + ln_cosh(t * 5.0 / 3.0) - ln_cosh(t))
}

fn ln_cosh(t: f64) -> f64 {
    t.abs() + (-2.0 * t.abs()).exp().ln_1p() - LN_2
}

/// The integral over t > 0 of exp(ln_weight(t) - x cosh t), where `ln_weight` is even and has at
/// most this `slope`. On such a function the trapezoid rule converges exponentially.
fn cosh_integral(x: f64, slope: f64, ln_weight: impl Fn(f64) -> f64) -> f64 {
    if x < 0.0 || (x + slope).is_nan() {
        return f64::NAN;
    } else if x.is_infinite() {
        return 0.0;
    }
    let peak = (slope + slope.hypot(x)).ln() - x.ln();
    let peak_width = slope.hypot(x).sqrt().recip();
    // A power of two, so that every abscissa is exact.
    let step = (peak_width / 2.0).min(0.125).log2().floor().exp2();
    let area = |t: f64| {
        let sinh = (t / 2.0).sinh();
        (ln_weight(t) - x - x * sinh * sinh * 2.0 + step.ln()).exp()
    };
    let (mut t, mut sum) = (0.0, area(0.0) / 2.0);
    loop {
        t += step;
        let term = area(t);
        sum += term;
        if !sum.is_finite() || (t > peak && term <= sum * NEGLIGIBLE) {
            return sum;
        }
    }
}
