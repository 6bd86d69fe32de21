//! The buffer that a document passes through.

use std::io::{self, Write};

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::number::exported;
use rrdgraph_base::raw;

/// With the row that passes it, this still fits into a pipe, so a write need not wait halfway.
const CHUNK: usize = 60 * 1024;

pub struct Output<'a> {
    pub bytes: Vec<u8>,
    to: &'a mut dyn Write,
    unwritten: fn(io::Error) -> Error,
    limits: &'a Limits,
}

impl<'a> Output<'a> {
    pub fn new(
        to: &'a mut dyn Write,
        unwritten: fn(io::Error) -> Error,
        limits: &'a Limits,
    ) -> Self {
        Self { bytes: Vec::new(), to, unwritten, limits }
    }

    /// Adds text of our own.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Adds text that may hold a user's bytes.
    pub fn push_raw(&mut self, text: &str) {
        self.bytes.extend_from_slice(&raw::encode(text));
    }

    #[inline]
    pub fn push_cell(&mut self, value: f64) {
        exported::push_cell(&mut self.bytes, value);
    }

    /// Of a second, unless there are no milliseconds.
    #[inline]
    pub fn push_fraction(&mut self, milliseconds: i64) {
        if milliseconds != 0 {
            self.push(&format!(".{milliseconds:03}"));
        }
    }

    pub fn push_integer(&mut self, number: i64) {
        self.push(itoa::Buffer::new().format(number));
    }

    /// Writes the buffer out if it is full.
    #[inline]
    pub fn end_row(&mut self) -> Result<()> {
        if self.bytes.len() < CHUNK {
            Ok(())
        } else {
            self.limits.check().and_then(|()| self.flush())
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        let written = self.to.write_all(&self.bytes).map_err(self.unwritten);
        self.bytes.clear();
        written
    }
}
