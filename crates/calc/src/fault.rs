//! The ways in which a word can fail, which differ in how much they abandon.

use rrdgraph_base::error::Error;

pub type Outcome<T = ()> = Result<T, Fault>;

#[derive(Debug)]
pub enum Fault {
    /// Only a message.
    Soft(Error),
    /// Also sets the error flag.
    Plain(Error),
    /// Also abandons the branches and strings that the line has entered.
    Hard(Error),
    /// Also abandons every call in progress, which would only meet the same limit again.
    Overflow(Error),
    /// Abandons the line. Not an error.
    Stop,
    /// Ctrl-C: also abandons the files being run.
    Interrupt,
    End(End),
}

/// Why the program ends before its input does.
#[derive(Debug)]
pub enum End {
    Quit,
    Fatal(Error),
    /// Whoever was reading the output has gone, and needs no message.
    OutputClosed,
}

impl Fault {
    pub fn overflow(what: &str, most: usize) -> Self {
        Self::Overflow(Error::limit(what, most))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Hard(error)
    }
}

impl From<End> for Fault {
    fn from(end: End) -> Self {
        Self::End(end)
    }
}
