//! How two pictures differ, in numbers and as a picture.

use std::fmt;

use rrdgraph_base::error::Result;

use super::options::{Options, Region};
use super::picture::{Picture, Pixel, places};
use super::png::area;

const DIFFERING: Pixel = [220, 0, 60, 255];
const FORGIVEN: Pixel = [255, 190, 0, 255];
const IGNORED: Pixel = [190, 215, 245, 255];
const BACKDROP: Pixel = [128, 128, 128, 255];

/// The columns between the three parts of a sheet.
const GUTTER: u32 = 8;
const MAX_SHEET_PIXELS: u64 = 125_000_000;

/// Two pictures, compared. It displays as one line that says how they differ.
#[derive(Debug)]
pub struct Comparison<'a> {
    expected: &'a Picture,
    actual: &'a Picture,
    tolerance: u8,
    masks: Vec<Region>,
    difference: Option<Difference>,
    passes: bool,
}

/// How two pictures differ, beyond the tolerance and outside the ignored regions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Difference {
    /// They have different sizes.
    Size {
        /// The width and height of the expected picture.
        expected: (u32, u32),
        /// The width and height of the actual picture.
        actual: (u32, u32),
    },
    /// They have one size, and some pixels differ.
    Pixels {
        /// How many.
        count: u64,
        /// How many pixels a picture has.
        total: u64,
        /// The most that a channel is off, of 255.
        largest_error: u8,
        /// The least region that holds them all.
        region: Region,
    },
}

impl<'a> Comparison<'a> {
    /// Compares every pixel.
    pub fn new(expected: &'a Picture, actual: &'a Picture, options: &Options) -> Self {
        let (tolerance, masks) = (options.tolerance, options.masks(expected.size().0));
        let mut this = Self { expected, actual, tolerance, masks, difference: None, passes: true };
        this.difference = this.measure();
        this.passes = this.difference.is_none_or(|difference| match difference {
            Difference::Size { .. } => false,
            Difference::Pixels { count, total, .. } => options.max_pixels.covers(count, total),
        });
        this
    }

    /// Whether the options forgive all that differs.
    pub fn passes(&self) -> bool {
        self.passes
    }

    /// What differs, even if it is few enough pixels to pass.
    pub fn difference(&self) -> Option<Difference> {
        self.difference
    }

    /// The expected picture, the actual one and their difference, side by side. Differing pixels
    /// are red, those within the tolerance amber, and ignored regions blue.
    ///
    /// It fails only if it would be enormous.
    pub fn sheet(&self) -> Result<Picture> {
        let (width, height) = self.extent()?;
        let pitch = width + GUTTER;
        Ok(Picture::paint((3 * pitch - GUTTER, height), |x, y| {
            let pixel = match (x / pitch, x % pitch) {
                (0, x) => self.expected.pixel(x, y),
                (1, x) => self.actual.pixel(x, y),
                (_, x) => self.mark(x, y),
            };
            pixel.unwrap_or(BACKDROP)
        }))
    }

    /// The third part of the sheet.
    pub(super) fn marks(&self) -> Result<Picture> {
        Ok(Picture::paint(self.extent()?, |x, y| self.mark(x, y).unwrap_or(BACKDROP)))
    }

    /// The differing pixel that is nearest to the middle of them all. The middle itself may be
    /// far from any, as when two corners have changed.
    pub(super) fn focus(&self) -> Option<(u32, u32)> {
        let Some(Difference::Pixels { region, .. }) = self.difference else { return None };
        let middle = (region.x + region.width / 2, region.y + region.height / 2);
        let inside = places((region.width, region.height));
        let differing = inside
            .map(|(x, y)| (region.x + x, region.y + y))
            .filter(|&(x, y)| self.fault(x, y).is_some());
        differing.min_by_key(|&(x, y)| x.abs_diff(middle.0) + y.abs_diff(middle.1))
    }

