//! The text of cells, and messages that quote them.

use rrdgraph_base::error::{Error, error};

/// The file that messages are about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// As the user named it.
    pub name: &'a str,
    pub is_discreet: bool,
}

/// A cell that a message may come to quote.
#[derive(Debug, Clone)]
pub struct Example {
    line: usize,
    cell: String,
}

impl Example {
    pub fn new(line: usize, cell: &str) -> Self {
        const SHOWN: usize = 40;
        let rest = if cell.chars().nth(SHOWN).is_some() { "..." } else { "" };
        let shown = cell.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c });
        Self { line, cell: shown.chain(rest.chars()).collect() }
    }
}

impl Subject<'_> {
    /// Such as `line 3: '01/02/2024'`.
    pub fn quote(&self, Example { line, cell }: &Example) -> String {
        if self.is_discreet {
            format!("line {line}: a cell")
        } else {
            format!("line {line}: '{cell}'")
        }
    }

    /// A sentence about a cell, which `predicate` ends.
    pub fn remark(&self, example: &Example, predicate: &str) -> String {
        format!("'{}', {} {predicate}", self.name, self.quote(example))
    }

    pub fn fault(&self, example: &Example, predicate: &str) -> Error {
        error!(Input: "{}", self.remark(example, predicate))
    }
}

/// A cell without the blanks and stray marks around it.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}')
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
