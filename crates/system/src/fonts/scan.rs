//! Finds the font files, and reads from each what the index holds.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rrdgraph_base::raw;
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_draw::font::{Region, family, has_outlines};
use skrifa::attribute::Style;
use skrifa::raw::TableProvider;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use super::file::{self, Tables};
use super::index::{Entry, Index, page};

/// In one collection. The largest have a few hundred.
const MOST_FACES: u32 = 1000;

/// Learning which characters each face has takes most of the time, and pays only if it is kept.
pub fn scan(roots: &[PathBuf], tables: Tables) -> Index {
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
        index.faces.extend(files.iter().filter_map(|file| describe_file(file, tables)));
    }
    index
}

/// In order, so that the choice between equal faces does not depend on the file system.
fn list(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| !raw::decode_os(path).contains('\n')).collect()
}

fn describe_file(file: &Path, tables: Tables) -> Option<String> {
    let path = raw::decode_os(file);
    let file = (has_font_ending(&path) && file.is_file()).then(|| fs::File::open(file))?.ok()?;
    let faces = (0..MOST_FACES).map_while(|face| {
        let bytes = file::read(&file, face, tables).ok()??;
        let font = FontRef::new(&bytes).ok()?;
        Some(has_outlines(&font).then(|| describe(&font, face, &path, tables)))
    });
    Some(faces.flatten().collect())
}

fn describe(font: &FontRef, face: u32, path: &str, tables: Tables) -> String {
    let attributes = font.attributes();
    let families = &families(font);
    let entry = Entry {
        id: 0,
        families,
        weight: attributes.weight.value() as i32,
        slanted: attributes.style != Style::Normal,
        stretch: attributes.stretch.percentage() as i32,
        region: region(font, families),
        pages: &if tables == Tables::Characters { pages(font) } else { String::new() },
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

/// A face that claims just one of the East Asian code pages is made for that region. Hong Kong has
/// no code page of its own, so its faces are known by their names.
fn region(font: &FontRef, families: &str) -> Option<Region> {
    const CODE_PAGES: [(u32, Region); 4] = [
        (1 << 17, Region::Japan),
        (1 << 18, Region::China),
        (1 << 19 | 1 << 21, Region::Korea),
        (1 << 20, Region::Taiwan),
    ];
    let claimed = font.os2().ok()?.ul_code_page_range_1()?;
    let mut regions = CODE_PAGES.iter().filter(|(bits, _)| claimed & bits != 0);
    let &(_, region) = regions.next().filter(|_| regions.next().is_none())?;
    let is_hong_kong =
        region == Region::Taiwan && families.split(',').any(|name| name.ends_with("hk"));
    Some(if is_hong_kong { Region::HongKong } else { region })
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
