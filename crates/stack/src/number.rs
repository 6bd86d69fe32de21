//! Numbers as the stack language reads and shows them.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::unit::{Prefixes, Written};

/// Sizes below this count as zero.
pub const NEGLIGIBLE: f64 = 1e-12;

/// A decimal, `NaN` or `Infinity`. Other spellings, such as `Inf`, are left to PromQL.
pub fn parse(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let decimal = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.parse().ok().filter(|_| decimal || matches!(unsigned, "NaN" | "Infinity"))
}

/// The name of a value that is not finite.
pub fn special(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ => value.is_nan().then_some("NaN"),
    }
}

/// The shortest text that identifies a value, in Byblos's form: `42.0`, `1.0E-5`.
pub fn shortest(value: f64) -> String {
    if let Some(name) = special(value) {
        return name.to_owned();
    }
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        return format!("{value:?}");
    }
    let text = format!("{value:E}");
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}

/// A fixed number of decimals. What reads as a half rounds away from zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    if let Some(name) = special(value) {
        return name.to_owned();
    }
    let is_half = |(_, fraction): (_, &str)| fraction.get(decimals..) == Some("5");
    let nudged = match value.to_string().split_once('.').is_some_and(is_half) {
        true => value.abs().next_up().copysign(value),
        false => value,
    };
    format!("{nudged:.decimals$}")
}

/// A value in the largest unit that does not exceed it. Byblos knows none below pico.
pub fn scaled(value: f64, prefixes: Prefixes, decimals: usize) -> Written {
    /// No prefix is large enough from here on.
    const BEYOND_PREFIXES: f64 = 1e27;
    let prefix = prefixes.largest(if value.abs() < NEGLIGIBLE { 1.0 } else { value });
    let most = if prefixes == Prefixes::Time { prefix.size * 1e4 } else { BEYOND_PREFIXES };
    let (digits, unit) = match special(value) {
        Some(name) => (name.to_owned(), ""),
        None if value.abs() >= most => (Directive::exponent(0, decimals).format(value), ""),
        None => (fixed(value / prefix.size, decimals), prefix.symbol),
    };
    Written { digits, unit: unit.to_owned() }
}

/// As a legend's variables give it.
pub fn brief(value: f64, prefixes: Prefixes) -> String {
    let Written { digits, unit } = scaled(value, prefixes, 1);
    digits + &unit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_decimals_are_numbers() {
        for (text, value) in [("42", 42.0), ("-.5", -0.5), ("+1e3", 1e3), ("5.", 5.0)] {
            assert_eq!(parse(text), Some(value));
        }
        assert_eq!(parse("-Infinity"), Some(f64::NEG_INFINITY));
        assert!(parse("NaN").unwrap().is_nan());
        for query in
            ["Inf", "inf", "nan", "infinity", "0x10", "1d", "5f", "0x1p4", ".", "1e", "--1"]
        {
            assert_eq!(parse(query), None, "{query}");
        }
    }

    #[test]
    fn constants_change_notation_at_a_thousandth_and_ten_million() {
        let values = [0.0, -0.5, 0.001, 0.00099, 9_999_999.0, 1e7, 12_345_678.0, -f64::NAN];
        let wanted = ["0.0", "-0.5", "0.001", "9.9E-4", "9999999.0", "1.0E7", "1.2345678E7", "NaN"];
        assert_eq!(values.map(shortest), wanted);
    }

    #[test]
    fn halves_round_away_from_zero() {
        assert_eq!([0.25, -0.25, 0.35, 0.249].map(|v| fixed(v, 1)), ["0.3", "-0.3", "0.4", "0.2"]);
        assert_eq!(fixed(1.0005, 3), "1.001");
    }

    #[test]
    fn the_largest_unit_that_fits_is_used() {
        let values = [2500.0, 0.5, 0.0, -1e6, 2e-6, 1e-13, 1e24, 1e27, f64::INFINITY];
        let wanted =
            ["2.5k", "500.0m", "0.0", "-1.0M", "2.0μ", "0.0", "1.0Y", "1.0e+27", "Infinity"];
        assert_eq!(values.map(|v| brief(v, Prefixes::Decimal)), wanted);
        assert_eq!([2500.0, 1000.0].map(|v| brief(v, Prefixes::Binary)), ["2.4Ki", "1000.0"]);
        let durations = [0.25, 0.0, 90.0, 129_600.0, f64::NAN];
        let wanted = ["250.0ms", "0.0s", "1.5m", "1.5d", "NaN"];
        assert_eq!(durations.map(|v| brief(v, Prefixes::Time)), wanted);
    }
}
