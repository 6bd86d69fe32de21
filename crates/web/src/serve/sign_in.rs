//! How a browser comes by its cookie: an address with the token, or a page that asks for it.

use axum::extract::Request;
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ring::digest::{SHA256, digest};

use super::access::{Access, COOKIE_NAME, token_in};
use super::page::THEME;
use super::problem::Problem;
use super::reply::HTML;

const COOKIE_SECONDS: u32 = 30 * 86_400;

const STYLE: &str = "main { max-width: 34rem; margin: 12vh auto; padding: 0 1.25rem; } \
    main > * { margin: 0 0 1rem; } form { display: flex; gap: .5rem; } input { flex: 1; min-width: 0; }";

/// For the page's address with the token in it: the cookie, and on to an address without.
pub fn welcome(access: &Access, request: &Request) -> Option<Response> {
    token_in(request.uri()).filter(|_| request.uri().path() == "/")?;
    let text = |name| request.headers().get(name).and_then(|value| value.to_str().ok());
    // A host's cookies go to all of its ports, so each server there needs a name of its own.
    let port = text("host").and_then(|host| host.parse::<Authority>().ok()?.port_u16());
    let secure = if text("x-forwarded-proto") == Some("https") { "; Secure" } else { "" };
    // With no `Path`, it holds for the prefix under which a proxy shows the server.
    let cookie = format!(
        "{COOKIE_NAME}{}={}; Max-Age={COOKIE_SECONDS}; HttpOnly; SameSite=Lax{secure}",
        port.unwrap_or_default(),
        access.token()?.cookie()
    );
    let headers = [(header::SET_COOKIE, cookie), (header::LOCATION, "./".to_owned())];
    Some((StatusCode::SEE_OTHER, headers).into_response())
}

/// The answer to a request that is not let in. For a person who lacks the token, it is a page.
pub fn refusal(problem: Problem, request: &Request) -> Response {
    let mut response = problem.into_response();
    if response.status() != StatusCode::UNAUTHORIZED {
        return response;
    }
    let (path, headers) = (request.uri().path(), request.headers());
    let wants_page = path == "/"
        || headers.get(header::ACCEPT).is_some_and(|it| it.as_bytes().starts_with(b"text/html"));
    // Some programs send a password only when asked for one. A browser would open a dialog.
    let is_browser = wants_page
        || headers.contains_key("sec-fetch-mode")
        || headers.contains_key(header::COOKIE);
    let challenge =
        if is_browser { "Bearer" } else { r#"Basic realm="rrdgraph", charset="UTF-8""# };
    response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge));
    if wants_page {
        let style = [THEME, STYLE].concat();
        let policy = format!(
            "default-src 'none'; style-src 'sha256-{}'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
            STANDARD.encode(digest(&SHA256, style.as_bytes()))
        );
        let top = "../".repeat(path.matches('/').count().saturating_sub(1));
        *response.body_mut() = page(&style, &top, token_in(request.uri()).is_some()).into();
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(HTML));
        response
            .headers_mut()
            .extend(policy.try_into().ok().map(|it| (header::CONTENT_SECURITY_POLICY, it)));
    }
    response
}

/// `top` leads from the address that was asked for to the page.
fn page(style: &str, top: &str, was_wrong: bool) -> String {
    let complaint = if was_wrong {
        r#"<p role="alert"><strong>That token is not this server's.</strong> It may have been restarted since.</p>"#
    } else {
        ""
    };
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Sign in to rrdgraph</title>
<style>{style}</style>
<main>
<h1>Sign in to rrdgraph</h1>
{complaint}
<p>Open the address that <code>rrdgraph serve</code> printed when it started, or paste its token here.</p>
<form action="./{top}">
<input name="token" type="password" aria-label="Token" placeholder="Token" autocomplete="current-password" required autofocus>
<button>Sign in</button>
</form>
<p class="muted">With <code>--token-file</code>, the token is that file's one line. The Debian package's service keeps it in
<code>/etc/rrdgraph/token</code>.</p>
</main>
</html>
"#
    )
}