    /// The least size that holds either picture.
    fn extent(&self) -> Result<(u32, u32)> {
        let (expected, actual) = (self.expected.size(), self.actual.size());
        let (width, height) = (expected.0.max(actual.0), expected.1.max(actual.1));
        area(3 * width + 2 * GUTTER, height, MAX_SHEET_PIXELS).map(|_| (width, height))
    }

    fn measure(&self) -> Option<Difference> {
        let (expected, actual) = (self.expected.size(), self.actual.size());
        if expected != actual {
            return Some(Difference::Size { expected, actual });
        }
        if self.expected == self.actual {
            return None;
        }
        let faults =
            places(expected).filter_map(|(x, y)| Some((1, self.fault(x, y)?, Region::pixel(x, y))));
        let (count, largest_error, region) =
            faults.reduce(|a, b| (a.0 + b.0, a.1.max(b.1), a.2.union(b.2)))?;
        let total = u64::from(expected.0) * u64::from(expected.1);
        Some(Difference::Pixels { count, total, largest_error, region })
    }

    /// A pixel's error, if it counts.
    fn fault(&self, x: u32, y: u32) -> Option<u8> {
        let error = error(self.expected.pixel(x, y)?, self.actual.pixel(x, y)?);
        (error > self.tolerance && !self.ignores(x, y)).then_some(error)
    }

    fn ignores(&self, x: u32, y: u32) -> bool {
        self.masks.iter().any(|mask| mask.contains(x, y))
    }

    fn mark(&self, x: u32, y: u32) -> Option<Pixel> {
        let (Some(expected), Some(actual)) = (self.expected.pixel(x, y), self.actual.pixel(x, y))
        else {
            return self.expected.pixel(x, y).or(self.actual.pixel(x, y)).map(|_| DIFFERING);
        };
        Some(match error(expected, actual) {
            _ if self.ignores(x, y) => IGNORED,
            0 => faded(expected),
            error if error <= self.tolerance => FORGIVEN,
            _ => DIFFERING,
        })
    }
}

/// The largest error of a channel. Colours are weighted by their alpha, as the eye gets them, but
/// a change that can be seen at all is at least 1.
fn error(a: Pixel, b: Pixel) -> u8 {
    if a == b || (a[3], b[3]) == (0, 0) {
        return 0;
    }
    let (a, b) = (premultiplied(a), premultiplied(b));
    a.into_iter().zip(b).map(|(a, b)| a.abs_diff(b)).fold(1, u8::max)
}

fn premultiplied([red, green, blue, alpha]: Pixel) -> Pixel {
    let weigh = |channel: u8| ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8;
    [weigh(red), weigh(green), weigh(blue), alpha]
}

