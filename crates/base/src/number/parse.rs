//! The kinds of number that rrdtool reads. The decimal mark is always a point.

use crate::series::UNKNOWN;

/// C's white space, which may precede any number.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// The leading digits, and the rest.
pub fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn saturating_value(negative: bool, digits: &str) -> i64 {
    let push = |n: i64, digit: u8| n.saturating_mul(10).saturating_add((digit - b'0').into());
    let magnitude = digits.bytes().fold(0, push);
    if negative { -magnitude } else { magnitude }
}

/// The integer that `text` begins with, and the rest.
pub fn leading_integer(text: &str) -> Option<(i64, &str)> {
    let (negative, unsigned) = split_sign(text.trim_start_matches(is_space));
    let (digits, rest) = split_digits(unsigned);
    (!digits.is_empty()).then(|| (saturating_value(negative, digits), rest))
}

/// C's `atol`: `600px` is 600, and `abc` is 0.
pub fn loose_integer(text: &str) -> i64 {
    leading_integer(text).map_or(0, |(value, _)| value)
}

pub fn strict_integer(text: &str) -> Option<i64> {
    leading_integer(text).and_then(whole)
}

pub fn real(text: &str) -> Option<f64> {
    leading_real(text).and_then(whole)
}

fn whole<T>((value, rest): (T, &str)) -> Option<T> {
    rest.is_empty().then_some(value)
}

/// The real that `text` begins with, and the rest.
pub fn leading_real(text: &str) -> Option<(f64, &str)> {
    if let Some(value) = named_value(text) {
        return Some((value, ""));
    }
    let (negative, unsigned) = split_sign(text.trim_start_matches(is_space));
    let (integer, rest) = split_digits(unsigned);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    if integer.is_empty() && fraction.is_empty() {
        return None;
    }
    let (exponent, rest) = rest.strip_prefix(['e', 'E']).map_or((0, rest), |written| {
        let (negative, unsigned) = split_sign(written);
        let (digits, rest) = split_digits(unsigned);
        (saturating_value(negative, digits), rest)
    });
    let digits = integer.bytes().chain(fraction.bytes());
    let mantissa = digits.fold(0.0, |m, digit| m * 10.0 + f64::from(digit - b'0'));
    let magnitude = scale(mantissa, exponent.saturating_sub(fraction.len() as i64))?;
    Some((if negative { -magnitude } else { magnitude }, rest))
}

/// rrdtool looks only at how these words begin, so `info` is infinite.
fn named_value(text: &str) -> Option<f64> {
    [("inf", f64::INFINITY), ("-inf", f64::NEG_INFINITY), ("nan", UNKNOWN), ("-nan", UNKNOWN)]
        .into_iter()
        .find(|(word, _)| {
            text.get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word))
        })
        .map(|(_, value)| value)
}

/// Scales by repeated squaring, as rrdtool does. The result is not always the nearest double,
/// and its last bit can move a grid line by a pixel.
fn scale(mut mantissa: f64, exponent: i64) -> Option<f64> {
    if !(-1021..=1024).contains(&exponent) {
        return None;
    }
    let (mut bits, mut power) = (exponent.unsigned_abs(), 10.0);
    while bits != 0 {
        if bits & 1 == 1 {
            mantissa = if exponent < 0 { mantissa / power } else { mantissa * power };
        }
        bits >>= 1;
        power *= power;
    }
    Some(mantissa)
}

/// Splits off a *part*: up to 40 of the characters `0-9 . e + -`, which is all that rrdtool
/// considers when a number stands among other text. The part may be empty, or no real.
pub fn split_part(text: &str) -> (&str, &str) {
    let belongs = |b: &u8| b.is_ascii_digit() || b".e+-".contains(b);
    text.split_at(text.bytes().take(40).take_while(belongs).count())
}

/// A number of our own options, which may end in a prefix, as in `1.5G` or `512Mi`.
pub fn prefixed(text: &str) -> Option<f64> {
    let (digits, symbol) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    Some(digits.trim_end().parse::<f64>().ok()? * crate::unit::Prefix::of(symbol)?.size)
        .filter(|it| it.is_finite())
}

/// The shortest text that [`real`] reads as this value. Like rrdtool's, that reading may be off in
/// the last bits, so the value's own shortest digits are only the last resort.
pub fn spelling(value: f64) -> String {
    let rounded = (0..17).filter_map(|digits| format!("{value:.digits$e}").parse::<f64>().ok());
    let mut texts = rounded.flat_map(|near| [near.to_string(), format!("{near:e}")]);
    texts
        .find(|text| text.len() < 40 && real(text) == Some(value))
        .unwrap_or_else(|| value.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers() {
        assert_eq!(["600px", " -7", "1.9", "abc"].map(loose_integer), [600, -7, 1, 0]);
        assert_eq!(["+5", "1h", ""].map(strict_integer), [Some(5), None, None]);
    }

    #[test]
    fn reals_carry_rrdtools_rounding() {
        assert_eq!(real("0.123"), Some(0.123_000_000_000_000_01));
        assert_eq!(
            ["1e", ".5", "5.", "Infinity"].map(real),
            [1.0, 0.5, 5.0, f64::INFINITY].map(Some)
        );
        assert_eq!(["+inf", "U", "1 ", "0x10", "1e2000", "."].map(real), [None; 6]);
        assert_eq!(leading_real("10k"), Some((10.0, "k")));
    }
}
