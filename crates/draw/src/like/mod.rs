//! Which rrdtool to imitate.
//!
//! What rrdtool paints depends on its own release, and on those of Cairo, Pango and FreeType under
//! it. A [`Build`] names the four. It is turned, here and nowhere else, into a [`Like`]: one flag
//! for each rule in which builds differ. The chart, the text and the renderers each read the flags
//! that concern them, and know nothing of versions.

mod build;

pub use build::{Build, Version};

use std::fmt::Debug;

use rrdgraph_base::error::Result;

/// How a host tells which rrdtool its machine has, for `--like installed`.
pub trait Probe: Debug + Send + Sync {
    fn installed(&self) -> Result<Build>;
}

/// The rules in which the pictures of an rrdtool differ from rrdgraph's own.
///
/// The default has none of them: it is rrdtool 1.10 on Cairo 1.16, without its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Like {
    /// `RRDTOOL / TOBI OETIKER` is written down the margin.
    pub name_tag: bool,
    /// Labels are rrdtool's, even where rrdgraph would make them better.
    pub rrdtool_labels: bool,
    /// The digits in the box for a missing glyph are bold or slanted if the text is.
    pub styled_hex_digits: bool,
    /// Both edges of an area lie 0.2 further out. Before rrdtool 1.9.
    pub taller_areas: bool,
    /// A TICK's legend gets no two spaces to make room for its swatch. Before rrdtool 1.10.
    pub unindented_tick_legends: bool,

    /// Glyphs are placed to a quarter of a pixel, and a run may be cut at the box that it would
    /// have had on whole ones. From Cairo 1.17.4.
    pub subpixel_glyphs: bool,
    /// A round join of a solid line is bevelled where the turn is shallow. From Cairo 1.18.
    pub bevelled_shallow_joins: bool,
    /// An SVG's size is in pixels, not points, and it names no version. From Cairo 1.18.
    pub svg_in_pixels: bool,
    /// Plots need not have any Cairo's pixels, as in the modern look.
    pub own_plots: bool,
    /// A PDF says that it is of version 1.7. From Cairo 1.18.
    pub pdf_1_7: bool,

    /// Ascent and descent are whole device pixels at every zoom, and those of an empty line are
    /// not rounded. Before Pango 1.50.
    pub device_line_heights: bool,
    /// The measures of underlines and the like are rounded up to whole units. From Pango 1.50.13.
    pub whole_decorations: bool,
    /// Those measures, and the height of an empty line, are not divided by the zoom. From
    /// Pango 1.50.14.
    pub unzoomed_font_metrics: bool,
    /// The box for a missing glyph lies one gap further right. From Pango 1.52.1.
    pub indented_hex_boxes: bool,
    /// That box has two rows of digits at every size. From Pango 1.52.2.
    pub two_row_hex_boxes: bool,

    /// Black and white glyphs are scan-converted as by FreeType from 2.13.3.
    pub newer_mono_glyphs: bool,
}

impl Like {
    /// From a value of `--like`: a [`Build`], or `none` for rrdgraph's own pictures.
    pub fn parse(text: &str) -> Result<Self> {
        if text == "none" { Ok(Self::default()) } else { Build::parse(text).map(Self::from) }
    }
}

impl From<Build> for Like {
    fn from(Build { rrdtool, cairo, pango, freetype }: Build) -> Self {
        Self {
            name_tag: true,
            rrdtool_labels: true,
            styled_hex_digits: true,
            taller_areas: rrdtool < Version(1, 9, 0),
            unindented_tick_legends: rrdtool < Version(1, 10, 0),
            subpixel_glyphs: cairo >= Version(1, 17, 4),
            bevelled_shallow_joins: cairo >= Version(1, 18, 0),
            svg_in_pixels: cairo >= Version(1, 18, 0),
            own_plots: false,
            pdf_1_7: cairo >= Version(1, 18, 0),
            device_line_heights: pango < Version(1, 50, 0),
            whole_decorations: pango >= Version(1, 50, 13),
            unzoomed_font_metrics: pango >= Version(1, 50, 14),
            indented_hex_boxes: pango >= Version(1, 52, 1),
            two_row_hex_boxes: pango >= Version(1, 52, 2),
            newer_mono_glyphs: freetype >= Version(2, 13, 3),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn like(text: &str) -> Like {
        Like::parse(text).unwrap()
    }

    #[test]
    fn each_system_has_the_rules_of_its_libraries() {
        let tagged =
            Like { name_tag: true, rrdtool_labels: true, styled_hex_digits: true, ..like("none") };
        assert_eq!(like("1.10,cairo-1.16"), tagged);
        let old = Like { taller_areas: true, unindented_tick_legends: true, ..tagged };
        assert_eq!([like("debian12"), like("ubuntu22.04"), like("1.8,cairo-1.16")], [old; 3]);
        assert_eq!(like("rhel9"), Like { subpixel_glyphs: true, device_line_heights: true, ..old });

        let new = like("debian13");
        assert_eq!(like("1.8,cairo-1.18"), new);
        assert_eq!(like("alpine3.22"), Like { taller_areas: false, ..new });
        let earlier = Like { newer_mono_glyphs: false, ..new };
        assert_eq!([like("rhel10"), like("alpine3.20")], [earlier; 2]);
        let earlier = Like { two_row_hex_boxes: false, ..earlier };
        assert_eq!(like("ubuntu24.04"), earlier);
        assert_eq!(like("alpine3.19"), Like { indented_hex_boxes: false, ..earlier });
    }
}
