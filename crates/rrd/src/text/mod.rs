//! A file as rrdtool prints it.
//!
//! [`Details`] is the whole header, with the state that only `info` and `dump` show. Both go by
//! the same tables of slots. A [`Printer`] gathers the text and passes it on in blocks, so that
//! memory does not grow with the file.

mod details;
mod digits;
mod dump;
mod info;
mod slots;

use std::io::{self, Write};

pub use details::{Details, Item};
pub use dump::{Dump, XmlHeader};
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;

/// As much as a pipe holds.
const BLOCK_BYTES: usize = 64 << 10;

/// The columns that a stamp is aligned in, and those of a source's name above its values.
const STAMP_COLUMNS: usize = 10;
const NAME_COLUMNS: usize = 20;

/// Text on its way to a writer.
pub struct Printer<'a> {
    buffer: Vec<u8>,
    out: &'a mut dyn Write,
    unwritten: fn(io::Error) -> Error,
    decimal_mark: char,
}

impl<'a> Printer<'a> {
    /// `unwritten` words a failure of `out`.
    pub fn new(
        out: &'a mut dyn Write,
        unwritten: fn(io::Error) -> Error,
        decimal_mark: char,
    ) -> Self {
        Self { buffer: Vec::new(), out, unwritten, decimal_mark }
    }

    /// Adds text, in the bytes that the file or the user gave.
    pub fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(&raw::encode(text));
    }

    /// Ends a line, and passes on a block if one is full.
    pub fn end_line(&mut self) -> Result<()> {
        self.buffer.push(b'\n');
        if self.buffer.len() < BLOCK_BYTES { Ok(()) } else { self.flush() }
    }

    /// Passes on what is left.
    pub fn flush(&mut self) -> Result<()> {
        let written = self.out.write_all(&self.buffer);
        self.buffer.clear();
        written.map_err(self.unwritten)
    }

    /// A line of `info`.
    pub fn entry(&mut self, key: &str, item: &Item) -> Result<()> {
        self.text(key);
        self.text(" = ");
        match item {
            Item::Integer(integer) => self.text(&integer.to_string()),
            Item::Real(real) if real.is_nan() => self.text("NaN"),
            Item::Real(real) => digits::push_real(&mut self.buffer, *real, self.decimal_mark),
            Item::Text(text) => ["\"", text, "\""].into_iter().for_each(|it| self.text(it)),
        }
        self.end_line()
    }

    /// The two lines with which `fetch` begins.
    pub fn names(&mut self, names: &[String]) -> Result<()> {
        self.text(&" ".repeat(STAMP_COLUMNS + 1));
        for name in names {
            self.text(&" ".repeat(NAME_COLUMNS.saturating_sub(raw::encode(name).len())));
            self.text(name);
        }
        self.text("\n");
        self.end_line()
    }

    /// A row of `fetch`.
    pub fn row(&mut self, stamp: i64, values: &[f64]) -> Result<()> {
        self.stamp(stamp);
        for &value in values {
            self.buffer.push(b' ');
            if value.is_nan() {
                // What C makes of the NaN of x86-64, whatever machine wrote this one.
                self.buffer.extend_from_slice(b"-nan");
            } else {
                digits::push_real(&mut self.buffer, value, self.decimal_mark);
            }
        }
        self.end_line()
    }

    /// How a row of `fetch` or `lastupdate` begins.
    pub fn stamp(&mut self, stamp: i64) {
        digits::push_integer(&mut self.buffer, stamp, STAMP_COLUMNS);
        self.buffer.push(b':');
    }
}
