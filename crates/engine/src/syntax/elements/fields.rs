//! Cuts an element into fields, and gives them out: first by key, then in order.

use std::borrow::Cow;
use std::ops::Range;

use rrdgraph_base::error::{Error, Result, bail, error};

const MAX_PLAIN_FIELDS: usize = 10;

/// Words that are short for a keyed field.
const FLAGS: [(&str, &str, &str); 6] = [
    ("STACK", "stack", "1"),
    ("skipscale", "skipscale", "1"),
    ("dashes", "dashes", "5,5"),
    ("strftime", "strftime", "1"),
    ("valstrftime", "vformatter", "timestamp"),
    ("valstrfduration", "vformatter", "duration"),
];

const ALIASES: [(&str, &str); 3] =
    [("label", "legend"), ("colour", "color"), ("colour2", "color2")];

pub fn is_flag(text: &str) -> bool {
    FLAGS.iter().any(|(word, ..)| *word == text)
}

#[derive(Debug)]
pub struct Field<'a> {
    /// As written, but with `\:` resolved.
    pub text: Cow<'a, str>,
    span: Range<usize>,
    form: Form,
}

#[derive(Debug, Clone, Copy)]
enum Form {
    /// With its place among the plain fields.
    Plain(usize),
    /// With the place of its `=`.
    Keyed(usize),
    Flag(&'static str, &'static str),
}

impl<'a> Field<'a> {
    pub fn key(&self) -> Option<&str> {
        match self.form {
            Form::Plain(_) => None,
            Form::Keyed(equals) => Some(&self.text[..equals]),
            Form::Flag(key, _) => Some(key),
        }
    }

    fn has_key(&self, wanted: &str) -> bool {
        self.key().is_some_and(|key| key == wanted || ALIASES.contains(&(key, wanted)))
    }

    /// What it names in a definition.
    pub fn name(&self) -> String {
        match self.form {
            Form::Plain(place) => format!("pos{place}"),
            _ => self.key().unwrap_or_default().to_owned(),
        }
    }

    pub fn into_value(self) -> Cow<'a, str> {
        match (self.form, self.text) {
            (Form::Plain(_), text) => text,
            (Form::Keyed(equals), Cow::Borrowed(text)) => text[equals + 1..].into(),
            (Form::Keyed(equals), Cow::Owned(mut text)) => text.split_off(equals + 1).into(),
            (Form::Flag(_, value), _) => value.into(),
        }
    }
}

/// The fields of one element that nothing has taken yet.
pub struct Fields<'a> {
    pub argument: &'a str,
    left: Vec<Field<'a>>,
    /// Where the last field that was taken as text ends.
    text_end: Option<usize>,
}

impl<'a> Fields<'a> {
    pub fn split(argument: &'a str) -> Result<Self> {
        let mut left = Vec::with_capacity(6);
        let mut plain = 0;
        for span in spans(argument) {
            let written = &argument[span.clone()];
            let escaped = written.contains(':');
            let text =
                if escaped { written.replace("\\:", ":").into() } else { Cow::from(written) };
            let flag = FLAGS.iter().find(|(word, ..)| plain > 0 && *word == text);
            let form = match (text.find('='), flag) {
                (Some(equals), _) => Form::Keyed(equals),
                (None, Some((_, key, value))) => Form::Flag(key, value),
                (None, None) => Form::Plain(plain),
            };
            plain += usize::from(matches!(form, Form::Plain(_)));
            if plain > MAX_PLAIN_FIELDS {
                bail!("too many positional arguments");
            }
            left.push(Field { text, span, form });
        }
        Ok(Self { argument, left, text_end: None })
    }

    /// The kind of element: the first plain field, unless `cmd=` gives it.
    pub fn kind(&mut self) -> Result<Cow<'a, str>> {
        let defines = self.left.first().is_some_and(|field| field.text.ends_with("DEF"));
        let by_key = if defines { None } else { self.by_key("cmd") };
        let plain = || {
            let place = self.left.iter().position(|field| field.key().is_none())?;
            Some(self.left.remove(place).text)
        };
        by_key.or_else(plain).ok_or_else(|| error!("no command set in argument {}", self.argument))
    }

    pub fn remaining(&self) -> &[Field<'a>] {
        &self.left
    }

    /// The value of the last field with this key.
    pub fn by_key(&mut self, key: &str) -> Option<Cow<'a, str>> {
        let place = self.left.iter().rposition(|field| field.has_key(key))?;
        Some(self.left.remove(place).into_value())
    }

    pub fn next(&mut self) -> Option<Field<'a>> {
        (!self.left.is_empty()).then(|| self.left.remove(0))
    }

    /// Fills a slot that no key has filled with the next field's value.
    pub fn value_slot(&mut self, keyed: Option<Cow<'a, str>>) -> Option<Cow<'a, str>> {
        keyed.or_else(|| self.next().map(Field::into_value))
    }

    /// Fills a slot that no key has filled with the next field as it was written.
    pub fn text_slot(&mut self, keyed: Option<Cow<'a, str>>) -> Option<Cow<'a, str>> {
        keyed.or_else(|| {
            let field = self.next()?;
            self.text_end = Some(field.span.end);
            Some(field.text)
        })
    }

    /// Points at a value within the argument.
    pub fn point_at(&self, value: &str, error: Error) -> Error {
        let after_kind = self.argument.find(':').unwrap_or(0);
        let found = self.argument[after_kind..].find(value).map(|at| after_kind + at);
        match found.or_else(|| self.argument.find(value)) {
            Some(at) => error.at(self.argument, at..at + value.len()),
            None => error,
        }
    }

    /// Refuses fields that nothing has taken.
    pub fn finish(self) -> Result<()> {
        let Some(first) = self.left.first() else { return Ok(()) };
        let (argument, error) = (self.argument, self.unused());
        Err(match self.text_end {
            Some(colon) if colon + 1 == first.span.start && first.key().is_none() => {
                let hint = format!("a colon in text is written \\: as in '{}'", self.escaped());
                error.at(argument, colon..colon + 1).hint(hint)
            }
            _ => error.at(argument, first.span.clone()),
        })
    }

    pub fn unused(&self) -> Error {
        let unused: Vec<&str> = self.left.iter().map(|field| &*field.text).collect();
        error!("Unused Arguments \"{}\" in command : {}", unused.join(":"), self.argument)
    }

    /// The argument, with the unused fields joined to the text before them.
    fn escaped(&self) -> String {
        let mut argument = self.argument.to_owned();
        let joined = self.left.iter().rev().filter(|field| field.key().is_none());
        joined.for_each(|field| argument.insert(field.span.start.saturating_sub(1), '\\'));
        argument
    }
}

/// The stretches between the colons that have no backslash before them.
pub fn spans(argument: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = argument.as_bytes();
    let cuts =
        (0..bytes.len()).filter(move |&at| bytes[at] == b':' && !bytes[..at].ends_with(b"\\"));
    cuts.chain([bytes.len()]).scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end))
}
