//! What values are measured in.

use std::borrow::Cow;

use rrdgraph_base::unit;
pub use rrdgraph_base::unit::Prefixes;

#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// Beside the axis. Traces with one caption share an axis.
    pub caption: Cow<'static, str>,
    /// After a number in the legend.
    pub symbol: Cow<'static, str>,
    /// A stored value is multiplied by the first, and divided by the second.
    pub conversion: [f64; 2],
    pub prefixes: Prefixes,
    /// Zero means none of it, so its axis begins there and it may be drawn as an area.
    pub is_amount: bool,
}

impl Unit {
    pub const UNKNOWN: Self = Self::level("", "", Prefixes::IfNeeded);
    pub const COUNT: Self = Self::count("");
    pub const RATE: Self = Self::count("per second");
    pub const PERCENT: Self = Self::amount("%", "%", Prefixes::None);
    pub const BYTES: Self = Self::amount("bytes", "B", Prefixes::Binary);
    pub const BYTE_RATE: Self = Self::amount("bytes per second", "B/s", Prefixes::Decimal);
    pub const BIT_RATE: Self = Self::amount("bits per second", "bit/s", Prefixes::Decimal);
    /// Networks count bytes, and speak of bits.
    pub const TRAFFIC: Self = Self::BIT_RATE.converted(8.0, 1.0);
    pub const SECONDS: Self = Self::amount("seconds", "s", Prefixes::Decimal);
    pub const MILLISECONDS: Self = Self::SECONDS.converted(1.0, 1000.0);
    pub const DAYS: Self = Self::amount("days", "d", Prefixes::None);
    pub const CELSIUS: Self = Self::level("°C", "°C", Prefixes::None);

    pub const fn level(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let (caption, symbol) = (Cow::Borrowed(caption), Cow::Borrowed(symbol));
        Self { caption, symbol, conversion: [1.0; 2], prefixes, is_amount: false }
    }

    pub const fn amount(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let mut unit = Self::level(caption, symbol, prefixes);
        unit.is_amount = true;
        unit
    }

    pub const fn count(caption: &'static str) -> Self {
        Self::amount(caption, "", Prefixes::IfNeeded)
    }

    pub const fn converted(mut self, times: f64, over: f64) -> Self {
        self.conversion = [times, over];
        self
    }

    /// One that a file spells out.
    pub fn spelled(symbol: &str) -> Self {
        let prefixes = unit::Unit::of(symbol).prefixes;
        let amounts = ["W", "Wh", "B", "B/s", "bit/s", "bps", "l", "L"];
        let bare = symbol.strip_prefix(['k', 'M', 'G']).unwrap_or(symbol);
        let is_amount = amounts.contains(&bare) || ["m³", "m3", "mm"].contains(&symbol);
        let symbol: Cow<str> = symbol.to_owned().into();
        Self { caption: symbol.clone(), symbol, conversion: [1.0; 2], prefixes, is_amount }
    }
}
