//! Which face draws a character: the first that has it, in this order.
//!
//! 1. The font file that was named, or the first family of the list that is installed or bundled.
//! 2. The other families of the list, up to a generic name such as `monospace`.
//! 3. The bundled faces, the nearest first. They are what a generic name means.
//! 4. The rest of the list.
//! 5. Any installed face, as a fallback.
//!
//! No family is looked up on the disk before a character has been missed in all that precede it.

use std::sync::{Arc, OnceLock};

use rrdgraph_base::error::{Result, error};

use super::bundled::{Bundled, Family, Kind};
use super::description::{FaceStyle, Request, Slant};
use super::face::Face;
use super::region::Region;
use super::{Fonts, family};

/// The faces that answer a request, in order of preference.
#[derive(Debug)]
pub struct Typeface {
    /// The first is sure to be there.
    choices: Vec<Choice>,
    style: FaceStyle,
    region: Option<Region>,
}

#[derive(Debug)]
enum Choice {
    Opened(Arc<Face>),
    Bundled(Kind),
    /// A family that may be installed.
    Named(String, OnceLock<Option<Arc<Face>>>),
}

/// One of a typeface's faces. The lesser is the better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Choice(usize),
    /// An installed face that has a character that the others lack.
    Fallback(usize),
}

impl Rank {
    pub const FIRST: Self = Self::Choice(0);
}

impl Fonts {
    pub fn typeface(&self, request: &Request) -> Result<Arc<Typeface>> {
        self.typefaces.try_get(request, || {
            let names: Vec<_> = request.families.split(',').map(family::plain).collect();
            let Request { style, region, .. } = *request;
            let file = request.file.as_ref().map(|path| self.file(path)).transpose()?.flatten();
            let first = file.or_else(|| self.first_installed(&names, style));
            Ok(Typeface { choices: choices(first, &names, style), style, region }.into())
        })
    }

    fn file(&self, path: &str) -> Result<Option<Arc<Face>>> {
        if !self.opens_paths {
            return Err(error!("a font file cannot be used here")
                .hint("name an installed family, such as 'DejaVu Sans'"));
        }
        self.installed.as_ref().map_or(Ok(None), |installed| installed.file(path))
    }

    /// The leftmost family that is installed. The disk is spared if a bundled one comes first.
    fn first_installed(&self, names: &[String], style: FaceStyle) -> Option<Arc<Face>> {
        for name in names.iter().filter(|name| !name.is_empty() && family::generic(name).is_none())
        {
            let own = family::own(name);
            if own.is_some_and(|family| is_bundled(name, family, style)) {
                return None;
            }
            let face = self.family(name, style);
            if face.is_some() || own.is_some() {
                return face;
            }
        }
        None
    }

    fn family(&self, name: &str, style: FaceStyle) -> Option<Arc<Face>> {
        let installed = self.installed.as_ref()?;
        family::with_equivalents(name).find_map(|name| installed.family(name, style))
    }

    /// The best face that has `c`, if any has.
    pub fn rank(&self, typeface: &Typeface, c: char) -> Option<Rank> {
        let has = |choice| self.chosen(choice, typeface.style).is_some_and(|face| face.maps(c));
        typeface.choices.iter().position(has).map(Rank::Choice).or_else(|| {
            let installed = self.installed.as_ref()?;
            installed.fallback(c, typeface.style, typeface.region).map(Rank::Fallback)
        })
    }

    pub fn face(&self, typeface: &Typeface, rank: Rank) -> Arc<Face> {
        let face = match rank {
            Rank::Choice(place) => self.chosen(&typeface.choices[place], typeface.style).cloned(),
            Rank::Fallback(number) => self.installed.as_ref().and_then(|all| all.face(number)),
        };
        // A fallback font may have been removed since it was found.
        face.unwrap_or_else(|| self.face(typeface, Rank::FIRST))
    }

    fn chosen<'a>(&'a self, choice: &'a Choice, style: FaceStyle) -> Option<&'a Arc<Face>> {
        match choice {
            Choice::Opened(face) => Some(face),
            Choice::Bundled(kind) => Some(self.bundled.face(*kind)),
            Choice::Named(name, face) => face.get_or_init(|| self.family(name, style)).as_ref(),
        }
    }
}

fn choices(first: Option<Arc<Face>>, names: &[String], style: FaceStyle) -> Vec<Choice> {
    let mut bundled = ranking(family::nearest(names), style);
    let mut choices =
        vec![first.map_or_else(|| Choice::Bundled(bundled.remove(0)), Choice::Opened)];
    for name in names.iter().filter(|name| !name.is_empty()) {
        if family::generic(name).is_some() {
            choices.extend(bundled.drain(..).map(Choice::Bundled));
        } else if let Some(own) = family::own(name) {
            choices.extend(bundled.extract_if(.., |kind| kind.family == own).map(Choice::Bundled));
        } else {
            choices.push(Choice::Named(name.clone(), OnceLock::new()));
        }
    }
    choices.extend(bundled.into_iter().map(Choice::Bundled));
    choices
}

fn is_bundled(name: &str, family: Family, style: FaceStyle) -> bool {
    let wanted = Kind { family, bold: style.is_bold(), slanted: style.is_slanted() };
    matches!(name, "dejavusansmono" | "dejavusans" | "dejavuserif")
        && Bundled::kinds().any(|kind| kind == wanted)
}

/// Family counts most, then slant, then weight. Of the others only Serif has a true italic.
fn ranking(family: Family, style: FaceStyle) -> Vec<Kind> {
    let order = |family| match family {
        Family::Serif if style.slant == Slant::Italic => 0,
        Family::Sans => 1,
        Family::Mono => 2,
        Family::Serif => 3,
    };
    let mut kinds: Vec<_> = Bundled::kinds().collect();
    kinds.sort_by_key(|kind| {
        let (slant, weight) = (kind.slanted != style.is_slanted(), kind.bold != style.is_bold());
        (kind.family != family, slant, weight, order(kind.family))
    });
    kinds
}
