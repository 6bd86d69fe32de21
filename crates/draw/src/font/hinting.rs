//! Fitting outlines to the pixel grid, with the engine that rrdtool's FreeType would choose.

use skrifa::OutlineGlyphCollection;
use skrifa::outline::OutlineGlyphFormat;
use skrifa::outline::{Engine, HintingInstance, HintingOptions, SmoothMode, Target};
use skrifa::prelude::{LocationRef, Size};

use super::face::Origin;

/// Under 7.5 pixels, rrdtool leaves DejaVu unhinted. In 1024ths of a pixel.
const SMALLEST_HINTED: i64 = 7680;

/// How glyphs are fitted to pixels. It never changes a measure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub enum Hinting {
    /// Smoothed, and hinted as the font asks.
    #[default]
    Normal,
    /// Smoothed, and only heights are fitted.
    Light,
    /// Black and white.
    Mono,
}

impl Hinting {
    /// The hinter for a face whose `em` is drawn at `size`; `None` if it is to be left unhinted.
    pub(super) fn hinter(
        self,
        outlines: &OutlineGlyphCollection,
        origin: Origin,
        em: i64,
        size: Size,
    ) -> Option<HintingInstance> {
        let own_hints = match origin {
            Origin::Bundled { .. } if em < SMALLEST_HINTED => return None,
            Origin::Bundled { .. } => Engine::Interpreter,
            Origin::File => Engine::AutoFallback,
        };
        let (engine, target) = match self {
            Self::Normal => (own_hints, SmoothMode::Normal.into()),
            // The hints of PostScript outlines are light already.
            Self::Light if outlines.format() != Some(OutlineGlyphFormat::Glyf) => {
                (own_hints, SmoothMode::Light.into())
            }
            Self::Light => (Engine::Auto(None), SmoothMode::Light.into()),
            Self::Mono => (own_hints, Target::Mono),
        };
        let options = HintingOptions { engine, target };
        HintingInstance::new(outlines, size, LocationRef::default(), options).ok()
    }
}
