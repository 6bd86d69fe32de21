//! Text cut into tokens, with the parts of each conditional found in advance.

use std::rc::Rc;

use super::literal;

pub struct Code(Vec<Token>);

pub struct Token {
    /// Without quotes.
    pub text: Rc<str>,
    pub quoted: bool,
    /// The value, if the text turns out not to be a name.
    pub number: Option<f64>,
    /// For a `?` that has them, where its `:` and `$` are.
    pub delimiters: Option<(usize, usize)>,
}

/// A pasted no-break space counts, or `2 sqrt` would be the number 2 with a tail that is ignored.
pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// The tokens of a line as they were written, quotes included.
pub fn split(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let text = line.trim_start_matches(is_separator);
        let end = match text.strip_prefix('"') {
            Some(inside) => inside.find('"').map(|quote| quote + 2),
            None => text.find(is_separator),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        line = rest;
        (!token.is_empty()).then_some(token)
    })
}

impl Token {
    fn new(written: &str) -> Self {
        let inside = written.strip_prefix('"').map(|text| text.strip_suffix('"').unwrap_or(text));
        let text = inside.unwrap_or(written).into();
        Self { text, quoted: inside.is_some(), number: literal::loose(written), delimiters: None }
    }

    fn bare(&self) -> Option<&str> {
        (!self.quoted).then_some(&self.text)
    }
}

impl Code {
    pub fn new<'a>(lines: impl IntoIterator<Item = &'a str>) -> Rc<Self> {
        let mut tokens: Vec<_> = lines.into_iter().flat_map(split).map(Token::new).collect();
        match_conditionals(&mut tokens);
        Rc::new(Self(tokens))
    }

    pub fn tokens(&self) -> &[Token] {
        &self.0
    }

    /// The names that follow `sto`.
    pub fn stored_names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.0.windows(2).filter(|pair| pair[0].bare() == Some("sto")).map(|pair| &pair[1].text)
    }
}

fn match_conditionals(tokens: &mut [Token]) {
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    let mut positions = 0..tokens.len();
    while let Some(here) = positions.next() {
        match (tokens[here].bare(), open.last_mut()) {
            (Some("sto" | "ssto"), _) => _ = positions.next(),
            (Some("?"), _) => open.push((here, None)),
            (Some(":"), Some((_, colon @ None))) => *colon = Some(here),
            (Some("$"), Some(&mut (question, colon))) => {
                tokens[question].delimiters = colon.map(|colon| (colon, here));
                open.pop();
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_count_only_at_the_start_of_a_token() {
        let tokens: Vec<_> = split(r#"a"b,"c; d\"e "" "f g"#).collect();
        assert_eq!(tokens, [r#"a"b"#, r#""c; d\""#, "e", r#""""#, r#""f g"#]);
    }

    #[test]
    fn strings_and_stored_names_are_not_delimiters() {
        let code = Code::new([r#"? ":" sto $ ? $ a$ : $"#]);
        assert_eq!([0, 4].map(|i| code.tokens()[i].delimiters), [Some((7, 8)), None]);
    }
}
