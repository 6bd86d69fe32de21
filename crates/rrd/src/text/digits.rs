//! Numbers written straight into a buffer. `fetch` and `dump` do little else.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::{pair, scientific};

const DECIMALS: i32 = 10;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The last ten digits of a number.
fn ten_digits(number: u64) -> [[u8; 2]; 5] {
    [100_000_000, 1_000_000, 10_000, 100, 1].map(|unit| pair(number / unit))
}

/// Right-aligned in `columns`, which are at most ten.
pub fn push_integer(out: &mut Vec<u8>, integer: i64, columns: usize) {
    match integer {
        1_000_000_000..10_000_000_000 => out.extend(ten_digits(integer as u64).as_flattened()),
        _ => out.extend(format!("{integer:columns$}").bytes()),
    }
}

/// As C's `%.10e`.
pub fn push_real(out: &mut Vec<u8>, value: f64, decimal_mark: char) {
    let Some((digits, power)) = rounded(value.abs()).filter(|_| decimal_mark.is_ascii()) else {
        let directive = Directive::exponent(0, DECIMALS as usize).with_mark(decimal_mark);
        return out.extend(directive.format(value).bytes());
    };
    if value.is_sign_negative() {
        out.push(b'-');
    }
    out.extend(&scientific(digits, decimal_mark as u8, power));
}

/// The first eleven digits and the power of ten, if one operation on doubles can tell them.
///
/// Scaling by an exact power is off by at most half a unit in the last place, which is less than
/// 10⁻⁵ of the last digit. Only a result that near to a tie could be rounded the wrong way.
fn rounded(magnitude: f64) -> Option<(u64, i32)> {
    const NEAR: f64 = 1e-4;
    if magnitude == 0.0 {
        return Some((0, 0));
    }
    let scaled = |power: i32| {
        let factor = POWERS.get((DECIMALS - power).unsigned_abs() as usize)?;
        Some(if power <= DECIMALS { magnitude * factor } else { magnitude / factor })
    };
    // The binary exponent times log₁₀ 2 is the power, or one less.
    let mut power = (((magnitude.to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
    let mut digits = scaled(power)?;
    if digits >= 1e11 {
        power += 1;
        digits = scaled(power)?;
    }
    let whole = digits as i64;
    let fraction = digits - whole as f64;
    match whole as u64 + u64::from(fraction > 0.5) {
        _ if (fraction - 0.5).abs() < NEAR => None,
        100_000_000_000 => Some((10_000_000_000, power + 1)),
        digits => Some((digits, power)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(value: f64, decimal_mark: char) -> String {
        let mut out = Vec::new();
        push_real(&mut out, value, decimal_mark);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn ties_zeros_and_carries_are_as_in_c() {
        for (value, text) in [
            (2.000_488_281_25, "2.0004882812e+00"),
            (-0.0, "-0.0000000000e+00"),
            (9.999_999_999_99, "1.0000000000e+01"),
            (f64::NEG_INFINITY, "-inf"),
            (5e-324, "4.9406564584e-324"),
        ] {
            assert_eq!(shown(value, '.'), text);
        }
        assert_eq!(
            [',', '٫'].map(|mark| shown(0.25, mark)),
            ["2,5000000000e-01", "2٫5000000000e-01"]
        );
    }

    #[test]
    fn the_quick_way_gives_the_exact_digits() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let (digits, power) = (random.u64(1..100_000_000_000), random.i32(-30..30));
            let texts = [
                format!("{digits}.5e{power}"),
                format!("{digits}.4998e{power}"),
                format!("1e{power}"),
            ];
            for near in texts.map(|text| text.parse::<f64>().unwrap()) {
                for value in [near.next_down(), near, near.next_up()] {
                    assert_eq!(shown(value, '.'), Directive::exponent(0, 10).format(value));
                }
            }
        }
    }
}
