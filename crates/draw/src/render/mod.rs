//! From a scene to the bytes of a picture file.
//!
//! A PNG is painted by the [`raster`]iser and then compressed by [`png`]. The [`vector`] formats write
//! the scene's items out as they are. Both round coordinates to the same [`units`] and cut lines into
//! the same [`dash`]es, so that all formats show one picture.

mod color;
mod dash;
mod png;
mod raster;
mod units;
mod vector;

pub use self::png::{Scanlines, deflate};
pub use vector::svg::themed::encode as encode_themed;
pub use vector::svg::web::{
    SCRIPT as INTERACTIVE_SCRIPT, STYLE as INTERACTIVE_STYLE, encode as encode_interactive,
};

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use crate::scene::Scene;

/// A kind of picture file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Eps,
}

impl Format {
    /// In lower case, which is also the ending of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Eps => "eps",
        }
    }
}

pub fn encode(scene: &Scene, format: Format, limits: &Limits) -> Result<Vec<u8>> {
    limits.check()?;
    if format != Format::Png {
        vector::check_size(scene, limits)?;
    }
    match format {
        Format::Png => png::encode(raster::draw(scene, limits)?),
        Format::Svg => vector::svg::encode(scene, limits),
        Format::Pdf => vector::pdf::encode(&[scene], limits),
        Format::Eps => vector::eps::encode(scene, limits),
    }
}

/// A PDF with a page for each scene, of which there is at least one.
pub fn encode_pages(scenes: &[&Scene], limits: &Limits) -> Result<Vec<u8>> {
    limits.check()?;
    scenes.iter().try_for_each(|scene| vector::check_size(scene, limits))?;
    vector::pdf::encode(scenes, limits)
}

/// Row by row, as red, green, blue and alpha, premultiplied.
pub fn pixels(scene: &Scene, limits: &Limits) -> Result<Vec<u8>> {
    Ok(raster::draw(scene, limits)?.take())
}
