//! Comparing pictures by their pixels, for golden-image tests.
//!
//! ```
//! use rrdgraph::compare::{Comparison, Options, Picture};
//!
//! let square = |fill: &str| {
//!     let svg = format!(
//!         r#"<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8">
//!              <rect x="2" y="3" width="4" height="4" fill="{fill}"/></svg>"#
//!     );
//!     Picture::decode(svg.as_bytes())
//! };
//! let (expected, actual) = (square("#000000")?, square("#000003")?);
//!
//! let exact = Comparison::new(&expected, &actual, &Options::default());
//! assert_eq!(exact.to_string(), "16 pixels differ (25%), by up to 3, in 2,3,4,4");
//!
//! let lenient = Options { tolerance: 3, ..Options::default() };
//! assert!(Comparison::new(&expected, &actual, &lenient).passes());
//! # Ok::<(), rrdgraph::Error>(())
//! ```

// The work is done in a crate that opens no file. Its types are wrapped to add `Picture::load`.

use std::fmt;
use std::path::Path;

use rrdgraph_base::error::Result;
use rrdgraph_compare as pixels;
pub use rrdgraph_compare::{Allowance, Difference, Options, Region};

/// The pixels of a PNG or an SVG, at 8 bits a channel.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture(pixels::Picture);

/// Two pictures, compared. It displays as one line that says how they differ.
pub struct Comparison<'a>(pixels::Comparison<'a>);

impl Picture {
    /// Reads a PNG or SVG file. An error names the file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        rrdgraph_system::pictures::load(path.as_ref()).map(Self)
    }

    /// Decodes a PNG, or draws an SVG at one pixel a point. No other file is read.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        pixels::Picture::decode(bytes).map(Self)
    }

    /// The width and the height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        self.0.size()
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        self.0.to_png()
    }

    /// Red, green, blue and alpha, not premultiplied; `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        self.0.pixel(x, y)
    }
}

impl<'a> Comparison<'a> {
    /// Compares every pixel.
    pub fn new(expected: &'a Picture, actual: &'a Picture, options: &Options) -> Self {
        Self(pixels::Comparison::new(&expected.0, &actual.0, options))
    }

    /// Whether the options forgive all that differs.
    pub fn passes(&self) -> bool {
        self.0.passes()
    }

    /// What differs, even if it is few enough pixels to pass.
    pub fn difference(&self) -> Option<Difference> {
        self.0.difference()
    }

    /// The expected picture, the actual one and their difference, side by side. Differing pixels
    /// are red, those within the tolerance amber, and ignored regions blue.
    ///
    /// It fails only if it would be enormous.
    pub fn sheet(&self) -> Result<Picture> {
        self.0.sheet().map(Picture)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}
