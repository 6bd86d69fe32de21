//! Users' formats for one number, such as `%6.2lf %sB/s`.

use super::parse::split_digits;
use super::printf::Directive;
use crate::error::{Error, error};
use crate::raw;

/// The shapes that rrdtool quotes when it refuses a format.
pub mod pattern {
    pub const AXIS: &str = "^(?:[^%]+|%%)*%[-+ 0#]?[0-9]*(?:[.][0-9]+)?l[eEfFgG](?:[^%]+|%%)*$";
    pub const PRINT: &str =
        "^(?:[^%]+|%%)*%[-+ 0#]?[0-9]*(?:[.][0-9]+)?l[eEfFgG](?:[^%]+|%%)*(?:%[sS])?(?:[^%]+|%%)*$";
    pub const IMGINFO: &str = "^(?:[^%]+|%%)*%s(?:[^%]+|%%)*%lu(?:[^%]+|%%)*%lu(?:[^%]+|%%)*$";
}

#[derive(Debug, Clone, PartialEq)]
pub struct Template {
    before: String,
    pub directive: Directive,
    between: String,
    /// The letter of `%s` or `%S`, if there is one.
    pub prefix: Option<char>,
    after: String,
}

impl Template {
    /// Reads text, one number directive, text, perhaps `%s` or `%S`, and text.
    pub fn parse(format: &str) -> Option<Self> {
        let (before, rest) = literal(format);
        let (directive, rest) = strict_directive(rest.filter(|_| raw::is_utf8(format))?)?;
        let (between, rest) = literal(rest);
        let (prefix, (after, rest)) = match rest {
            Some(rest) => (rest.chars().next(), literal(rest.strip_prefix(['s', 'S'])?)),
            None => (None, (String::new(), None)),
        };
        rest.is_none().then_some(Self { before, directive, between, prefix, after })
    }

    pub fn has_prefix(&self) -> bool {
        self.prefix.is_some()
    }

    pub fn fill(&self, number: &str, prefix: &str) -> String {
        let prefix = if self.has_prefix() { prefix } else { "" };
        [&self.before, number, &self.between, prefix, &self.after].concat()
    }
}

/// The text up to the first directive, with `%%` resolved, and what follows that directive's `%`.
pub fn literal(mut format: &str) -> (String, Option<&str>) {
    let mut text = String::new();
    while let Some((plain, rest)) = format.split_once('%') {
        text.push_str(plain);
        let Some(rest) = rest.strip_prefix('%') else { return (text, Some(rest)) };
        text.push('%');
        format = rest;
    }
    (text + format, None)
}

/// rrdtool takes less than C does: one flag at most, digits after a point, and always the `l`.
fn strict_directive(text: &str) -> Option<(Directive, &str)> {
    let (_, rest) = split_digits(text.strip_prefix(['-', '+', ' ', '#']).unwrap_or(text));
    let rest = match rest.strip_prefix('.').map(split_digits) {
        Some(("", _)) => return None,
        Some((_, rest)) => rest,
        None => rest,
    };
    rest.starts_with('l').then(|| Directive::parse(text)).flatten()
}

pub fn refusal(format: &str, pattern: &str) -> Error {
    let error = error!("invalid format string '{format}' (should match '{pattern}')");
    if raw::is_utf8(format) {
        return error;
    }
    error.hint("a format must be UTF-8; convert the script, as with iconv -f cp1252 -t utf-8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_surrounds_the_number_and_its_prefix() {
        let template = Template::parse("%% up %-06.1lf %sB 100%%").unwrap();
        assert_eq!(template.fill(&template.directive.format(1.25), "k"), "% up 1.2    kB 100%");
    }

    #[test]
    fn a_refusal_names_the_wrong_encoding() {
        let format = raw::decode(b"%.1lf \xB0C");
        assert_eq!(Template::parse(&format), None);
        assert!(refusal(&format, pattern::PRINT).explanation().contains("must be UTF-8"));
        assert_eq!(refusal("%d °C", pattern::PRINT).explanation(), "");
    }

    #[test]
    fn what_rrdtool_refuses_is_refused() {
        for format in ["", "%f", "%d", "%.lf", "%+-8lf", "%s %lf", "%lf%", "%lf %lf", "%lf%s%s"] {
            assert_eq!(Template::parse(format), None, "{format}");
        }
    }
}
