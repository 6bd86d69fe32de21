//! The tokens of a time specification.

use crate::error::Error;
use crate::number::parse::{is_space, loose_integer};

/// A place in a specification, just before a token. Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: skip_separators(text) }
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The next run of digits, run of letters or sign. It is empty at the end, and at any other
    /// character too: rrdtool silently stops reading there.
    pub fn peek(&self) -> &'a str {
        let run = |belongs: fn(&u8) -> bool| self.rest.bytes().take_while(belongs).count();
        let sign = usize::from(self.rest.starts_with(['+', '-', ':', '.', '/']));
        &self.rest[..sign.max(run(u8::is_ascii_digit)).max(run(u8::is_ascii_alphabetic))]
    }

    pub fn skip(&mut self) {
        self.rest = skip_separators(&self.rest[self.peek().len()..]);
    }

    /// Takes the next token if it is one of the space-separated `spellings`, in any case. None of
    /// them is a number.
    pub fn take(&mut self, spellings: &str) -> bool {
        if self.at_number() {
            return false;
        }
        let token = self.peek();
        let found = spellings.split(' ').any(|spelling| spelling.eq_ignore_ascii_case(token));
        if found {
            self.skip();
        }
        found
    }

    /// Takes the next token if `table` has a meaning for it.
    pub fn choose<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(spellings, _)| self.take(spellings)).map(|&(_, meaning)| meaning)
    }

    /// Takes one of `names` or its first three letters, and gives its index.
    pub fn name(&mut self, names: &[&str]) -> Option<i64> {
        names.iter().position(|name| self.take(name) || self.take(&name[..3])).map(|i| i as i64)
    }

    pub fn at_number(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn at_sign(&self) -> bool {
        self.rest.starts_with(['+', '-'])
    }

    pub fn number(&mut self) -> Option<i64> {
        let value = self.at_number().then(|| loose_integer(self.peek()))?;
        self.skip();
        Some(value)
    }

    /// Goes on at `rest`, after something that is not made of tokens.
    pub fn resume(&mut self, rest: &'a str) {
        self.rest = skip_separators(rest);
    }

    /// An error that points at the next token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        let start = self.text.len() - self.rest.len();
        Error::new(message).at(self.text, start..start + self.peek().len())
    }
}

fn skip_separators(text: &str) -> &str {
    text.trim_start_matches(|c| is_space(c) || c == '_' || c == ',')
}
