//! Headers and URL parameters that some servers need with every request.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use reqwest::header::{HeaderName, HeaderValue};
use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::raw;

/// All but the characters that a URL leaves unreserved.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Any of them may be a secret, so it has no `Debug`, and no error repeats a value.
#[derive(Default)]
pub struct Extras {
    pub(super) headers: Vec<(HeaderName, HeaderValue)>,
    /// Each as `name=value`, escaped.
    pub(super) parameters: Vec<String>,
    pub(super) secrets: Vec<String>,
}

impl Extras {
    /// Takes `Name: value`.
    pub fn add_header(&mut self, line: &str) -> Result<()> {
        const OURS: &str = "accept-encoding connection content-encoding content-length \
                            content-type expect transfer-encoding";
        let misshapen = || error!("a header is written 'Name: value', on one line");
        let (name, value) = line.split_once(':').ok_or_else(misshapen)?;
        let name = HeaderName::try_from(name.trim()).map_err(|_| misshapen())?;
        if OURS.split(' ').any(|ours| name == ours) {
            bail!("the header {name} cannot be set");
        }
        let value = value.trim();
        let sent = HeaderValue::from_bytes(&raw::encode(value)).map_err(|_| misshapen())?;
        self.headers.push((name, sent));
        // A server may echo the token without the scheme before it.
        [value, value.rsplit(' ').next().unwrap_or(value)].iter().for_each(|text| self.hide(text));
        Ok(())
    }

    /// Takes `name=value`, not escaped.
    pub fn add_parameter(&mut self, pair: &str) -> Result<()> {
        let pair = pair.split_once('=').filter(|(name, _)| !name.is_empty());
        let (name, value) = pair.ok_or_else(|| error!("a parameter is written name=value"))?;
        if matches!(name, "query" | "start" | "end" | "step") {
            bail!("the parameter {name} cannot be set");
        }
        let escape = |text| percent_encode(&raw::encode(text), ESCAPED).to_string();
        self.parameters.push(format!("{}={}", escape(name), escape(value)));
        [value, &escape(value)].iter().for_each(|text| self.hide(text));
        Ok(())
    }

    pub fn has_header(&self, name: &str) -> bool {
        self.headers.iter().any(|(known, _)| known == name)
    }

    /// Blanking out every `1` or `true` would only garble messages.
    fn hide(&mut self, value: &str) {
        const SHORTEST_SECRET: usize = 6;
        self.secrets.extend((value.len() >= SHORTEST_SECRET).then(|| value.to_owned()));
    }
}
