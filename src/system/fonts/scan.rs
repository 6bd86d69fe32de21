//! Finds the font files, and reads from each what the index holds.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rrdgraph_base::raw;
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_draw::font::{family, has_outlines};
use skrifa::attribute::Style;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use super::index::{Entry, Index, page};

#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// For an index that serves one run.
    Names,
    /// Also which characters each face has, which takes most of the time.
    Characters,
}

pub fn scan(roots: &[PathBuf], depth: Depth) -> Index {
    let mut index = Index { folders: String::new(), faces: String::new() };
    let mut seen = BTreeSet::new();
    let mut pending: Vec<_> = roots.iter().rev().cloned().collect();
    while let Some(folder) = pending.pop() {
        index.add_folder(&folder);
        // Links can lead back to a folder above.
        if !folder.metadata().is_ok_and(|about| seen.insert((about.dev(), about.ino()))) {
            continue;
        }
        let (folders, files): (Vec<_>, Vec<_>) =
            list(&folder).into_iter().partition(|p| p.is_dir());
        pending.extend(folders.into_iter().rev());
        index.faces.extend(files.iter().filter_map(|file| describe_file(file, depth)));
    }
    index
}

/// In order, so that the choice between equal faces does not depend on the file system.
fn list(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| !raw::decode_os(path).contains('\n')).collect()
}

fn describe_file(file: &Path, depth: Depth) -> Option<String> {
    let path = raw::decode_os(file);
    let bytes = (has_font_ending(&path) && file.is_file()).then(|| super::map(file))?.ok()?;
    let faces = (0..).map_while(|face| Some((face, FontRef::from_index(&bytes, face).ok()?)));
    let usable = faces.filter(|(_, font)| has_outlines(font));
    Some(usable.map(|(face, font)| describe(&font, face, &path, depth)).collect())
}

fn describe(font: &FontRef, face: u32, path: &str, depth: Depth) -> String {
    let attributes = font.attributes();
    let entry = Entry {
        id: 0,
        families: &families(font),
        weight: attributes.weight.value() as i32,
        slanted: attributes.style != Style::Normal,
        stretch: attributes.stretch.percentage() as i32,
        pages: &if depth == Depth::Characters { pages(font) } else { String::new() },
        face,
        path,
    };
    entry.to_string()
}

/// In every language that the font gives them.
fn families(font: &FontRef) -> String {
    let kinds = [StringId::FAMILY_NAME, StringId::TYPOGRAPHIC_FAMILY_NAME];
    let names = kinds.into_iter().flat_map(|kind| font.localized_strings(kind));
    let names: BTreeSet<_> = names.map(|name| family::plain(&name.to_string())).collect();
    Vec::from_iter(names).join(",")
}

fn pages(font: &FontRef) -> String {
    let mut pages = String::new();
    for page in font.charmap().mappings().map(|(code, _)| page(code)) {
        if !pages.ends_with(page) {
            pages.push(page);
        }
    }
    pages
}
