//! The folder of expected results: a file for each, and an index with the clock and the lines.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::raw;
use serde::{Deserialize, Serialize};

use super::case::Case;
use super::results::Results;
use crate::compare::pairs::files_in;
use crate::compare::reporting::{absolute, resolved, write};
use rrdgraph_system::pictures::{naming, read, unreadable};

pub const INDEX: &str = "rrdgraph-test.json";

/// Changes whenever an older program would misread the folder.
const FORMAT: u64 = 1;

/// A file with one of these endings counts as a result even if the index does not know it.
const ENDINGS: [&str; 11] =
    ["png", "svg", "pdf", "eps", "csv", "tsv", "ssv", "json", "xml", "out", "err"];

#[derive(Serialize, Deserialize)]
struct Index {
    format: u64,
    /// The name of the batch file.
    file: String,
    now: i64,
    lines: Vec<StoredLine>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredLine {
    pub name: String,
    pub command: String,
}

pub struct Store {
    /// As it was typed, for messages.
    shown: PathBuf,
    folder: PathBuf,
    index: Option<Index>,
    /// What it held when it was opened: results, and the files of others.
    results: BTreeSet<String>,
    foreign: Vec<String>,
}

impl Store {
    /// With `may_be_new`, it need not exist yet.
    pub fn open(folder: &Path, may_be_new: bool) -> Result<Self> {
        let (index, shown) = (read_index(&folder.join(INDEX))?, raw::decode_os(folder));
        if index.is_none() && !may_be_new {
            let error = error!(NotFound: "no results are recorded in '{shown}'");
            return Err(error.hint("--bless records them"));
        }
        let mut names = if folder.exists() { files_in(folder)? } else { Vec::new() };
        // A folder with an index of its own is another test's.
        let indices = names.iter().filter(|name| name.ends_with(INDEX));
        let mut nested: Vec<PathBuf> = indices.map(|index| index.with_file_name("")).collect();
        nested.retain(|folder| !folder.as_os_str().is_empty());
        names.retain(|name| name != INDEX && !nested.iter().any(|other| name.starts_with(other)));

        let lines = index.iter().flat_map(|index| &index.lines);
        let known: HashSet<&str> = lines.map(|line| line.name.as_str()).collect();
        let is_result = |name: &String| {
            let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
            let is_known = known.contains(&*raw::readable(name)) || known.contains(stem);
            ENDINGS.contains(&&*ending.to_lowercase()) || is_known
        };
        let (results, mut foreign): (Vec<_>, Vec<_>) =
            names.iter().map(raw::decode_os).partition(is_result);
        foreign.retain(|name| !name.starts_with('.'));
        if let (None, Some(name)) = (&index, results.first()) {
            let error = error!("'{shown}' holds '{name}', and is not a folder that --bless made");
            return Err(
                error.hint("blessing removes files; empty it, or name another with --expected")
            );
        }
        let (shown, folder) = (folder.to_owned(), absolute(folder.to_owned()));
        Ok(Self { shown, folder, index, results: BTreeSet::from_iter(results), foreign })
    }

    pub fn clock(&self) -> Option<i64> {
        self.index.as_ref().map(|index| index.now)
    }

    pub fn lines(&self) -> &[StoredLine] {
        self.index.as_ref().map_or(&[], |index| &index.lines)
    }

    /// Two batch files in one folder must not prune each other's results.
    pub fn check_owner(&self, file: &Path) -> Result<()> {
        match &self.index {
            Some(Index { file: owner, .. })
                if *owner != name_of(file) && file.with_file_name(owner).is_file() =>
            {
                let error =
                    error!("'{}' holds the results of '{owner}'", raw::decode_os(&self.shown));
                Err(error.hint("give this file a folder of its own with --expected"))
            }
            _ => Ok(()),
        }
    }

    /// Writes the index. Unless these cases are the whole file, other lines stay in it.
    pub fn record(&mut self, file: &Path, now: i64, cases: &[&Case], is_whole: bool) -> Result<()> {
        let line = |case: &&Case| StoredLine {
            name: raw::readable(&case.name).into_owned(),
            command: raw::readable(&case.text).into_owned(),
        };
        let mut lines: Vec<StoredLine> = cases.iter().map(line).collect();
        if !is_whole {
            let renewed: HashSet<String> = lines.iter().map(|line| line.name.clone()).collect();
            lines.extend(self.lines().iter().filter(|old| !renewed.contains(&old.name)).cloned());
        }
        // So that moving a line changes nothing here. Equal lines keep their order.
        lines.sort_by(|a, b| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name)));
        let index = Index { format: FORMAT, file: name_of(file), now, lines };
        let text = serde_json::to_string_pretty(&index).map_err(|e| error!(Internal: "{e}"))?;
        write(&self.folder.join(INDEX), (text + "\n").as_bytes())?;
        self.index = Some(index);
        Ok(())
    }

    pub fn results_of(&self, case: &Case) -> Result<Results> {
        let names = case.result_names().into_iter();
        let present = names.filter(|name| self.path(name).is_file());
        present.map(|name| self.read(&name).map(|content| (name, content))).collect()
    }

    /// The results that have none of these names, and the paths of files that are no results.
    pub fn others(&self, claimed: &BTreeSet<String>) -> (Vec<&str>, Vec<String>) {
        let foreign = self.foreign.iter().filter(|name| !claimed.contains(*name));
        let paths = foreign.map(|name| raw::decode_os(self.shown.join(raw::path(name))));
        let stale = self.results.iter().filter(|name| !claimed.contains(*name));
        (stale.map(String::as_str).collect(), paths.collect())
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.path(name);
        if path.is_file() { read(&path) } else { Err(naming(&path, error!(Input: "not a file"))) }
    }

    /// Writes a result, or with `None` removes it.
    pub fn replace(&self, name: &str, content: Option<&[u8]>) -> Result<()> {
        let path = self.path(name);
        if !resolved(&path).starts_with(resolved(&self.folder)) {
            bail!("'{name}' is a link that leads out of the expected results");
        }
        match content {
            Some(content) => write(&path, content),
            None => fs::remove_file(&path).map_err(|cause| unreadable(&path, &cause)),
        }
    }

    /// Removes the folders that blessing has left empty.
    pub fn tidy(&self) {
        for name in self.results.iter().filter(|name| name.contains('/')) {
            let path = self.path(name);
            let mut inner = path.ancestors().skip(1).take_while(|folder| *folder != self.folder);
            let _ = inner.try_for_each(fs::remove_dir);
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(raw::path(name))
    }
}

fn name_of(file: &Path) -> String {
    raw::readable(&raw::decode_os(file.file_name().unwrap_or_default())).into_owned()
}

fn read_index(path: &Path) -> Result<Option<Index>> {
    let bytes = match fs::read(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
        read => read.map_err(|cause| unreadable(path, &cause))?,
    };
    let damaged = |fault| naming(path, error!(Input: "damaged: {fault}"));
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let index: serde_json::Value = serde_json::from_slice(bytes).map_err(damaged)?;
    match index["format"].as_u64() {
        Some(format) if format != FORMAT => {
            let error = error!(Input: "its format is {format}, and this rrdgraph reads {FORMAT}");
            Err(naming(path, error))
        }
        _ => serde_json::from_value(index).map(Some).map_err(damaged),
    }
}
