//! Normal deviates.

use std::f64::consts::TAU;

use fastrand::Rng;

/// By the Box-Muller transform.
pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}

/// A normal deviate within ±`limit`, if that is positive.
pub fn normal_within(rng: &mut Rng, limit: f64) -> f64 {
    loop {
        // Few normal draws would land in a narrow band, so thin out uniform ones there.
        let (z, rejected) = if limit > 0.0 && limit < 1.0 {
            let z = limit * (2.0 * rng.f64() - 1.0);
            (z, rng.f64() > (-z * z / 2.0).exp())
        } else {
            let z = normal(rng);
            (z, limit > 0.0 && z.abs() > limit)
        };
        if !rejected {
            return z;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variance_is_that_of_a_truncated_normal() {
        let mut rng = Rng::with_seed(1);
        for (limit, variance) in [(0.0, 1.0), (2.0, 0.7737), (0.9, 0.2420), (1e-30, 1e-60 / 3.0)] {
            let squares: f64 = (0..20_000).map(|_| normal_within(&mut rng, limit).powi(2)).sum();
            assert!((squares / 20_000.0 / variance - 1.0).abs() < 0.03, "{limit}");
        }
    }
}
