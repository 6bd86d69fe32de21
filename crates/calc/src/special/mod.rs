//! The special functions that no crate gives to a relative 1e-12 over their whole range.
//!
//! `bessel` has the modified Bessel functions, `incomplete` the incomplete gamma and beta functions,
//! and `inverse` those that are found by iteration. Each says which series, integral or iteration it
//! uses where. All are pure functions of numbers, checked against a table of values from mpmath.

mod bessel;
mod incomplete;
mod inverse;

pub use bessel::{bessel_i, bessel_k, synchrotron_g1};
pub use incomplete::{beta, gamma_p, gamma_q};
pub use inverse::{LAMBERT_LEAST, inverse_fq, lambert_w0, lambert_wm1};
use spec_math::cephes64;

/// K of the modulus `k`. Factoring 1 - k² keeps its digits as `k` nears 1.
pub fn elliptic_k(k: f64) -> f64 {
    if k.abs() <= 1.0 { cephes64::ellpk((1.0 - k) * (1.0 + k)) } else { f64::NAN }
}

/// E of the modulus `k`.
pub fn elliptic_e(k: f64) -> f64 {
    if k.abs() <= 1.0 { cephes64::ellpe(k * k) } else { f64::NAN }
}

/// The sum of xᵏ / (k · k!) over k ≥ 1, for x ≥ 0.
pub fn quantum_lifetime(x: f64) -> f64 {
    let (mut k, mut term, mut sum) = (1.0, x, x);
    while term > sum * f64::EPSILON / 16.0 {
        term *= x * k / ((k + 1.0) * (k + 1.0));
        sum += term;
        k += 1.0;
    }
    sum
}
