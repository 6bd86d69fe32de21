//! Cuts a stream of bytes into rows and cells.
//!
//! It is no library's, because `body::stride` reads numbers straight from the same buffer, which is what
//! `benches/tables.py` needs to be twice as fast as polars.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use rrdgraph_base::error::{Error, Result, error, failed};
use rrdgraph_base::memory;
use rrdgraph_base::text::{self, Encoding, UTF_8};

use crate::text::{Example, Subject, trim};

/// How much of a file's start tells its encoding and its shape.
pub const SAMPLE_BYTES: usize = 1 << 20;
/// Few enough to stay in the processor's cache between reading and parsing.
const CHUNK: usize = 128 << 10;
const LONGEST_ROW: usize = 16 << 20;
pub const MAX_COLUMNS: usize = 16_384;
/// Line ends after the last byte, so that every scan stops and every word can be loaded.
const PADDING: usize = 64;

/// How files begin that people take for CSV, and what to do about each.
const NOT_TABLES: [(&[u8], &str); 4] = [
    (b"<?xml", "it is XML"),
    (b"PK\x03\x04", "it is a workbook or a ZIP archive; save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "it is an Excel workbook; save the sheet as CSV"),
    (b"\x1F\x8B", "it is compressed; unpack it, or pipe it in and name the file -"),
];

pub struct Records<'a> {
    subject: Subject<'a>,
    /// Nothing once it has ended.
    source: Option<Box<dyn Read + 'a>>,
    /// UTF-8 up to `filled`, and then padding.
    buffer: Vec<u8>,
    filled: usize,
    pub place: Place,
    /// Its encoding, if nothing told that and it is not Unicode.
    pub guessed: Option<&'static Encoding>,
}

/// Where a row begins.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub at: usize,
    pub line: usize,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    bytes: &'a [u8],
    /// Without their quotes.
    pub cells: &'a [Range<usize>],
    pub place: Place,
    /// It is the file's last, and no line end follows it.
    pub is_open: bool,
}

/// How to cut rows.
pub struct Cutter {
    separator: u8,
    cells: Vec<Range<usize>>,
}

impl<'a> Records<'a> {
    pub fn new(
        subject: Subject<'a>,
        mut source: impl Read + 'a,
        label: Option<&'static Encoding>,
    ) -> Result<Self> {
        let mut start = Vec::new();
        let read = source.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut start);
        read.map_err(|cause| failed("reading", subject.name, &cause))?;
        if let Some((_, reason)) = NOT_TABLES.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(error!(Input: "'{}' is not CSV: {reason}", subject.name));
        }
        let (source, encoding) = text::reader(start, source, label);
        let guessed = Some(encoding).filter(|it| label.is_none() && it.output_encoding() != UTF_8);
        Ok(Self {
            subject,
            source: Some(source),
            buffer: Vec::new(),
            filled: 0,
            place: Place { at: 0, line: 1 },
            guessed,
        })
    }

    /// Drops what has been passed, and reads until so many bytes lie ahead or the file is over.
    pub fn look_ahead(&mut self, count: usize) -> Result<&[u8]> {
        self.buffer.copy_within(self.place.at..self.filled, 0);
        self.filled -= std::mem::take(&mut self.place.at);
        while self.filled < count
            && let Some(source) = &mut self.source
        {
            let end = self.filled + CHUNK.min(self.filled.max(self.buffer.len()).max(PADDING) * 16);
            if let Some(more) = (end + PADDING).checked_sub(self.buffer.len()) {
                memory::reserve(&mut self.buffer, more)?;
                self.buffer.resize(end + PADDING, 0);
            }
            let fresh = &mut self.buffer[self.filled..end];
            match source.read(fresh) {
                Ok(0) => self.source = None,
                Ok(count) => self.filled += without_nuls(&mut fresh[..count]),
                Err(cause) if cause.kind() == std::io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(failed("reading", self.subject.name, &cause)),
            }
        }
        self.buffer[self.filled..][..PADDING].fill(b'\n');
        Ok(&self.buffer[..self.filled])
    }

    /// All that has been read, with the padding after it, and where it ends.
    pub fn bytes(&self) -> (&[u8], usize) {
        (&self.buffer, self.filled)
    }

    /// The next of the rows that have been read already. The place moves past it.
    #[inline]
    pub fn next_at<'r>(&'r self, place: &mut Place, cutter: &'r mut Cutter) -> Option<Row<'r>> {
        let is_over = self.source.is_none();
        let next = (place.at < self.filled)
            .then(|| cutter.cut(&self.buffer, *place, self.filled))
            .flatten()?;
        // The second half of a CRLF may be still to come.
        if next.at >= self.filled && !is_over {
            return None;
        }
        let is_open =
            next.at > self.filled && !matches!(self.buffer[self.filled - 1], b'\r' | b'\n');
        Some(Row {
            bytes: &self.buffer,
            cells: &cutter.cells,
            place: std::mem::replace(place, next),
            is_open,
        })
    }

    /// Makes room for the row that [`Self::next_at`] could not finish. False at the end of the file.
    pub fn read_more(&mut self) -> Result<bool> {
        let rest = self.buffer.get(self.place.at..self.filled).unwrap_or_default();
        let quoted = || {
            let after = rest.split(|&byte| byte == b'"').nth(1).unwrap_or_default();
            let line = after.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
            Example::new(self.place.line, &String::from_utf8_lossy(line))
        };
        match (&self.source, rest.len()) {
            (None, 0) => Ok(false),
            (Some(_), count @ ..LONGEST_ROW) => self.look_ahead(2 * count + 1).map(|_| true),
            _ if rest.contains(&b'"') => {
                Err(self.subject.fault(&quoted(), "follows a quote that is never closed"))
            }
            _ => Err(Error::limit("bytes in a row of a CSV file", LONGEST_ROW)),
        }
    }
}

