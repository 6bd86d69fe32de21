//! Reads one face out of a font file.
//!
//! As a rule files are read, since a mapped one that is cut short kills the process, which may be
//! another's. So that little is read, just the tables that are wanted are copied, into a font of
//! their own. A TrueType or OpenType font is a header, a directory of tables, and the tables; a
//! collection starts with the offsets of several such headers.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

/// Several times the largest CJK fonts.
const MOST_BYTES: usize = 200_000_000;
const HEADER: usize = 12;
const RECORD: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tables {
    /// Names and measures.
    Names,
    /// Those, and which characters there are.
    Characters,
    All,
}

impl Tables {
    fn include(self, tag: &[u8]) -> bool {
        match tag {
            b"name" | b"OS/2" | b"head" | b"hhea" | b"maxp" => true,
            b"cmap" => self >= Self::Characters,
            _ => self == Self::All,
        }
    }
}

/// Face number `face`, with the tables that are not wanted left empty. `None` if there is no such
/// face, or the file is no font.
pub fn read(file: &File, face: u32, wanted: Tables) -> io::Result<Option<Vec<u8>>> {
    match copy(file, face, wanted) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
        other => other,
    }
}

fn copy(file: &File, face: u32, wanted: Tables) -> io::Result<Option<Vec<u8>>> {
    let Some(mut font) = directory(file, face)? else { return Ok(None) };
    let file_size = file.metadata()?.len();
    let (mut end, mut copies) = (font.len(), Vec::new());
    for record in font[HEADER..].as_chunks_mut::<RECORD>().0 {
        let (offset, length) = (number(&record[8..]), number(&record[12..]));
        let is_whole = offset != 0 && u64::from(offset) + u64::from(length) <= file_size;
        let length = if is_whole && wanted.include(&record[..4]) { length } else { 0 };
        // An offset of 0 says that a table is not there.
        record[8..12].copy_from_slice(&if is_whole { end as u32 } else { 0 }.to_be_bytes());
        record[12..].copy_from_slice(&length.to_be_bytes());
        if length as usize > MOST_BYTES.saturating_sub(end) {
            return Err(io::Error::other(format!("it has over {MOST_BYTES} bytes")));
        }
        copies.push((offset, end..end + length as usize));
        end += (length as usize).next_multiple_of(4);
    }
    font.try_reserve_exact(end - font.len())?;
    font.resize(end, 0);
    for (offset, place) in copies {
        file.read_exact_at(&mut font[place], offset.into())?;
    }
    Ok(Some(font))
}

/// The header of a face, and its records of tables.
fn directory(file: &File, face: u32) -> io::Result<Option<Vec<u8>>> {
    let bytes = |offset: u64, count: usize| {
        let mut bytes = vec![0; count];
        file.read_exact_at(&mut bytes, offset).map(|()| bytes)
    };
    let first = bytes(0, HEADER)?;
    let start = match first.starts_with(b"ttcf") {
        true if face < number(&first[8..]) => {
            number(&bytes(HEADER as u64 + 4 * u64::from(face), 4)?).into()
        }
        false if face == 0 => 0,
        _ => return Ok(None),
    };
    let header = bytes(start, HEADER)?;
    if !matches!(&header[..4], b"\0\x01\0\0" | b"OTTO" | b"true") {
        return Ok(None);
    }
    let tables = usize::from(u16::from_be_bytes([header[4], header[5]]));
    bytes(start, HEADER + RECORD * tables).map(Some)
}

fn number(bytes: &[u8]) -> u32 {
    bytes.first_chunk().map_or(0, |&four| u32::from_be_bytes(four))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use skrifa::{FontRef, Tag};

    use super::*;

    const FONT: &[u8] = include_bytes!("../../../../fonts/DejaVuSansMono.ttf");

    fn read_from(bytes: &[u8], face: u32, wanted: Tables) -> Option<Vec<u8>> {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        read(&file, face, wanted).unwrap()
    }

    fn table(font: &[u8], tag: &[u8; 4]) -> Option<Vec<u8>> {
        Some(FontRef::new(font).unwrap().table_data(Tag::new(tag))?.as_bytes().to_vec())
    }

    #[test]
    fn only_the_wanted_tables_are_copied() {
        let [few, all] = [Tables::Characters, Tables::All].map(|t| read_from(FONT, 0, t).unwrap());
        for tag in [b"cmap", b"glyf", b"name", b"prep"] {
            assert_eq!(table(&all, tag), table(FONT, tag));
        }
        assert_eq!(table(&few, b"cmap"), table(FONT, b"cmap"));
        assert_eq!(table(&few, b"glyf"), Some(Vec::new()));
    }

    #[test]
    fn a_face_is_taken_out_of_a_collection() {
        // Its one header is moved to the end, so the offsets of the tables stay right.
        let mut collection = [FONT, &FONT[..HEADER + RECORD * usize::from(FONT[5])]].concat();
        let numbers = [0x10000, 2, 0, FONT.len() as u32].map(u32::to_be_bytes);
        collection[..20].copy_from_slice(&[b"ttcf", numbers.as_flattened()].concat());
        assert_eq!(read_from(&collection, 1, Tables::All), read_from(FONT, 0, Tables::All));
        assert_eq!([0, 2].map(|face| read_from(&collection, face, Tables::All)), [None, None]);
    }

    #[test]
    fn a_file_that_is_cut_short_lacks_tables_or_is_no_font() {
        assert_eq!(table(&read_from(&FONT[..50_000], 0, Tables::All).unwrap(), b"glyf"), None);
        for bytes in [&FONT[..40], b"", b"not a font at all"] {
            assert_eq!(read_from(bytes, 0, Tables::All), None);
        }
        assert_eq!(read_from(FONT, 1, Tables::All), None);
    }
}
