//! Cuts typed text into words as a shell would, and remembers where each letter came from.
//!
//! Nothing is expanded, and line ends are blanks. Unlike in a shell, a backslash before an ordinary
//! character stays, so that `\l` and `\:` need no quotes.

use std::ops::Range;

use rrdgraph_base::error::{Result, error};

#[derive(Debug, Default)]
pub struct Word {
    pub text: String,
    /// Its bytes in the typed text, with its quotes.
    pub span: Range<usize>,
    /// Whether it is one of the shell's own, such as `&&` or `2>`.
    pub is_operator: bool,
    /// The first part of it that a shell would replace, such as `$HOME`.
    pub expansion: Option<Range<usize>>,
    /// For each byte of `text`, where it was typed.
    places: Vec<usize>,
}

impl Word {
    /// Where some of its bytes were typed.
    pub fn typed_at(&self, bytes: Range<usize>) -> Range<usize> {
        match self.places.get(bytes) {
            Some([first, .., last]) => *first..last + 1,
            Some([only]) => *only..only + 1,
            _ => self.span.clone(),
        }
    }

    fn take(&mut self, typed: &str, bytes: Range<usize>) {
        self.text.push_str(&typed[bytes.clone()]);
        self.places.extend(bytes);
    }
}

/// In a line of cron's, `\%` is a percent sign even between quotes.
pub fn split(typed: &str, is_cron: bool) -> Result<Vec<Word>> {
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(next) = typed[at..].chars().next() {
        let rest = &typed[at..];
        at += match (next, operator(rest)) {
            _ if is_blank(next) => 1,
            _ if let Some(length) = continuation(rest) => length,
            ('#', _) => rest.find('\n').unwrap_or(rest.len()),
            (_, Some(length)) => {
                let mut word = Word { span: at..at + length, is_operator: true, ..Word::default() };
                word.take(typed, at..at + length);
                words.push(word);
                length
            }
            _ => {
                let word = word(typed, at, is_cron)?;
                let length = word.span.len();
                words.push(word);
                length
            }
        };
    }
    Ok(words)
}

fn word(typed: &str, start: usize, is_cron: bool) -> Result<Word> {
    let (mut word, mut at) = (Word::default(), start);
    let mut quote: Option<(char, usize)> = None;
    while let Some(next) = typed[at..].chars().next() {
        let (rest, open) = (&typed[at..], quote.map(|(mark, _)| mark));
        let escapes = |marks: &str| next == '\\' && rest[1..].starts_with(|c| marks.contains(c));
        let (skipped, taken) = match (open, next) {
            _ if is_cron && escapes("%") => (1, 1),
            (Some(mark), _) if mark == next => {
                quote = None;
                (1, 0)
            }
            (Some('\''), _) => (0, next.len_utf8()),
            _ if let Some(length) = continuation(rest) => (length, 0),
            (Some(_), _) if escapes("\"\\$`") => (1, 1),
            (None, _) if escapes(" '\"\\$#`;&|<>()") => (1, 1),
            (None, _) if is_blank(next) || (at > start && ends_a_word(&typed[..at], rest)) => break,
            (None, '\'' | '"') => {
                quote = Some((next, at));
                (1, 0)
            }
            _ if let Some(length) = expansion(rest) => {
                word.expansion.get_or_insert(at..at + length);
                (0, length)
            }
            _ => (0, next.len_utf8()),
        };
        word.take(typed, at + skipped..at + skipped + taken);
        at += skipped + taken;
    }
    match quote {
        Some((_, at)) => Err(error!("a quote is not closed").at(typed, at..at + 1)),
        None => Ok(Word { span: start..at, ..word }),
    }
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}

fn continuation(rest: &str) -> Option<usize> {
    ["\\\n", "\\\r\n"].into_iter().find(|it| rest.starts_with(it)).map(str::len)
}

fn operator(rest: &str) -> Option<usize> {
    const OPERATORS: [&str; 16] = [
        "2>&1", "1>&2", ">&2", "&>>", "1>>", "2>>", "&>", "1>", "2>", ">>", "&&", "||", ">", "|",
        ";", "&",
    ];
    OPERATORS.into_iter().find(|it| rest.starts_with(it)).map(str::len)
}

/// A legend may well hold a bare `>` or `;`, so one ends a word only where it can hardly be text.
fn ends_a_word(before: &str, rest: &str) -> bool {
    let ends_a_command =
        rest.strip_prefix(';').is_some_and(|it| it.chars().next().is_none_or(is_blank));
    ends_a_command
        || rest.starts_with(">/dev/")
        || (before.ends_with(['\'', '"']) && rest.starts_with(['>', '|', '&']))
}

/// The length of a variable or of a command in `$()` or backquotes, if one begins here.
fn expansion(rest: &str) -> Option<usize> {
    const LONGEST: usize = 500;
    let closed_by =
        |mark: u8| rest.bytes().skip(1).take(LONGEST).position(|it| it == mark).map(|at| at + 2);
    match rest.as_bytes() {
        [b'`', ..] => closed_by(b'`'),
        [b'$', b'(', ..] => closed_by(b')'),
        [b'$', b'{', ..] => closed_by(b'}'),
        [b'$', name @ ..] => {
            let length =
                name.iter().take_while(|c| c.is_ascii_alphanumeric() || **c == b'_').count();
            (length > 0).then_some(length + 1)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(typed: &str) -> Vec<String> {
        split(typed, false).unwrap().into_iter().map(|word| word.text).collect()
    }

    #[test]
    fn words_are_those_of_a_shell_but_for_a_plain_backslash() {
        assert_eq!(
            texts("a \\\n \"b \\\"c\" d\\l '' é'\\ 'f"),
            ["a", "b \"c", "d\\l", "", "é\\ f"]
        );
        assert_eq!(
            texts("a#b # it's\nc>d 'e'>x 2>&1;"),
            ["a#b", "c>d", "e", ">", "x", "2>&1", ";"]
        );
        assert_eq!(texts("$(date +%F).png $ \\"), ["$(date +%F).png", "$", "\\"]);
        assert_eq!(split("'a\\%'", true).unwrap()[0].text, "a%");
        assert_eq!(split("a 'b", false).unwrap_err().position().unwrap().1, 2..3);
    }

    #[test]
    fn each_letter_is_found_again_between_quotes() {
        let typed = "x CDEF:b='é,2,'\"MAXX\"";
        let word = &split(typed, false).unwrap()[1];
        let at = word.text.find("MAXX").unwrap();
        assert_eq!(&typed[word.typed_at(at..at + 4)], "MAXX");
    }
}
