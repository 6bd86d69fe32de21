//! ASCII in the two everyday faces at the everyday sizes, hinted and shaded beforehand.
//!
//! Hinting would be a tenth of a one-shot graph's time. The files hold just what a strike would
//! work out itself: a test checks that, and rewrites them under `RRDGRAPH_BLESS=1`.
//!
//! A file starts with the offset of each glyph at each size, and of its own end. A glyph is the
//! left, top, width and height of its mask, a byte each, then the coverage, then the outline.

use std::ops::RangeInclusive;

use super::hinting::Hinting;
use super::mask::Mask;
use super::outline::Outline;

/// The key of a bundled face, and its glyphs.
pub(super) static FILES: &[(u64, &[u8])] = &[
    (0, include_bytes!("../../fonts/DejaVuSansMono.prepared")),
    #[cfg(feature = "all-faces")]
    (4, include_bytes!("../../fonts/DejaVuSans.prepared")),
];

/// 5.5 points and the whole ones from 6 to 12, in 1024ths of a pixel.
pub(super) const EMS: [i64; 8] = [7822, 8533, 9956, 11378, 12800, 14222, 15644, 17067];

/// From the space to the tilde.
pub(super) const IDS: RangeInclusive<u16> = 3..=97;
const GLYPHS: usize = (*IDS.end() - *IDS.start() + 1) as usize;

/// The glyphs of one strike, upright.
#[derive(Clone, Copy)]
pub(super) struct Prepared {
    file: &'static [u8],
    size: usize,
}

impl Prepared {
    pub fn find(face: u64, em: i64, hinting: Hinting) -> Option<Self> {
        let &(_, file) = FILES.iter().find(|(key, _)| *key == face)?;
        let size = EMS.iter().position(|&prepared| prepared == em)?;
        (hinting == Hinting::Normal).then_some(Self { file, size })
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
