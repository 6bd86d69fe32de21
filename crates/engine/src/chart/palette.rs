//! Twelve colours for series, which stay apart for colour-blind readers too.

use super::Theme;

const ON_LIGHT: [u32; 12] = [
    0x2F6FDE, 0xE8890C, 0x1FA187, 0xC8323C, 0x6A3D9A, 0x6CC5F0, 0x7A4A1E, 0xE77FB8, 0x14532D,
    0xD4C21A, 0x8A8F98, 0x1B2A6B,
];

const ON_DARK: [u32; 12] = [
    0x5794F2, 0xFF9F2E, 0x3CC9A7, 0xE5484D, 0x9B6BD6, 0xA5E3FF, 0xA9743F, 0xF7A1D0, 0x3F8F5A,
    0xF5E663, 0x9AA0A8, 0xC9C2FF,
];

/// As `0xRRGGBB`, in the order in which to use them. An index has the same hue in every theme.
pub fn palette(theme: Theme) -> [u32; 12] {
    if theme == Theme::Dark { ON_DARK } else { ON_LIGHT }
}
