//! Faces, and their glyphs' outlines and bitmaps.
//!
//! A [`Request`] names families and a style. [`Fonts`] answers it with a [`Typeface`], a ranking of
//! bundled and [`Installed`] faces, in which each character finds its [`Face`]. A face shapes text into
//! glyphs. At one size it is a [`Strike`], which hints their outlines and scan-converts them, smoothly
//! or in black and white. A [`GlyphRun`] places glyphs in a picture, and gives renderers their
//! outlines or their [`Mask`]s.
//!
//! Shaping is harfrust's and hinting is skrifa's. Scan conversion is done here, as it has to match
//! FreeType's to the bit.

mod bundled;
mod cache;
mod compose;
mod description;
mod face;
pub mod family;
mod hinting;
mod installed;
mod mask;
mod mono;
mod outline;
mod prepared;
mod region;
mod run;
mod shaper;
mod smooth;
mod strike;
mod typeface;

use std::fmt;
use std::sync::Arc;

pub use bundled::{Bundled, Family, Kind};
pub use cache::Cache;
pub use description::{Description, FaceStyle, Request, Size, Slant, StyleWord, has_font_ending};
pub use face::{Face, Rule, has_outlines};
pub use hinting::Hinting;
pub use installed::Installed;
pub use mask::Mask;
pub use region::Region;
pub use run::{Glyph, GlyphKey, GlyphRun, Placed, Segment};
pub use shaper::{SegmentProperties, Shaped, TextSegment};
pub use strike::Strike;
pub use typeface::{Rank, Typeface};

use self::strike::StrikeKey;

/// Every face that can be drawn with, and what has been worked out about them so far.
///
/// It costs nothing to make. Share one between graphs and threads; its memory is bounded.
pub struct Fonts {
    bundled: Bundled,
    installed: Option<Arc<dyn Installed>>,
    opens_paths: bool,
    typefaces: Cache<Request, Arc<Typeface>>,
    strikes: Cache<StrikeKey, Arc<Strike>>,
}

impl Fonts {
    const TYPEFACES: usize = 64;
    const STRIKES: usize = 64;

    /// The bundled faces, and those of a machine if there is one.
    pub fn new(installed: Option<Arc<dyn Installed>>) -> Self {
        let (typefaces, strikes) = (Cache::holding(Self::TYPEFACES), Cache::holding(Self::STRIKES));
        Self { bundled: Bundled::default(), installed, opens_paths: true, typefaces, strikes }
    }

    /// The same families, for commands from strangers: a path is refused, whatever it leads to.
    pub fn without_paths(&self) -> Self {
        Self { opens_paths: false, ..Self::new(self.installed.clone()) }
    }

    /// A face with an `em` of so many 1024ths of a device pixel.
    pub fn strike(&self, face: Arc<Face>, em: i64, hinting: Hinting) -> Arc<Strike> {
        let key = StrikeKey { face: face.key(), em, hinting };
        self.strikes.get(&key, || Strike::new(face, key).into())
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}
