//! `list`: the names of RRD files, none of which is opened.

use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, Result, reason};
use rrdgraph_base::raw;
use rustix::io::Errno;

use super::arguments::Arguments;
use super::pattern;
use crate::context::Context;

const ENDING: &str = ".rrd";

/// What a daemon lists, or else this machine. Here an error is just the system's words.
pub fn names(
    arguments: &Arguments,
    daemon: Option<&str>,
    context: &Context,
) -> Result<Vec<String>> {
    let (path, Context { files, limits, .. }) = (&arguments.operands[0], context);
    let Some(daemon) = daemon else {
        let worded = |cause| Error::new(reason(&cause)).of_kind(ErrorKind::of_io(&cause));
        return local(path, arguments.recursive).map_err(worded);
    };
    if arguments.flush {
        files.daemons()?.flush_all(daemon, limits)?;
    }
    files.daemons()?.list(daemon, path, arguments.recursive, limits)
}

fn local(text: &str, recursive: bool) -> io::Result<Vec<String>> {
    // rrdtool's rule, which keeps its daemon's clients inside the base folder.
    if text.contains("..") {
        return Err(Errno::ACCESS.into());
    }
    if text.contains(['*', '?']) {
        if recursive {
            return Err(Errno::INVAL.into());
        }
        return Ok(pattern::matches(text)?.iter().map(|path| last_part(path)).collect());
    }
    let path = raw::path(text);
    let metadata = fs::metadata(&path)?;
    if text.ends_with(ENDING) {
        return if metadata.is_file() {
            Ok(vec![last_part(text)])
        } else {
            Err(Errno::NXIO.into())
        };
    }
    let mut walk = Walk { recursive, names: Vec::new(), ancestors: Vec::new() };
    walk.enter(&path, &metadata, "")?;
    Ok(walk.names)
}

fn last_part(path: &str) -> String {
    path.trim_end_matches('/').rsplit('/').next().unwrap_or_default().to_owned()
}

struct Walk {
    recursive: bool,
    names: Vec<String>,
    /// The folders that are being listed, by device and inode. A link may lead back to one.
    ancestors: Vec<(u64, u64)>,
}

impl Walk {
    /// Adds a folder's entries, each after `prefix`.
    fn enter(&mut self, folder: &Path, metadata: &Metadata, prefix: &str) -> io::Result<()> {
        let identity = (metadata.dev(), metadata.ino());
        if self.ancestors.contains(&identity) {
            return Ok(());
        }
        let entries = fs::read_dir(folder)?;
        self.ancestors.push(identity);
        for entry in entries.flatten() {
            let name = prefix.to_owned() + &raw::decode_os(entry.file_name());
            // The folder itself knows which entries are plain files, which saves asking about each.
            let is_plain = entry.file_type().is_ok_and(|kind| kind.is_file());
            match (!is_plain).then(|| fs::metadata(entry.path())) {
                Some(Err(_)) => {}
                // One that cannot be read leaves no trace.
                Some(Ok(target)) if target.is_dir() && self.recursive => {
                    _ = self.enter(&entry.path(), &target, &(name + "/"));
                }
                Some(Ok(target)) if !target.is_file() => self.names.push(name),
                _ => self.names.extend(name.ends_with(ENDING).then_some(name)),
            }
        }
        self.ancestors.pop();
        Ok(())
    }
}
