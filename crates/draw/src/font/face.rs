//! One face of a font file: its bytes, its measures and the characters that it maps.

use std::fmt;
use std::sync::OnceLock;

use harfrust::font::Blob;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::os2::Os2;
use skrifa::{FontRef, MetadataProvider, prelude::LocationRef, prelude::Size};

use super::shaper::{Shaped, Shaper, TextSegment};

pub struct Face {
    key: u64,
    origin: Origin,
    bytes: Blob,
    index: u32,
    pub metrics: Metrics,
    shaper: OnceLock<Option<Shaper>>,
}

/// Where a face comes from. Of the bundled ones much is known without looking.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Bundled { monospaced: bool },
    File,
}

/// Measures in font units, with y upward.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Metrics {
    pub units_per_em: i64,
    pub ascent: i64,
    /// Positive below the baseline.
    pub descent: i64,
    pub underline: Rule,
    pub strikethrough: Rule,
    pub superscript: Script,
    pub subscript: Script,
}

/// A line under or through text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Rule {
    pub top: i64,
    pub thickness: i64,
}

/// The em of a superscript or subscript, and how far it moves to the right and off the baseline.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Script {
    pub size: i64,
    pub shift: i64,
    pub distance: i64,
}

impl Face {
    /// The face number `index` in a font file, if it has outlines.
    pub fn new(key: u64, bytes: Blob, index: u32) -> Option<Self> {
        let font = FontRef::from_index(&bytes, index).ok().filter(has_outlines)?;
        let metrics = Metrics::read(&font)?;
        Some(Self::measured(key, Origin::File, bytes, index, metrics))
    }

    pub(super) fn measured(
        key: u64,
        origin: Origin,
        bytes: Blob,
        index: u32,
        metrics: Metrics,
    ) -> Self {
        Self { key, origin, bytes, index, metrics, shaper: OnceLock::new() }
    }

    /// Equal for two faces only if they are the same.
    pub fn key(&self) -> u64 {
        self.key
    }

    /// The whole font file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Which face of the file this is; 0 unless the file is a collection.
    pub fn index(&self) -> u32 {
        self.index
    }

    pub(super) fn origin(&self) -> Origin {
        self.origin
    }

    pub(super) fn tables(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(self.bytes(), self.index()).ok()
    }

    fn shaper(&self) -> Option<&Shaper> {
        self.shaper.get_or_init(|| Shaper::new(self.bytes.clone(), self.index)).as_ref()
    }

    pub fn maps(&self, c: char) -> bool {
        (self.origin != Origin::File && is_printable_ascii(c)) || self.glyph(c).is_some()
    }

    pub fn glyph(&self, c: char) -> Option<u16> {
        let id = self.tables()?.charmap().map(c)?;
        u16::try_from(id.to_u32()).ok().filter(|&id| id != 0)
    }

    /// The glyphs from left to right, measured in units of which `em` make an em.
    pub fn shape(&self, segment: &TextSegment, em: i64) -> Vec<Shaped> {
        let text = &segment.line[segment.range.clone()];
        if self.origin == (Origin::Bundled { monospaced: true })
            && !segment.properties.right_to_left
            && text.chars().all(is_printable_ascii)
        {
            return shape_monospaced(text, segment.range.start, self.scale(MONO_ADVANCE, em));
        }
        self.shaper().map_or_else(Vec::new, |shaper| shaper.shape(segment, em))
    }

    /// Converts from font units to units of which `em` make an em.
    pub fn scale(&self, value: i64, em: i64) -> i64 {
        let units = self.metrics.units_per_em;
        (2 * value * em + units).div_euclid(2 * units)
    }
}

const MONO_ADVANCE: i64 = 1233;

/// Sans Mono has nothing to shape in ASCII, so most graphs never set the shaper up.
fn shape_monospaced(text: &str, start: usize, advance: i64) -> Vec<Shaped> {
    const SPACE_GLYPH: u16 = 3;
    let glyph = |(byte, cluster): (u8, usize)| Shaped {
        id: SPACE_GLYPH + u16::from(byte - b' '),
        cluster,
        advance,
        offset: (0, 0),
    };
    text.bytes().zip(start..).map(glyph).collect()
}

fn is_printable_ascii(c: char) -> bool {
    matches!(c, ' '..='~')
}

/// Colour fonts keep their pictures elsewhere, and have blanks for outlines.
pub fn has_outlines(font: &FontRef) -> bool {
    let has = |tag| font.table_data(skrifa::Tag::new(tag)).is_some();
    [b"glyf", b"CFF ", b"CFF2"].into_iter().any(has)
        && ![b"CBDT", b"COLR", b"sbix"].into_iter().any(has)
}

impl Metrics {
    fn read(font: &FontRef) -> Option<Self> {
        let metrics = font.metrics(Size::unscaled(), LocationRef::default());
        let em = Some(i64::from(metrics.units_per_em)).filter(|&em| em >= 16)?;
        let rule = |given: Option<skrifa::metrics::Decoration>, top| match given {
            Some(line) => Rule { top: line.offset as i64, thickness: line.thickness as i64 },
            None => Rule { top, thickness: em / 20 },
        };
        let usual = Script { size: em * 7 / 10, shift: 0, distance: em / 4 };
        let [superscript, subscript] = font.os2().map_or([usual; 2], |table| scripts(&table));
        Some(Self {
            units_per_em: em,
            ascent: metrics.ascent as i64,
            descent: -metrics.descent as i64,
            underline: rule(metrics.underline, -em / 20),
            strikethrough: rule(metrics.strikeout, em / 4),
            superscript,
            subscript,
        })
    }
}

fn scripts(os2: &Os2) -> [Script; 2] {
    let raised =
        [os2.y_superscript_y_size(), os2.y_superscript_x_offset(), os2.y_superscript_y_offset()];
    let lowered =
        [os2.y_subscript_y_size(), os2.y_subscript_x_offset(), os2.y_subscript_y_offset()];
    [raised, lowered].map(|values| {
        let [size, shift, distance] = values.map(i64::from);
        Script { size, shift, distance }
    })
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Face({})", self.key)
    }
}

#[cfg(test)]
mod tests {
    use super::super::bundled::{Bundled, Family};
    use super::super::shaper::SegmentProperties;
    use super::*;

    #[test]
    fn skipping_the_shaper_changes_nothing() {
        let pairs = (' '..='~').flat_map(|a| (' '..='~').flat_map(move |b| [a, b]));
        let line: String = pairs.collect();
        let bundled = Bundled::default();
        for kind in Bundled::kinds().filter(|kind| kind.family == Family::Mono) {
            let face = bundled.face(kind);
            for (script, em) in [(b"Latn", 11378), (b"Zyyy", 7822)] {
                let script = u32::from_be_bytes(*script);
                let properties = SegmentProperties {
                    script,
                    right_to_left: false,
                    ligatures: true,
                    region: None,
                };
                let segment = TextSegment { line: &line, range: 0..line.len(), properties };
                assert!(face.shape(&segment, em) == face.shaper().unwrap().shape(&segment, em));
            }
        }
    }
}
