//! From a scene to the bytes of a picture file.

mod color;
mod dash;
mod png;
mod raster;
mod units;
mod vector;

pub use vector::svg::web::encode as encode_interactive;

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

pub fn encode(scene: &Scene, format: Format, limits: &Limits) -> Result<Vec<u8>> {
    limits.check()?;
    match format {
        Format::Png => png::encode(raster::draw(scene)?),
        Format::Svg => Ok(vector::svg::encode(scene)),
        Format::Pdf => vector::pdf::encode(scene),
        Format::Eps => vector::eps::encode(scene),
    }
}
