//! How the host supplies the fonts of its machine.

use std::sync::Arc;

use rrdgraph_base::error::Result;

use super::{Face, FaceStyle, Region};

/// Finds faces outside the binary.
pub trait Installed: Send + Sync {
    /// The first face of a font file. A path to nothing is an unknown name, as it is to rrdtool.
    fn file(&self, name: &str) -> Result<Option<Arc<Face>>>;

    /// The face of a family that comes nearest to `style`.
    fn family(&self, name: &str, style: FaceStyle) -> Option<Arc<Face>>;

    /// The number of the face nearest to `style` that has `c`; if it can be, one for `region`.
    fn fallback(&self, c: char, style: FaceStyle, region: Option<Region>) -> Option<usize>;

    /// The face with a number that [`fallback`](Self::fallback) gave.
    fn face(&self, number: usize) -> Option<Arc<Face>>;
}
