//! The folder that a site is written to, and its record of the files that are the site's.
//!
//! A file that is not in the record is never replaced or removed. A name enters the record before
//! its file is written, so a run that is killed leaves nothing behind that the next would not know.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::thread;
use std::time::Duration;

use rrdgraph_base::error::{Result, bail, error, failed};
use rrdgraph_base::raw;
use rrdgraph_system::output;
use serde::{Deserialize, Serialize};

use super::Report;

const RECORD: &str = ".rrdgraph-site.json";
const VERSION: u32 = 1;

pub struct Output {
    folder: PathBuf,
    record: Record,
    is_saved: bool,
    planned: HashSet<String>,
    /// Keeps a second run out, as when cron starts one before the last has ended.
    _lock: File,
}

pub enum Planned {
    Current,
    /// With the stamp of the file that is there meanwhile, if one is.
    Due {
        old: Option<u64>,
    },
}

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    /// Each file's stamp. It has none until it is written.
    #[serde(default)]
    files: BTreeMap<String, Option<u64>>,
}

impl Output {
    pub fn open(folder: &Path) -> Result<Self> {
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
        let (folder, planned) = (folder.to_owned(), HashSet::new());
        let output = Self { folder, record, is_saved: true, planned, _lock: lock };
        output.remove_temporary_files();
        Ok(output)
    }

    /// Those of a run that was killed in the middle of a write.
    fn remove_temporary_files(&self) {
        /// Another command may be writing a picture of its own here, and is done in less than this.
        const GRACE: Duration = Duration::from_secs(1);
        let names = self.record.files.keys().map(String::as_str).chain([RECORD]);
        let folders: HashSet<_> =
            names.map(|name| name.rsplit_once('/').map_or("", |it| it.0)).collect();
        let entries =
            folders.into_iter().filter_map(|it| self.place(it)?.read_dir().ok()).flatten();
        let is_temporary = |name: &str| {
            let random = name.strip_prefix(".rrdgraph-");
            random.is_some_and(|it| it.len() == 6 && it.bytes().all(|c| c.is_ascii_alphanumeric()))
        };
        for entry in
            entries.flatten().filter(|it| it.file_name().to_str().is_some_and(is_temporary))
        {
            let age =
                entry.metadata().and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
            thread::sleep(GRACE.saturating_sub(age.unwrap_or(GRACE)));
            // One that stays does no harm, and the next run tries again.
            _ = fs::remove_file(entry.path());
        }
    }

    /// Makes a name the site's, unless another's file has it. The record is to be saved before a write.
    pub fn plan(&mut self, name: &str, stamp: u64) -> Result<Planned> {
        self.planned.insert(name.to_owned());
        let found = self.folder.join(raw::path(name)).symlink_metadata().ok();
        match (self.record.files.get(name), found) {
            (Some(&old), Some(file)) if file.is_file() && old == Some(stamp) => {
                Ok(Planned::Current)
            }
            (Some(&old), Some(file)) if file.is_file() => Ok(Planned::Due { old: old.or(Some(0)) }),
            (_, Some(_)) => {
                Err(error!(Io: "'{name}' is in the way, and was not made by rrdgraph site")
                    .hint("move it, or write the site to another folder"))
            }
            (_, None) => {
                self.is_saved &= self.record.files.insert(name.to_owned(), None) == Some(None);
                Ok(Planned::Due { old: None })
            }
        }
    }

    /// Notes that a file was written.
    pub fn confirm(&mut self, name: &str, stamp: u64) {
        self.record.files.insert(name.to_owned(), Some(stamp));
        self.is_saved = false;
    }

    /// Removes the files of earlier runs that this one has not asked for, and the folders that
    /// this empties.
    pub fn remove_unplanned(&mut self, report: &mut Report) -> Result<()> {
        let unplanned = self.record.files.keys().filter(|name| !self.planned.contains(*name));
        let mut unplanned: Vec<_> = unplanned.cloned().collect();
        // A page goes before its pictures.
        unplanned.sort_by_key(|name| !name.ends_with(".html"));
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
            self.is_saved = false;
        }
        self.save()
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

    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.place(name).ok_or_else(|| error!(Io: "'{name}' lies behind a link"))?;
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))
            .and_then(|()| output::write(&raw::decode_os(&path), bytes))
            .map_err(|cause| failed("writing", name, &cause))
    }

    pub fn save(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_saved, true) {
            return Ok(());
        }
        self.write(RECORD, &serde_json::to_vec(&self.record).unwrap_or_default())
    }
}
