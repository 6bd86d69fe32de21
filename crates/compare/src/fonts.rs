//! The faces for an SVG's text. Installed fonts would make the result depend on the machine.

use std::sync::Arc;

use resvg::usvg::{Font, FontData, FontFamily, FontKey, FontResolver, FontStyle};
use rrdgraph_draw::font::{Bundled, Face, Family, Kind};

/// Weights from this one on get a bold face.
const SEMIBOLD: u16 = 600;

/// A key is a place in [`Bundled::kinds`].
#[derive(Default)]
pub struct BundledOnly(Bundled);

impl FontResolver for BundledOnly {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let wanted = Kind {
            family: font.families().iter().find_map(nearest_family).unwrap_or(Family::Sans),
            bold: font.weight() >= SEMIBOLD,
            slanted: font.style() != FontStyle::Normal,
        };
        Some(FontKey(Bundled::kinds().position(|kind| kind == wanted).unwrap_or(0) as u64))
    }

    fn select_fallback(&self, c: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        let mut keys = (0..).map(FontKey).zip(Bundled::kinds());
        keys.find(|(key, kind)| !used.contains(key) && self.0.face(*kind).glyph(c).is_some())
            .map(|(key, _)| key)
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let face = self.0.face(Bundled::kinds().nth(key.0 as usize)?);
        Some(FontData::new(Bytes(Arc::clone(face)), 0))
    }
}

fn nearest_family(family: &FontFamily) -> Option<Family> {
    let name = family.to_string().to_lowercase();
    let hints = [("mono", Family::Mono), ("sans", Family::Sans), ("serif", Family::Serif)];
    hints.into_iter().find(|(word, _)| name.contains(word)).map(|(_, family)| family)
}

struct Bytes(Arc<Face>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}
