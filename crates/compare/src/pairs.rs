//! Matching up the pictures of two folders, and judging each pair.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::raw;
use walkdir::WalkDir;

use super::comparison::{Comparison, Difference};
use super::picture::Picture;

/// Where a picture is expected, and where it is found. One of the two may not exist.
pub struct Pair {
    /// The path within the folders, or the actual picture's if there are no folders.
    pub name: PathBuf,
    pub expected: PathBuf,
    pub actual: PathBuf,
    has: [bool; 2],
}

pub enum Verdict {
    /// Perhaps with a difference that was forgiven.
    Same(Option<Difference>),
    Different(Difference),
    /// There is no actual picture.
    Missing,
    /// There is no expected picture.
    Extra,
    Trouble(Error),
}

/// A pair's name, and what became of it.
pub struct Outcome {
    pub name: String,
    pub verdict: Verdict,
    pub blessed: bool,
}

impl Pair {
    /// The expected and the actual picture, as far as they exist.
    pub fn load(&self) -> Result<[Option<Picture>; 2]> {
        let load = |exists: bool, path| exists.then(|| Picture::load(path)).transpose();
        Ok([load(self.has[0], &self.expected)?, load(self.has[1], &self.actual)?])
    }
}

impl Verdict {
    pub fn of(comparison: &Comparison) -> Self {
        match comparison.difference() {
            Some(difference) if !comparison.passes() => Self::Different(difference),
            forgiven => Self::Same(forgiven),
        }
    }
}

/// The one pair of two files, or the pairs of two folders in order of name.
///
/// With `may_be_new`, `expected` need not exist yet.
pub fn find(expected: &Path, actual: &Path, may_be_new: bool) -> Result<Vec<Pair>> {
    let is_folder = |path: &Path| fs::metadata(path).map(|metadata| metadata.is_dir());
    let folders = is_folder(actual).map_err(|error| unreadable(actual, &reason(&error)))?;
    let exists = match is_folder(expected) {
        Ok(folder) if folder == folders => true,
        Ok(_) => bail!("cannot compare a folder with a file"),
        Err(error) if error.kind() != ErrorKind::NotFound => {
            return Err(unreadable(expected, &reason(&error)));
        }
        Err(_) if may_be_new => false,
        Err(error) => return Err(unreadable(expected, &reason(&error)).hint("--bless creates it")),
    };
    if !folders {
        let (name, has) = (actual.into(), [exists, true]);
        return Ok(vec![Pair { name, expected: expected.into(), actual: actual.into(), has }]);
    }

    let mut names: BTreeMap<PathBuf, [bool; 2]> = BTreeMap::new();
    for (side, folder) in [expected, actual].into_iter().enumerate().skip(usize::from(!exists)) {
        for name in pictures_in(folder)? {
            names.entry(name).or_default()[side] = true;
        }
    }
    if names.is_empty() {
        let [expected, actual] = [expected, actual].map(raw::decode_os);
        bail!("no .png or .svg file in '{expected}' or '{actual}'");
    }
    let pair = |(name, has)| Pair {
        expected: expected.join(&name),
        actual: actual.join(&name),
        name,
        has,
    };
    Ok(names.into_iter().map(pair).collect())
}

fn pictures_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true) {
        let path = match entry {
            Ok(entry) if entry.file_type().is_file() => entry.into_path(),
            Ok(_) => continue,
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                match error.io_error() {
                    // A dangling link matters only if it is named like a picture.
                    Some(cause) if cause.kind() == ErrorKind::NotFound => path.to_owned(),
                    Some(cause) => return Err(unreadable(path, &reason(cause))),
                    // A link back to a folder that is being walked holds nothing new.
                    None => continue,
                }
            }
        };
        if format_of(&path).is_some() {
            names.extend(path.strip_prefix(folder).map(Path::to_owned));
        }
    }
    Ok(names)
}

/// `png` or `svg`, if the name ends so.
pub fn format_of(path: &Path) -> Option<&'static str> {
    let extension = path.extension().map(OsStr::to_ascii_lowercase)?;
    ["png", "svg"].into_iter().find(|&format| extension == format)
}

fn unreadable(path: &Path, reason: &str) -> Error {
    error!("'{}': {reason}", raw::decode_os(path))
}
