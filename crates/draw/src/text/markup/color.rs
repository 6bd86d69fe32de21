//! The colours of markup, with 16 bits to a channel.

use crate::text::span::Rgb;

/// The names of CSS and the numbered shades of X11, as `name=RRGGBB`.
const NAMES: &str = include_str!("colors.txt");

/// A colour, and its alpha if it gives one.
pub fn parse(text: &str) -> Option<(Rgb, Option<u16>)> {
    if let Some(digits) = text.strip_prefix('#') {
        return hex(digits);
    }
    let name = text.replace(' ', "").to_ascii_lowercase();
    let digits = |entry: &'static str| entry.strip_prefix(&name)?.strip_prefix('=');
    grey(&name).or_else(|| hex(NAMES.split_ascii_whitespace().find_map(digits)?))
}

fn hex(digits: &str) -> Option<(Rgb, Option<u16>)> {
    let size = match digits.len() {
        3 | 4 => 1,
        6 | 8 => 2,
        9 => 3,
        12 | 16 => 4,
        _ => return None,
    };
    let channel = |digits: &[u8]| {
        let mut repeated = digits.iter().cycle().take(4).map(|&d| char::from(d).to_digit(16));
        repeated.try_fold(0, |value, digit| Some(value << 4 | digit? as u16))
    };
    let channels: Vec<_> = digits.as_bytes().chunks(size).map(channel).collect::<Option<_>>()?;
    Some((*channels.first_chunk()?, channels.get(3).copied()))
}

fn grey(name: &str) -> Option<(Rgb, Option<u16>)> {
    let digits = name.strip_prefix("gray").or(name.strip_prefix("grey"))?;
    let percent = (0..=100u8).find(|percent| percent.to_string() == digits)?;
    Some(([(f64::from(percent) * 2.55 + 0.5) as u16 * 0x101; 3], None))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_repeat_to_fill_a_channel() {
        assert_eq!(parse("#f80"), Some(([0xFFFF, 0x8888, 0], None)));
        assert_eq!(parse("#12345678"), Some(([0x1212, 0x3434, 0x5656], Some(0x7878))));
        assert_eq!(parse("#123456789"), Some(([0x1231, 0x4564, 0x7897], None)));
        assert_eq!([parse("#12345"), parse("#é1"), parse("#ggg"), parse("")], [None; 4]);
    }

    #[test]
    fn names_ignore_case_and_spaces() {
        for (name, digits) in [
            ("Navy Blue", "#000080"),
            ("green", "#008000"),
            ("red3", "#CD0000"),
            ("grey50", "#7F7F7F"),
        ] {
            assert_eq!(parse(name), Some(parse(digits).unwrap()), "{name}");
        }
    }
}
