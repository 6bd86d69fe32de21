//! Cuts an expression at the commas that are not inside brackets.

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
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < expression.len() {
        let end = token_end(expression, start)?;
        tokens.extend(Some(Token::trimmed(expression, start..end)).filter(|t| !t.text.is_empty()));
        if tokens.len() > MAX_TOKENS {
            return Err(Error::limit("tokens in an expression", MAX_TOKENS));
        }
        start = end + 1;
    }
    Ok(tokens)
}

fn token_end(expression: &str, start: usize) -> Result<usize> {
    let bytes = expression.as_bytes();
    if matches!(bytes[start..], [b'(' | b')'] | [b'(' | b')', b',', ..]) {
        return Ok(start + 1);
    }
    let mut open = Vec::new();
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
            _ => {}
        }
        at += 1;
    }
    match open.pop() {
        Some(at) => Err(error!("unmatched opening character").at(expression, at..at + 1)),
        None => Ok(at),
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
