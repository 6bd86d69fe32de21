//! A script's data as a table, and as XML, JSON and CSV.

mod json;
mod notes;
mod separated;
mod table;
mod xml;

pub use table::Table;

use super::print::{self, Dialect};
use crate::data::Dataset;
use crate::script::Script;
use crate::script::options::Document;
use rrdgraph_base::error::Error;
use rrdgraph_base::raw;

/// A document, or as much of it as precedes a faulty PRINT.
pub struct Written {
    pub bytes: Vec<u8>,
    pub error: Option<Error>,
}

/// A table, and the way its times are written.
struct Sheet<'a> {
    table: &'a Table,
    script: &'a Script,
}

pub fn write(
    document: Document,
    table: &Table,
    script: &Script,
    dataset: &Dataset,
    repeated: bool,
) -> Written {
    let sheet = Sheet { table, script };
    let lists = || {
        let texts = print::texts(script, dataset, Dialect { exported: true, repeated })?;
        Ok(notes::lists(&sheet, dataset, texts))
    };
    let mut text = String::new();
    let done = match document {
        Document::Separated(separator) => {
            separated::write(&mut text, &sheet, separator);
            Ok(())
        }
        Document::Xml { times, numbered } => {
            xml::head(&mut text, &sheet);
            lists().map(|lists| xml::body(&mut text, &sheet, &lists, times, numbered))
        }
        Document::Json { times } => {
            json::head(&mut text, &sheet);
            lists().map(|lists| json::body(&mut text, &sheet, &lists, times))
        }
    };
    let bytes =
        if raw::is_utf8(&text) { text.into_bytes() } else { raw::encode(&text).into_owned() };
    Written { bytes, error: done.err() }
}

impl Sheet<'_> {
    fn formats_times(&self) -> bool {
        self.script.options.time_format.is_some()
    }

    /// Always local, even under `--utc`.
    fn time(&self, time: i64) -> String {
        match &self.script.options.time_format {
            Some(format) => self.script.options.clock.strftime(format, time),
            None => time.to_string(),
        }
    }

    /// The time of the first row.
    fn start(&self) -> String {
        self.time(self.table.start() + self.table.step())
    }

    fn end(&self) -> String {
        self.time(self.table.end())
    }

    fn legends(&self) -> impl Iterator<Item = String> {
        self.table.legends().map(raw::decode)
    }
}
