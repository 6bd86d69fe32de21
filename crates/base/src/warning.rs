//! What a user should know about a command that did not fail.

use std::fmt;

use crate::raw;

/// A fallback that was taken, or an argument that hardly means what it was meant to.
///
/// It displays as one line, without `WARNING: `.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Warning {
    message: String,
    routine: bool,
}

impl Warning {
    /// A warning in these words.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), routine: false }
    }

    /// A warning that would only be noise in a log, such as that of a stale file.
    pub fn routine(message: impl Into<String>) -> Self {
        Self { message: message.into(), routine: true }
    }

    /// Whether it is worth showing only to a person who is watching.
    pub fn is_routine(&self) -> bool {
        self.routine
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&raw::visible(&self.message))
    }
}
