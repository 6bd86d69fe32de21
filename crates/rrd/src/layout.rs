//! How the machine that wrote a file lays out numbers and records.
//!
//! No field names the machine. A known number in the head gives away its byte order and how it
//! aligns doubles, and the count after that number gives away the size of its words.

use std::borrow::Cow;

use byteorder::{BigEndian, ByteOrder, LittleEndian};
use rrdgraph_base::raw;

/// Every file head holds this number, whose place and bytes give the writer away.
const MARKER: f64 = 8.642135e130;

/// The longest file head. Every whole file is longer.
pub const HEAD_BYTES: usize = 128;

/// The fields for names.
pub const TEXT_BYTES: usize = 20;

/// Ten parameters close the file head and each definition.
pub const PARAMETER_BYTES: usize = 80;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layout {
    big_endian: bool,
    /// The size of a C `long`.
    pub word: usize,
    /// The size of a `time_t`.
    pub time: usize,
    /// The alignment of 8-byte numbers.
    align: usize,
}

impl Layout {
    /// The head does not show the size of a time, which is taken for that of a word.
    pub fn detect(head: &[u8; HEAD_BYTES]) -> Option<Self> {
        [(false, 8), (true, 8), (false, 4), (true, 4)].into_iter().find_map(
            |(big_endian, align)| {
                let wide = Self { big_endian, word: 8, time: 8, align };
                let fields = wide.fields(head);
                // Read as one wide word, two narrow counts of at least 1 make a huge number.
                let is_wide = align == 8 && fields.word(wide.count_at(0)) >> 32 == 0;
                let word = if is_wide { 8 } else { 4 };
                (fields.float(wide.marker_at()) == MARKER).then_some(Self {
                    word,
                    time: word,
                    ..wide
                })
            },
        )
    }

    /// Whether its doubles can be used on this machine as they are.
    pub fn is_native_order(self) -> bool {
        self.big_endian == cfg!(target_endian = "big")
    }

    pub fn with_wide_time(self) -> Self {
        Self { time: 8, ..self }
    }

    pub fn fields(self, bytes: &[u8]) -> Fields<'_> {
        Fields { bytes, layout: self }
    }

    /// After `RRD`, the version and their NULs.
    fn marker_at(self) -> usize {
        9_usize.next_multiple_of(self.align)
    }

    /// Where the head holds the number of data sources (0), of archives (1) and the step (2).
    pub fn count_at(self, index: usize) -> usize {
        self.marker_at() + 8 + index * self.word
    }

    pub fn head_bytes(self) -> usize {
        self.count_at(3).next_multiple_of(self.align) + PARAMETER_BYTES
    }

    /// Where an archive's definition holds its rows (0) and base steps per row (1).
    pub fn archive_count_at(self, index: usize) -> usize {
        TEXT_BYTES.next_multiple_of(self.word) + index * self.word
    }

    pub fn archive_bytes(self) -> usize {
        self.archive_count_at(2).next_multiple_of(self.align) + PARAMETER_BYTES
    }

    /// A time, and from version 3 on a word of microseconds.
    pub fn last_update_bytes(self, version: u32) -> usize {
        match version {
            ..3 => self.time,
            _ => (self.time + self.word).next_multiple_of(self.time.min(self.align)),
        }
    }
}

/// The one way to read a file's bytes. A field that is not all there reads as zero or empty.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    bytes: &'a [u8],
    layout: Layout,
}

impl<'a> Fields<'a> {
    pub fn word(self, at: usize) -> u64 {
        self.unsigned(at, self.layout.word)
    }

    pub fn time(self, at: usize) -> i64 {
        match self.layout.time {
            4 => (self.unsigned(at, 4) as i32).into(),
            _ => self.unsigned(at, 8) as i64,
        }
    }

    pub fn float(self, at: usize) -> f64 {
        f64::from_bits(self.unsigned(at, 8))
    }

    /// What stands before the first NUL in a field of `size` bytes.
    pub fn text(self, at: usize, size: usize) -> Cow<'a, str> {
        let field = self.bytes.get(at..at + size).unwrap_or_default();
        let text = field.split(|&byte| byte == 0).next().unwrap_or_default();
        str::from_utf8(text).map_or_else(|_| raw::decode(text).into(), Cow::Borrowed)
    }

    pub fn byte(self, at: usize) -> u8 {
        self.unsigned(at, 1) as u8
    }

    pub fn short(self, at: usize) -> i16 {
        self.unsigned(at, 2) as i16
    }

    /// The ten slots of 8 bytes that close every record. Each holds a double or a word.
    pub fn slots(self) -> Self {
        Self { bytes: &self.bytes[self.bytes.len().saturating_sub(PARAMETER_BYTES)..], ..self }
    }

    /// The items of an array.
    pub fn records(self, size: usize) -> impl Iterator<Item = Self> {
        self.bytes.chunks_exact(size).map(move |bytes| Self { bytes, ..self })
    }

    fn unsigned(self, at: usize, size: usize) -> u64 {
        match self.bytes.get(at..at + size) {
            Some(bytes) if self.layout.big_endian => BigEndian::read_uint(bytes, size),
            Some(bytes) => LittleEndian::read_uint(bytes, size),
            None => 0,
        }
    }
}
