//! Turns a scene into a file's bytes, and delivers them.

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_draw::render::{self, Format};
use rrdgraph_draw::scene::Scene;

use crate::system::output;

/// rrdtool's limit, which is Cairo's.
const MAX_PNG_SIDE: f64 = 32_767.0;

/// The outer error ends a command. The inner is one that rrdtool meets only when it saves.
pub fn encode(
    scene: &Scene,
    format: Format,
    file: &str,
    limits: &Limits,
) -> Result<Result<Vec<u8>>> {
    if format == Format::Png {
        let [width, height] = [scene.width, scene.height].map(|side| (side * scene.zoom).trunc());
        if width.min(height) < 1.0 || width.max(height) > MAX_PNG_SIDE {
            let limit =
                format!("it would be {width}x{height}; a side can have 1 to {MAX_PNG_SIDE} pixels");
            return Ok(Err(unsaved("png", file).hint(limit)));
        }
        if width * height > limits.pixels as f64 {
            return Err(Error::limit("pixels in a picture", limits.pixels));
        }
    }
    render::encode(scene, format, limits).map(Ok)
}

/// `kind` names the content in the error, such as `png`.
pub fn save(file: &str, bytes: &[u8], kind: &str) -> Result<()> {
    output::write(file, bytes).map_err(|cause| unsaved(kind, file).hint(reason(&cause)))
}

pub fn kind(format: Format) -> String {
    format!("{format:?}").to_lowercase()
}

fn unsaved(kind: &str, file: &str) -> Error {
    error!(Io: "Could not save {kind} to '{file}'")
}