/// A pale grey that keeps enough of the picture to find one's way in it.
fn faded(pixel: Pixel) -> Pixel {
    let [red, green, blue, alpha] = premultiplied(pixel).map(u16::from);
    let darkness = alpha - (red + green + blue) / 3;
    let grey = 255 - (darkness / 4) as u8;
    [grey, grey, grey, 255]
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.difference {
            Some(difference) => difference.fmt(f),
            None => f.write_str("no pixel differs"),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Size { expected: (width, height), actual } => {
                write!(f, "the size is {}x{}, expected {width}x{height}", actual.0, actual.1)
            }
            Self::Pixels { count, total, largest_error, region } => {
                let subject = if count == 1 { "pixel differs" } else { "pixels differ" };
                // Rounded up, so that `--max-pixels` with this share forgives them.
                let share = (count * 100_000).div_ceil(total.max(1)) as f64 / 1000.0;
                write!(f, "{count} {subject} ({share}%), by up to {largest_error}, in {region}")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Allowance;

    const WHITE: Pixel = [255; 4];

    /// 20x10 and white, but for some pixels that are darker by the given amounts.
    fn spotted(spots: &[(u32, u32, u8)]) -> Picture {
        Picture::paint((20, 10), |x, y| {
            let spot = spots.iter().find(|spot| (spot.0, spot.1) == (x, y));
            spot.map_or(WHITE, |spot| [255, 255 - spot.2, 255, 255])
        })
    }

    fn verdict(spots: &[(u32, u32, u8)], options: Options) -> (bool, String) {
        let (expected, actual) = (spotted(&[]), spotted(spots));
        let comparison = Comparison::new(&expected, &actual, &options);
        (comparison.passes(), comparison.to_string())
    }

    #[test]
    fn each_option_forgives_up_to_its_bound() {
        let spots = [(4, 7, 9), (5, 2, 1)];
        let exact = Options::default;
        let both = "2 pixels differ (1%), by up to 9, in 4,2,2,6";
        let first = "1 pixel differs (0.5%), by up to 9, in 4,7,1,1";
        let ignoring = |region: &str| Options { ignore: vec![region.parse().unwrap()], ..exact() };
        for (options, passes, line) in [
            (exact(), false, both),
            (Options { tolerance: 8, ..exact() }, false, first),
            (Options { tolerance: 9, ..exact() }, true, "no pixel differs"),
            (Options { max_pixels: Allowance::Pixels(1), ..exact() }, false, both),
            (Options { max_pixels: Allowance::Pixels(2), ..exact() }, true, both),
            (Options { max_pixels: Allowance::Percent(0.9), ..exact() }, false, both),
            (Options { max_pixels: Allowance::Percent(1.0), ..exact() }, true, both),
            (ignoring("4,2,2,5"), false, first),
            (ignoring("4,2,4294967295,6"), true, "no pixel differs"),
            (Options { ignore_rrdtool_tag: true, ..exact() }, false, first),
        ] {
            assert_eq!(verdict(&spots, options.clone()), (passes, line.into()), "{options:?}");
        }
    }

    #[test]
    fn the_focus_is_a_pixel_that_differs() {
        let (expected, actual) = (spotted(&[]), spotted(&[(0, 0, 9), (19, 9, 9), (14, 1, 9)]));
        assert_eq!(Comparison::new(&expected, &actual, &Options::default()).focus(), Some((14, 1)));
    }

    #[test]
    fn colour_counts_as_far_as_it_shows() {
        assert_eq!(error([255, 0, 0, 0], [0, 9, 0, 0]), 0);
        assert_eq!(error([255, 255, 255, 2], [0; 4]), 2);
        assert_eq!(error([9, 0, 0, 1], [8, 0, 0, 1]), 1);
        assert_eq!(error([0, 0, 0, 255], [0; 4]), 255);
    }

    #[test]
    fn nothing_forgives_another_size() {
        let (expected, actual) = (spotted(&[]), Picture::paint((21, 9), |_, _| WHITE));
        let options = Options { max_pixels: Allowance::Percent(100.0), ..Options::default() };
        let comparison = Comparison::new(&expected, &actual, &options);
        assert!(!comparison.passes());
        assert_eq!(comparison.to_string(), "the size is 21x9, expected 20x10");
        let marks = comparison.marks().unwrap();
        let corners = [(0, 0), (20, 0), (0, 9), (20, 9)].map(|(x, y)| marks.pixel(x, y).unwrap());
        assert_eq!(corners, [WHITE, DIFFERING, DIFFERING, BACKDROP]);
    }

    #[test]
    fn the_sheet_shows_both_pictures_and_the_marks() {
        let (expected, actual) = (spotted(&[]), spotted(&[(1, 0, 9), (2, 0, 1)]));
        let options = Options { tolerance: 1, ignore_rrdtool_tag: true, ..Options::default() };
        let sheet = Comparison::new(&expected, &actual, &options).sheet().unwrap();
        assert_eq!(sheet.size(), (76, 10));
        assert_eq!(
            [1, 20, 29, 56, 57, 58, 61].map(|x| sheet.pixel(x, 0).unwrap()),
            [WHITE, BACKDROP, [255, 246, 255, 255], WHITE, DIFFERING, FORGIVEN, IGNORED]
        );
    }
}
