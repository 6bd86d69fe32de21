//! Faces, and their glyphs' outlines and bitmaps.

mod bundled;
mod cache;
mod description;
mod face;
pub mod family;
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

pub use bundled::Bundled;
pub use bundled::{Family, Kind};
pub use cache::Cache;
pub use description::{Description, Look, Request, Size, Slant, StyleWord, has_font_ending};
pub use face::{Face, Origin, Rule, has_outlines};
pub use installed::Installed;
pub use mask::Mask;
pub use region::Region;
pub use run::{Glyph, GlyphKey, GlyphRun, Placed, Segment};
pub use shaper::{Phrase, Shaped, Writing};
pub use strike::{Hinting, Strike};
pub use typeface::{Rank, Typeface};

use self::strike::StrikeKey;
use rrdgraph_base::error::Result;

/// Every face that can be drawn with, and what has been worked out about them so far.
///
/// It costs nothing to make. Share one between graphs and threads; its memory is bounded.
pub struct Fonts {
    bundled: Bundled,
    library: Option<Arc<dyn Installed>>,
    typefaces: Cache<Request, Result<Arc<Typeface>>>,
    strikes: Cache<StrikeKey, Arc<Strike>>,
}

impl Fonts {
    const TYPEFACES: usize = 64;
    const STRIKES: usize = 64;

    /// The bundled faces, and those of a machine if there is one.
    pub fn new(library: Option<Arc<dyn Installed>>) -> Self {
        let (typefaces, strikes) = (Cache::holding(Self::TYPEFACES), Cache::holding(Self::STRIKES));
        Self { bundled: Bundled::default(), library, typefaces, strikes }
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
