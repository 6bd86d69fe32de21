//! Who may ask: the `Host` that a request names, the token, its cookie, and signed links.

use std::net::IpAddr;
use std::time::SystemTime;

use axum::extract::Request;
use axum::http::uri::Authority;
use axum::http::{Method, StatusCode, Uri, header};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use ring::{hmac, rand};

use super::form::Form;
use super::problem::Problem;
use rrdgraph_system::context::unix_time;

/// All that a link can be signed for.
const SIGNABLE: [&str; 3] = ["/api/v1/graph", "/api/v1/rrd/graph", "/api/v1/rrd/xport"];

/// What a browser would encode before it sends a link, and so after it was signed.
const UNSTABLE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'\'').add(b'<').add(b'>');

/// How the name of a browser's cookie begins.
pub const COOKIE_NAME: &str = "rrdgraph-";
/// What a cookie is the signature of. No link that can be signed reads so.
const COOKIE_SUBJECT: &[u8] = b"signed in";

pub struct Access {
    /// The names that may be asked for besides loopback's. `None` allows all.
    hosts: Option<Vec<String>>,
    token: Option<Token>,
}

/// The ground on which a request was let in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Grant {
    Open,
    Token,
    Link { seconds_left: u32 },
}

pub struct Token {
    key: hmac::Key,
    /// The token's own HMAC, by which a guess is compared in constant time.
    tag: hmac::Tag,
    /// Whether it is the same after a restart.
    pub is_lasting: bool,
}

impl Access {
    pub fn new(hosts: Option<Vec<String>>, token: Option<Token>) -> Self {
        Self { hosts, token }
    }

    pub fn token(&self) -> Option<&Token> {
        self.token.as_ref()
    }

    pub fn check(&self, request: &Request) -> Result<Grant, Problem> {
        // A load balancer has no token and may name no host, and learns nothing here.
        if request.uri().path() == "/health" {
            return Ok(Grant::Open);
        }
        self.check_host(request)?;
        match &self.token {
            None => Ok(Grant::Open),
            Some(token) if token.is_in(request) || token.has_cookie_in(request) => Ok(Grant::Token),
            Some(token) => token.check_link(request),
        }
    }

    /// Any web page can make a browser talk to loopback, by a name of its own that resolves to
    /// it (DNS rebinding). That name is then in `Host`.
    fn check_host(&self, request: &Request) -> Result<(), Problem> {
        let Some(allowed) = &self.hosts else { return Ok(()) };
        let is_ours = |authority: &Authority| {
            let name = authority.host();
            let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
            address.is_ok_and(|address| address.to_canonical().is_loopback())
                || name.eq_ignore_ascii_case("localhost")
                || allowed.iter().any(|other| name.eq_ignore_ascii_case(other))
        };
        let host = request.headers().get(header::HOST);
        let host = host.and_then(|host| Authority::try_from(host.as_bytes()).ok());
        if host.as_ref().is_some_and(is_ours) && request.uri().authority().is_none_or(is_ours) {
            return Ok(());
        }
        Err(Problem::new(StatusCode::FORBIDDEN, "host", "this server does not go by that name")
            .hint("behind a proxy, start it with --allow-host NAME"))
    }

    /// `link` is a path from the server's top with its query. So is the result.
    pub fn sign(&self, link: &str, expires: i64) -> Result<String, Problem> {
        let token = self.token.as_ref().ok_or_else(|| {
            Problem::usage("this server has no token, so its links need no signature")
        })?;
        let link = format!("/{}", utf8_percent_encode(link.trim_start_matches('/'), UNSTABLE));
        if !link.split_once('?').is_some_and(|(path, _)| SIGNABLE.contains(&path)) {
            return Err(Problem::usage("only the link of a graph or an export can be signed")
                .hint("it starts like /api/v1/rrd/graph?arg="));
        }
        let signed = format!("{link}&expires={expires}");
        let signature = URL_SAFE_NO_PAD.encode(hmac::sign(&token.key, signed.as_bytes()));
        Ok(format!("{signed}&signature={signature}"))
    }
}

/// The token in a request's address, if there is one.
pub fn token_in(uri: &Uri) -> Option<String> {
    Form::of_query(uri).get("token").map(|token| token.trim().to_owned())
}

