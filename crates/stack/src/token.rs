//! Cuts an expression at the commas that are not inside brackets, PromQL strings or comments.
//!
//! The language has no quoting of its own, so a `#` or a quote may as well be part of a colour or
//! a legend. Each is taken for PromQL only where the text around it can hardly be anything else.

use std::borrow::Cow;
use std::ops::Range;

use rrdgraph_base::error::{Error, Result, error};

pub const MAX_BYTES: usize = 1 << 20;
pub const MAX_TOKENS: usize = 10_000;

/// A piece of text, and the place in the expression that it came from.
#[derive(Debug, Clone)]
pub struct Token<'a> {
    pub text: Cow<'a, str>,
    expression: &'a str,
    span: Range<usize>,
}

impl<'a> Token<'a> {
    fn trimmed(expression: &'a str, span: Range<usize>) -> Self {
        let rest = expression[span.clone()].trim_start();
        let (start, text) = (span.end - rest.len(), rest.trim_end());
        Self { text: text.into(), expression, span: start..start + text.len() }
    }

    /// Other text that stems from the same place.
    pub fn with_text(&self, text: String) -> Self {
        Self { text: text.into(), ..self.clone() }
    }

    /// Stretches the place up to the end of a later token.
    pub fn through(self, last: &Self) -> Self {
        Self { span: self.span.start..last.span.end, ..self }
    }

    /// Points an error at this token.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.expression, self.span.clone())
    }

    /// Interprets the text, taking the blame if that fails.
    pub fn read<T>(&self, interpret: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        interpret(&self.text).map_err(|error| self.blame(error))
    }
}

/// The tokens that are not empty. Since brackets pair up, a lone `(` or `)` is a list mark.
pub fn split(expression: &str) -> Result<Vec<Token<'_>>> {
    if expression.len() > MAX_BYTES {
        return Err(Error::limit("bytes in an expression", MAX_BYTES));
    }
    // In `disk (#1)` with a line break after it, a comment would hide the closing bracket.
    let without_comments =
        |error| Splitter { expression, plain_until: usize::MAX }.split().or(Err(error));
    Splitter { expression, plain_until: 0 }.split().or_else(without_comments)
}

struct Splitter<'a> {
    expression: &'a str,
    /// No comment starts before this place.
    plain_until: usize,
}

impl<'a> Splitter<'a> {
    fn split(mut self) -> Result<Vec<Token<'a>>> {
        let mut tokens = Vec::new();
        let mut start = 0;
        while start < self.expression.len() {
            let end = self.token_end(start)?;
            let token = Token::trimmed(self.expression, start..end);
            tokens.extend(Some(token).filter(|token| !token.text.is_empty()));
            if tokens.len() > MAX_TOKENS {
                return Err(Error::limit("tokens in an expression", MAX_TOKENS));
            }
            start = end + 1;
        }
        Ok(tokens)
    }

    fn token_end(&mut self, start: usize) -> Result<usize> {
        let (expression, bytes) = (self.expression, self.expression.as_bytes());
        if matches!(bytes[start..], [b'(' | b')'] | [b'(' | b')', b',', ..]) {
            return Ok(start + 1);
        }
        let mut open = Vec::new();
        let mut has_code = false;
        let mut at = start;
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b',' if open.is_empty() => break,
                b'(' | b'[' | b'{' => open.push(at),
                b')' | b']' | b'}' => {
                    let unmatched = || error!("unmatched closing character '{}'", char::from(byte));
                    let opener = open.pop().filter(|&opener| pair(bytes[opener], byte));
                    opener.ok_or_else(|| unmatched().at(expression, at..at + 1))?;
                }
                b'"' | b'\'' | b'`' if !open.is_empty() => {
                    at = closing_quote(expression, at).unwrap_or(at);
                }
                b'#' => {
                    if let Some(mut comment) = self.comment(at) {
                        // After a whole query, a comma at the end of the line still ends the token.
                        if has_code && open.is_empty() {
                            comment = comment.trim_end().trim_end_matches(',');
                        }
                        at += comment.len();
                        continue;
                    }
                }
                _ => {}
            }
            has_code |= !byte.is_ascii_whitespace();
            at += 1;
        }
        match open.pop() {
            Some(at) => Err(error!("unmatched opening character").at(expression, at..at + 1)),
            None => Ok(at),
        }
    }

    /// The rest of the line from a `#`, unless that begins a colour, or a word follows on the line,
    /// as in `Rack #1,:legend`.
    fn comment(&mut self, at: usize) -> Option<&'a str> {
        let rest = &self.expression[at..];
        let digits = rest[1..].bytes().take_while(u8::is_ascii_hexdigit).count();
        let after = rest[1 + digits..].trim_start();
        if at < self.plain_until || (matches!(digits, 3 | 6 | 8) && after.starts_with([',', ')'])) {
            return None;
        }
        let ends = |&(at, found): &(usize, &str)| {
            found == "\n" || rest[at + 1..].trim_start().starts_with(':')
        };
        match rest.match_indices([',', '\n']).find(ends) {
            Some((comma, ",")) => {
                self.plain_until = at + comma;
                None
            }
            Some((end, _)) => Some(&rest[..end]),
            None => Some(rest),
        }
    }
}

