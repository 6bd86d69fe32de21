//! From a file's bytes to text, and from a place in that text to a message.

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::text::{self, Encoding, UTF_8};

use crate::Dialect;

/// How files begin that people take for CSV, and what to do about each.
const NOT_TEXT: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "it is a workbook or a ZIP archive; save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "it is an Excel workbook; save the sheet as CSV"),
    (b"\x1F\x8B", "it is compressed; unpack it, or pipe it in and name the file -"),
];

pub struct Text<'a> {
    /// The file, as the user named it.
    pub name: &'a str,
    pub content: Cow<'a, str>,
    /// Its encoding, if nothing told that and it is not Unicode.
    pub guessed: Option<&'static Encoding>,
    pub is_discreet: bool,
}

/// A cell that a message may come to quote.
#[derive(Debug, Clone)]
pub struct Example {
    /// Where its row begins in the text.
    pub at: usize,
    cell: String,
}

impl Example {
    pub fn new(at: usize, cell: &str) -> Self {
        const SHOWN: usize = 40;
        let rest = if cell.chars().nth(SHOWN).is_some() { "..." } else { "" };
        let shown = cell.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c });
        Self { at, cell: shown.chain(rest.chars()).collect() }
    }
}

impl<'a> Text<'a> {
    pub fn decode(name: &'a str, bytes: &'a [u8], dialect: &Dialect) -> Result<Self> {
        if let Some((_, reason)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Err(error!(Input: "'{name}' is not CSV: {reason}"));
        }
        let (content, encoding) = text::decode(bytes, dialect.encoding);
        // A logger that loses power leaves runs of them.
        let content =
            if content.contains('\0') { content.replace('\0', "").into() } else { content };
        let guessed =
            Some(encoding).filter(|it| dialect.encoding.is_none() && it.output_encoding() != UTF_8);
        Ok(Self { name, content, guessed, is_discreet: dialect.is_discreet })
    }

    /// Such as `line 3: '01/02/2024'`.
    pub fn quote(&self, example: &Example) -> String {
        let line = self.line(example.at);
        if self.is_discreet {
            format!("line {line}: a cell")
        } else {
            format!("line {line}: '{}'", example.cell)
        }
    }

    /// A sentence about a cell, which `predicate` ends.
    pub fn remark(&self, example: &Example, predicate: &str) -> String {
        format!("'{}', {} {predicate}", self.name, self.quote(example))
    }

    pub fn fault(&self, example: &Example, predicate: &str) -> Error {
        error!(Input: "{}", self.remark(example, predicate))
    }

    /// A row is said to begin where the one before it ended, so before any blank lines.
    fn line(&self, at: usize) -> usize {
        let bytes = self.content.as_bytes();
        let blank = bytes[at..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        1 + (0..at + blank).filter(ends_line).count()
    }
}

/// A cell without the blanks and stray marks around it.
pub fn trim(cell: &str) -> &str {
    let is_plain = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric());
    if is_plain(cell.bytes().next()) && is_plain(cell.bytes().next_back()) {
        return cell;
    }
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    // After `, ` a quote does not open a field.
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}

/// The ASCII character that a full-width or typographic one stands for.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '−' | '\u{2010}'..='\u{2015}' => '-',
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}
