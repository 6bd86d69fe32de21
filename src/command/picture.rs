//! Turns a scene into a file's bytes, and delivers them.

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_draw::render::Format;

use crate::system::output;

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
