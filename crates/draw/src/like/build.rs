//! A release of rrdtool with the libraries under it, and the systems that ship each.

use std::fmt;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::warning::Warning;

/// Major, minor and patch number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u32, pub u32, pub u32);

/// All that decides what an rrdtool paints. It displays in the form that [`Build::parse`] reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Build {
    pub rrdtool: Version,
    pub cairo: Version,
    pub pango: Version,
    pub freetype: Version,
}

const fn build([rrdtool, cairo, pango, freetype]: [(u32, u32, u32); 4]) -> Build {
    const fn version((major, minor, patch): (u32, u32, u32)) -> Version {
        Version(major, minor, patch)
    }
    Build {
        rrdtool: version(rrdtool),
        cairo: version(cairo),
        pango: version(pango),
        freetype: version(freetype),
    }
}

const DEBIAN_12: Build = build([(1, 7, 2), (1, 16, 0), (1, 50, 12), (2, 12, 1)]);
const DEBIAN_13: Build = build([(1, 7, 2), (1, 18, 4), (1, 56, 3), (2, 13, 3)]);
const RHEL_9: Build = build([(1, 7, 2), (1, 17, 4), (1, 48, 7), (2, 10, 4)]);

const SYSTEMS: [(&str, Build); 11] = [
    ("debian12", DEBIAN_12),
    ("debian13", DEBIAN_13),
    ("ubuntu22.04", build([(1, 7, 2), (1, 16, 0), (1, 50, 6), (2, 11, 1)])),
    ("ubuntu24.04", build([(1, 7, 2), (1, 18, 0), (1, 52, 1), (2, 13, 2)])),
    ("ubuntu26.04", build([(1, 9, 0), (1, 18, 4), (1, 57, 0), (2, 13, 3)])),
    ("rhel9", RHEL_9),
    ("rhel10", build([(1, 8, 0), (1, 18, 2), (1, 54, 0), (2, 13, 2)])),
    ("alpine3.19", build([(1, 8, 0), (1, 18, 0), (1, 51, 0), (2, 13, 2)])),
    ("alpine3.20", build([(1, 8, 0), (1, 18, 0), (1, 52, 2), (2, 13, 2)])),
    ("alpine3.22", build([(1, 9, 0), (1, 18, 4), (1, 56, 3), (2, 13, 3)])),
    ("freebsd", build([(1, 9, 0), (1, 18, 2), (1, 56, 3), (2, 13, 3)])),
];

const FORMS: &str = "or give releases, as in 1.8,cairo-1.18; or 'installed'; or 'none'";

impl Build {
    /// A release on a Cairo, with the Pango and FreeType that usually go with that.
    pub fn on_cairo(rrdtool: Version, cairo: Version) -> Self {
        let usual = [DEBIAN_13, RHEL_9].into_iter().find(|system| {
            let Version(major, minor, _) = system.cairo;
            cairo >= Version(major, minor, 0)
        });
        Self { rrdtool, cairo, ..usual.unwrap_or(DEBIAN_12) }
    }

    /// Reads a system, such as `debian12`, or a release and its Cairo, such as `1.8,cairo-1.18`.
    /// Either may be followed by other libraries: `,pango-1.52.1,freetype-2.13.2`.
    pub fn parse(text: &str) -> Result<Self> {
        let lowered = text.to_ascii_lowercase();
        let mut parts = lowered.split(',').map(str::trim);
        let first = parts.next().unwrap_or_default();
        let [cairo, pango, freetype] = libraries(parts)?;
        let base = match (Version::parse(first.trim_start_matches("rrdtool-")), cairo) {
            // The only release of 1.7 that is covered.
            (Some(_), Some(cairo)) if first.ends_with("1.7") => {
                Self::on_cairo(DEBIAN_12.rrdtool, cairo)
            }
            (Some(rrdtool), Some(cairo)) => Self::on_cairo(rrdtool, cairo),
            (Some(_), None) => {
                let hint = format!("try {first},cairo-1.16 or {first},cairo-1.18");
                return Err(error!("--like {text} needs a version of Cairo").hint(hint));
            }
            (None, _) => system(first)?,
        };
        let build = Self {
            cairo: cairo.unwrap_or(base.cairo),
            pango: pango.unwrap_or(base.pango),
            freetype: freetype.unwrap_or(base.freetype),
            ..base
        };
        build.covered()
    }

