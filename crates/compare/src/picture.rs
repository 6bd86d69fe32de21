//! Decoded pictures.

use std::fmt;

use rrdgraph_base::error::{Result, bail};

use super::png::{self, Decoded};
use super::svg;

/// The most pixels in a picture that is read: 160 MB.
const MAX_PIXELS: u64 = 40_000_000;

/// Red, green, blue and alpha, not premultiplied.
pub(super) type Pixel = [u8; 4];

/// The pixels of a PNG or an SVG, at 8 bits a channel.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<Pixel>,
}

impl Picture {
    /// Decodes a PNG, or draws an SVG at one pixel a point. No other file is read.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let Decoded { width, height, rgba } = match bytes {
            [] => bail!(Input: "the file is empty"),
            [0x89, b'P', b'N', b'G', ..] => png::decode(bytes, MAX_PIXELS)?,
            _ if svg::is_xml(bytes) => svg::draw(bytes, MAX_PIXELS)?,
            _ => bail!(Input: "not a PNG or SVG picture"),
        };
        Ok(Self { width, height, pixels: rgba })
    }

    /// The width and the height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        png::encode(self.width, self.height, self.pixels.as_flattened())
    }

    /// Colours each pixel by its column and row.
    pub(super) fn paint((width, height): (u32, u32), colour: impl Fn(u32, u32) -> Pixel) -> Self {
        let pixels = places((width, height)).map(|(x, y)| colour(x, y)).collect();
        Self { width, height, pixels }
    }

    /// Red, green, blue and alpha, not premultiplied; `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let inside = x < self.width && y < self.height;
        inside.then(|| self.pixels[y as usize * self.width as usize + x as usize])
    }
}

/// Every column and row of a picture of this size, in reading order.
pub(super) fn places((width, height): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height)
    }
}
