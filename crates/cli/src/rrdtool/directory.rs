//! Pipe mode's commands about directories.

use std::{env, fs, io};

use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::raw;

pub fn unentered(directory: &str, cause: &io::Error) -> Error {
    failed(&format!("chdir {directory}"), cause)
}

fn failed(what: &str, cause: &io::Error) -> Error {
    error!("{what} {}", reason(cause)).of_kind(ErrorKind::of_io(cause))
}

pub fn make(directory: &str) -> Result<()> {
    fs::create_dir(raw::path(directory))
        .map_err(|cause| failed(&format!("mkdir {directory}:"), &cause))
}

pub fn current() -> Result<Vec<u8>> {
    let path = env::current_dir().map_err(|cause| failed("getcwd:", &cause))?;
    Ok([path.as_os_str().as_encoded_bytes(), b"\n"].concat())
}

/// The directories and RRD files in the current directory.
pub fn list() -> Result<Vec<u8>> {
    let entries = fs::read_dir(".").map_err(|cause| failed("opendir .:", &cause))?;
    let mut listing = b"d .\nd ..\n".to_vec();
    for entry in entries.flatten() {
        let name = entry.file_name().into_encoded_bytes();
        let is_rrd = name.ends_with(b".rrd") || name.ends_with(b".RRD");
        let kind = match fs::metadata(entry.path()) {
            Ok(target) if target.is_dir() => b"d ",
            Ok(target) if target.is_file() && is_rrd => b"- ",
            _ => continue,
        };
        listing.extend([kind, &name[..], b"\n"].concat());
    }
    Ok(listing)
}
