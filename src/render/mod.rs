//! From a scene to the bytes of a picture file.

mod png;
mod raster;

use crate::{
    error::{Result, bail},
    scene::Scene,
};

/// A kind of picture file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Eps,
}

pub fn encode(scene: &Scene, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Png => png::encode(raster::draw(scene)?),
        Format::Svg | Format::Pdf | Format::Eps => bail!("{format:?} cannot be written"),
    }
}
