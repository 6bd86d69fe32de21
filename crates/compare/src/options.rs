//! What a comparison forgives.

use std::fmt;
use std::str::FromStr;

use rrdgraph_base::error::{Error, Result};

/// rrdtool keeps this many columns at the right edge for its name.
const RRDTOOL_TAG_WIDTH: u32 = 15;

/// What a comparison forgives: by default, nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    /// A pixel counts as the same if no channel is off by more than this, of 255.
    pub tolerance: u8,
    /// How many pixels may differ.
    pub max_pixels: Allowance,
    /// Regions that are not compared.
    pub ignore: Vec<Region>,
    /// Whether to leave out the band at the right edge where rrdtool writes its name.
    pub ignore_rrdtool_tag: bool,
}

/// A number of pixels. It parses from `N` or `N%`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Allowance {
    /// This many.
    Pixels(u64),
    /// This share of the picture's pixels, from 0 to 100.
    Percent(f64),
}

/// A rectangle of pixels. It parses from, and displays as, `X,Y,W,H`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Region {
    /// The first column, counted from 0 at the left.
    pub x: u32,
    /// The first row, counted from 0 at the top.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Options {
    /// All that is left out of a picture of this width.
    pub(super) fn masks(&self, width: u32) -> Vec<Region> {
        let x = width.saturating_sub(RRDTOOL_TAG_WIDTH);
        let tag = Region { x, y: 0, width: RRDTOOL_TAG_WIDTH, height: u32::MAX };
        self.ignore.iter().copied().chain(self.ignore_rrdtool_tag.then_some(tag)).collect()
    }
}

impl Allowance {
    pub(super) fn covers(self, pixels: u64, total: u64) -> bool {
        match self {
            Self::Pixels(most) => pixels <= most,
            Self::Percent(most) => pixels as f64 * 100.0 / total as f64 <= most,
        }
    }
}

impl Default for Allowance {
    fn default() -> Self {
        Self::Pixels(0)
    }
}

impl FromStr for Allowance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let allowance = match text.strip_suffix('%') {
            Some(n) => n.parse().ok().filter(|n| (0.0..=100.0).contains(n)).map(Self::Percent),
            None => text.parse().ok().map(Self::Pixels),
        };
        allowance.ok_or_else(|| Error::new("expected a whole number, or 0% to 100%"))
    }
}

impl Region {
    pub(super) fn pixel(x: u32, y: u32) -> Self {
        Self { x, y, width: 1, height: 1 }
    }

    pub(super) fn contains(&self, x: u32, y: u32) -> bool {
        x >= self.x && x - self.x < self.width && y >= self.y && y - self.y < self.height
    }

    /// The least region that holds both.
    pub(super) fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let width = (self.x + self.width).max(other.x + other.width) - x;
        let height = (self.y + self.height).max(other.y + other.height) - y;
        Self { x, y, width, height }
    }
}

impl FromStr for Region {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Option<Vec<u32>> = text.split(',').map(|n| n.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[x, y, width @ 1..=u32::MAX, height @ 1..=u32::MAX]) => {
                Ok(Self { x, y, width, height })
            }
            _ => Err(Error::new("expected X,Y,W,H in whole pixels, with W and H at least 1")),
        }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.x, self.y, self.width, self.height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_allowance_is_a_count_or_a_share() {
        assert_eq!("12".parse(), Ok(Allowance::Pixels(12)));
        assert_eq!("0.5%".parse(), Ok(Allowance::Percent(0.5)));
        for bad in ["", "%", "-1", "1.5", "101%", "nan%", "-1%"] {
            assert!(bad.parse::<Allowance>().is_err(), "{bad}");
        }
    }

    #[test]
    fn a_share_covers_exactly_its_pixels() {
        assert!(Allowance::Percent(0.57).covers(57, 10_000));
        assert!(!Allowance::Percent(0.57).covers(58, 10_000));
    }

    #[test]
    fn a_region_is_four_numbers() {
        assert_eq!("1, 2,3,4".parse::<Region>().unwrap().to_string(), "1,2,3,4");
        for bad in ["1,2,3", "1,2,3,4,5", "1,2,0,4", "-1,2,3,4", "a,b,c,d"] {
            assert!(bad.parse::<Region>().is_err(), "{bad}");
        }
    }
}
