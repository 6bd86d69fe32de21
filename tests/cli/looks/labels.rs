//! Reads the labels of a value axis as numbers, and holds them against their heights.

use super::ensure;
use super::page::{Page, Text};

/// How far the middle of a digit may lie from its value, in pixels. Both are snapped.
const LEEWAY: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

pub struct Label<'a> {
    pub text: &'a Text,
    /// Without its prefix.
    number: f64,
    prefix: f64,
    /// One in its last digit.
    last_place: f64,
}

/// What two known values say about the heights of all others.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub values: [f64; 2],
    pub heights: [f64; 2],
    pub logarithmic: bool,
}

impl Ruler {
    pub fn height(self, value: f64) -> f64 {
        let [from, to, value] = [self.values[0], self.values[1], value]
            .map(|value| if self.logarithmic { value.ln() } else { value });
        self.heights[0] + (value - from) / (to - from) * (self.heights[1] - self.heights[0])
    }
}

/// The numbers beside the plot area, from the lowest up. Those of legends end in `W`.
pub fn read(page: &Page, side: Side, base: f64) -> Result<Vec<Label<'_>>, String> {
    let plot = page.plot();
    let is_label = |text: &&Text| {
        let beside = match side {
            Side::Left => text.ink.right < plot.left,
            Side::Right => text.ink.left > plot.right,
        };
        beside
            && (plot.top - 5.0..plot.bottom + 5.0).contains(&text.height)
            && text.words.starts_with(|c: char| c == '-' || c.is_ascii_digit())
            && !text.words.ends_with('W')
    };
    let label = |text| Label::read(text, base).ok_or_else(|| format!("{text:?} is no number"));
    let mut labels =
        page.texts.iter().filter(is_label).map(label).collect::<Result<Vec<_>, _>>()?;
    labels.sort_by(|a, b| b.text.height.total_cmp(&a.text.height));
    Ok(labels)
}

impl<'a> Label<'a> {
    fn read(text: &'a Text, base: f64) -> Option<Self> {
        let words = text.words.trim_end_matches("bit/s").trim_end();
        let digits = words.trim_end_matches(char::is_alphabetic);
        let power = match &words[digits.len()..] {
            "" => 8,
            "μ" => 6,
            binary if binary.ends_with('i') && base == 1024.0 => {
                "         KMGTPEZY".find(&binary[..1])?
            }
            prefix => "yzafpnum kMGTPEZY".find(prefix)?,
        };
        let digits = digits.trim_end();
        let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        Some(Self {
            text,
            number: digits.parse().ok()?,
            prefix: base.powi(power as i32 - 8),
            last_place: 10f64.powi(exponent.parse::<i32>().ok()? - decimals as i32),
        })
    }

    pub fn value(&self) -> f64 {
        self.number * self.prefix
    }

    /// That it is the value at its height.
    pub fn check_value(&self, ruler: Ruler) -> Result<(), String> {
        self.check_within(ruler, 0.0)
    }

    /// That it is the value at its height, rounded to its last digit.
    pub fn check_rounded_value(&self, ruler: Ruler) -> Result<(), String> {
        self.check_within(ruler, self.last_place * self.prefix / 2.0)
    }

    fn check_within(&self, ruler: Ruler, error: f64) -> Result<(), String> {
        let [a, b] = [-error, error].map(|by| ruler.height(self.value() + by));
        let Text { words, height, .. } = self.text;
        ensure((a.min(b) - LEEWAY..=a.max(b) + LEEWAY).contains(height), || {
            format!("{words:?} stands at {height}, not at {}", ruler.height(self.value()))
        })
    }
}

pub fn check_distinct(labels: &[Label]) -> Result<(), String> {
    let differ = labels.windows(2).all(|pair| pair[0].value() != pair[1].value());
    ensure(differ, || format!("{:?} repeat themselves", words(labels)))
}

/// Round labels have one significant digit, or are multiples of 1, 2 or 5 times a power of ten
/// that is not much less than the distance between two.
#[cfg(feature = "all-faces")]
pub fn check_round(labels: &[Label]) -> Result<(), String> {
    let whole = |number: f64| (number - number.round()).abs() < 1e-3;
    let decade = |number: f64| 10f64.powf((number.abs() * 1.000_001).log10().floor());
    let one_digit =
        |label: &Label| label.number == 0.0 || whole(label.number / decade(label.number));
    let gaps = labels.windows(2).map(|pair| (pair[1].number - pair[0].number).abs());
    let gap = gaps.fold(f64::INFINITY, f64::min);
    let steps = [0.5, 1.0, 2.0, 5.0].map(|digit| digit * decade(gap));
    let divides = |step: &f64| labels.iter().all(|label| whole(label.number / step));
    let round = labels.iter().all(one_digit) || steps.iter().any(divides);
    ensure(round, || format!("{:?} are not round", words(labels)))
}

pub fn words<'a>(labels: &[Label<'a>]) -> Vec<&'a str> {
    labels.iter().map(|label| label.text.words.as_str()).collect()
}
