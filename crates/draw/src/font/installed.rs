//! How the host lends the fonts of its machine.

use std::sync::Arc;

use rrdgraph_base::error::Result;

use super::{Face, Look};

/// Finds faces outside the binary.
pub trait Installed: Send + Sync {
    /// The first face of a font file. A path to nothing is an unknown name, as it is to rrdtool.
    fn file(&self, name: &str) -> Result<Option<Arc<Face>>>;

    /// The face of a family that comes nearest to `look`.
    fn family(&self, name: &str, look: Look) -> Option<Arc<Face>>;

    /// The number of the face nearest to `look` that has `c`.
    fn fallback(&self, c: char, look: Look) -> Option<usize>;

    /// The face with a number that [`fallback`](Self::fallback) gave.
    fn face(&self, number: usize) -> Option<Arc<Face>>;
}
