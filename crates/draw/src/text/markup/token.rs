//! The syntax of markup, which is a small part of XML's.

use std::borrow::Cow;

pub type Attribute<'a> = (&'a str, Cow<'a, str>);

#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    Text(Cow<'a, str>),
    Open(&'a str, Vec<Attribute<'a>>),
    Close(&'a str),
}

/// Yields `None` where the syntax is at fault; it is of no use to go on after that.
pub struct Tokens<'a> {
    rest: &'a str,
    /// The name of an empty tag such as `<b/>`, which has yet to be closed.
    empty: Option<&'a str>,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Option<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(tag) = self.empty.take() {
            return Some(Some(Token::Close(tag)));
        }
        (!self.rest.is_empty()).then(|| self.token())
    }
}

impl<'a> Tokens<'a> {
    pub fn new(markup: &'a str) -> Self {
        Self { rest: markup, empty: None }
    }

    fn token(&mut self) -> Option<Token<'a>> {
        for (start, end) in
            [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>"), ("<!DOCTYPE", ">")]
        {
            if self.skip(start) {
                return self.until(end).map(|_| Token::Text("".into()));
            }
        }
        if self.skip("</") {
            let tag = self.name()?;
            self.skip_after_space(">").then_some(Token::Close(tag))
        } else if self.skip("<") {
            self.opening()
        } else {
            unescape(self.take_while(|c| c != '<')).map(Token::Text)
        }
    }

    fn opening(&mut self) -> Option<Token<'a>> {
        let tag = self.name()?;
        let mut attributes = Vec::new();
        while !self.skip_after_space(">") {
            if self.skip("/>") {
                self.empty = Some(tag);
                break;
            }
            attributes.push(self.attribute()?);
        }
        Some(Token::Open(tag, attributes))
    }

    fn attribute(&mut self) -> Option<Attribute<'a>> {
        let name = self.name().filter(|_| self.skip_after_space("="))?;
        let quote = ["\"", "'"].into_iter().find(|quote| self.skip_after_space(quote))?;
        Some((name, unescape(self.until(quote)?)?))
    }

    fn name(&mut self) -> Option<&'a str> {
        let name = self.take_while(|c| c.is_ascii_alphabetic() || c == '_' || c == '-');
        Some(name).filter(|name| !name.is_empty())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn until(&mut self, end: &str) -> Option<&'a str> {
        let taken;
        (taken, self.rest) = self.rest.split_once(end)?;
        Some(taken)
    }

    fn skip(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn skip_after_space(&mut self, start: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.skip(start)
    }
}

fn unescape(text: &str) -> Option<Cow<'_, str>> {
    let mut parts = text.split('&');
    let mut plain = Cow::Borrowed(parts.next()?);
    for part in parts {
        let (name, rest) = part.split_once(';')?;
        plain.to_mut().push(entity(name)?);
        plain.to_mut().push_str(rest);
    }
    Some(plain)
}

fn entity(name: &str) -> Option<char> {
    let numbered = || {
        let number = name.strip_prefix('#')?;
        let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
        char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|&c| c != '\0')
    };
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => numbered(),
    }
}