/// A logger that loses power leaves runs of them. Gives how many bytes remain.
fn without_nuls(bytes: &mut [u8]) -> usize {
    if bytes.iter().fold(u8::MAX, |least, &byte| least.min(byte)) > 0 {
        return bytes.len();
    }
    let kept = Vec::from_iter(bytes.iter().copied().filter(|&byte| byte != 0));
    bytes[..kept.len()].copy_from_slice(&kept);
    kept.len()
}

impl Cutter {
    /// A blank as the separator stands for any number of them.
    pub fn new(separator: u8) -> Self {
        Self { separator, cells: Vec::new() }
    }

    /// Gives the place of the next row. Nothing if a quote is still open at `filled`.
    #[inline]
    fn cut(
        &mut self,
        bytes: &[u8],
        Place { mut at, mut line }: Place,
        filled: usize,
    ) -> Option<Place> {
        let separator = self.separator;
        self.cells.clear();
        loop {
            while bytes[at] == b' ' {
                at += 1;
            }
            let quote =
                (bytes[at] == b'"').then(|| closing_quote(bytes, at + 1, filled, &mut line));
            let end = cell_end(bytes, quote.unwrap_or(Some(at))?, separator);
            // A quote counts only if it encloses the whole cell.
            let quote = quote.flatten().filter(|&quote| {
                bytes.get(quote + 1..end).is_none_or(|rest| rest.trim_ascii().is_empty())
            });
            if self.cells.len() <= MAX_COLUMNS {
                self.cells.push(quote.map_or(at..end, |quote| at + 1..quote));
            }
            at = end;
            if bytes[at] != separator {
                let length = if bytes[at] == b'\r' && bytes[at + 1] == b'\n' { 2 } else { 1 };
                return Some(Place { at: at + length, line: line + 1 });
            }
            at += 1;
        }
    }
}

/// The eight bytes from a place on, the first lowest.
#[inline(always)]
pub fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().expect("a slice of eight bytes"))
}

/// The high bit is set in the first byte of the word that is `wanted`, and in none before it.
#[inline]
fn matches(word: u64, wanted: u8) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let differences = word ^ (ONES * u64::from(wanted));
    differences.wrapping_sub(ONES) & !differences & (ONES << 7)
}

#[inline(always)]
pub fn cell_end(bytes: &[u8], mut at: usize, separator: u8) -> usize {
    loop {
        let word = word(bytes, at);
        match matches(word, separator) | matches(word, b'\n') | matches(word, b'\r') {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
}

/// A quote that is open only on the last line, which is being written, ends with the bytes.
fn closing_quote(bytes: &[u8], mut at: usize, filled: usize, line: &mut usize) -> Option<usize> {
    let first_line = *line;
    loop {
        at = cell_end(bytes, at, b'"');
        match bytes[at..at + 2] {
            _ if at >= filled => return (*line == first_line).then_some(filled),
            [b'"', b'"'] => at += 2,
            [b'"', _] => return Some(at),
            [b'\r', b'\n'] => at += 1,
            _ => (at, *line) = (at + 1, *line + 1),
        }
    }
}

impl<'a> Row<'a> {
    /// A cell's length, and its bytes with at least 64 more. It is empty if the row is too short.
    pub fn padded(&self, column: usize) -> (usize, &'a [u8]) {
        self.cells
            .get(column)
            .map_or((0, &[b'\n'; PADDING]), |cell| (cell.len(), &self.bytes[cell.start..]))
    }

    pub fn bytes(&self, column: usize) -> &'a [u8] {
        let (length, padded) = self.padded(column);
        &padded[..length]
    }

    pub fn text(&self, column: usize) -> Cow<'a, str> {
        cell_text(self.bytes(column))
    }

    pub fn texts(&self) -> impl Iterator<Item = Cow<'a, str>> {
        (0..self.cells.len()).map(|column| self.text(column))
    }

    pub fn example(&self, column: usize) -> Example {
        Example::new(self.place.line, &self.text(column))
    }
}

pub fn cell_text(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(cell) if !cell.contains('"') => trim(cell).into(),
        _ => trim(&text::decode(bytes, None).0).replace("\"\"", "\"").into(),
    }
}
