//! A list of the installed faces, as text that is searched where it lies.
//!
//! It has a line for each folder with its time of change, an empty line, and a line for each face.

use std::fmt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rrdgraph_base::raw;
use rrdgraph_draw::font::{FaceStyle, Region};

pub struct Index {
    pub folders: String,
    pub faces: String,
}

#[derive(Debug, PartialEq)]
pub struct Entry<'a> {
    /// Where its line starts.
    pub id: usize,
    /// Plain family names, with commas between them.
    pub families: &'a str,
    pub weight: i32,
    pub slanted: bool,
    pub stretch: i32,
    /// Whose shapes its Han characters have, if it says so.
    pub region: Option<Region>,
    /// The [`page`]s that it has characters of; empty if that is not known.
    pub pages: &'a str,
    /// Its number in the file.
    pub face: u32,
    pub path: &'a str,
}

impl Index {
    const END: &str = "end\n";

    /// Reads what was displayed, unless it is cut short or a folder has changed since.
    pub fn parse_if_current(text: &str) -> Option<Self> {
        let (folders, faces) = text.strip_suffix(Self::END)?.split_once("\n\n")?;
        let is_current = |line: &str| {
            line.split_once('\t').is_some_and(|(then, path)| stamp(&raw::path(path)) == then)
        };
        let index = || Self { folders: format!("{folders}\n"), faces: faces.to_owned() };
        folders.lines().all(is_current).then(index)
    }

    pub fn add_folder(&mut self, folder: &Path) {
        self.folders += &format!("{}\t{}\n", stamp(folder), raw::decode_os(folder));
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.lines().filter_map(|(id, line)| Entry::parse(id, line))
    }

    pub fn family<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Entry<'a>> {
        let mentions = self.faces.match_indices(name).map(|(at, _)| at);
        let lines = mentions.map(|at| self.faces[..at].rfind('\n').map_or(0, |end| end + 1));
        let entries = lines.filter_map(|id| self.entry(id));
        entries.filter(move |entry| entry.families.split(',').any(|family| family == name))
    }

    pub fn entry(&self, id: usize) -> Option<Entry<'_>> {
        Entry::parse(id, self.faces.get(id..)?.lines().next()?)
    }

    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.faces.split_terminator('\n').scan(0, |next, line| {
            let start = std::mem::replace(next, *next + line.len() + 1);
            Some((start, line))
        })
    }
}

/// Changes when a file comes into the folder or leaves it.
fn stamp(folder: &Path) -> String {
    let time = |about: std::fs::Metadata| format!("{}.{}", about.ctime(), about.ctime_nsec());
    folder.metadata().map_or_else(|_| "absent".into(), time)
}

/// One printable character that stands for the 256 code points around `code`.
pub fn page(code: u32) -> char {
    char::from_u32(0x100 + (code >> 8)).unwrap_or('?')
}

impl<'a> Entry<'a> {
    fn parse(id: usize, line: &'a str) -> Option<Self> {
        let mut fields = line.splitn(8, '\t');
        Some(Self {
            id,
            families: fields.next()?,
            weight: fields.next()?.parse().ok()?,
            slanted: fields.next()?.parse().ok()?,
            stretch: fields.next()?.parse().ok()?,
            region: Region::of_language(fields.next()?),
            pages: fields.next()?,
            face: fields.next()?.parse().ok()?,
            path: fields.next()?,
        })
    }

    pub fn may_have(&self, c: char) -> bool {
        self.pages.is_empty() || self.pages.contains(page(c.into()))
    }

    /// 0 for a face that is made for `wanted`, and more the less it suits.
    pub fn foreignness(&self, wanted: Option<Region>) -> u8 {
        use Region::{HongKong, Taiwan};
        match (wanted, self.region) {
            (None, _) => 0,
            _ if wanted == self.region => 0,
            (Some(HongKong), Some(Taiwan)) | (Some(Taiwan), Some(HongKong)) => 1,
            (_, None) => 2,
            _ => 3,
        }
    }

    /// Slant counts most, then weight, then width.
    pub fn distance(&self, style: FaceStyle) -> (bool, u32, u32) {
        let slant = self.slanted != style.is_slanted();
        (slant, self.weight.abs_diff(style.weight), self.stretch.abs_diff(style.stretch))
    }
}

impl fmt::Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { families, weight, slanted, stretch, pages, face, path, .. } = self;
        let language = self.region.map_or("", Region::language);
        writeln!(
            f,
            "{families}\t{weight}\t{slanted}\t{stretch}\t{language}\t{pages}\t{face}\t{path}"
        )
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}{}", self.folders, self.faces, Self::END)
    }
}
