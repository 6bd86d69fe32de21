//! The names and values of a Byblos link, which options are translated into as well.

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;

use percent_encoding::{NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};

/// Where a name is repeated, the first counts.
#[derive(Debug, Clone, Default)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// Those of a link, with or without the part before `?`; or an expression as `q`.
    pub fn parse(text: &str) -> Self {
        match link_fields(text.trim()) {
            Some(fields) => Self::from_query_string(fields),
            None => Self(vec![("q".to_owned(), raw::readable(text).into_owned())]),
        }
    }

    /// Those of the part of a URL after `?`.
    pub fn from_query_string(fields: &str) -> Self {
        let mut parameters = Self::default();
        for field in fields.replace('+', " ").split(['&', ';']) {
            let (name, value) = field.split_once('=').unwrap_or((field, "1"));
            parameters.add(&unescape(name), &unescape(value));
        }
        parameters
    }

    pub fn to_query_string(&self) -> String {
        let escape = |text| utf8_percent_encode(text, NON_ALPHANUMERIC);
        let fields =
            self.0.iter().map(|(name, value)| format!("{}={}", escape(name), escape(value)));
        Vec::from_iter(fields).join("&")
    }

    pub fn add(&mut self, name: &str, value: &str) {
        self.0.push((name.to_owned(), raw::readable(value).into_owned()));
    }

    /// Fills in what is not given here from `defaults`.
    pub fn or(mut self, mut defaults: Self) -> Self {
        defaults.0.retain(|(name, _)| self.get(name).is_none());
        self.0.append(&mut defaults.0);
        self
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// The value for one axis: that of `name.N`, or else that of `name`.
    pub fn on_axis(&self, name: &str, axis: usize) -> Option<&str> {
        self.get(&format!("{name}.{axis}")).or_else(|| self.get(name))
    }

    pub fn flag(&self, name: &str) -> bool {
        self.get(name) == Some("1")
    }

    pub fn read<T>(&self, name: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        self.get(name).map(read).transpose()
    }
}

/// No PromQL starts like a URL, or with a name and then `&`, `;` or a single `=`.
fn link_fields(text: &str) -> Option<&str> {
    if ["http://", "https://", "/", "?"].iter().any(|start| text.starts_with(start)) {
        return text.split_once('?').map(|(_, fields)| fields);
    }
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_.".contains(c));
    (rest.starts_with(['=', '&', ';']) && !rest.starts_with("==")).then_some(text)
}

/// Undoes the `%20` escapes of a URL. A `%` without two hex digits stays.
pub fn unescape(text: &str) -> String {
    raw::decode(&percent_decode(&raw::encode(text)).collect::<Vec<u8>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_are_told_from_expressions() {
        for link in ["q=up", "s=e-1d&q=up", "stack;q=up&q=down", "https://b/api/v1/graph?q=up"] {
            assert_eq!(Parameters::parse(link).get("q"), Some("up"), "{link}");
        }
        for expression in ["q==1", "q", r#"m{a="x&q=1"}"#, "a+b%20", "up,why?q=1,:legend"] {
            assert_eq!(Parameters::parse(expression).get("q"), Some(expression));
        }
    }

    #[test]
    fn escapes_are_utf8() {
        let link = Parameters::parse("q=a+%2B+b+%+2&title=Gr%C3%B6%C3%9Fe&stack&o=true");
        assert_eq!((link.get("q"), link.get("title")), (Some("a + b % 2"), Some("Größe")));
        assert_eq!((link.flag("stack"), link.flag("o")), (true, false));
        assert_eq!(Parameters::from_query_string(&link.to_query_string()).0, link.0);
    }

    #[test]
    fn an_axis_overrides_the_graph_and_options_override_a_link() {
        let all = Parameters::parse("u=1&tz=A").or(Parameters::parse("u=2&u.1=3&tz=B&tz=C"));
        assert_eq!([0, 1].map(|axis| all.on_axis("u", axis)), [Some("1"), Some("3")]);
        assert_eq!(all.all("tz").collect::<Vec<_>>(), ["A"]);
    }
}