/// For the log: a token is a key to everything, and a signature to its graph.
pub fn without_secrets(uri: &Uri) -> String {
    let is_secret = |pair: &&str| pair.starts_with("token=") || pair.starts_with("signature=");
    let pairs = uri.query().into_iter().flat_map(|query| query.split('&'));
    match Vec::from_iter(pairs.filter(|pair| !is_secret(pair))).join("&") {
        query if query.is_empty() => uri.path().to_owned(),
        query => format!("{}?{query}", uri.path()),
    }
}

impl Token {
    pub fn new(text: &str, is_lasting: bool) -> Self {
        let key = hmac::Key::new(hmac::HMAC_SHA256, text.as_bytes());
        Self { tag: hmac::sign(&key, text.as_bytes()), key, is_lasting }
    }

    /// The text of one that nobody can guess.
    pub fn random_text() -> Option<String> {
        let bytes: [u8; 24] = rand::generate(&rand::SystemRandom::new()).ok()?.expose();
        Some(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
    }

    /// The value of a browser's cookie, from which the token cannot be worked out.
    pub fn cookie(&self) -> String {
        URL_SAFE_NO_PAD.encode(hmac::sign(&self.key, COOKIE_SUBJECT))
    }

    fn has_cookie_in(&self, request: &Request) -> bool {
        let headers = request.headers().get_all(header::COOKIE).into_iter();
        let cookies =
            headers.flat_map(|all| str::from_utf8(all.as_bytes()).unwrap_or_default().split(';'));
        let values = cookies.filter_map(|it| it.trim().strip_prefix(COOKIE_NAME)?.split_once('='));
        let mut tags = values.filter_map(|(_, value)| URL_SAFE_NO_PAD.decode(value).ok());
        tags.any(|tag| hmac::verify(&self.key, COOKIE_SUBJECT, &tag).is_ok())
    }

    /// In the address, as a bearer token, or as the password of any user.
    fn is_in(&self, request: &Request) -> bool {
        let given = || {
            let value = request.headers().get(header::AUTHORIZATION)?;
            let (scheme, rest) = str::from_utf8(value.as_bytes()).ok()?.split_once(' ')?;
            match scheme.to_ascii_lowercase().as_str() {
                "bearer" => Some(rest.trim().to_owned()),
                "basic" => {
                    let login = String::from_utf8(STANDARD.decode(rest.trim()).ok()?).ok()?;
                    Some(login.split_once(':')?.1.to_owned())
                }
                _ => None,
            }
        };
        given()
            .into_iter()
            .chain(token_in(request.uri()))
            .any(|it| hmac::verify(&self.key, it.as_bytes(), self.tag.as_ref()).is_ok())
    }

    /// The signature comes last and covers all before it. A body would not be covered.
    fn check_link(&self, request: &Request) -> Result<Grant, Problem> {
        let link = request.uri().path_and_query().map_or("", |link| link.as_str());
        let Some((signed, signature)) = link.rsplit_once("&signature=") else {
            return Err(Problem::new(StatusCode::UNAUTHORIZED, "token", "the token is needed")
                .hint("in a browser, open the address that the server printed when it started")
                .hint("a program sends it as a bearer token, or as the password of any user"));
        };
        let signature = URL_SAFE_NO_PAD.decode(signature).unwrap_or_default();
        let is_valid = matches!(*request.method(), Method::GET | Method::HEAD)
            && SIGNABLE.contains(&request.uri().path())
            && hmac::verify(&self.key, signed.as_bytes(), &signature).is_ok();
        let expires =
            signed.rsplit_once("&expires=").and_then(|(_, time)| time.parse::<i64>().ok());
        let refused = |message| Err(Problem::new(StatusCode::FORBIDDEN, "token", message));
        match expires.map(|time| time.saturating_sub(unix_time(SystemTime::now()))) {
            Some(left @ 1..) if is_valid => {
                Ok(Grant::Link { seconds_left: left.try_into().unwrap_or(u32::MAX) })
            }
            Some(_) if is_valid => refused("the link has expired"),
            _ => refused("the signature does not fit the link"),
        }
    }
}
