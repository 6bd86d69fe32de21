//! Users' formats for one number, such as `%6.2lf %sB/s`.

use std::ops::Range;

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

/// rrdtool's refusal of a format, pointing at the first directive that is wrong.
pub fn refusal(format: &str, pattern: &str) -> Error {
    advise(error!("invalid format string '{format}' (should match '{pattern}')"), format, pattern)
}

/// Adds what is wrong with a format to an error, and the format as it was probably meant.
pub fn advise(error: Error, format: &str, pattern: &str) -> Error {
    if !raw::is_utf8(format) {
        let hint = "a format must be UTF-8; convert the script, as with iconv -f cp1252 -t utf-8";
        return error.hint(hint);
    }
    if pattern == pattern::IMGINFO {
        return error;
    }
    match mend(format).filter(|(_, mended)| Template::parse(mended).is_some()) {
        Some((fault, mended)) => error.at(format, fault).hint(format!("did you mean '{mended}'?")),
        None => error
            .at(format, 0..format.len())
            .hint("a format has one number, such as %.2lf, then perhaps %s; a percent sign is %%"),
    }
}

/// The first directive that needs mending, and the format with all of them mended.
fn mend(format: &str) -> Option<(Range<usize>, String)> {
    let (mut mended, mut fault, mut rest) = (String::new(), None, format);
    let mut has_number = false;
    while let Some(at) = rest.find('%') {
        let (length, meant) = match loose_directive(&rest[at..]).filter(|_| !has_number) {
            Some(directive) => {
                has_number = true;
                directive
            }
            None if rest[at + 1..].starts_with(['%', 's', 'S']) => (2, rest[at..at + 2].to_owned()),
            None if loose_directive(&rest[at..]).is_some() => return None,
            None => (1, "%%".to_owned()),
        };
        let start = format.len() - rest.len() + at;
        if meant != rest[at..at + length] {
            fault.get_or_insert(start..start + length);
        }
        mended.extend([&rest[..at], &meant]);
        rest = &rest[at + length..];
    }
    Some((fault?, mended + rest))
}

/// The length of a directive for a number that C would take, and what rrdtool takes in its place.
fn loose_directive(text: &str) -> Option<(usize, String)> {
    let unflagged = text[1..].trim_start_matches(['-', '+', ' ', '#', '\'']);
    let flags = &text[1..text.len() - unflagged.len()];
    let (width, rest) = split_digits(unflagged);
    let (precision, rest) = match rest.strip_prefix('.').map(split_digits) {
        Some(("", rest)) => (".0".to_owned(), rest),
        Some((digits, rest)) => (format!(".{digits}"), rest),
        None => (String::new(), rest),
    };
    let mut after = rest.trim_start_matches(['l', 'L']).chars();
    let ending = match after.next()? {
        // As in `100% full`.
        _ if flags.ends_with(' ')
            && width.is_empty()
            && precision.is_empty()
            && !rest.starts_with("lf") =>
        {
            return None;
        }
        letter @ ('e' | 'E' | 'f' | 'F' | 'g' | 'G') => format!("{precision}l{letter}"),
        'd' | 'i' | 'u' => ".0lf".to_owned(),
        _ => return None,
    };
    let flag = flags.matches(|flag| flag != '\'').next().unwrap_or_default();
    Some((text.len() - after.as_str().len(), format!("%{flag}{width}{ending}")))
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
    }

    #[test]
    fn a_refusal_points_at_the_directive_and_mends_it() {
        for (format, fault, mended) in [
            ("%.1f", "%.1f", "%.1lf"),
            ("max %6.lf %s", "%6.lf", "max %6.0lf %s"),
            ("%5d °C", "%5d", "%5.0lf °C"),
            ("%.0lf% full", "%", "%.0lf%% full"),
            ("%+-8f%", "%+-8f", "%+8lf%%"),
        ] {
            let error = refusal(format, pattern::PRINT);
            assert_eq!(error.position().map(|(text, span)| &text[span]), Some(fault));
            assert_eq!(Vec::from_iter(error.hints()), [format!("did you mean '{mended}'?")]);
        }
        for format in ["%lf %lf", "none", "%s"] {
            assert!(refusal(format, pattern::PRINT).explanation().contains("has one number"));
        }
    }

    #[test]
    fn what_rrdtool_refuses_is_refused() {
        for format in ["", "%f", "%d", "%.lf", "%+-8lf", "%s %lf", "%lf%", "%lf %lf", "%lf%s%s"] {
            assert_eq!(Template::parse(format), None, "{format}");
        }
    }
}
