//! An answer with a body, and the headers that every answer gets.

use std::sync::LazyLock;

use axum::body::Bytes;
use axum::extract::Request;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use ring::digest::{SHA256, digest};
use rrdgraph_draw::render::{INTERACTIVE_SCRIPT, INTERACTIVE_STYLE};
use serde::Serialize;

use super::access::Grant;
use super::outbox::Outbox;
use super::problem::{Failure, Problem};

pub const JSON: &str = "application/json";
pub const HTML: &str = "text/html; charset=utf-8";
pub const SVG: &str = "image/svg+xml";
pub const TEXT: &str = "text/plain; charset=utf-8";

const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";
/// It has no `sandbox`, under which a browser would not show a PDF.
const DATA_POLICY: &str = "default-src 'none'; base-uri 'none'; form-action 'none'";

/// Only the script and the style of `--interactive` may run, and only in an origin of their own.
static SVG_POLICY: LazyLock<HeaderValue> = LazyLock::new(|| {
    let [script, style] = [INTERACTIVE_SCRIPT, INTERACTIVE_STYLE]
        .map(|text| STANDARD.encode(digest(&SHA256, text.as_bytes())));
    let policy = format!(
        "{DATA_POLICY}; script-src 'sha256-{script}'; style-src 'sha256-{style}'; \
         img-src data:; sandbox allow-scripts"
    );
    policy.try_into().unwrap_or(HeaderValue::from_static(DATA_POLICY))
});

const WARNING: HeaderName = HeaderName::from_static("rrdgraph-warning");
/// A proxy takes 4 kB of headers or so.
const MOST_WARNINGS: usize = 4;
const LONGEST_WARNING: usize = 150;
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b',');

pub struct Reply {
    content_type: &'static str,
    body: Bytes,
    /// A hash of the body, so that all servers of a group agree on it.
    tag: String,
    lifetime: Lifetime,
    warnings: Vec<String>,
    /// Byblos tells of failures in forms of its own, even as a picture with the status 200.
    failure: Option<(StatusCode, Failure)>,
}

/// For how many seconds a reply may be used without asking again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lifetime(pub u32);

impl Reply {
    pub fn new(content_type: &'static str, body: impl Into<Bytes>) -> Self {
        let body = body.into();
        let hash = URL_SAFE_NO_PAD.encode(&digest(&SHA256, &body).as_ref()[..15]);
        let tag = format!("\"{hash}\"");
        Self { content_type, body, tag, lifetime: Lifetime(0), warnings: Vec::new(), failure: None }
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::new(JSON, serde_json::to_vec(value).unwrap_or_default())
    }

    pub fn lasting(self, lifetime: Lifetime) -> Self {
        Self { lifetime, ..self }
    }

    pub fn warning(self, warnings: Vec<String>) -> Self {
        Self { warnings, ..self }
    }

    pub fn failed(self, status: StatusCode, failure: Failure) -> Self {
        Self { failure: Some((status, failure)), ..self }
    }

    pub fn failure_kind(&self) -> Option<&'static str> {
        self.failure.as_ref().map(|(_, failure)| failure.kind)
    }

    pub fn put_in(self, outbox: &Outbox) -> Result<Self, Problem> {
        Ok(Self { body: outbox.hold(self.body)?, ..self })
    }
}

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        let content_type = [(header::CONTENT_TYPE, HeaderValue::from_static(self.content_type))];
        let mut response = (content_type, [(header::ETAG, self.tag)], self.body).into_response();
        let left_out = self.warnings.len().saturating_sub(MOST_WARNINGS);
        let shown = self.warnings.into_iter().take(MOST_WARNINGS);
        for warning in shown.chain((left_out > 0).then(|| format!("and {left_out} more"))) {
            let short: String = warning.chars().take(LONGEST_WARNING).collect();
            if let Ok(value) = utf8_percent_encode(&short, ESCAPED).to_string().try_into() {
                response.headers_mut().append(WARNING, value);
            }
        }
        if let Some((status, failure)) = self.failure {
            *response.status_mut() = status;
            response.extensions_mut().insert(failure);
        } else {
            response.extensions_mut().insert(self.lifetime);
        }
        response
    }
}

/// What a request says of the replies that its client has already.
pub struct Conditions {
    /// Each `If-None-Match`.
    held: Vec<HeaderValue>,
    is_post: bool,
}

impl Conditions {
    pub fn of(request: &Request) -> Self {
        let held = request.headers().get_all(header::IF_NONE_MATCH).iter().cloned().collect();
        Self { held, is_post: request.method() == Method::POST }
    }

    /// A proxy that compresses makes the tag weak, which is enough here.
    fn are_met_by(&self, headers: &HeaderMap) -> bool {
        let mut tags = self.held.iter().flat_map(|it| it.to_str().unwrap_or_default().split(','));
        let is_ours = |tag: &str| headers.get(header::ETAG).is_some_and(|ours| ours == tag);
        tags.any(|tag| tag.trim() == "*" || is_ours(tag.trim().trim_start_matches("W/")))
    }
}

/// Adds the policies for browsers and caches.
pub fn finish(
    mut response: Response,
    conditions: Option<Conditions>,
    grant: Option<Grant>,
) -> Response {
    let lifetime = response.extensions().get().copied();
    let matched = conditions.filter(|it| lifetime.is_some() && it.are_met_by(response.headers()));
    if matched.as_ref().is_some_and(|it| it.is_post) {
        let message = "the reply would be one that If-None-Match names";
        let problem = Problem::new(StatusCode::PRECONDITION_FAILED, "usage", message);
        return finish(problem.into_response(), None, None);
    }
    let headers = response.headers_mut();
    let policy = match headers.get(header::CONTENT_TYPE) {
        Some(kind) if kind == HTML => HeaderValue::from_static(PAGE_POLICY),
        Some(kind) if kind.as_bytes().starts_with(SVG.as_bytes()) => SVG_POLICY.clone(),
        _ => HeaderValue::from_static(DATA_POLICY),
    };
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(policy);
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("no-referrer"));
    if let Ok(value) = cache_control(lifetime, grant).try_into() {
        headers.insert(header::CACHE_CONTROL, value);
    }
    if matched.is_some() {
        *response.status_mut() = StatusCode::NOT_MODIFIED;
        *response.body_mut() = axum::body::Body::empty();
    }
    response
}

/// What needed a token stays out of shared caches, and a link's picture ends with the link.
fn cache_control(lifetime: Option<Lifetime>, grant: Option<Grant>) -> String {
    let (Some(Lifetime(seconds)), Some(grant)) = (lifetime, grant) else {
        return "no-store".into();
    };
    let (scope, seconds) = match grant {
        Grant::Open => ("", seconds),
        Grant::Token => ("private, ", seconds),
        Grant::Link { seconds_left } => ("private, ", seconds.min(seconds_left)),
    };
    if seconds == 0 { format!("{scope}no-cache") } else { format!("{scope}max-age={seconds}") }
}
