//! rrdtool's test for equal values.

/// Whether two values are within four steps of each other in single precision.
///
/// rrdtool's distance overflows at exactly 2³¹ steps, so that −2 is near 2. Ranges depend on it.
pub fn near(a: f64, b: f64) -> bool {
    let distance = (rank(a) - rank(b)).abs();
    distance <= 4 || distance == 1 << 31
}

fn rank(value: f64) -> i64 {
    let single = value as f32;
    let magnitude = i64::from(single.abs().to_bits());
    if single.is_sign_negative() { -magnitude } else { magnitude }
}

#[cfg(test)]
mod tests {
    use super::near;

    #[test]
    fn close_values_and_the_overflow_are_near() {
        assert!(near(100.0, 100.000_01) && near(0.0, -0.0) && near(-2.0, 2.0) && near(-1.0, 4.0));
        assert!(!near(100.0, 100.001) && !near(-3.0, 3.0));
    }
}
