//! Turns a scene into a file's bytes, and delivers them.

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_draw::render::Format;
#[cfg(feature = "prometheus")]
use {rrdgraph_base::limits::Limits, rrdgraph_draw::scene::Scene, rrdgraph_engine::figure};

use crate::system::output;

/// `file` names the picture in an error.
#[cfg(feature = "prometheus")]
pub fn encode(scene: &Scene, format: Format, file: &str, limits: &Limits) -> Result<Vec<u8>> {
    match figure::impossible_size(scene, format) {
        Some(reason) => Err(unsaved(&kind(format), file).hint(reason)),
        None => figure::encode(scene, format, limits),
    }
}

/// `kind` names the content in the error, such as `png`.
pub fn save(file: &str, bytes: &[u8], kind: &str) -> Result<()> {
    output::write(file, bytes).map_err(|cause| unsaved(kind, file).hint(reason(&cause)))
}

pub fn kind(format: Format) -> String {
    format!("{format:?}").to_lowercase()
}

pub fn unsaved(kind: &str, file: &str) -> Error {
    error!(Io: "Could not save {kind} to '{file}'")
}
