//! Which face draws a character: the one asked for, else the nearest that has it.

use std::sync::Arc;

use rrdgraph_base::error::Result;

use super::bundled::{Bundled, Family, Kind};
use super::description::{Look, Request, Slant};
use super::face::Face;
use super::{Fonts, family};

/// The faces that answer a request, in order of preference.
#[derive(Debug)]
pub struct Typeface {
    /// The font file or the installed family that was named.
    named: Option<Arc<Face>>,
    bundled: Vec<Kind>,
    look: Look,
}

/// One of a typeface's faces. The lesser is the better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Named,
    Bundled(usize),
    /// An installed face that has a character that the others lack.
    Borrowed(usize),
}

impl Typeface {
    pub fn first(&self) -> Rank {
        if self.named.is_some() { Rank::Named } else { Rank::Bundled(0) }
    }
}

impl Fonts {
    pub fn typeface(&self, request: &Request) -> Result<Arc<Typeface>> {
        self.typefaces.get(request, || {
            let names: Vec<_> = request.families.split(',').map(family::plain).collect();
            let look = request.look;
            let file = request.file.as_ref().zip(self.library.as_ref());
            let file = file.map(|(path, library)| library.file(path)).transpose()?.flatten();
            let named = file.or_else(|| self.installed(&names, look));
            Ok(Typeface { named, bundled: ranking(family::nearest(&names), look), look }.into())
        })
    }

    /// The leftmost family that is installed. The disk is spared if a bundled one comes first.
    fn installed(&self, names: &[String], look: Look) -> Option<Arc<Face>> {
        let library = self.library.as_ref()?;
        for name in names.iter().filter(|name| !name.is_empty() && family::generic(name).is_none())
        {
            let own = family::own(name);
            if own.is_some_and(|family| is_bundled(name, family, look)) {
                return None;
            }
            let face = family::with_equivalents(name).find_map(|name| library.family(name, look));
            if face.is_some() || own.is_some() {
                return face;
            }
        }
        None
    }

    /// The best face that has `c`, if any has.
    pub fn rank(&self, typeface: &Typeface, c: char) -> Option<Rank> {
        if typeface.named.as_ref().is_some_and(|face| face.maps(c)) {
            return Some(Rank::Named);
        }
        let bundled = typeface.bundled.iter().position(|&kind| self.bundled.face(kind).maps(c));
        let borrowed = || self.library.as_ref()?.fallback(c, typeface.look).map(Rank::Borrowed);
        bundled.map(Rank::Bundled).or_else(borrowed)
    }

    pub fn face(&self, typeface: &Typeface, rank: Rank) -> Arc<Face> {
        let bundled = |place: usize| self.bundled.face(typeface.bundled[place]).clone();
        let face = match rank {
            Rank::Named => typeface.named.clone(),
            Rank::Bundled(place) => Some(bundled(place)),
            Rank::Borrowed(entry) => self.library.as_ref().and_then(|library| library.face(entry)),
        };
        face.unwrap_or_else(|| bundled(0))
    }
}

fn is_bundled(name: &str, family: Family, look: Look) -> bool {
    let wanted = Kind { family, bold: look.is_bold(), slanted: look.is_slanted() };
    matches!(name, "dejavusansmono" | "dejavusans" | "dejavuserif")
        && Bundled::kinds().any(|kind| kind == wanted)
}

/// Family counts most, then slant, then weight. Of the others only Serif has a true italic.
fn ranking(family: Family, look: Look) -> Vec<Kind> {
    let order = |family| match family {
        Family::Serif if look.slant == Slant::Italic => 0,
        Family::Sans => 1,
        Family::Mono => 2,
        Family::Serif => 3,
    };
    let mut kinds: Vec<_> = Bundled::kinds().collect();
    kinds.sort_by_key(|kind| {
        let (slant, weight) = (kind.slanted != look.is_slanted(), kind.bold != look.is_bold());
        (kind.family != family, slant, weight, order(kind.family))
    });
    kinds
}
