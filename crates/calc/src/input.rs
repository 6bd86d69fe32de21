//! Files that are read line by line.

use std::fs::File;
use std::io::{self, BufRead, BufReader};

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;
use rrdgraph_base::text;

const LONGEST_LINE: usize = 1 << 24;

pub type Lines = Box<dyn Iterator<Item = Result<String>>>;

pub fn lines(reader: impl BufRead + Send + 'static) -> Lines {
    Box::new(text::lines(reader, LONGEST_LINE))
}

pub struct InputFile {
    name: String,
    lines: Lines,
    line_number: usize,
    /// Whether `rpn` shows each line before it runs it.
    pub echo: bool,
}

impl InputFile {
    pub fn of_text(name: &str, text: &str) -> Self {
        Self::new(name, lines(io::Cursor::new(text.to_owned())))
    }

    pub fn open(path: &str) -> Result<Self> {
        let file = File::open(raw::path(path)).map_err(|cause| cannot_open(path, &cause))?;
        if file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
            return Err(cannot_open(path, &io::ErrorKind::IsADirectory.into()));
        }
        Ok(Self::new(path, lines(BufReader::new(file))))
    }

    fn new(name: &str, lines: Lines) -> Self {
        Self { name: name.to_owned(), lines, line_number: 0, echo: false }
    }

    /// The next line. An error is the last item, since a line that is too long may have no end.
    pub fn read(&mut self) -> Option<Result<String>> {
        let line = self.lines.next()?;
        self.line_number += 1;
        if line.is_err() {
            self.lines = Box::new(std::iter::empty());
        }
        Some(line)
    }

    /// The prefix for a message about the line last read.
    pub fn position(&self) -> String {
        format!("{}:{}: ", self.name, self.line_number)
    }
}

pub fn cannot_open(path: &str, cause: &io::Error) -> Error {
    error!("cannot open '{path}': {}", reason(cause))
}
