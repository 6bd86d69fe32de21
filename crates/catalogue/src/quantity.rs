//! What values measure, and in what.

use std::borrow::Cow;

use rrdgraph_base::track::Kind;
pub use rrdgraph_base::unit::Prefixes;
use rrdgraph_base::unit::{Prefix, Unit};

#[derive(Debug, Clone, PartialEq)]
pub struct Quantity {
    pub kind: Kind,
    /// Beside the axis.
    pub caption: Cow<'static, str>,
    /// After a number in the legend.
    pub symbol: Cow<'static, str>,
    /// What a stored value is multiplied by.
    pub scale: f64,
    pub prefixes: Prefixes,
    /// Zero means none of it, so its axis begins there and it may be drawn as an area.
    pub has_zero: bool,
}

/// What a series comes to over a time.
#[derive(Debug, Clone, PartialEq)]
pub struct Total {
    pub unit: Unit,
    /// What the sum of its amounts, or of its values × seconds, is multiplied by.
    pub scale: f64,
}

impl Quantity {
    pub const UNKNOWN: Self = Self::level("", "", Prefixes::IfNeeded);
    pub const COUNT: Self = Self::count("");
    pub const RATE: Self = Self::rate("per second");
    pub const PERCENT: Self = Self::size("%", "%", Prefixes::None);
    pub const BYTES: Self = Self::size("bytes", "B", Prefixes::Binary);
    pub const BYTE_RATE: Self =
        Self::size("bytes per second", "B/s", Prefixes::Decimal).of_kind(Kind::Rate);
    pub const BIT_RATE: Self =
        Self::size("bits per second", "bit/s", Prefixes::Decimal).of_kind(Kind::Rate);
    /// Networks count bytes, and speak of bits.
    pub const TRAFFIC: Self = Self::BIT_RATE.times(8.0);
    pub const SECONDS: Self = Self::size("seconds", "s", Prefixes::Decimal);
    pub const MILLISECONDS: Self = Self::SECONDS.times(0.001);
    pub const DAYS: Self = Self::size("days", "d", Prefixes::None);
    pub const CELSIUS: Self = Self::level("°C", "°C", Prefixes::None);

    /// One whose zero is no more than a mark on its scale.
    pub const fn level(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let (caption, symbol) = (Cow::Borrowed(caption), Cow::Borrowed(symbol));
        Self { kind: Kind::Level, caption, symbol, scale: 1.0, prefixes, has_zero: false }
    }

    /// How much there is of something.
    pub const fn size(caption: &'static str, symbol: &'static str, prefixes: Prefixes) -> Self {
        let mut quantity = Self::level(caption, symbol, prefixes);
        quantity.has_zero = true;
        quantity
    }

    pub const fn count(caption: &'static str) -> Self {
        Self::size(caption, "", Prefixes::IfNeeded)
    }

    /// So many things a second.
    pub const fn rate(caption: &'static str) -> Self {
        Self::count(caption).of_kind(Kind::Rate)
    }

    pub const fn times(mut self, scale: f64) -> Self {
        self.scale *= scale;
        self
    }

    pub const fn of_kind(mut self, kind: Kind) -> Self {
        self.kind = kind;
        self.has_zero |= !matches!(kind, Kind::Level);
        self
    }

    /// One whose unit a file spells out.
    pub fn spelled(symbol: &str) -> Self {
        let (prefixes, has_zero) = (Unit::of(symbol).prefixes, split_prefix(symbol, "B").is_some());
        let symbol: Cow<str> = symbol.to_owned().into();
        Self { caption: symbol.clone(), symbol, prefixes, has_zero, ..Self::UNKNOWN }
    }

