//! A face at one size: its hinter, and the glyphs that it has drawn.

use std::fmt;
use std::sync::{Arc, OnceLock};

use skrifa::outline::OutlineGlyphFormat;
use skrifa::outline::{DrawSettings, Engine, HintingInstance, HintingOptions, SmoothMode, Target};
use skrifa::prelude::{LocationRef, Size};
use skrifa::{MetadataProvider, OutlineGlyphCollection};

use super::cache::Cache;
use super::face::{Face, Origin};
use super::mask::Mask;
use super::outline::{Outline, Spot, Turn};
use super::prepared::Prepared;
use super::{mono, smooth};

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

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StrikeKey {
    pub face: u64,
    /// In 1024ths of a device pixel.
    pub em: i64,
    pub hinting: Hinting,
}

pub struct Strike {
    pub face: Arc<Face>,
    pub(super) key: StrikeKey,
    prepared: Option<Prepared>,
    hinter: OnceLock<Option<HintingInstance>>,
    drawings: Cache<(u16, Turn), Arc<Drawing>>,
}

/// One glyph of a strike, turned one way.
pub(super) struct Drawing {
    pub outline: Outline,
    /// Whole pixels, with y upward; `None` for a blank.
    bounds: Option<[Spot; 2]>,
    mask: OnceLock<Mask>,
}

/// A glyph's coverage. One that has to be worked out is, only if it shows.
pub(super) enum Bitmap<'a> {
    Prepared(Mask<&'static [u8]>),
    Drawn(&'a Strike, Arc<Drawing>),
}

impl Strike {
    /// Bytes of glyphs to keep.
    const CAPACITY: usize = 512 << 10;

    pub(super) fn new(face: Arc<Face>, key: StrikeKey) -> Self {
        let drawings = Cache::weighing(Self::CAPACITY, |drawing: &Arc<Drawing>| drawing.weight());
        Self { face, key, prepared: Prepared::find(key), hinter: OnceLock::new(), drawings }
    }

    #[cfg(test)]
    pub(super) fn unprepared(self) -> Self {
        Self { prepared: None, ..self }
    }

    /// The em in device pixels, which outlines know to a 64th.
    pub(super) fn pixels(&self) -> f64 {
        ((self.key.em + 8) / 16) as f64 / 64.0
    }

    /// The left, top, right and bottom of an upright glyph in whole device pixels, y downward.
    pub fn ink(&self, id: u16) -> Option<[i64; 4]> {
        self.bitmap(id, Turn::NONE).bounds()
    }

    pub(super) fn bitmap(&self, id: u16, turn: Turn) -> Bitmap<'_> {
        match self.prepared.filter(|_| turn == Turn::NONE).and_then(|glyphs| glyphs.mask(id)) {
            Some(mask) => Bitmap::Prepared(mask),
            None => Bitmap::Drawn(self, self.drawing(id, turn)),
        }
    }

    pub(super) fn drawing(&self, id: u16, turn: Turn) -> Arc<Drawing> {
        self.drawings.get(&(id, turn), || {
            let prepared = self.prepared.and_then(|glyphs| glyphs.outline(id));
            let upright = prepared.or_else(|| self.draw(id)).unwrap_or_default();
            Drawing::new(upright.turned(turn)).into()
        })
    }

    pub(super) fn mask<'a>(&self, drawing: &'a Drawing) -> &'a Mask {
        drawing.mask.get_or_init(|| match self.key.hinting {
            Hinting::Mono => mono::cover(&drawing.outline, self.pixels().round() as i64),
            Hinting::Normal | Hinting::Light => smooth::cover(&drawing.outline),
        })
    }

    fn draw(&self, id: u16) -> Option<Outline> {
        let outlines = self.face.tables()?.outline_glyphs();
        let size = Size::new(Some(self.pixels() as f32).filter(|&pixels| pixels > 0.0)?);
        let settings = match self.hinter.get_or_init(|| self.hinter(&outlines, size)) {
            Some(hinter) => DrawSettings::hinted(hinter, false),
            None => DrawSettings::unhinted(size, LocationRef::default()),
        };
        Outline::draw(&outlines.get(id.into())?, settings)
    }

    fn hinter(&self, outlines: &OutlineGlyphCollection, size: Size) -> Option<HintingInstance> {
        /// Under 7.5 pixels, rrdtool leaves DejaVu unhinted.
        const SMALLEST_HINTED: i64 = 7680;
        let own_hints = match self.face.origin() {
            Origin::Bundled { .. } if self.key.em < SMALLEST_HINTED => return None,
            Origin::Bundled { .. } => Engine::Interpreter,
            Origin::File => Engine::AutoFallback,
        };
        let (engine, target) = match self.key.hinting {
            Hinting::Normal => (own_hints, SmoothMode::Normal.into()),
            // The hints of PostScript outlines are light already.
            Hinting::Light if outlines.format() != Some(OutlineGlyphFormat::Glyf) => {
                (own_hints, SmoothMode::Light.into())
            }
            Hinting::Light => (Engine::Auto(None), SmoothMode::Light.into()),
            Hinting::Mono => (own_hints, Target::Mono),
        };
        let options = HintingOptions { engine, target };
        HintingInstance::new(outlines, size, LocationRef::default(), options).ok()
    }
}