    /// Refuses a build that is older than any whose rules are known.
    pub fn covered(self) -> Result<Self> {
        let oldest = [
            ("rrdtool", self.rrdtool, Version(1, 7, 2)),
            ("Cairo", self.cairo, Version(1, 16, 0)),
            ("Pango", self.pango, Version(1, 48, 0)),
        ];
        match oldest.into_iter().find(|(_, given, oldest)| given < oldest) {
            Some((name, given, oldest)) => {
                Err(error!("--like does not cover {name} {given}, only {oldest} and later"))
            }
            None => Ok(self),
        }
    }

    /// What `--like installed` says when it has found this build.
    pub fn announcement(self) -> Warning {
        let system = self.system().map(|name| format!("{name}: ")).unwrap_or_default();
        Warning::new(format!("--like installed chose {system}{self}"))
    }

    /// A system that ships just these releases.
    pub fn system(self) -> Option<&'static str> {
        SYSTEMS.iter().find(|(_, build)| *build == self).map(|&(name, _)| name)
    }
}

fn system(name: &str) -> Result<Build> {
    if name == "rhel8" {
        return Err(error!("--like does not cover rhel8, whose rrdtool 1.7.0 and Pango differ"));
    }
    keyword::choose(&SYSTEMS, name, || error!("unknown system '{name}' for --like"))
        .map_err(|error| error.hint(FORMS))
}

/// The versions of Cairo, Pango and FreeType among words like `cairo-1.18`.
fn libraries<'a>(words: impl Iterator<Item = &'a str>) -> Result<[Option<Version>; 3]> {
    const NAMES: [(&str, usize); 3] = [("cairo", 0), ("pango", 1), ("freetype", 2)];
    let mut versions = [None; 3];
    for word in words {
        let read = word.split_once('-').and_then(|(name, version)| {
            Some((keyword::find(&NAMES, name)?, Version::parse(version)?))
        });
        let (place, version) = read.ok_or_else(|| unknown_library(word))?;
        versions[place] = Some(version);
    }
    Ok(versions)
}

fn unknown_library(word: &str) -> Error {
    error!("'{word}' is not a library and its version, for --like")
        .hint("write cairo-1.18, pango-1.52.1 or freetype-2.13.3")
}

impl Version {
    /// From two or three numbers with dots between them.
    pub fn parse(text: &str) -> Option<Self> {
        let numbers: Option<Vec<u32>> = text.split('.').map(|part| part.parse().ok()).collect();
        match numbers?[..] {
            [major, minor] => Some(Self(major, minor, 0)),
            [major, minor, patch] => Some(Self(major, minor, patch)),
            _ => None,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.0, self.1, self.2)
    }
}

impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rrdtool, cairo, pango, freetype } = self;
        write!(f, "{rrdtool},cairo-{cairo},pango-{pango},freetype-{freetype}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_system_is_read_back_from_its_name_and_from_its_releases() {
        for (name, build) in SYSTEMS {
            assert_eq!(Build::parse(&name.to_uppercase()), Ok(build));
            assert_eq!(Build::parse(&build.to_string()), Ok(build));
            assert_eq!(build.system(), Some(name));
        }
    }

    #[test]
    fn libraries_that_are_not_named_are_the_usual_ones() {
        assert_eq!(Build::parse("1.7,cairo-1.16"), Ok(DEBIAN_12));
        assert_eq!(Build::parse("rrdtool-1.7.2, cairo-1.17.4"), Ok(RHEL_9));
        let pango = Version(1, 52, 0);
        assert_eq!(Build::parse("debian13,pango-1.52"), Ok(Build { pango, ..DEBIAN_13 }));
    }

    #[test]
    fn what_is_not_covered_is_refused_by_name() {
        for (text, cause) in [
            ("", "unknown system ''"),
            ("debian11", "unknown system 'debian11'"),
            ("rhel8", "does not cover rhel8"),
            ("1.8", "needs a version of Cairo"),
            ("1.8,cairo", "'cairo' is not a library"),
            ("1.8,pixman-0.42", "'pixman-0.42' is not a library"),
            ("1.7.0,cairo-1.16", "rrdtool 1.7.0"),
            ("1.8,cairo-1.15.12", "Cairo 1.15.12"),
            ("debian12,pango-1.42.4", "Pango 1.42.4"),
        ] {
            let message = Build::parse(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