    /// One that an axis's caption describes, such as `bits in (-) / out (+) per second`. It has a symbol
    /// only if the caption begins with a unit, and says no more of it than a time.
    pub fn captioned(caption: &str, kind: Kind, prefixes: Prefixes) -> Self {
        let lower = caption.to_lowercase();
        let words = Vec::from_iter(lower.split([' ', '/']).filter(|word| !word.is_empty()));
        let is_per_second = matches!(words[..], [_, .., "second" | "sec" | "s"]);
        let (symbol, kind, usual) = match words[..] {
            ["%" | "percent"] | ["%", "busy" | "used"] => ("%", Kind::Level, Prefixes::None),
            ["bits", ..] if is_per_second => ("bit/s", Kind::Rate, Prefixes::Decimal),
            ["bytes", ..] if is_per_second => ("B/s", Kind::Rate, Prefixes::Decimal),
            ["bytes"] if kind == Kind::Level => ("B", kind, Prefixes::Decimal),
            ["seconds"] => ("s", Kind::Level, Prefixes::Decimal),
            _ => ("", kind, Prefixes::IfNeeded),
        };
        let prefixes = if prefixes == Prefixes::IfNeeded { usual } else { prefixes };
        let known = Self::level("", symbol, prefixes).of_kind(kind);
        Self {
            caption: caption.to_owned().into(),
            has_zero: known.has_zero || !symbol.is_empty(),
            ..known
        }
    }

    /// The same in its unit without a prefix, if that is one that takes prefixes.
    pub fn without_prefix(&self) -> Option<Self> {
        let is_sure = rrdgraph_csv::is_known_unit(&self.symbol);
        self.symbol.char_indices().find_map(|(place, _)| {
            let (prefix, base) = self.symbol.split_at(place);
            let size = Prefix::of(prefix).filter(|_| is_sure || place == 0)?.size;
            let plain = Self::spelled(base).of_kind(self.kind).times(self.scale * size);
            (plain.prefixes != Prefixes::None).then_some(plain)
        })
    }

    /// What series have in common that may share an axis.
    pub fn unit(&self) -> &str {
        if self.symbol.is_empty() { &self.caption } else { &self.symbol }
    }

    pub fn is_unknown(&self) -> bool {
        self.caption.is_empty() && self.symbol.is_empty() && !self.has_zero
    }

    pub fn adds_up(&self) -> bool {
        matches!(self.kind, Kind::Amount | Kind::Reading)
    }

    /// Nothing for a level, or for a rate that does not say what it is a rate of.
    pub fn total(&self) -> Option<Total> {
        const PER: [(&str, f64); 4] =
            [("/s", 1.0), ("/min", 60.0), ("/h", 3600.0), ("/d", 86_400.0)];
        let total = |symbol: &str, prefixes, scale| Total {
            unit: Unit { symbol: symbol.to_owned().into(), prefixes },
            scale,
        };
        let symbol = &*self.symbol;
        if self.kind != Kind::Rate {
            return self.adds_up().then(|| total(symbol, self.prefixes, 1.0));
        }
        let in_bytes = |(base, bits): (&str, f64)| {
            Some(total("B", Prefixes::Decimal, split_prefix(symbol, base)?.size * bits / 8.0))
        };
        let energy = |(power, energy): (&str, &str)| {
            let prefix = split_prefix(symbol, power)?;
            let shown = if prefix.size > 1e3 { prefix } else { Prefixes::Decimal.nth(1) };
            Some(total(
                &[shown.symbol, energy].concat(),
                Prefixes::None,
                prefix.size / shown.size / 3600.0,
            ))
        };
        let counted = |(per, seconds): (&str, f64)| {
            Some(total(symbol.strip_suffix(per)?, Prefixes::None, 1.0 / seconds))
        };
        ([("B/s", 8.0), ("bit/s", 1.0), ("b/s", 1.0), ("bps", 1.0)].into_iter().find_map(in_bytes))
            .or_else(|| {
                [
                    ("W", "Wh"),
                    ("watts", "Wh"),
                    ("VA", "VAh"),
                    ("var", "varh"),
                    ("W/m²", "Wh/m²"),
                    ("W/m2", "Wh/m²"),
                ]
                .into_iter()
                .find_map(energy)
            })
            .or_else(|| PER.into_iter().find_map(counted))
            .or_else(|| {
                (symbol.is_empty() && self.caption.ends_with("per second"))
                    .then(|| total("", Prefixes::IfNeeded, 1.0))
            })
    }
}

fn split_prefix(symbol: &str, base: &str) -> Option<Prefix> {
    Prefix::of(symbol.strip_suffix(base)?)
}
