//! The files of `--report`: the page, and for a large one a folder of parts beside it.
//!
//! Pictures are encoded when they are compared, as a pipe cannot be read twice and `--bless`
//! replaces them. Their order is known only at the end, so they wait in a temporary file.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_compare::report::{self, Storage, Views};
use rrdgraph_compare::summary::Summary;
use tempfile::SpooledTempFile;

use super::reporting::write;

/// A report with fewer bytes of pictures needs no temporary file.
const IN_MEMORY_BYTES: usize = 8 << 20;

pub struct Page {
    path: PathBuf,
    spool: SpooledTempFile,
    /// By an outcome's index, the offset and length of its views in the spool.
    places: HashMap<usize, (u64, u64)>,
    parts: usize,
}

impl Page {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            spool: SpooledTempFile::new(IN_MEMORY_BYTES),
            places: HashMap::new(),
            parts: 0,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn keep(&mut self, index: usize, views: &Views) -> Result<()> {
        let offset = self.spool.stream_position().map_err(spool_failed)?;
        self.places.insert(index, (offset, views.0.len() as u64));
        self.spool.write_all(views.0.as_bytes()).map_err(spool_failed)
    }

    /// Warns if the page does not hold everything.
    pub fn write(mut self, summary: Summary) -> Result<Option<Warning>> {
        let page = report::page(summary, &mut self)?;
        write(&self.path, page.as_bytes())?;

        // An earlier report may have had more parts.
        let mut stale = self.parts + 1;
        while fs::remove_file(self.part(stale)).is_ok() {
            stale += 1;
        }
        if stale > 1 && self.parts == 0 {
            let _ = fs::remove_dir(self.folder());
        }
        let folder = raw::decode_os(self.folder());
        let warning = format!("the page holds the worst pictures, and '{folder}' the rest");
        Ok((self.parts > 0).then(|| Warning::new(warning)))
    }

    fn folder(&self) -> PathBuf {
        self.path.with_added_extension("parts")
    }

    fn part(&self, number: usize) -> PathBuf {
        self.folder().join(format!("{number}.js"))
    }
}

impl Storage for Page {
    fn views(&mut self, index: usize) -> Result<Option<Views>> {
        let Some(&(offset, length)) = self.places.get(&index) else { return Ok(None) };
        self.spool.seek(SeekFrom::Start(offset)).map_err(spool_failed)?;
        let json = io::read_to_string((&mut self.spool).take(length)).map_err(spool_failed)?;
        Ok(Some(Views(json)))
    }

    /// Nothing belongs beside `/dev/stdout` or a named pipe.
    fn takes_parts(&self) -> bool {
        let is_stream = ["/dev/stdout", "/dev/fd"].iter().any(|name| self.path.starts_with(name));
        !is_stream && (self.path.is_file() || !self.path.exists())
    }

    fn save_part(&mut self, script: &str) -> Result<String> {
        self.parts += 1;
        let path = self.part(self.parts);
        write(&path, script.as_bytes())?;
        let beside = self.path.parent().and_then(|folder| path.strip_prefix(folder).ok());
        Ok(beside.unwrap_or(&path).to_string_lossy().into_owned())
    }
}

fn spool_failed(cause: io::Error) -> Error {
    error!(Io: "keeping the report's pictures in a temporary file: {}", reason(&cause))
        .hint("TMPDIR names the folder for it")
}
