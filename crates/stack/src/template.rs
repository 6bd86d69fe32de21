//! Legend text: `$name` and `$(name)`, and the edits that follow.

use std::borrow::Cow;

use regex_lite::{Captures, Regex, RegexBuilder};
use rrdgraph_base::error::{Error, Result, error};

/// Edits can double a legend each time, so its length is checked as it grows.
pub const MAX_BYTES: usize = 16_384;

/// Replaces each variable with its value, or with its own name if it has none.
pub fn expand<'a>(template: &str, value: impl Fn(&str) -> Option<Cow<'a, str>>) -> Result<String> {
    let mut text = String::new();
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('$') {
        let (name, after) = split_name(after);
        append(&mut text, before)?;
        match name {
            "" => append(&mut text, "$")?,
            _ => append(&mut text, value(name).as_deref().unwrap_or(name))?,
        }
        rest = after;
    }
    append(&mut text, rest)?;
    Ok(text)
}

fn split_name(text: &str) -> (&str, &str) {
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    let enclosed = text.strip_prefix('(').and_then(|inside| inside.split_once(')'));
    enclosed.unwrap_or_else(|| text.split_at(text.bytes().take_while(in_name).count()))
}

fn append(text: &mut String, more: &str) -> Result<()> {
    if text.len() + more.len() > MAX_BYTES {
        return Err(Error::limit("bytes in a legend", MAX_BYTES));
    }
    text.push_str(more);
    Ok(())
}

/// A change to a finished legend.
#[derive(Debug)]
pub enum Edit {
    Replace { pattern: Regex, replacement: String },
    DecodeHex,
}

impl Edit {
    pub fn replace(pattern: &str, replacement: &str) -> Result<Self> {
        const COMPILED_BYTES: usize = 100_000;
        let pattern = RegexBuilder::new(pattern).size_limit(COMPILED_BYTES).build();
        let pattern = pattern.map_err(|cause| error!("invalid regular expression: {cause}"))?;
        Ok(Self::Replace { pattern, replacement: replacement.to_owned() })
    }

    pub fn apply(&self, legend: &str) -> Result<String> {
        match self {
            Self::Replace { pattern, replacement } => replace_all(pattern, replacement, legend),
            Self::DecodeHex => Ok(decode_hex(legend)),
        }
    }
}

fn replace_all(pattern: &Regex, replacement: &str, legend: &str) -> Result<String> {
    let mut text = String::new();
    let mut copied = 0;
    for groups in pattern.captures_iter(legend) {
        let Some(found) = groups.get(0) else { continue };
        append(&mut text, &legend[copied..found.start()])?;
        append(&mut text, &expand(replacement, |name| group(pattern, &groups, name))?)?;
        copied = found.end();
    }
    append(&mut text, &legend[copied..])?;
    Ok(text)
}

/// A group that exists but took no part in the match is empty.
fn group<'a>(pattern: &Regex, groups: &Captures<'a>, name: &str) -> Option<Cow<'a, str>> {
    let named = || pattern.capture_names().position(|known| known == Some(name));
    let index = name.parse().ok().or_else(named).filter(|&index| index < groups.len())?;
    Some(groups.get(index).map_or("", |found| found.as_str()).into())
}

fn decode_hex(legend: &str) -> String {
    let decode = |piece: &str| match piece.get(..2).and_then(hex_byte) {
        Some(code) => format!("{}{}", char::from(code), &piece[2..]),
        None => format!("_{piece}"),
    };
    let mut pieces = legend.split('_');
    pieces.next().map(str::to_owned).into_iter().chain(pieces.map(decode)).collect()
}

/// Exactly two hex digits.
pub fn hex_byte(text: &str) -> Option<u8> {
    u8::from_str_radix(text, 16).ok().filter(|_| text.len() == 2 && !text.starts_with('+'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_replaced_once() {
        let value = |name: &str| (name == "a").then_some("$b".into());
        for (template, text) in [
            ("$a $(a)x $ax", "$b $bx ax"),
            ("$a-$a", "a-$b"),
            ("$ $() $$ 5$", "$ $ $$ 5$"),
            ("$(no such) $é $(a", "no such $é $(a"),
        ] {
            assert_eq!(expand(template, value).unwrap(), text);
        }
    }

    #[test]
    fn groups_are_found_by_number_and_name() {
        let edit = Edit::replace("(?<host>[a-z]+)(x)?:[0-9]+", "$host/$1/$2/$3").unwrap();
        assert_eq!(edit.apply("a:1, b:2!").unwrap(), "a/a//3, b/b//3!");
    }

    #[test]
    fn only_two_hex_digits_are_decoded() {
        assert_eq!(decode_hex("a_2Fb__e9_zz_+1_é_4"), "a/b_é_zz_+1_é_4");
    }

    #[test]
    fn a_legend_cannot_grow_without_end() {
        let edit = Edit::replace(".+", "$0$0").unwrap();
        let grown = (0..20).try_fold("a".to_owned(), |legend, _| edit.apply(&legend));
        assert_eq!(grown.unwrap_err().to_string(), "over the limit of 16384 bytes in a legend");
    }
}