fn pair(opener: u8, closer: u8) -> bool {
    matches!((opener, closer), (b'(', b')') | (b'[', b']') | (b'{', b'}'))
}

/// Where a PromQL string ends, if one starts here. The apostrophe of `(Bob's)` starts none.
fn closing_quote(expression: &str, start: usize) -> Option<usize> {
    if !expression[..start].trim_end().ends_with(['=', '~', '(', ',', '{']) {
        return None;
    }
    let bytes = expression.as_bytes();
    let quote = bytes[start];
    let mut at = start + 1;
    while *bytes.get(at)? != quote {
        at += if bytes[at] == b'\\' && quote != b'`' { 2 } else { 1 };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(expression: &str) -> Vec<String> {
        split(expression).unwrap().iter().map(|token| token.text.to_string()).collect()
    }

    #[test]
    fn promql_is_one_token() {
        for query in [
            r#"m{x="},{"}"#,
            r#"m{x!~ 'a\'),'}"#,
            r"m{x=`\`,y=`(`}",
            r#"{"a.b)"="é\é"}"#,
            r#"label_replace(m, "a", "$1", "b", "[^)]*")"#,
            "sum(m) by (a,)",
            "max_over_time(rate(m[5m])[1h:1m] @ end())",
            "( ,a, )",
            "disk (Bob's)",
            "disk ('tis)",
        ] {
            assert_eq!(texts(&format!("{query},x")), [query, "x"]);
        }
    }

    #[test]
    fn a_comment_is_part_of_its_query() {
        for query in [
            "sum by (a, # racks, rows :)\n b) (m)",
            "# Errors, as a share (of all,\n# that is),\nerrors / all",
            "a # it's [first, then\n+ b",
        ] {
            assert_eq!(texts(&format!("{query},x # y, z)")), [query, "x # y, z)"]);
        }
        assert_eq!(texts("a # b, c,\nd"), ["a # b, c", "d"]);
    }

    #[test]
    fn a_colour_or_a_legend_starts_no_comment() {
        for expression in [
            "a,#0000FF,:color,42,\nb",
            "a,(,#f00,#00f,\n#0f0,)",
            "a,Rack #1,:legend,b,C#,\n:legend",
            "a,disk (#1),\n:legend",
            "a,disk (#1)\n,:legend",
        ] {
            assert_eq!(texts(expression), Vec::from_iter(expression.split(',').map(str::trim)));
        }
    }

    #[test]
    fn the_caret_is_under_the_stray_bracket() {
        let shown = |expression| format!("{:#}", split(expression).unwrap_err());
        assert_eq!(shown("é,m[5m)"), "unmatched closing character ')'\n  é,m[5m)\n        ^");
        assert_eq!(shown("f(g(x),a"), "unmatched opening character\n  f(g(x),a\n   ^");
        assert!(shown("(,a, )").starts_with("unmatched closing character ')'"));
    }

    #[test]
    fn size_is_limited() {
        assert_eq!(texts(&"a,".repeat(MAX_TOKENS)).len(), MAX_TOKENS);
        assert!(split(&"a,".repeat(MAX_TOKENS + 1)).is_err());
        assert!(split(&"a".repeat(MAX_BYTES + 1)).is_err());
    }
}
