//! From a run of glyphs to the masks that are painted for it.
//!
//! Up to Cairo 1.16, each glyph's origin is rounded to a pixel corner, and the bitmaps of the run
//! are added into one mask.
//!
//! Later Cairos round the origin to a quarter of a pixel, but still plan the painting by where the
//! glyphs would have been on whole ones. A glyph's *cell* is its bounds at that place, and the
//! run's *box* holds all its cells. If a cell overlaps the box of those before it, the bitmaps are
//! added into one mask of the size of the box, which may crop them. Otherwise they are painted one
//! by one, and cropped to the box only if that reaches off the picture. All this exists only to
//! match rrdtool.

use super::hinting::Hinting;
use super::mask::Mask;
use super::mono::Rules;
use super::outline::Xy;
use super::run::{Glyph, GlyphRun};
use super::strike::{Bitmap, Variant};
use crate::like::Like;

/// Left, top, right and bottom, in whole pixels.
#[derive(Clone, Copy, PartialEq)]
struct PixelBox([i64; 4]);

impl GlyphRun {
    /// Calls `paint` with each mask in turn, cut to a picture of the given size. `opaque` tells of
    /// the colour that they are for.
    pub fn masks(&self, size: [u32; 2], like: Like, opaque: bool, mut paint: impl FnMut(&Mask)) {
        let picture = PixelBox([0, 0, size[0].into(), size[1].into()]);
        let is_mono = self.strike.key.hinting == Hinting::Mono;
        let mono = if is_mono && like.newer_mono_glyphs { Rules::Newer } else { Rules::Older };
        let bitmaps = self.glyphs().map(|glyph| {
            let (origin, subpixel) = if like.subpixel_glyphs {
                on_quarter_pixels(&glyph)
            } else {
                (on_whole_pixels(&glyph), [0; 2])
            };
            (self.strike.bitmap(glyph.id, Variant { turn: glyph.turn, subpixel, mono }), origin)
        });
        if !like.subpixel_glyphs {
            return add_up(bitmaps, picture, &mut paint);
        }
        let Some((planned, overlaps)) = self.planned_box() else { return };
        let shown = planned.intersection(picture);
        if overlaps && !(is_mono && opaque) {
            return add_up(bitmaps, shown, &mut paint);
        }
        let crop = if shown == planned { picture } else { shown };
        if !shown.is_empty() {
            bitmaps.for_each(|bitmap| add_up([bitmap].into_iter(), crop, &mut paint));
        }
    }

    /// The box of the run, and whether any cell overlaps the box of those before it. The cell of a
    /// space is just its origin.
    fn planned_box(&self) -> Option<(PixelBox, bool)> {
        let mut cells = self.glyphs().map(|glyph| {
            let bounds = self.strike.bitmap(glyph.id, Variant::turned(glyph.turn)).bounds();
            PixelBox(bounds.unwrap_or_default()).moved(on_whole_pixels(&glyph))
        });
        let first = cells.next()?;
        Some(cells.fold((first, false), |(all, overlaps), cell| {
            (all.union(cell), overlaps || !all.intersection(cell).is_empty())
        }))
    }
}

fn on_whole_pixels(glyph: &Glyph) -> Xy {
    [glyph.origin.0, glyph.origin.1].map(|value| ((value + 0.5).floor() as i32).into())
}

/// A pixel corner, and the quarters of a pixel to the right of it and below.
fn on_quarter_pixels(glyph: &Glyph) -> (Xy, [u8; 2]) {
    let quarters = [glyph.origin.0, glyph.origin.1].map(|at| (4.0 * (at + 0.125)).floor() as i32);
    (quarters.map(|count| (count >> 2).into()), quarters.map(|count| (count & 3) as u8))
}

/// Paints one mask of what shows within `crop` of bitmaps at their origins, if anything does.
fn add_up<'a>(
    bitmaps: impl Iterator<Item = (Bitmap<'a>, Xy)>,
    crop: PixelBox,
    paint: &mut impl FnMut(&Mask),
) {
    let mut shown = Vec::with_capacity(bitmaps.size_hint().0);
    let mut all: Option<PixelBox> = None;
    for (bitmap, origin) in bitmaps {
        let Some(bounds) = bitmap.bounds() else { continue };
        let bounds = PixelBox(bounds).moved(origin).intersection(crop);
        if !bounds.is_empty() {
            all = Some(all.map_or(bounds, |all| all.union(bounds)));
            shown.push((bitmap, origin));
        }
    }
    let Some(PixelBox([left, top, right, bottom])) = all else { return };
    let mut mask = Mask::blank([left, top], [right, bottom]);
    shown.iter().for_each(|(bitmap, origin)| bitmap.add_to(&mut mask, *origin));
    paint(&mask);
}

impl PixelBox {
    fn moved(self, [x, y]: Xy) -> Self {
        let [left, top, right, bottom] = self.0;
        Self([left + x, top + y, right + x, bottom + y])
    }

    fn union(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }

    fn intersection(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0].max(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].min(b[3])])
    }

    fn is_empty(self) -> bool {
        self.0[0] >= self.0[2] || self.0[1] >= self.0[3]
    }
}
