//! The calculator's three standard streams.

use std::io::{self, Write};

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;

use super::fault::End;
use super::input::{self, Lines};

pub const PROMPT: &str = "rpn> ";

/// What came of asking for a line.
pub enum Typed {
    Line(String),
    /// It is lost, but more may follow.
    Unreadable(Error),
    Nothing,
}

impl Typed {
    /// For a caller that fails if the line is unreadable.
    pub fn line(self) -> Result<Option<String>> {
        match self {
            Self::Line(line) => Ok(Some(line)),
            Self::Unreadable(error) => Err(error),
            Self::Nothing => Ok(None),
        }
    }
}

pub trait Console {
    /// Writes to standard output, at once.
    fn print(&mut self, text: &str) -> Result<(), End>;

    /// Writes to standard error.
    fn warn(&mut self, text: &str);

    /// Shows the prompt, and reads a line of standard input.
    fn read(&mut self, prompt: &str) -> Result<Typed, End>;

    /// Whether the user has pressed Ctrl-C since this was last asked.
    fn take_interrupt(&mut self) -> bool {
        false
    }

    fn completes(&self) -> bool {
        false
    }

    /// Says which names there are to complete.
    fn expect(&mut self, _names: Vec<String>) {}

    fn history(&self) -> Vec<String> {
        Vec::new()
    }

    /// Offers the text for editing at the next prompt.
    fn offer(&mut self, _text: String) {}
}

/// The streams of the process, without line editing.
#[derive(Default)]
pub struct Streams {
    input: Option<Lines>,
}

impl Console for Streams {
    fn print(&mut self, text: &str) -> Result<(), End> {
        let mut output = io::stdout().lock();
        let written = output.write_all(&raw::encode(text)).and_then(|()| output.flush());
        written.map_err(|cause| match cause.kind() {
            io::ErrorKind::BrokenPipe => End::OutputClosed,
            _ => End::Fatal(error!("cannot write the output: {}", reason(&cause))),
        })
    }

    fn warn(&mut self, text: &str) {
        // There is nowhere left to report a failure.
        let _ = io::stderr().write_all(&raw::encode(text));
    }

    fn read(&mut self, prompt: &str) -> Result<Typed, End> {
        self.print(prompt)?;
        Ok(
            match self
                .input
                .get_or_insert_with(|| input::lines(io::BufReader::new(io::stdin())))
                .next()
            {
                Some(Ok(line)) => Typed::Line(line),
                Some(Err(error)) => Typed::Unreadable(error),
                None => Typed::Nothing,
            },
        )
    }
}

/// A console with no input, which keeps what was last written to either stream.
#[derive(Default)]
pub struct Transcript(pub String);

impl Console for Transcript {
    fn print(&mut self, text: &str) -> Result<(), End> {
        self.warn(text);
        Ok(())
    }

    fn warn(&mut self, text: &str) {
        const LONGEST: usize = 1 << 20;
        if self.0.len() > LONGEST {
            self.0.clear();
        }
        self.0 += text;
    }

    fn read(&mut self, _prompt: &str) -> Result<Typed, End> {
        Ok(Typed::Nothing)
    }
}
