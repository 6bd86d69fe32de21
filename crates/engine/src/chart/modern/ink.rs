//! How heavily the parts of the frame are drawn.

use rrdgraph_draw::scene::Color;

use crate::chart::Look;

/// The length of the mark that ties a label to its place.
pub const TICK: i64 = 4;

/// The colour of texts that should not compete with the data.
pub fn muted(look: &Look) -> Color {
    look.colors.font.with_alpha(look.colors.font.alpha * 0.76)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    Faint,
    Usual,
    Strong,
}
