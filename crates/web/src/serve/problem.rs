//! Why a request was not answered: a status, and JSON for the client.

use std::fmt::{self, Display};
use std::ops::Range;
use std::time::Duration;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use rrdgraph_base::error::{Error, ErrorKind};
use rrdgraph_base::raw;
use rrdgraph_system::confine::Fault;
use serde::Serialize;

#[derive(Debug, Clone, Serialize)]
pub struct Problem {
    #[serde(skip)]
    pub status: StatusCode,
    pub kind: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    caret: Option<Box<Caret>>,
    /// The faulty characters of the text that was typed into the page.
    #[serde(skip_serializing_if = "Option::is_none")]
    mark: Option<[u32; 2]>,
    hints: Box<[String]>,
    /// What the operator needs to know, and the client must not.
    #[serde(skip)]
    cause: Option<Box<str>>,
}

/// The faulty characters of an argument.
#[derive(Debug, Clone, Serialize)]
struct Caret {
    text: String,
    start: usize,
    end: usize,
    #[serde(skip)]
    bytes: Range<usize>,
}

/// How many there are before a byte.
fn characters(text: &str, end: usize) -> usize {
    text.get(..end).map_or(0, |part| part.chars().count())
}

/// Travels with a response, for the metrics and the log.
#[derive(Debug, Clone)]
pub struct Failure {
    pub kind: &'static str,
    pub cause: Option<Box<str>>,
}

/// The kinds of problem in which a guard turned a request away.
pub const REFUSALS: [&str; 7] = ["busy", "deadline", "forbidden", "host", "limit", "slow", "token"];

impl Problem {
    pub fn new(status: StatusCode, kind: &'static str, message: impl Into<String>) -> Self {
        let (caret, mark, hints, cause) = Default::default();
        Self { status, kind, message: message.into(), caret, mark, hints, cause }
    }

    /// Marks the bytes of `text` that `find` gives for the caret's text and its faulty bytes.
    pub fn marked(
        self,
        text: &str,
        find: impl Fn(&str, Range<usize>) -> Option<Range<usize>>,
    ) -> Self {
        let found = self.caret.as_ref().and_then(|it| find(&it.text, it.bytes.clone()));
        let mark = found.map(|span| [span.start, span.end].map(|end| characters(text, end) as u32));
        Self { mark, ..self }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints = self.hints.into_iter().chain([hint.into()]).collect();
        self
    }

    pub fn because(self, cause: impl Display) -> Self {
        Self { cause: Some(cause.to_string().into()), ..self }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "usage", message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, "not_found", message)
    }

    pub fn busy() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy", "the server has too much to do")
            .hint("try again in a second")
    }

    pub fn deadline(timeout: Duration) -> Self {
        let message = format!("the request took more than {timeout:?}");
        Self::new(StatusCode::GATEWAY_TIMEOUT, "deadline", message)
    }

    /// A failure of rrdcached or Prometheus, whose address is the operator's business.
    pub fn upstream(name: &str, cause: impl Display) -> Self {
        Self::new(StatusCode::BAD_GATEWAY, "upstream", format!("{name} did not answer properly"))
            .hint("the server's log has the cause")
            .because(cause)
    }

    pub fn internal(cause: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", "internal error in rrdgraph")
            .hint("the server's log has the cause")
            .because(cause)
    }
}

/// For the operator's eyes: it has the cause.
impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.cause.as_deref().unwrap_or(&self.message))
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let (status, kind) = match error.kind() {
            ErrorKind::Usage => (StatusCode::BAD_REQUEST, "usage"),
            ErrorKind::NotFound => (StatusCode::NOT_FOUND, "not_found"),
            ErrorKind::Refused => (StatusCode::FORBIDDEN, "forbidden"),
            ErrorKind::Limit => (StatusCode::UNPROCESSABLE_ENTITY, "limit"),
            ErrorKind::Input => (StatusCode::UNPROCESSABLE_ENTITY, "input"),
            ErrorKind::Io => (StatusCode::INTERNAL_SERVER_ERROR, "io"),
            _ => return Self::internal(error),
        };
        let caret = error.position().map(|(text, bytes)| {
            let [start, end] = [bytes.start, bytes.end].map(|end| characters(text, end));
            Caret { text: text.to_owned(), start, end, bytes }
        });
        Self {
            caret: caret.map(Box::new),
            hints: error.hints().map(|hint| raw::readable(hint).into_owned()).collect(),
            cause: status.is_server_error().then(|| error.to_string().into()),
            ..Self::new(status, kind, error.to_string())
        }
    }
}

impl From<Fault> for Problem {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Command(error) => error.into(),
            Fault::Daemon(cause) => Self::upstream("rrdcached", cause),
        }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let json = serde_json::to_vec(&self).unwrap_or_default();
        let mut response =
            (self.status, [(header::CONTENT_TYPE, "application/json")], json).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response.extensions_mut().insert(Failure { kind: self.kind, cause: self.cause });
        response
    }
}
