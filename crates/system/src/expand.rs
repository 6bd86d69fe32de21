//! The files that a folder or a pattern stands for.

use std::fs;

use glob::{MatchOptions, Pattern};
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::{ending, raw};
use rrdgraph_catalogue::{Origin, is_pattern};

use crate::files::Files;
use crate::folder::{Listing, natural_order};
use crate::tree::{self, Found};

/// About what is known of each file, once it has been looked into.
const BYTES_PER_FILE: usize = 1000;
const WITHIN_PARTS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

/// A file that is there is never taken for a pattern. Hidden names are passed over.
pub fn files(name: &str, files: &Files, limits: &Limits) -> Result<(Origin, Listing)> {
    if let Some(listing) = under(name, files, limits)? {
        return Ok((Origin::Folder, listing));
    }
    if !is_pattern(name) || files.open(name).is_ok() {
        return Ok((Origin::Named, Listing { files: vec![name.to_owned()], unread: Vec::new() }));
    }
    let (mut origin, mut all) = (Origin::Pattern, Listing::default());
    for path in matches(name, files, limits)? {
        // Most are named as data, and need no look.
        match if ending::is_data(&path) { None } else { under(&path, files, limits)? } {
            Some(Listing { files, unread }) => {
                origin = Origin::Folder;
                all.files.extend(files);
                all.unread.extend(unread);
            }
            None => all
                .files
                .extend(Some(path).filter(|it| ending::is_data(it) || files.starts_as_rrd(it))),
        }
        check_count(all.files.len(), limits)?;
    }
    Ok((origin, all))
}

fn check_count(count: usize, limits: &Limits) -> Result<()> {
    let most = limits.memory / BYTES_PER_FILE;
    if count > most {
        return Err(Error::limit("files in a folder or a pattern", most));
    }
    limits.check()
}

/// Nothing if it is no folder.
fn under(name: &str, files: &Files, limits: &Limits) -> Result<Option<Listing>> {
    if let Some(folder) = &files.folder {
        let listing = folder.list_in(name);
        return check_count(listing.as_ref().map_or(0, |it| it.files.len()), limits)
            .map(|()| listing);
    }
    let (path, mut listing) = (raw::path(name), Listing::default());
    if !path.is_dir() {
        return Ok(None);
    }
    for (count, found) in tree::visible_files(&path, limits).into_iter().enumerate() {
        check_count(count, limits)?;
        match found {
            Found::File(name) => listing
                .files
                .extend(Some(name).filter(|it| ending::is_data(it) || files.starts_as_rrd(it))),
            Found::Closed(name, _) => listing.unread.push(name),
        }
    }
    limits.check().map(|()| Some(listing))
}

/// One part of the path after another, so that only the folders on the way are listed.
fn matches(pattern: &str, files: &Files, limits: &Limits) -> Result<Vec<String>> {
    let mut paths = vec![String::new()];
    for (place, part) in pattern.trim_end_matches('/').split('/').enumerate() {
        paths.iter_mut().filter(|_| place > 0).for_each(|path| path.push('/'));
        if !is_pattern(part) {
            paths.iter_mut().for_each(|path| *path += part);
            continue;
        }
        let is_deep = part == "**";
        let rest = pattern.splitn(place + 1, '/').last().unwrap_or(part);
        let glob = Pattern::new(if is_deep { rest } else { part })
            .map_err(|cause| error!("'{pattern}' is no file, and no pattern: {}", cause.msg))?;
        let mut found = Vec::new();
        for prefix in paths {
            check_count(found.len(), limits)?;
            let names =
                if is_deep { deep_names(&prefix, files, limits)? } else { names(&prefix, files) };
            let matching = names.into_iter().filter(|name| glob.matches_with(name, WITHIN_PARTS));
            found.extend(matching.map(|name| format!("{prefix}{name}")));
        }
        if is_deep {
            return Ok(found);
        }
        paths = found;
    }
    Ok(paths)
}

/// The data files at any depth under a prefix, without it.
fn deep_names(prefix: &str, files: &Files, limits: &Limits) -> Result<Vec<String>> {
    let folder = if prefix.is_empty() { "./" } else { prefix };
    let all = under(folder, files, limits)?.unwrap_or_default().files;
    Ok(all.iter().filter_map(|file| file.strip_prefix(folder)).map(str::to_owned).collect())
}

/// Those in the folder that a prefix such as `a/b/` stands for, but for hidden ones.
pub fn names(prefix: &str, files: &Files) -> Vec<String> {
    let path = raw::path(&format!("{prefix}."));
    let mut names: Vec<String> = match &files.folder {
        Some(folder) => folder.names(&path),
        None => fs::read_dir(path)
            .into_iter()
            .flatten()
            .flatten()
            .map(|it| raw::decode_os(it.file_name()))
            .collect(),
    };
    names.retain(|name| !name.starts_with('.'));
    names.sort_unstable_by(|a, b| natural_order(a, b));
    names
}
