//! A script's data as a table, and as XML, JSON and CSV.
//!
//! An [`Export`] lays the exported series on one grid of time, and copies none of them. A document
//! is written from it row by row through a small buffer, so its length costs no memory. A [`Table`]
//! is a copy of its cells, for callers of the library.

mod columns;
mod json;
mod listing;
mod notes;
mod output;
mod separated;
mod spreadsheet;
mod table;
mod xml;

use std::io::{self, Write};

pub use columns::Export;
use output::Output;
use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::memory::{self, Buffer};
pub use table::Table;

use super::print::{self, Dialect};
use crate::script::Document;

/// The usual most for a document that is written out as it is made.
const MAX_BYTES: u64 = 4_000_000_000;

impl Export<'_> {
    /// Writes a document, or as much of it as precedes a faulty PRINT. `unwritten` words a failure
    /// of `out`.
    pub fn write(
        &self,
        document: Document,
        out: &mut dyn Write,
        unwritten: fn(io::Error) -> Error,
    ) -> Result<()> {
        self.check_size(self.dataset.limits.share(MAX_BYTES))?;
        self.write_to(Output::new(out, unwritten, &self.dataset.limits), document, false)
    }

    /// A whole document. `repeated` is that of [`Dialect`].
    pub fn to_bytes(&self, document: Document, repeated: bool) -> Result<Vec<u8>> {
        let limits = &self.dataset.limits;
        self.check_size(limits.share(MAX_BYTES).min(limits.memory as u64))?;
        let mut buffer = Buffer::default();
        let output = Output::new(&mut buffer, |_| memory::exhausted(), limits);
        self.write_to(output, document, repeated)?;
        Ok(buffer.0)
    }

    fn write_to(&self, mut out: Output, document: Document, repeated: bool) -> Result<()> {
        let lists = || {
            let dialect = Dialect { exported: true, repeated };
            print::texts(self.script, self.dataset, dialect).map(|texts| notes::lists(self, texts))
        };
        let is_uneven = self.is_uneven();
        let done = match document {
            Document::Spreadsheet => spreadsheet::write(&mut out, self),
            Document::Separated(separator) => separated::write(&mut out, self, separator),
            Document::Xml { times, numbered } => {
                xml::head(&mut out, self);
                lists().and_then(|lists| {
                    xml::body(&mut out, self, &lists, times || is_uneven, numbered)
                })
            }
            Document::Json { times } => {
                json::head(&mut out, self);
                lists().and_then(|lists| json::body(&mut out, self, &lists, times || is_uneven))
            }
        };
        let flushed = out.flush();
        done.and(flushed)
    }

    /// Goes by about what a row takes. A formatted time counts for more, as it is slow to make.
    fn check_size(&self, most: u64) -> Result<()> {
        const CELL: usize = "<v>-1.0000000000e+00</v>".len();
        const FRAME: usize = "    <row><t>1712147400</t></row>\n".len();
        const FORMATTING: usize = 150;
        let time = if self.formats_times() { FORMATTING + self.time(self.end()).len() } else { 0 };
        let row = FRAME + time + self.columns.len() * CELL;
        if self.rows().saturating_mul(row as u64) > most {
            return Err(Error::limit("bytes in an export", most));
        }
        Ok(())
    }

    fn formats_times(&self) -> bool {
        self.script.options.time_grid.is_some()
    }

    /// Always local, even under `--utc`.
    fn time(&self, time: i64) -> String {
        match &self.script.options.time_grid {
            Some((_, format)) => self.script.clock.strftime(format, time),
            None => time.to_string(),
        }
    }
}
