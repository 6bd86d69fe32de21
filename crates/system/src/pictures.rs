//! Reads the pictures that are to be compared.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rrdgraph_base::error::{Error, ErrorKind, Result, reason};
use rrdgraph_base::raw;
use rrdgraph_compare::Picture;

const MAX_FILE_BYTES: u64 = 256 << 20;

pub fn load(path: &Path) -> Result<Picture> {
    Picture::decode(&read(path)?).map_err(|error| naming(path, error))
}

/// Pipes are welcome, as in `compare golden.png <(rrdgraph - ...)`, so the length may be unknown.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause| unreadable(path, &cause);
    let (file, mut bytes) = (File::open(path).map_err(failed)?, Vec::new());
    let length = file.metadata().map_err(failed)?.len();
    if length <= MAX_FILE_BYTES {
        file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if length.max(bytes.len() as u64) > MAX_FILE_BYTES {
        return Err(naming(path, Error::limit("bytes in a picture", MAX_FILE_BYTES)));
    }
    Ok(bytes)
}

pub fn unreadable(path: &Path, cause: &io::Error) -> Error {
    naming(path, Error::new(reason(cause)).of_kind(ErrorKind::of_io(cause)))
}

pub fn naming(path: &Path, error: Error) -> Error {
    error.prefixed(&format!("'{}': ", raw::decode_os(path)))
}
