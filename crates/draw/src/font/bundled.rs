//! The DejaVu faces inside the binary.

use std::sync::{Arc, OnceLock};

use super::face::{Face, Metrics, Origin, Rule, Script};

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
            Face::measured(number as u64, origin, FILES[number].into(), 0, metrics(kind)).into()
        })
    }
}

/// What the file says. Most graphs need nothing else of it, and so never page it in.
fn metrics(kind: Kind) -> Metrics {
    let [raised, lowered] = if kind.slanted { [-187, 54] } else { [0, 0] };
    Metrics {
        units_per_em: 2048,
        ascent: if kind.family == Family::Serif && kind.bold { 1923 } else { 1901 },
        descent: 483,
        underline: Rule { top: -40, thickness: 90 },
        strikethrough: Rule { top: 530, thickness: 102 },
        superscript: Script { size: 1433, shift: raised, distance: 983 },
        subscript: Script { size: 1433, shift: lowered, distance: 286 },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_face_has_the_measures_of_its_file_and_all_of_ascii() {
        let bundled = Bundled::default();
        for kind in Bundled::kinds() {
            let face = bundled.face(kind);
            let read = Face::new(0, face.bytes().to_vec().into(), 0).unwrap();
            assert_eq!(face.metrics, read.metrics);
            assert!((' '..='~').all(|c| face.glyph(c).is_some()));
        }
    }
}
