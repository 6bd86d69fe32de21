//! Faces, and their glyphs' outlines and bitmaps.

/// Glyphs of one face and size, each at its place in the picture.
#[derive(Debug, Clone)]
pub struct GlyphRun {}
