//! Matching up the pictures of two folders.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rrdgraph_base::error::{Result, bail};
use rrdgraph_compare::Picture;
use rrdgraph_compare::outcome::Verdict;
use rrdgraph_compare::text::Change;
use walkdir::WalkDir;

use rrdgraph_system::pictures::{naming, read, unreadable};

/// Where a picture is expected, and where it is found. One of the two may not exist.
pub struct Pair {
    /// The path within the folders, or the actual picture's if there are no folders.
    pub name: PathBuf,
    pub expected: PathBuf,
    pub actual: PathBuf,
    has: [bool; 2],
}

/// What two paths hold.
#[derive(Default)]
pub struct Found {
    /// In order of name.
    pub pairs: Vec<Pair>,
    /// The files that are no pictures.
    pub passed_over: Vec<PathBuf>,
}

impl Pair {
    /// The expected and the actual picture, as far as they exist.
    pub fn load(&self) -> Result<[Option<Picture>; 2]> {
        let bytes = |exists: bool, path: &Path| exists.then(|| read(path)).transpose();
        let decode = |bytes: &Option<Vec<u8>>, path: &Path| {
            bytes.as_deref().map(Picture::decode).transpose().map_err(|error| naming(path, error))
        };
        let old = bytes(self.has[0], &self.expected)?;
        let (expected, new) = (decode(&old, &self.expected)?, bytes(self.has[1], &self.actual)?);
        // Most are the same file, which still has to be a picture.
        let actual = if old == new { expected.clone() } else { decode(&new, &self.actual)? };
        Ok([expected, actual])
    }

    /// For pictures whose pixels cannot be had.
    pub fn by_bytes(&self) -> Result<Verdict> {
        let read = |path: &Path| fs::read(path).map_err(|cause| unreadable(path, &cause));
        Ok(match self.has {
            [false, _] => Verdict::Extra,
            [_, false] => Verdict::Missing,
            _ => match (read(&self.expected)?, read(&self.actual)?) {
                (old, new) if old == new => Verdict::Same(None),
                (old, new) => Verdict::Changed(Change::of_binary(&old, &new).summary),
            },
        })
    }
}

/// The one pair of two files, or the pairs of two folders.
///
/// With `may_be_new`, `expected` need not exist yet.
pub fn find(expected: &Path, actual: &Path, may_be_new: bool) -> Result<Found> {
    let is_folder = |path: &Path| fs::metadata(path).map(|metadata| metadata.is_dir());
    let folders = is_folder(actual).map_err(|cause| unreadable(actual, &cause))?;
    let exists = match is_folder(expected) {
        Ok(folder) if folder == folders => true,
        Ok(_) => bail!("cannot compare a folder with a file"),
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            return Err(unreadable(expected, &cause));
        }
        Err(_) if may_be_new => false,
        Err(cause) => return Err(unreadable(expected, &cause).hint("--bless creates it")),
    };
    let mut found = Found::default();
    if !folders {
        let (name, has) = (actual.into(), [exists, true]);
        found.pairs.push(Pair { name, expected: expected.into(), actual: actual.into(), has });
        return Ok(found);
    }

    let mut names: BTreeMap<PathBuf, [bool; 2]> = BTreeMap::new();
    for (side, folder) in [expected, actual].into_iter().enumerate().skip(usize::from(!exists)) {
        for name in files_in(folder)? {
            let path = folder.join(&name);
            // Reading a named pipe might never end. A dangling link is trouble when it is read.
            let is_special = fs::metadata(&path).is_ok_and(|file| !file.is_file());
            if (format_of(&name).is_some() || has_no_pixels(&name)) && !is_special {
                names.entry(name).or_default()[side] = true;
            } else {
                found.passed_over.push(path);
            }
        }
    }
    found.pairs.extend(names.into_iter().map(|(name, has)| Pair {
        expected: expected.join(&name),
        actual: actual.join(&name),
        name,
        has,
    }));
    Ok(found)
}

/// The path within `folder` of everything under it but folders, in order. Links are followed.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        let path = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry.into_path(),
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                match error.io_error() {
                    Some(cause) if cause.kind() == io::ErrorKind::NotFound => path.to_owned(),
                    Some(cause) => return Err(unreadable(path, cause)),
                    // A link back to a folder that is being walked holds nothing new.
                    None => continue,
                }
            }
        };
        names.extend(path.strip_prefix(folder).map(Path::to_owned));
    }
    Ok(names)
}

/// `png` or `svg`, if the name ends so.
pub fn format_of(path: &Path) -> Option<&'static str> {
    let extension = path.extension().map(OsStr::to_ascii_lowercase)?;
    ["png", "svg"].into_iter().find(|&format| extension == format)
}

/// Whether the name is that of a picture in a format that is not decoded here.
pub fn has_no_pixels(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["pdf", "eps", "jpg", "jpeg", "gif", "webp"].iter().any(|format| extension == *format)
}
