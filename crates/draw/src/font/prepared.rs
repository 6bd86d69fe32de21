//! ASCII in the two everyday faces at the everyday sizes, hinted and shaded beforehand.
//!
//! Hinting would be a tenth of a one-shot graph's time. The files hold just what a strike would
//! work out itself: a test checks that, and rewrites them under `RRDGRAPH_BLESS=1`.
//!
//! A file starts with the offset of each glyph at each size, and of its own end. A glyph is the
//! left, top, width and height of its mask, a byte each, then the coverage, then the outline.

use std::ops::RangeInclusive;

use super::mask::Mask;
use super::outline::Outline;
use super::strike::{Hinting, StrikeKey};

/// The key of a bundled face, and its glyphs.
static FILES: &[(u64, &[u8])] = &[
    (0, include_bytes!("../../fonts/DejaVuSansMono.prepared")),
    #[cfg(feature = "all-faces")]
    (4, include_bytes!("../../fonts/DejaVuSans.prepared")),
];

/// 5.5 points and the whole ones from 6 to 12, in 1024ths of a pixel.
const EMS: [i64; 8] = [7822, 8533, 9956, 11378, 12800, 14222, 15644, 17067];

/// From the space to the tilde.
const IDS: RangeInclusive<u16> = 3..=97;
const GLYPHS: usize = (*IDS.end() - *IDS.start() + 1) as usize;

/// The glyphs of one strike, upright.
#[derive(Clone, Copy)]
pub(super) struct Prepared {
    file: &'static [u8],
    size: usize,
}

impl Prepared {
    pub fn find(key: StrikeKey) -> Option<Self> {
        let &(_, file) = FILES.iter().find(|(face, _)| *face == key.face)?;
        let size = EMS.iter().position(|&em| em == key.em)?;
        (key.hinting == Hinting::Normal).then_some(Self { file, size })
    }

    /// Other bytes follow the last row of its coverage.
    pub fn mask(self, id: u16) -> Option<Mask<&'static [u8]>> {
        let (&[left, top, width, height], coverage) = self.glyph(id)?.split_first_chunk()?;
        let [left, top] = [left, top].map(|byte| byte.cast_signed().into());
        Some(Mask { left, top, width: width.into(), height: height.into(), coverage })
    }

    pub fn outline(self, id: u16) -> Option<Outline> {
        let Mask { width, height, coverage, .. } = self.mask(id)?;
        Some(Outline::unpack(coverage.get(width * height..)?))
    }

    fn glyph(self, id: u16) -> Option<&'static [u8]> {
        let place =
            IDS.contains(&id).then(|| self.size * GLYPHS + usize::from(id - IDS.start()))?;
        let offsets: &[[u8; 4]; 2] = self.file.as_chunks().0.get(place..)?.first_chunk()?;
        let [start, end] = offsets.map(|offset| u32::from_le_bytes(offset) as usize);
        self.file.get(start..end)
    }
}

#[cfg(test)]
#[expect(clippy::disallowed_methods, reason = "the test rewrites the files")]
mod tests {
    use std::sync::Arc;

    use super::super::bundled::Bundled;
    use super::super::face::Face;
    use super::super::outline::Turn;
    use super::super::strike::Strike;
    use super::*;

    /// Each file's face, and its name.
    fn faces() -> Vec<(Arc<Face>, &'static str)> {
        let bundled = Bundled::default();
        let all: Vec<_> = Bundled::kinds().map(|kind| bundled.face(kind).clone()).collect();
        let faces = FILES.iter().map(|&(key, _)| all[key as usize].clone());
        faces.zip(["SansMono", "Sans"]).collect()
    }

    fn strikes(face: &Arc<Face>) -> [Strike; EMS.len()] {
        let key = |em| StrikeKey { face: face.key(), em, hinting: Hinting::Normal };
        EMS.map(|em| Strike::new(face.clone(), key(em)))
    }

    fn record(strike: &Strike, id: u16) -> Vec<u8> {
        let drawing = strike.drawing(id, Turn::NONE);
        let Mask { left, top, width, height, coverage } = strike.mask(&drawing);
        let head = [*left as u8, *top as u8, *width as u8, *height as u8];
        [&head[..], coverage, &drawing.outline.pack()].concat()
    }

    fn file(face: &Arc<Face>) -> Vec<u8> {
        let strikes = strikes(face).map(Strike::unprepared);
        let records: Vec<_> =
            strikes.iter().flat_map(|strike| IDS.map(|id| record(strike, id))).collect();
        let mut offsets = vec![4 * (records.len() as u32 + 1)];
        records
            .iter()
            .for_each(|next| offsets.push(offsets[offsets.len() - 1] + next.len() as u32));
        offsets.into_iter().flat_map(u32::to_le_bytes).chain(records.concat()).collect()
    }

    #[test]
    fn the_files_are_current() {
        let mut stale = Vec::new();
        for ((face, name), &(_, kept)) in faces().iter().zip(FILES) {
            let (path, fresh) = (format!("../../fonts/DejaVu{name}.prepared"), file(face));
            if fresh != kept {
                if std::env::var_os("RRDGRAPH_BLESS").is_some() {
                    std::fs::write(&path, fresh).unwrap();
                }
                stale.push(path);
            }
        }
        assert!(stale.is_empty(), "{stale:?} were stale; RRDGRAPH_BLESS=1 rewrites them");
    }

    #[test]
    fn a_prepared_glyph_is_the_one_that_hinting_gives() {
        for (face, _) in faces() {
            assert_eq!([' ', '~'].map(|c| face.glyph(c).unwrap()), [*IDS.start(), *IDS.end()]);
            for (quick, slow) in strikes(&face).iter().zip(strikes(&face).map(Strike::unprepared)) {
                assert!(Prepared::find(quick.key).is_some());
                for id in 0..IDS.end() + 3 {
                    for turn in [0.0, 90.0, 33.0].map(Turn::new) {
                        assert_eq!(quick.drawing(id, turn).outline, slow.drawing(id, turn).outline);
                        let [a, b] = [quick, &slow].map(|strike| {
                            let mut sheet = Mask::blank([-25, -25], [25, 25]);
                            strike.bitmap(id, turn).add_to(&mut sheet, [0, 0]);
                            (sheet, strike.bitmap(id, turn).bounds())
                        });
                        assert_eq!(a, b);
                    }
                }
            }
        }
    }
}
