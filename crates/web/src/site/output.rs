//! The folder that a site is written to, and its record of the files that are the site's.
//!
//! A file that is not in the record is never replaced or removed. A name enters the record before
//! its file is written, so a run that is killed leaves nothing behind that the next would not know.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use rrdgraph_base::error::{Result, bail, error, failed};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::{output, parallel};
use serde::{Deserialize, Serialize};

use super::Report;

const RECORD: &str = ".rrdgraph-site.json";
const VERSION: u32 = 1;

pub struct Output {
    folder: PathBuf,
    jobs: usize,
    record: Record,
    planned: HashSet<String>,
    /// Keeps a second run out, as when cron starts one before the last has ended.
    _lock: File,
}

/// The content of one file.
pub struct Made {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    /// Each file's stamp. It has none until it is written.
    #[serde(default)]
    files: BTreeMap<String, Option<u64>>,
}

impl Output {
    pub fn open(folder: &Path, jobs: usize) -> Result<Self> {
        let name = raw::decode_os(folder);
        let opened = fs::create_dir_all(folder).and_then(|()| File::open(folder));
        let lock = opened.map_err(|cause| failed("opening", &name, &cause))?;
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            bail!(Io: "another run is still writing to '{name}'");
        }
        let record = match fs::read(folder.join(RECORD)) {
            Ok(bytes) => {
                serde_json::from_slice(&bytes).ok().filter(|it: &Record| it.version == VERSION)
            }
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                Some(Record { version: VERSION, files: BTreeMap::new() })
            }
            Err(cause) => return Err(failed("reading", RECORD, &cause)),
        };
        let record = record.ok_or_else(|| {
            error!(Input: "'{name}/{RECORD}' is damaged, or from a later rrdgraph")
                .hint("write the site to an empty folder")
        })?;
        Ok(Self { folder: folder.to_owned(), jobs, record, planned: HashSet::new(), _lock: lock })
    }

    /// Writes those of `files` that are missing or have another stamp. `make` is given the index.
    pub fn update(
        &mut self,
        files: Vec<(String, u64)>,
        make: impl Fn(usize) -> Result<Made> + Sync,
        report: &mut Report,
    ) -> Result<()> {
        let mut due = Vec::new();
        for (index, (name, stamp)) in files.into_iter().enumerate() {
            let found = self.folder.join(raw::path(&name)).symlink_metadata().ok();
            match (self.record.files.get(&name), found) {
                (Some(old), Some(file)) if file.is_file() && *old == Some(stamp) => {
                    report.kept += 1
                }
                (known, Some(file)) if known.is_none() || !file.is_file() => report.errors.push(
                    error!(Io: "'{name}' is in the way, and was not made by rrdgraph site")
                        .hint("move it, or write the site to another folder"),
                ),
                _ => {
                    self.record.files.insert(name.clone(), None);
                    due.push((index, name.clone(), stamp));
                }
            }
            self.planned.insert(name);
        }
        if due.is_empty() {
            return Ok(());
        }
        self.save_record()?;
        let write = |(index, name, _): &(usize, String, u64)| {
            let made = make(*index).map_err(|error| error.prefixed(&format!("{name}: ")))?;
            self.write(name, &made.bytes).map(|()| made.warnings)
        };
        let results = parallel::map(&due, self.jobs, write);
        for ((_, name, stamp), result) in due.into_iter().zip(results) {
            self.record.files.insert(name, result.is_ok().then_some(stamp));
            match result {
                Ok(warnings) => {
                    report.written += 1;
                    report.warnings.extend(warnings);
                }
                Err(error) => report.errors.push(error),
            }
        }
        self.save_record()
    }

    /// Removes the files of earlier runs that this one has not asked for, and the folders that
    /// this empties.
    pub fn remove_unplanned(&mut self, report: &mut Report) -> Result<()> {
        let unplanned = self.record.files.keys().filter(|name| !self.planned.contains(*name));
        let unplanned: Vec<_> = unplanned.cloned().collect();
        for name in &unplanned {
            let removed = self.place(name).map(fs::remove_file);
            match removed.unwrap_or(Err(ErrorKind::NotFound.into())) {
                Ok(()) => {
                    report.removed += 1;
                    let path = raw::path(name);
                    let mut parents = path.ancestors().skip(1).filter(|it| *it != Path::new(""));
                    parents.all(|parent| fs::remove_dir(self.folder.join(parent)).is_ok());
                }
                Err(cause) if cause.kind() == ErrorKind::NotFound => {}
                Err(cause) => {
                    report.errors.push(failed("removing", name, &cause));
                    continue;
                }
            }
            self.record.files.remove(name);
        }
        if unplanned.is_empty() { Ok(()) } else { self.save_record() }
    }

    /// Where a name lies, unless it would lead out of the folder or through a link.
    fn place(&self, name: &str) -> Option<PathBuf> {
        let mut path = self.folder.clone();
        for part in raw::path(name).components() {
            path.push(part);
            if !matches!(part, Component::Normal(_)) || path.is_symlink() {
                return None;
            }
        }
        Some(path)
    }

    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.place(name).ok_or_else(|| error!(Io: "'{name}' lies behind a link"))?;
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))
            .and_then(|()| output::write(&raw::decode_os(&path), bytes))
            .map_err(|cause| failed("writing", name, &cause))
    }

    fn save_record(&self) -> Result<()> {
        self.write(RECORD, &serde_json::to_vec(&self.record).unwrap_or_default())
    }
}
