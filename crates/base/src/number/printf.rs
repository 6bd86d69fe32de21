//! C's `printf` for doubles.

/// A conversion such as `%+8.2f`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Directive {
    pub left: bool,
    pub zero: bool,
    pub alternate: bool,
    /// What precedes a number that is not negative: nothing, `+` or a space.
    pub plus: &'static str,
    pub width: usize,
    pub precision: usize,
    pub notation: Notation,
    pub capitals: bool,
    pub decimal_mark: char,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Notation {
    /// `%f`
    Fixed,
    /// `%e`
    Exponent,
    /// `%g`
    General,
}

/// Writes the digits of a finite magnitude to a number of decimals, as `1.50` or `1.50e3`.
pub trait Digits {
    fn fixed(magnitude: f64, decimals: usize) -> String;
    /// The mantissa's text, and the power of ten.
    fn exponent(magnitude: f64, decimals: usize) -> (String, i32);
}

/// The exact binary value, rounded half to even, as the C library does it.
struct Exact;

impl Digits for Exact {
    fn fixed(magnitude: f64, decimals: usize) -> String {
        format!("{magnitude:.decimals$}")
    }

    fn exponent(magnitude: f64, decimals: usize) -> (String, i32) {
        let text = format!("{magnitude:.decimals$e}");
        let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
        (mantissa.to_owned(), power.parse().unwrap_or(0))
    }
}

impl Directive {
    /// Widths and precisions are held to this, which is more than any double has digits.
    pub const LONGEST: usize = 1100;

    /// `%W.Pf`
    pub const fn fixed(width: usize, precision: usize) -> Self {
        Self {
            left: false,
            zero: false,
            alternate: false,
            plus: "",
            width,
            precision,
            notation: Notation::Fixed,
            capitals: false,
            decimal_mark: '.',
        }
    }

    /// `%W.Pe`
    pub const fn exponent(width: usize, precision: usize) -> Self {
        Self { notation: Notation::Exponent, ..Self::fixed(width, precision) }
    }

    pub const fn with_mark(self, decimal_mark: char) -> Self {
        Self { decimal_mark, ..self }
    }

    /// Reads flags, width, precision, an optional `l` and one of `eEfFgG` from the text after
    /// a `%`, and returns what follows them too.
    pub fn parse(text: &str) -> Option<(Self, &str)> {
        let rest = text.trim_start_matches(['-', '+', ' ', '0', '#']);
        let flags = &text[..text.len() - rest.len()];
        let (width, rest) = count(rest);
        let (precision, rest) = rest.strip_prefix('.').map_or((6, rest), count);
        let mut rest = rest.strip_prefix('l').unwrap_or(rest).chars();
        let letter = rest.next()?;
        let notation = match letter.to_ascii_lowercase() {
            'f' => Notation::Fixed,
            'e' => Notation::Exponent,
            'g' => Notation::General,
            _ => return None,
        };
        let directive = Self {
            left: flags.contains('-'),
            zero: flags.contains('0'),
            alternate: flags.contains('#'),
            plus: ["+", " "].into_iter().find(|flag| flags.contains(flag)).unwrap_or(""),
            notation,
            capitals: letter.is_ascii_uppercase(),
            ..Self::fixed(width, precision)
        };
        Some((directive, rest.as_str()))
    }

    pub fn format(&self, value: f64) -> String {
        self.format_by::<Exact>(value)
    }

    /// Formats with another rule for the digits.
    pub fn format_by<D: Digits>(&self, value: f64) -> String {
        let sign = if value.is_sign_negative() { "-" } else { self.plus };
        let mut body = match value {
            _ if value.is_nan() => "nan".to_owned(),
            _ if value.is_infinite() => "inf".to_owned(),
            _ => self.digits::<D>(value.abs()),
        };
        if self.capitals {
            body.make_ascii_uppercase();
        }
        let room = self.width.saturating_sub(sign.len() + body.len());
        if self.decimal_mark != '.' {
            body = body.replace('.', self.decimal_mark.encode_utf8(&mut [0; 4]));
        }
        match (self.left, self.zero && value.is_finite()) {
            (true, _) => [sign, &body, &" ".repeat(room)].concat(),
            (false, true) => [sign, &"0".repeat(room), &body].concat(),
            (false, false) => [&" ".repeat(room), sign, &body].concat(),
        }
    }

    fn digits<D: Digits>(&self, magnitude: f64) -> String {
        let precision = self.precision.min(Self::LONGEST);
        let with_power = |(mantissa, power)| format!("{}e{power:+03}", self.finish(mantissa));
        match self.notation {
            Notation::Fixed => self.finish(D::fixed(magnitude, precision)),
            Notation::Exponent => with_power(D::exponent(magnitude, precision)),
            Notation::General => {
                let decimals = precision.max(1) - 1;
                let (mantissa, power) = D::exponent(magnitude, decimals);
                if (-4..=decimals as i32).contains(&power) {
                    self.finish(D::fixed(magnitude, (decimals as i32 - power) as usize))
                } else {
                    with_power((mantissa, power))
                }
            }
        }
    }

    /// `#` keeps the point; without it, `%g` drops the fraction's trailing zeros.
    fn finish(&self, mut digits: String) -> String {
        match (self.alternate, digits.contains('.')) {
            (true, false) => digits.push('.'),
            (false, true) if self.notation == Notation::General => {
                digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
            }
            _ => {}
        }
        digits
    }
}

/// A width or precision, 0 if there are no digits, and the text after it.
pub fn count(text: &str) -> (usize, &str) {
    let (digits, rest) = super::parse::split_digits(text);
    (super::parse::loose_integer(digits).min(Directive::LONGEST as i64) as usize, rest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::series::UNKNOWN;

    #[test]
    fn agrees_with_the_c_library() {
        for (format, value, expected) in [
            ("6.2lf", 1.23456, "  1.23"),
            (".0f", 2.5, "2"),
            (".2f", -0.001, "-0.00"),
            ("+08.1f", 1.25, "+00001.2"),
            ("-7.1f", 1.0, "1.0    "),
            ("#.0f", 7.0, "7."),
            ("e", 1234.5, "1.234500e+03"),
            ("3.0E", 1e-100, "1E-100"),
            ("g", 100_000.0, "100000"),
            ("g", 1e6, "1e+06"),
            ("g", 0.000_123_4, "0.0001234"),
            ("#.3g", 1.0, "1.00"),
            ("g", 0.0, "0"),
            ("06f", UNKNOWN, "  -nan"),
            ("+F", f64::INFINITY, "+INF"),
        ] {
            let (directive, rest) = Directive::parse(format).unwrap();
            assert_eq!((directive.format(value).as_str(), rest), (expected, ""), "%{format}");
        }
    }
}
