//! The parameters of a request, from its URL and from the body of a POST.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::{Method, StatusCode, Uri, header};
use percent_encoding::percent_decode;
use rrdgraph_base::raw;

use super::App;
use super::problem::Problem;

const LARGEST_BODY: usize = 1 << 20;
const FORM_TYPE: &[u8] = b"application/x-www-form-urlencoded";

/// How long a client may take over a request's head, and again over its body.
pub const PATIENCE: Duration = Duration::from_secs(10);

/// Still encoded.
pub struct Form(pub Bytes);

impl Form {
    pub fn of_query(uri: &Uri) -> Self {
        Self(Bytes::copy_from_slice(uri.query().unwrap_or_default().as_bytes()))
    }

    /// The values of a parameter, in their order.
    pub fn all(&self, name: &str) -> impl Iterator<Item = String> {
        let pairs = self.0.split(|&byte| byte == b'&');
        pairs
            .filter_map(move |pair| pair.strip_prefix(name.as_bytes())?.strip_prefix(b"="))
            .map(text)
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.all(name).next()
    }

    pub fn required(&self, name: &str) -> Result<String, Problem> {
        self.get(name).ok_or_else(|| Problem::usage(format!("missing required parameter '{name}'")))
    }

    pub fn number<T: FromStr + PartialOrd + Display>(
        &self,
        name: &str,
        range: RangeInclusive<T>,
    ) -> Result<Option<T>, Problem> {
        let (least, most) = (range.start(), range.end());
        let wrong = || Problem::usage(format!("'{name}' must be a number from {least} to {most}"));
        let parse = |text: String| text.parse().ok().filter(|number| range.contains(number));
        self.get(name).map(|text| parse(text).ok_or_else(wrong)).transpose()
    }
}

/// File names that are not UTF-8 go out in JSON with [`raw`]'s stand-ins for their bytes, and may
/// come back so. Only bytes beyond ASCII have one, so that no `<` or `"` can travel in disguise.
fn text(encoded: &[u8]) -> String {
    let spaced: Vec<u8> =
        encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    let bytes: Vec<u8> = percent_decode(&spaced).collect();
    let disguised = |c| ('\u{10FF00}'..'\u{10FF80}').contains(&c);
    match str::from_utf8(&bytes) {
        Ok(text) if !text.contains(disguised) => raw::decode(&raw::encode(text)),
        _ => raw::decode(&bytes),
    }
}

impl FromRequest<Arc<App>> for Form {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Problem> {
        let query = Self::of_query(request.uri());
        if request.method() != Method::POST {
            return Ok(query);
        }
        let kind = request.headers().get(header::CONTENT_TYPE);
        if kind.is_some_and(|kind| !kind.as_bytes().to_ascii_lowercase().starts_with(FORM_TYPE)) {
            let message = "the body must be application/x-www-form-urlencoded";
            return Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "usage", message));
        }
        let length = request.body().size_hint().upper().unwrap_or(u64::MAX);
        let room = app.outbox.room(length.min(LARGEST_BODY as u64) as usize)?;
        let body = axum::body::to_bytes(request.into_body(), LARGEST_BODY);
        let body = tokio::time::timeout(PATIENCE, body).await.map_err(|_| {
            Problem::new(StatusCode::REQUEST_TIMEOUT, "slow", "the body did not arrive in time")
        })?;
        let body = body.map_err(|_| {
            let message = format!("the body is broken, or over the limit of {LARGEST_BODY} bytes");
            Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "limit", message)
        })?;
        let joint: &[u8] = if query.0.is_empty() { b"" } else { b"&" };
        Ok(Self(room.filled([&query.0, joint, &body].concat().into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_keep_their_bytes() {
        let form =
            Form(Bytes::from_static(b"arg=a+b%2B;c&args=no&arg=&arg=caf%E9&arg=caf%F4%8F%BF%A9"));
        let bytes: Vec<_> = form.all("arg").map(|text| raw::encode(&text).into_owned()).collect();
        assert_eq!(bytes, [&b"a b+;c"[..], b"", b"caf\xE9", b"caf\xE9"]);
    }

    #[test]
    fn ascii_cannot_be_disguised() {
        let text = Form(Bytes::from_static(b"arg=%F4%8F%BC%BC")).get("arg").unwrap();
        assert_eq!(*raw::encode(&text), *"\u{10FF3C}".as_bytes());
    }
}