impl Bitmap<'_> {
    /// Left, top, right and bottom, with y downward; `None` for a blank.
    pub fn bounds(&self) -> Option<[i64; 4]> {
        match self {
            Self::Prepared(mask) => mask.bounds(),
            Self::Drawn(_, drawing) => {
                drawing.bounds.map(|[low, high]| [low[0], -high[1], high[0], -low[1]])
            }
        }
    }

    pub fn add_to(&self, sheet: &mut Mask, origin: Spot) {
        match self {
            Self::Prepared(mask) => sheet.add(mask, origin),
            Self::Drawn(strike, drawing) => sheet.add(strike.mask(drawing), origin),
        }
    }
}

impl Drawing {
    /// Pixels from the origin. Only a damaged font reaches further, and its glyph is left blank.
    const FARTHEST: i64 = 5000;

    fn new(outline: Outline) -> Self {
        let bounds = outline.pixel_bounds();
        if bounds.iter().flatten().flatten().any(|reach| reach.abs() > Self::FARTHEST) {
            return Self::new(Outline::default());
        }
        Self { outline, bounds, mask: OnceLock::new() }
    }

    /// Bytes, once it has its mask.
    fn weight(&self) -> usize {
        const USUAL_OUTLINE: usize = 1024;
        let area = |[low, high]: [Spot; 2]| (high[0] - low[0]) * (high[1] - low[1]);
        USUAL_OUTLINE + self.bounds.map_or(0, area) as usize
    }
}

impl fmt::Debug for Strike {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.key.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::super::bundled::Bundled;
    use super::*;

    fn mask(c: char, hinting: Hinting, degrees: f64) -> Mask {
        let face = Bundled::default().face(Bundled::kinds().next().unwrap()).clone();
        let id = face.glyph(c).unwrap();
        let strike = Strike::new(face, StrikeKey { face: 0, em: 11378, hinting });
        strike.mask(&strike.drawing(id, Turn::new(degrees))).clone()
    }

    #[test]
    fn an_upright_glyph_has_rrdtools_coverage() {
        let rows = [
            [16, 240, 132, 243, 255, 52],
            [16, 255, 133, 13, 0, 0],
            [16, 250, 4, 0, 0, 0],
            [16, 240, 0, 0, 0, 0],
            [16, 240, 0, 0, 0, 0],
            [16, 240, 0, 0, 0, 0],
        ];
        let expected = Mask { left: 1, top: -6, width: 6, height: 6, coverage: rows.concat() };
        assert_eq!(mask('r', Hinting::Normal, 0.0), expected);
    }

    #[test]
    fn turning_the_outline_is_not_turning_the_bitmap() {
        let rows = [
            [52, 0, 0, 0, 0, 0],
            [255, 0, 0, 0, 0, 0],
            [234, 13, 0, 0, 0, 0],
            [134, 132, 4, 0, 0, 0],
            [240, 255, 250, 240, 240, 240],
            [16, 16, 16, 16, 16, 16],
        ];
        let expected = Mask { left: -6, top: -7, width: 6, height: 6, coverage: rows.concat() };
        assert_eq!(mask('r', Hinting::Normal, 90.0), expected);
    }
}
