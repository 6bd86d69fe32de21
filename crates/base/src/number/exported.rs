//! Numbers in exported documents. rrdtool writes these with arithmetic of its own, whose last
//! digit is not always the C library's.

use crate::number::printf::{Digits, Directive};

const MOST_DECIMALS: usize = 19;
const LEAST_EXPONENT: i32 = -308;

pub fn format(directive: &Directive, value: f64) -> String {
    let directive = Directive { precision: directive.precision.min(MOST_DECIMALS), ..*directive };
    // Neither NaN nor zero shows a sign.
    directive.format_by::<Approximate>(if value < 0.0 { value } else { value.abs() })
}

/// A value in a row, or a rule's.
pub fn cell(value: f64) -> String {
    if value.is_nan() { "NaN".to_owned() } else { format(&Directive::exponent(0, 10), value) }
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

fn power_of_ten(exponent: i32) -> f64 {
    (0..exponent.abs()).fold(1.0, |power, _| if exponent < 0 { power / 10.0 } else { power * 10.0 })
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
    fn digits_are_rrdtools() {
        assert_eq!(cell(parse::real("1e-14").unwrap()), "10.0000000000e-15");
        assert_eq!([-0.0, 9.999_999_999_99].map(cell), ["0.0000000000e+00", "1.0000000000e+01"]);
        assert_eq!(format(&Directive::fixed(0, 0), 2.5), "3");
        assert_eq!(format(&Directive::fixed(0, 0), 1e20), "100000000000000000000");
    }
}
