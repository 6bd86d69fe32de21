//! How our own pictures and tables write a value: its digits, a prefix and a unit.
//!
//! What must match rrdtool's `%s` is in [`number::si`](crate::number::si).

use std::borrow::Cow;
use std::fmt;

use crate::number::printf::Directive;

/// Forgives the rounding of a quotient that should be whole.
pub const SLACK: f64 = 1e-9;

/// Stands before a number that is an estimate.
pub const ESTIMATE: char = '≈';

const DECIMAL: [&str; 17] =
    ["y", "z", "a", "f", "p", "n", "μ", "m", "", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const BINARY: [&str; 9] = ["", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"];
const TIME: [(f64, &str); 10] = [
    (1e-12, "ps"),
    (1e-9, "ns"),
    (1e-6, "μs"),
    (1e-3, "ms"),
    (1.0, "s"),
    (60.0, "m"),
    (3600.0, "h"),
    (86_400.0, "d"),
    (604_800.0, "w"),
    (31_536_000.0, "y"),
];

/// The multiples that a value may be counted in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Prefixes {
    None,
    /// Decimal ones, but only for very large or small values: a load of 0.5 is not "500 m".
    IfNeeded,
    Decimal,
    /// Powers of 1024.
    Binary,
    /// Values are seconds, and are counted in minutes, hours and so on.
    Time,
}

/// One multiple, such as thousands or hours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prefix {
    pub size: f64,
    pub symbol: &'static str,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Unit {
    /// Empty if it is not known.
    pub symbol: Cow<'static, str>,
    pub prefixes: Prefixes,
}

/// A value as text, in two parts that a table lines up.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Written {
    pub digits: String,
    /// With its prefix.
    pub unit: String,
}

impl Written {
    /// Without the zeros that end its decimals, for where it stands alone.
    pub fn trimmed(mut self) -> Self {
        if self.digits.contains(['.', ',']) && !self.digits.contains('e') {
            let kept = self.digits.trim_end_matches('0').trim_end_matches(['.', ',']);
            self.digits.truncate(kept.len());
        }
        self
    }
}

impl Prefix {
    pub const NONE: Self = Self { size: 1.0, symbol: "" };

    /// Also as people type them: `K` for `k`, and `u` for `μ`.
    pub fn of(symbol: &str) -> Option<Self> {
        let symbol = match symbol {
            "K" => "k",
            "u" | "µ" => "μ",
            other => other,
        };
        let all =
            (-8..=8).flat_map(|power| [Prefixes::Decimal.nth(power), Prefixes::Binary.nth(power)]);
        all.into_iter().find(|prefix| prefix.symbol == symbol)
    }
}

impl Prefixes {
    pub const NAMES: [(&str, Self); 4] = [
        ("none", Self::None),
        ("auto", Self::IfNeeded),
        ("decimal", Self::Decimal),
        ("binary", Self::Binary),
    ];

    /// Those of an axis whose `k` is 1000 or 1024.
    pub fn of_base(base: f64) -> Self {
        if base == 1024.0 { Self::Binary } else { Self::Decimal }
    }

    /// That of a power of 1000 or 1024, or the nearest that has a symbol. There are no 1024ths.
    pub fn nth(self, power: i64) -> Prefix {
        match power.clamp(-8, 8) {
            power @ 0.. if self == Self::Binary => {
                Prefix { size: 1024f64.powi(power as i32), symbol: BINARY[power as usize] }
            }
            power => {
                Prefix { size: 1000f64.powi(power as i32), symbol: DECIMAL[(power + 8) as usize] }
            }
        }
    }

    /// The largest that does not exceed a value's size.
    pub fn largest(self, value: f64) -> Prefix {
        let size = if value.is_normal() { value.abs() * (1.0 + SLACK) } else { 1.0 };
        match self {
            Self::None => Prefix::NONE,
            Self::IfNeeded if (0.001..1e5).contains(&size) => Prefix::NONE,
            Self::Time => {
                let (size, symbol) =
                    TIME.into_iter().rfind(|(own, _)| *own <= size).unwrap_or(TIME[0]);
                Prefix { size, symbol }
            }
            Self::Binary if size >= 1.0 => self.nth((size.log2() / 10.0).floor() as i64),
            _ => self.nth((size.log10() / 3.0).floor() as i64),
        }
    }

