//! Twelve colours for series, which stay apart for colour-blind readers too.
//!
//! Hue alone cannot part twelve colours for a reader who lacks one kind of cone, so they differ in
//! lightness as well. They were moved from a hand-picked set until the tests below held.

use super::Theme;

const ON_LIGHT: [u32; 12] = [
    0x3F8BFF, 0xE38204, 0x098771, 0xD43C36, 0x814EB4, 0x73C8F3, 0x723D00, 0xBD6CAF, 0x002F0B,
    0xD4C00D, 0x475C73, 0x193579,
];

const ON_DARK: [u32; 12] = [
    0x558EEC, 0xFB9A18, 0x27C7A8, 0xED535A, 0x8653AE, 0xBAF6FF, 0x995709, 0xFBA8E9, 0xA6DD8B,
    0xFFF25F, 0x898D97, 0x4A59EE,
];

/// As `0xRRGGBB`, in the order in which to use them. An index has the same hue in every theme.
pub fn palette(theme: Theme) -> [u32; 12] {
    if theme == Theme::Dark { ON_DARK } else { ON_LIGHT }
}

#[cfg(test)]
mod tests {
    use rrdgraph_draw::scene::Color;

    use super::*;
    use crate::chart::{Look, Style};

    type Matrix = [[f64; 3]; 3];

    /// Normal sight; then protanopia, deuteranopia and tritanopia by Machado, Oliveira and
    /// Fernandes (2009), in linear light.
    const SIGHTS: [Matrix; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.0520]],
        [[0.3673, 0.8606, -0.2280], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
        [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
    ];
    /// The two steps from linear light to Oklab.
    const CONES: Matrix =
        [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]];
    const OKLAB: Matrix =
        [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]];

    fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    fn linear(Color { red, green, blue, .. }: Color) -> [f64; 3] {
        [red, green, blue]
            .map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) })
    }

    /// The palette as the modern look really paints it.
    fn painted(theme: Theme) -> [Color; 12] {
        let look = Look::styled(Style::Modern, theme);
        palette(theme).map(|rgb| look.legible(Color::hex(rgb << 8 | 0xFF)))
    }

    #[test]
    fn every_two_colours_stay_apart_for_every_kind_of_sight() {
        // About 0.02 can just be noticed.
        const LEAST: f64 = 0.09;
        for (theme, sight) in
            [Theme::Light, Theme::Dark].into_iter().flat_map(|t| SIGHTS.map(|s| (t, s)))
        {
            let seen = painted(theme).map(|color| {
                let light = sight.map(|row| dot(row, linear(color)).clamp(0.0, 1.0));
                OKLAB.map(|row| dot(row, CONES.map(|cone| dot(cone, light).cbrt())))
            });
            for (i, j) in (0..12).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let apart = [0, 1, 2].map(|axis| seen[i][axis] - seen[j][axis]);
                assert!(dot(apart, apart).sqrt() > LEAST, "{i} and {j} in {theme:?} for {sight:?}");
            }
        }
    }

    #[test]
    fn every_colour_stands_out_from_its_background() {
        let level = |color| dot([0.2126, 0.7152, 0.0722], linear(color)) + 0.05;
        for (theme, least) in [(Theme::Light, 1.8), (Theme::Dark, 3.0)] {
            for color in painted(theme) {
                let contrast = level(color) / level(theme.colors().back);
                assert!(contrast.max(1.0 / contrast) > least, "{color:?} in {theme:?}");
            }
        }
    }
}
