//! What values are measured in.

use std::borrow::Cow;

#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// Beside the axis. Traces with one caption share an axis.
    pub caption: Cow<'static, str>,
    /// After a number in the legend.
    pub symbol: Cow<'static, str>,
    /// RPN that converts a stored value, such as `8,*`.
    pub conversion: Option<&'static str>,
    pub prefixes: Prefixes,
    /// Zero means none of it, so its axis begins there and it may be drawn as an area.
    pub is_amount: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Prefixes {
    Never,
    /// Only for very large or small values: a load of 0.5 is not "500 m".
    IfNeeded,
    Decimal,
    Binary,
}

impl Unit {
    pub const UNKNOWN: Self = Self::level("", "", Prefixes::IfNeeded);
    pub const COUNT: Self = Self::count("");
    pub const RATE: Self = Self::count("per second");
    pub const PERCENT: Self = Self::amount("%", "%", Prefixes::Never);
    pub const BYTES: Self = Self::amount("bytes", "B", Prefixes::Binary);
    pub const BYTE_RATE: Self = Self::amount("bytes per second", "B/s", Prefixes::Binary);
    pub const BIT_RATE: Self = Self::amount("bits per second", "bit/s", Prefixes::Decimal);
    /// Networks count bytes, and speak of bits.
    pub const TRAFFIC: Self = Self::BIT_RATE.converted("8,*");
    pub const SECONDS: Self = Self::amount("seconds", "s", Prefixes::Decimal);
    pub const MILLISECONDS: Self = Self::SECONDS.converted("1000,/");
    pub const DAYS: Self = Self::amount("days", "d", Prefixes::Never);
    pub const CELSIUS: Self = Self::level("°C", "°C", Prefixes::Never);

    pub const fn level(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let (caption, symbol) = (Cow::Borrowed(caption), Cow::Borrowed(symbol));
        Self { caption, symbol, conversion: None, prefixes, is_amount: false }
    }

    pub const fn amount(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let mut unit = Self::level(caption, symbol, prefixes);
        unit.is_amount = true;
        unit
    }

    pub const fn count(caption: &'static str) -> Self {
        Self::amount(caption, "", Prefixes::IfNeeded)
    }

    pub const fn converted(mut self, rpn: &'static str) -> Self {
        self.conversion = Some(rpn);
        self
    }

    /// One that a file spells out. Only a bare SI unit takes a prefix: there is no "kkWh".
    pub fn spelled(symbol: &str) -> Self {
        let prefixes = match symbol {
            "B" | "B/s" => Prefixes::Binary,
            "W" | "Wh" | "V" | "A" | "Hz" | "s" | "J" | "bit/s" | "bps" => Prefixes::Decimal,
            _ => Prefixes::Never,
        };
        let amounts = ["W", "Wh", "B", "B/s", "bit/s", "bps", "l", "L"];
        let bare = symbol.strip_prefix(['k', 'M', 'G']).unwrap_or(symbol);
        let is_amount = amounts.contains(&bare) || ["m³", "m3", "mm"].contains(&symbol);
        let symbol: Cow<str> = symbol.to_owned().into();
        Self { caption: symbol.clone(), symbol, conversion: None, prefixes, is_amount }
    }
}
