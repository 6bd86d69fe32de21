//! Numbers in exported documents. rrdtool writes these with arithmetic of its own, whose last
//! digit is not always the C library's.

use crate::number::printf::{Digits, Directive};
use crate::number::scientific;

const MOST_DECIMALS: usize = 19;
const LEAST_EXPONENT: i32 = -308;

pub fn format(directive: &Directive, value: f64) -> String {
    let directive = Directive { precision: directive.precision.min(MOST_DECIMALS), ..*directive };
    // Neither NaN nor zero shows a sign.
    directive.format_by::<Approximate>(if value < 0.0 { value } else { value.abs() })
}

/// A value in a row, or a rule's.
pub fn cell(value: f64) -> String {
    let mut bytes = Vec::new();
    push_cell(&mut bytes, value);
    bytes.into_iter().map(char::from).collect()
}

/// Appends a [`cell`]: `%.10e`, or `NaN`. An export spends most of its time here.
#[inline]
pub fn push_cell(out: &mut Vec<u8>, value: f64) {
    const ONE: u64 = 10_000_000_000;
    let Some((mantissa, exponent)) = quick_mantissa(value.abs()) else {
        return push_unusual_cell(out, value);
    };
    let whole = mantissa as i32;
    let scaled = ONE as f64 * (mantissa - f64::from(whole));
    let floor = scaled as i64;
    let digits = whole as u64 * ONE + floor as u64 + u64::from(scaled - floor as f64 >= 0.5);
    if digits >= 10 * ONE {
        return push_unusual_cell(out, value);
    }
    if value < 0.0 {
        out.push(b'-');
    }
    out.extend_from_slice(&scientific(digits, b'.', exponent));
}

#[cold]
fn push_unusual_cell(out: &mut Vec<u8>, value: f64) {
    if value.is_nan() {
        out.extend_from_slice(b"NaN");
    } else {
        out.extend_from_slice(format(&Directive::exponent(0, 10), value).as_bytes());
    }
}

/// Exponents up to this, of either sign, have two digits and are looked up.
const QUICK_EXPONENT: i32 = 99;

static POWERS: [f64; 2 * QUICK_EXPONENT as usize + 1] = {
    let (mut powers, mut index) = ([0.0; _], 0);
    while index < powers.len() {
        powers[index] = power_of_ten(index as i32 - QUICK_EXPONENT);
        index += 1;
    }
    powers
};

/// The mantissa and exponent that rrdtool finds. Its repeated divisions can misjudge the exponent
/// only of a number very near a power of ten, so only there must they be done over.
#[inline]
fn quick_mantissa(magnitude: f64) -> Option<(f64, i32)> {
    const NEAR: f64 = 1e-12;
    /// The logarithm of 2 to the base 10, in units of 2⁻¹⁶.
    const LOG_2: i32 = 19_728;
    let power = |exponent: i32| POWERS.get(usize::try_from(exponent + QUICK_EXPONENT).ok()?);
    if magnitude == 0.0 {
        return Some((0.0, 0));
    }
    let at_least = (((magnitude.to_bits() >> 52) as i32 - 1023) * LOG_2) >> 16;
    let exponent = at_least + i32::from(magnitude >= *power(at_least + 1)?);
    let mantissa = magnitude / power(exponent)?;
    if (1.0 + NEAR..10.0 - NEAR).contains(&mantissa) {
        return Some((mantissa, exponent));
    }
    let exponent = exponent_of(magnitude);
    Some((magnitude / power(exponent)?, exponent))
}

struct Approximate;

impl Digits for Approximate {
    fn fixed(magnitude: f64, decimals: usize) -> String {
        if magnitude >= u64::MAX as f64 {
            return format!("{magnitude:.decimals$}");
        }
        let (whole, fraction, carry) = split(magnitude, decimals);
        join(whole + u64::from(carry), fraction, decimals)
    }

    fn exponent(magnitude: f64, decimals: usize) -> (String, i32) {
        let exponent = exponent_of(magnitude);
        match split(magnitude / power_of_ten(exponent), decimals) {
            (9, fraction, true) => (join(1, fraction, decimals), exponent + 1),
            (whole, fraction, carry) => {
                (join(whole + u64::from(carry), fraction, decimals), exponent)
            }
        }
    }
}

fn exponent_of(mut magnitude: f64) -> i32 {
    let mut exponent = 0;
    while magnitude > 0.0 && magnitude < 1.0 && exponent > LEAST_EXPONENT {
        magnitude *= 10.0;
        exponent -= 1;
    }
    while magnitude >= 10.0 {
        magnitude /= 10.0;
        exponent += 1;
    }
    exponent
}

const fn power_of_ten(exponent: i32) -> f64 {
    let (mut power, mut left) = (1.0, exponent.abs());
    while left > 0 {
        power = if exponent < 0 { power / 10.0 } else { power * 10.0 };
        left -= 1;
    }
    power
}

/// The whole part, the rounded decimals, and whether their rounding carries over.
fn split(magnitude: f64, decimals: usize) -> (u64, u64, bool) {
    let one = 10u64.pow(decimals.min(MOST_DECIMALS) as u32);
    let fraction = (one as f64 * magnitude.fract()).round() as u64;
    (magnitude as u64, if fraction >= one { 0 } else { fraction }, fraction >= one)
}

fn join(whole: u64, fraction: u64, decimals: usize) -> String {
    let decimals = decimals.min(MOST_DECIMALS);
    if decimals == 0 { whole.to_string() } else { format!("{whole}.{fraction:0decimals$}") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::parse;

    #[test]
    fn quick_cells_are_those_of_the_plain_procedure() {
        let mut state = 1_u64;
        let mut random = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            state
        };
        let mut values = Vec::from_iter((0..20_000).map(|_| f64::from_bits(random())));
        values.extend((0..20_000).map(|_| (random() >> 24) as f64 / 1000.0));
        for exponent in -110..110 {
            for digits in ["1", "9.99999999995", "9.9999999999999", "1.00000000005", "-2.5"] {
                let middle: f64 = format!("{digits}e{exponent}").parse().unwrap();
                values.extend((0..40).map(|near| f64::from_bits(middle.to_bits() + near - 20)));
            }
        }
        for value in values.into_iter().filter(|value| !value.is_nan()).chain([f64::INFINITY]) {
            assert_eq!(cell(value), format(&Directive::exponent(0, 10), value), "{value:e}");
        }
    }

    #[test]
    fn digits_are_rrdtools() {
        assert_eq!(cell(parse::real("1e-14").unwrap()), "10.0000000000e-15");
        assert_eq!([-0.0, 9.999_999_999_99].map(cell), ["0.0000000000e+00", "1.0000000000e+01"]);
        assert_eq!(format(&Directive::fixed(0, 0), 2.5), "3");
        assert_eq!(format(&Directive::fixed(0, 0), 1e20), "100000000000000000000");
    }
}
