//! Turns a scene into a file's bytes, and delivers them.

use crate::error::{Error, Result, error, reason};
use crate::output;
use crate::render::{self, Format};
use crate::scene::Scene;

/// rrdtool's limit, which is Cairo's.
const MAX_PNG_SIDE: f64 = 32_767.0;
const MAX_PIXELS: f64 = 64e6;

/// The outer error ends a command. The inner is one that rrdtool meets only when it saves.
pub fn encode(scene: &Scene, format: Format, file: &str) -> Result<Result<Vec<u8>>> {
    if format == Format::Png {
        let [width, height] = [scene.width, scene.height].map(|side| (side * scene.zoom).trunc());
        if width.min(height) < 1.0 || width.max(height) > MAX_PNG_SIDE {
            let limit =
                format!("it would be {width}x{height}; a side can have 1 to {MAX_PNG_SIDE} pixels");
            return Ok(Err(unsaved("png", file).hint(limit)));
        }
        if width * height > MAX_PIXELS {
            return Err(Error::limit("pixels in a picture", MAX_PIXELS));
        }
    }
    render::encode(scene, format).map(Ok)
}

/// `kind` names the content in the error, such as `png`.
pub fn save(file: &str, bytes: &[u8], kind: &str) -> Result<()> {
    output::write(file, bytes).map_err(|cause| unsaved(kind, file).hint(reason(&cause)))
}

pub fn kind(format: Format) -> String {
    format!("{format:?}").to_lowercase()
}

fn unsaved(kind: &str, file: &str) -> Error {
    error!("Could not save {kind} to '{file}'")
}
