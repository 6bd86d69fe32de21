//! Numbers in text, read as C's `strtod` reads them: to the nearest double, and in hexadecimal too.

use rrdgraph_base::number::parse::{leading_integer, split_digits};

/// The value of a token that begins like a number: `12abc` is 12, and `--5` is -5.
pub fn loose(token: &str) -> Option<f64> {
    let begins_well = token.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    begins_well.then(|| find(token))?.map(|(value, _)| value)
}

/// The value of text that is a number and nothing else.
pub fn exact(text: &str) -> Option<f64> {
    leading(text).and_then(|(value, rest)| rest.is_empty().then_some(value))
}

/// The first number anywhere in `text`, and what follows it.
pub fn find(text: &str) -> Option<(f64, &str)> {
    text.char_indices().find_map(|(start, _)| leading(&text[start..]))
}

fn leading(text: &str) -> Option<(f64, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (magnitude, rest) = hexadecimal(unsigned).or_else(|| decimal(unsigned))?;
    Some((if text.starts_with('-') { -magnitude } else { magnitude }, rest))
}

fn decimal(text: &str) -> Option<(f64, &str)> {
    let (_, _, rest) = mantissa(text, split_digits)?;
    let (_, rest) = exponent(rest, ['e', 'E']);
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

fn hexadecimal(text: &str) -> Option<(f64, &str)> {
    let text = text.strip_prefix('0')?.strip_prefix(['x', 'X'])?;
    let (integer, fraction, rest) = mantissa(text, |text| {
        text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count())
    })?;
    let (power, rest) = exponent(rest, ['p', 'P']);
    let mut power = power.saturating_sub(4 * fraction.len() as i64);
    let mut bits = 0_u64;
    for digit in integer.chars().chain(fraction.chars()).filter_map(|c| c.to_digit(16)) {
        if bits.leading_zeros() >= 4 {
            bits = bits << 4 | u64::from(digit);
        } else {
            // A digit that does not fit can still break a tie in rounding.
            bits |= u64::from(digit != 0);
            power = power.saturating_add(4);
        }
    }
    Some((libm::ldexp(bits as f64, power.clamp(-9999, 9999) as i32), rest))
}

/// The digits before and after the point, of which there must be some, and the rest.
fn mantissa(text: &str, digits: fn(&str) -> (&str, &str)) -> Option<(&str, &str, &str)> {
    let (integer, rest) = digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
    (integer.len() + fraction.len() > 0).then_some((integer, fraction, rest))
}

fn exponent(text: &str, letters: [char; 2]) -> (i64, &str) {
    let written = text.strip_prefix(letters).filter(|rest| !rest.starts_with(char::is_whitespace));
    written.and_then(leading_integer).unwrap_or((0, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_gives_its_first_number() {
        assert_eq!(
            ["0.123", "--5", "1e", "1e+2x", "-.5", "0x1.8p1", "0x", "-a7", "1e999"].map(loose),
            [0.123, -5.0, 1.0, 100.0, -0.5, 3.0, 0.0, 7.0, f64::INFINITY].map(Some)
        );
        assert_eq!([".", "-", "-inf", "x1", ""].map(loose), [None; 5]);
    }

    #[test]
    fn long_hexadecimal_rounds_to_nearest() {
        assert_eq!(exact("0x1.00000000000008000001"), Some(1.0 + f64::EPSILON));
        assert_eq!(exact("0x1.00000000000008000000"), Some(1.0));
    }

    #[test]
    fn an_exponent_must_touch_its_letter() {
        assert_eq!(find("é 2e 3"), Some((2.0, "e 3")));
    }
}
