//! A face at one size: its hinter, and the glyphs that it has drawn.
//!
//! A glyph is hinted upright, then turned, then moved by any fraction of a pixel, and only then
//! scan-converted. Each step is kept in a cache, and the commonest glyphs are [`Prepared`].

#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, OnceLock};

use skrifa::MetadataProvider;
use skrifa::outline::{DrawSettings, HintingInstance};
use skrifa::prelude::{LocationRef, Size};

use super::cache::Cache;
use super::face::Face;
use super::hinting::Hinting;
use super::mask::Mask;
use super::outline::{Outline, Turn, Xy};
use super::prepared::Prepared;
use super::{mono, smooth};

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
    drawings: Cache<(u16, Variant), Arc<Drawing>>,
}

/// What tells the bitmaps of one glyph apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variant {
    pub turn: Turn,
    /// Quarters of a pixel to the right, and down.
    pub subpixel: [u8; 2],
    pub mono: mono::Rules,
}

/// One variant of a glyph.
pub(super) struct Drawing {
    pub outline: Outline,
    /// Whole pixels, with y upward; `None` for a blank.
    bounds: Option<[Xy; 2]>,
    mono: mono::Rules,
    mask: OnceLock<Mask>,
}

/// A glyph's coverage. One that has to be worked out is, only if it shows.
pub(super) enum Bitmap<'a> {
    Prepared(Mask<&'static [u8]>),
    Drawn(&'a Strike, Arc<Drawing>),
}

impl Variant {
    pub const UPRIGHT: Self = Self::turned(Turn::NONE);

    pub const fn turned(turn: Turn) -> Self {
        Self { turn, subpixel: [0; 2], mono: mono::Rules::Older }
    }
}

impl Strike {
    /// Bytes of glyphs to keep.
    const CAPACITY: usize = 1 << 20;

    pub(super) fn new(face: Arc<Face>, key: StrikeKey) -> Self {
        let drawings = Cache::weighing(Self::CAPACITY, |drawing: &Arc<Drawing>| drawing.weight());
        let prepared = Prepared::find(key.face, key.em, key.hinting);
        Self { face, key, prepared, hinter: OnceLock::new(), drawings }
    }

    /// The em in device pixels, which outlines know to a 64th.
    fn pixels(&self) -> f64 {
        ((self.key.em + 8) / 16) as f64 / 64.0
    }

    /// The left, top, right and bottom of an upright glyph in whole device pixels, y downward.
    pub fn ink(&self, id: u16) -> Option<[i64; 4]> {
        self.bitmap(id, Variant::UPRIGHT).bounds()
    }

    pub(super) fn bitmap(&self, id: u16, variant: Variant) -> Bitmap<'_> {
        match self.prepared.filter(|_| variant == Variant::UPRIGHT).and_then(|all| all.mask(id)) {
            Some(mask) => Bitmap::Prepared(mask),
            None => Bitmap::Drawn(self, self.drawing(id, variant)),
        }
    }

    pub(super) fn drawing(&self, id: u16, variant: Variant) -> Arc<Drawing> {
        self.drawings.get(&(id, variant), || {
            let outline = match variant.subpixel.map(i64::from) {
                [0, 0] => self.upright(id).unwrap_or_default().turned(variant.turn),
                [right, down] => {
                    let unmoved = self.drawing(id, Variant { subpixel: [0; 2], ..variant });
                    unmoved.outline.clone().shifted([16 * right, -16 * down])
                }
            };
            Drawing::new(outline, variant.mono).into()
        })
    }

    fn mask<'a>(&self, drawing: &'a Drawing) -> &'a Mask {
        drawing.mask.get_or_init(|| match self.key.hinting {
            Hinting::Mono => {
                mono::cover(&drawing.outline, self.pixels().round() as i64, drawing.mono)
            }
            Hinting::Normal | Hinting::Light => smooth::cover(&drawing.outline),
        })
    }

    fn upright(&self, id: u16) -> Option<Outline> {
        if let Some(outline) = self.prepared.and_then(|glyphs| glyphs.outline(id)) {
            return Some(outline);
        }
        let outlines = self.face.tables()?.outline_glyphs();
        let size = Size::new(Some(self.pixels() as f32).filter(|&pixels| pixels > 0.0)?);
        let hinter = || self.key.hinting.hinter(&outlines, self.face.origin(), self.key.em, size);
        let settings = match self.hinter.get_or_init(hinter) {
            Some(hinter) => DrawSettings::hinted(hinter, false),
            None => DrawSettings::unhinted(size, LocationRef::default()),
        };
        Outline::draw(&outlines.get(id.into())?, settings)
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

    pub fn add_to(&self, sheet: &mut Mask, origin: Xy) {
        match self {
            Self::Prepared(mask) => sheet.add(mask, origin),
            Self::Drawn(strike, drawing) => sheet.add(strike.mask(drawing), origin),
        }
    }
}

impl Drawing {
    /// Pixels from the origin. Only a damaged font reaches further, and its glyph is left blank.
    const FARTHEST: i64 = 5000;

    fn new(outline: Outline, mono: mono::Rules) -> Self {
        let bounds = outline.pixel_bounds();
        if bounds.iter().flatten().flatten().any(|reach| reach.abs() > Self::FARTHEST) {
            return Self::new(Outline::default(), mono);
        }
        Self { outline, bounds, mono, mask: OnceLock::new() }
    }

    /// Bytes, once it has its mask.
    fn weight(&self) -> usize {
        const USUAL_OUTLINE: usize = 1024;
        let area = |[low, high]: [Xy; 2]| (high[0] - low[0]) * (high[1] - low[1]);
        USUAL_OUTLINE + self.bounds.map_or(0, area) as usize
    }
}

impl fmt::Debug for Strike {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.key.fmt(f)
    }
}
