//! The DejaVu faces inside the binary.

use std::sync::{Arc, OnceLock};

use super::face::{Face, Origin};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Mono,
    Sans,
    Serif,
}

/// Names one of the bundled faces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind {
    pub family: Family,
    pub bold: bool,
    pub slanted: bool,
}

macro_rules! files {
    ($($name:literal),*) => { &[$(include_bytes!(concat!("../../fonts/DejaVu", $name, ".ttf"))),*] };
}

/// In the order of [`Bundled::kinds`].
#[cfg(feature = "all-faces")]
#[rustfmt::skip]
static FILES: &[&[u8]] = files![
    "SansMono", "SansMono-Bold", "SansMono-Oblique", "SansMono-BoldOblique",
    "Sans", "Sans-Bold", "Sans-Oblique", "Sans-BoldOblique",
    "Serif", "Serif-Bold", "Serif-Italic", "Serif-BoldItalic"
];
#[cfg(not(feature = "all-faces"))]
static FILES: &[&[u8]] = files!["SansMono"];

/// Each face is opened when it is first needed.
#[derive(Default)]
pub struct Bundled([OnceLock<Arc<Face>>; 12]);

impl Bundled {
    /// The faces that this build has.
    pub fn kinds() -> impl Iterator<Item = Kind> {
        (0..FILES.len()).map(|number| Kind {
            family: [Family::Mono, Family::Sans, Family::Serif][number / 4],
            bold: number & 1 != 0,
            slanted: number & 2 != 0,
        })
    }

    /// Takes one of [`Self::kinds`].
    pub fn face(&self, kind: Kind) -> &Arc<Face> {
        let number =
            kind.family as usize * 4 + usize::from(kind.slanted) * 2 + usize::from(kind.bold);
        self.0[number].get_or_init(|| {
            let origin = Origin::Bundled { monospaced: kind.family == Family::Mono };
            let face = Face::new(number as u64, origin, FILES[number].into(), 0);
            face.expect("the bundled fonts are sound").into()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_face_has_the_measures_of_dejavu_and_all_of_ascii() {
        let bundled = Bundled::default();
        for kind in Bundled::kinds() {
            let face = bundled.face(kind);
            let m = face.metrics;
            let ascent = if kind.family == Family::Serif && kind.bold { 1923 } else { 1901 };
            assert_eq!([m.units_per_em, m.ascent, m.descent], [2048, ascent, 483]);
            assert_eq!([m.underline.top, m.underline.thickness], [-40, 90]);
            assert_eq!([m.strikethrough.top, m.strikethrough.thickness], [530, 102]);
            let (up, down) = (m.superscript, m.subscript);
            assert_eq!([up.size, down.size, up.distance, down.distance], [1433, 1433, 983, 286]);
            assert_eq!([up.shift, down.shift], if kind.slanted { [-187, 54] } else { [0, 0] });
            assert!((' '..='~').all(|c| face.glyph(c).is_some()));
        }
    }
}