    /// The one that a value reads best in: a fraction is 0.5, and not 500 m.
    pub fn suiting(self, value: f64) -> Prefix {
        if self != Self::Time && (0.01..1.0).contains(&value.abs()) {
            Prefix::NONE
        } else {
            self.largest(value)
        }
    }
}

impl Unit {
    pub const NONE: Self = Self::new("", Prefixes::IfNeeded);

    pub const fn new(symbol: &'static str, prefixes: Prefixes) -> Self {
        Self { symbol: Cow::Borrowed(symbol), prefixes }
    }

    /// Only a bare SI unit takes a prefix: there is no "kkWh".
    pub fn of(symbol: &str) -> Self {
        let prefixes = match symbol {
            "" => Prefixes::IfNeeded,
            "B" => Prefixes::Binary,
            "B/s" | "bit" | "bit/s" | "b/s" | "bps" | "W" | "Wh" | "VA" | "V" | "A" | "Hz"
            | "Pa" | "J" | "s" => Prefixes::Decimal,
            _ => Prefixes::None,
        };
        Self { symbol: symbol.to_owned().into(), prefixes }
    }

    /// With two decimals, or more if it takes them to show two digits.
    pub fn write(&self, value: f64, decimal_mark: char) -> Written {
        self.write_beside(value, value, decimal_mark)
    }

    /// The same among other values, of which only the largest need show two digits.
    pub fn write_beside(&self, value: f64, largest: f64, decimal_mark: char) -> Written {
        if value.is_nan() {
            return Written { digits: "–".to_owned(), unit: String::new() };
        }
        // What rounds to 1000.00 takes the next prefix.
        let rounded = value * (1.0 + 5e-6);
        let prefix = match &*self.symbol {
            "s" => self.prefixes.largest(rounded),
            bytes if value.abs() < 1.0 && bytes.starts_with(['b', 'B']) => Prefix::NONE,
            _ if value.abs() < 1.0 && largest.abs() >= 0.1 => Prefix::NONE,
            _ => self.prefixes.suiting(rounded),
        };
        let number = value / prefix.size;
        let directive = match if number.abs() < 0.1 {
            (largest / prefix.size).abs().min(1.0)
        } else {
            number.abs()
        } {
            0.0 | 0.1..1e15 => Directive::fixed(0, 2),
            size @ 1e-6..0.1 => Directive::fixed(0, (1.0 - size.log10().floor()) as usize),
            _ => Directive::exponent(0, 2),
        };
        Written {
            digits: directive.with_mark(decimal_mark).format(number + 0.0),
            unit: [prefix.symbol, &self.symbol].concat(),
        }
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.digits, if self.unit.is_empty() { "" } else { " " }, self.unit)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn a_value_takes_the_prefix_that_its_unit_allows() {
        for (value, symbol, text) in [
            (2e9, "B", "1.86 GiB"),
            (7.41e6, "bit/s", "7.41 Mbit/s"),
            (0.5, "B/s", "0.50 B/s"),
            (0.02, "s", "20.00 ms"),
            (5e-6, "V", "5.00 μV"),
            (12_345.0, "kWh", "12345.00 kWh"),
            (0.003419, "", "0.0034"),
            (999_999.0, "", "1.00 M"),
            (-0.0, "%", "0.00 %"),
            (f64::NAN, "W", "–"),
        ] {
            assert_eq!(Unit::of(symbol).write(value, '.').to_string(), text);
        }
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(27), failure_persistence: None, ..Config::default() })]

        #[test]
        fn what_is_written_reads_as_the_value(digits in -9.9..9.9, power in -40..40, kind in 0..4_usize) {
            let value = digits * 10f64.powi(power);
            let written = Unit::new("", Prefixes::NAMES[kind].1).write(value, '.');
            let place = |symbols: &[&str]| symbols.iter().position(|it| *it == written.unit).map(|it| it as i32);
            let size = place(&DECIMAL).map(|it| 1000f64.powi(it - 8)).or(place(&BINARY).map(|it| 1024f64.powi(it)));
            let read = written.digits.parse::<f64>().unwrap() * size.unwrap();
            prop_assert!((read - value).abs() <= value.abs() / 19.0, "{written} for {value}");
        }
    }
}
