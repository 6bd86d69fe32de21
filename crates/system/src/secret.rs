//! Files that hold a token, a password or headers.

use std::fs::File;
use std::io::{Cursor, Read};

use rrdgraph_base::error::{Error, Result, failed};
use rrdgraph_base::{raw, text};

/// Room for a system's whole bundle of certificates.
const LARGEST_FILE: usize = 4 << 20;

/// The lines that are not blank, without the blanks around them. No error quotes any.
pub fn lines(path: &str) -> Result<Vec<String>> {
    let (file, mut bytes) = (File::open(raw::path(path)), Vec::new());
    let read = file.and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| failed("reading", path, &cause))? > LARGEST_FILE {
        return Err(Error::limit(&format!("bytes in '{path}'"), LARGEST_FILE));
    }
    let lines: Vec<_> = text::lines(Cursor::new(bytes), LARGEST_FILE).collect::<Result<_>>()?;
    Ok(lines.iter().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect())
}
