//! The one error type: rrdtool's message, and what helps a person to mend it.

use std::{fmt, io, ops::Range};

use crate::raw::{self, visible};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The sort of failure that an [`Error`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The command itself is wrong.
    Usage,
    /// A file, data source or archive that the command names is not there.
    NotFound,
    /// The command would take more than its limits allow, or was stopped.
    Limit,
    /// The command reaches for something that its host does not let it have.
    Refused,
    /// A file or a reply is damaged, or is not what it should be.
    Input,
    /// The system or a server failed to read or write.
    Io,
    /// A fault in rrdgraph.
    Internal,
}

impl ErrorKind {
    /// The kind that stands for a failure of the system.
    pub fn of_io(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::NotFound,
            io::ErrorKind::OutOfMemory => Self::Limit,
            _ => Self::Io,
        }
    }
}

/// Why a command failed.
///
/// It displays as rrdtool's message, without `ERROR: `. The alternate form, `{:#}`, adds
/// the faulty argument with a caret under the fault, and a hint if one is likely.
#[derive(Debug, Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    pointer: Option<Pointer>,
    hints: Vec<String>,
}

/// A stretch of the user's text that is at fault.
#[derive(Debug, Clone, PartialEq)]
struct Pointer {
    text: String,
    span: Range<usize>,
}

impl Error {
    /// An error of [usage](ErrorKind::Usage), unless it is given [another kind](Self::of_kind).
    pub fn new(message: impl Into<String>) -> Self {
        let (kind, message) = (ErrorKind::Usage, message.into());
        Self(Box::new(Details { kind, message, pointer: None, hints: Vec::new() }))
    }

    /// The same error, as one of another kind.
    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The argument that is at fault, and the bytes of it that the caret stands under.
    pub fn position(&self) -> Option<(&str, Range<usize>)> {
        self.0.pointer.as_ref().map(|pointer| (pointer.text.as_str(), pointer.span.clone()))
    }

    /// What may help to mend it.
    pub fn hints(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.hints.iter().map(String::as_str)
    }

    /// A refusal of input past a documented limit, such as `limit("rows in a series", 1000)`.
    pub fn limit(what: &str, most: impl fmt::Display) -> Self {
        Self::new(format!("over the limit of {most} {what}")).of_kind(ErrorKind::Limit)
    }

    /// Whether it is of the kind [`ErrorKind::Limit`].
    pub fn is_limit(&self) -> bool {
        self.kind() == ErrorKind::Limit
    }

    /// Points at the bytes `span` of `text`.
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.0.pointer = Some(Pointer { text: text.to_owned(), span });
        self
    }

    /// Shows the whole `argument`, keeping the caret on the piece that was pointed at, if any.
    pub fn within(self, argument: &str) -> Self {
        let span = self.0.pointer.as_ref().and_then(|inner| {
            let offset = argument.rfind(&inner.text)?;
            Some(offset + inner.span.start..offset + inner.span.end)
        });
        self.at(argument, span.unwrap_or(0..argument.len()))
    }

    /// Adds a line of advice.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// Hints at the candidate that `typed` most resembles, if any is close.
    pub fn suggest<S: AsRef<str>>(
        self,
        typed: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        match nearest(typed, candidates) {
            Some(name) => self.hint(format!("did you mean '{}'?", name.as_ref())),
            None => self,
        }
    }

    /// Puts `prefix` before the message.
    pub fn prefixed(mut self, prefix: &str) -> Self {
        self.0.message.insert_str(0, prefix);
        self
    }

    /// The message, in which each byte that is not UTF-8 still stands as a private-use character.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The lines that go under the message, each ending in a newline.
    pub fn explanation(&self) -> String {
        let pointer = self.0.pointer.iter().map(Pointer::show);
        pointer
            .chain(self.0.hints.iter().map(|hint| format!("  hint: {}\n", visible(hint))))
            .collect()
    }
}

impl Pointer {
    /// Characters shown on either side of the caret's start; arguments can be megabytes long.
    const CONTEXT: usize = 70;

    fn show(&self) -> String {
        let shown = |range: Range<usize>| visible(self.text.get(range).unwrap_or_default());
        let before = shown(0..self.span.start);
        let skipped = before.chars().count().saturating_sub(Self::CONTEXT);
        let opening = if skipped > 0 { "..." } else { "" };
        let before: String = opening.chars().chain(before.chars().skip(skipped)).collect();

        let rest = shown(self.span.start..self.text.len());
        let closing = if rest.chars().count() > Self::CONTEXT { "..." } else { "" };
        let rest: String = rest.chars().take(Self::CONTEXT).collect();

        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(shown(self.span.clone()).chars().count().clamp(1, Self::CONTEXT));
        format!("  {before}{rest}{closing}\n  {indent}{carets}\n")
    }
}

fn nearest<S: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    const LONGEST_NAME: usize = 255;
    if typed.is_empty() || typed.len() > LONGEST_NAME {
        return None;
    }
    let typed = typed.to_lowercase();
    let distance = |name: &S| strsim::osa_distance(&typed, &name.as_ref().to_lowercase());
    let scored = candidates.into_iter().map(|name| (distance(&name), name));
    let (distance, name) = scored.min_by_key(|(distance, _)| *distance)?;
    (distance <= (typed.chars().count() + 1) / 3).then_some(name)
}

/// A failure of the system, such as `opening 'a.rrd': No such file or directory`.
pub fn failed(doing: &str, name: &str, cause: &io::Error) -> Error {
    Error::new(format!("{doing} '{name}': {}", reason(cause))).of_kind(ErrorKind::of_io(cause))
}

/// The system's words for a failure, as `strerror` gives them.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(raw::readable(self.message()).trim_end_matches('\n'))?;
        let explanation = if f.alternate() { self.explanation() } else { String::new() };
        explanation.lines().try_for_each(|line| write!(f, "\n{line}"))
    }
}

impl std::error::Error for Error {}

/// An [`Error`] with a formatted message, which may follow its kind: `error!(Input: "...")`.
#[macro_export]
macro_rules! make_error {
    ($kind:ident: $($format:tt)*) => {
        $crate::error::error!($($format)*).of_kind($crate::error::ErrorKind::$kind)
    };
    ($($format:tt)*) => { $crate::error::Error::new(format!($($format)*)) };
}

/// Returns early with an [`Error`] with a formatted message.
#[macro_export]
macro_rules! return_error {
    ($($format:tt)*) => { return Err($crate::error::error!($($format)*)) };
}

#[doc(inline)]
pub use {make_error as error, return_error as bail};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_follows_a_piece_into_its_argument() {
        let error = Error::new("bad").at("a,PLUS", 2..6).within("CDEF:b=a,PLUS").hint("use +");
        assert_eq!(format!("{error}"), "bad");
        assert_eq!(format!("{error:#}"), "bad\n  CDEF:b=a,PLUS\n           ^^^^\n  hint: use +");
    }

    #[test]
    fn only_close_names_are_suggested() {
        assert_eq!(nearest("widht", ["height", "width"]), Some("width"));
        assert_eq!(nearest("colour-scheme", ["height", "width"]), None);
        assert_eq!(nearest("温度", ["in"]), None);
    }
}
