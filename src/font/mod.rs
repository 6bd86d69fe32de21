//! Faces, and their glyphs' outlines and bitmaps.

mod bundled;
mod cache;
mod face;
mod mask;
mod mono;
mod outline;
mod run;
mod shaper;
mod smooth;
mod strike;

pub use face::Face;
pub use mask::Mask;
pub use run::{Glyph, GlyphKey, GlyphRun, Placed, Segment};
pub use strike::Hinting;
