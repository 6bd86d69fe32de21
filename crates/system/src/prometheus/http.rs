//! Sends a form to a server, follows its redirects, and comes back when it says to.

use std::error::Error as _;
use std::iter::successors;
use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use reqwest::{RequestBuilder, Response, StatusCode, header, redirect};
use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error, reason};
use rrdgraph_base::limits::Limits;
use tokio::runtime::{self, Runtime};
use tokio::time::sleep;

use super::address::Address;
use super::{Server, tls};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// How often a wait looks whether its command has been stopped.
const TURN: Duration = Duration::from_millis(50);
const MAX_REDIRECTS: usize = 5;
const MAX_RETRIES: usize = 10;

/// Any number of threads may use it at once, and each blocks.
pub struct Client<'a> {
    server: &'a Server,
    limits: &'a Limits,
    /// What one of the replies that arrive side by side may take of the command's memory.
    share_mebibytes: u32,
    /// For HTTP and HTTPS. The second is made only if needed, as it reads the system's roots.
    clients: [OnceLock<Result<reqwest::Client>>; 2],
    runtime: Option<Runtime>,
}

impl<'a> Client<'a> {
    pub fn new(server: &'a Server, limits: &'a Limits, connections: usize) -> Self {
        let share = limits.memory.saturating_mul(3) / connections.max(3);
        let share_mebibytes = (share >> 20).try_into().unwrap_or(u32::MAX);
        let runtime = runtime::Builder::new_current_thread().enable_io().enable_time().build().ok();
        Self { server, limits, share_mebibytes, clients: Default::default(), runtime }
    }

    /// The final status and body. Giving up closes the connection, which makes Prometheus drop the query.
    pub fn submit(&self, path: &str, form: &str) -> Result<(StatusCode, Vec<u8>)> {
        let runtime = self
            .runtime
            .as_ref()
            .ok_or_else(|| error!(Io: "the system has no room for a connection"))?;
        let deadline = Instant::now() + self.server.timeout;
        let stopped = async {
            while let Some(left) = deadline.checked_duration_since(Instant::now()) {
                self.limits.check()?;
                sleep(left.min(TURN)).await;
            }
            bail!(Io: "no reply within {} s", self.server.timeout.as_secs())
        };
        runtime.block_on(async {
            tokio::select! {
                biased;
                stopped = stopped => stopped,
                reply = self.follow(self.server.address.join(path), form, deadline) => reply,
            }
        })
    }

    /// A redirect gets the same form again, where a browser would drop it.
    async fn follow(
        &self,
        mut address: Address,
        form: &str,
        deadline: Instant,
    ) -> Result<(StatusCode, Vec<u8>)> {
        for _ in 0..=MAX_REDIRECTS {
            let response = self.send_patiently(&address, form, deadline).await?;
            let location = response.headers().get(header::LOCATION).and_then(|l| l.to_str().ok());
            match location.filter(|_| response.status().is_redirection()) {
                Some(location) => address = address.redirected(location)?,
                None => return Ok((response.status(), self.read(response).await?)),
            }
        }
        Err(Error::limit("redirects", MAX_REDIRECTS).of_kind(ErrorKind::Io))
    }

    /// Waits as long as a busy server asks, if the timeout leaves room for that.
    async fn send_patiently(
        &self,
        to: &Address,
        form: &str,
        deadline: Instant,
    ) -> Result<Response> {
        for _ in 0..MAX_RETRIES {
            let response = self.send(to, form).await?;
            let Some(wait) = retry_after(&response) else { return Ok(response) };
            if wait >= deadline.saturating_duration_since(Instant::now()) {
                let (status, wait) = (response.status(), wait.as_secs_f64().ceil());
                bail!(Io: "it answered HTTP {status}, and asks to wait {wait} s, past the timeout");
            }
            drop(response);
            sleep(wait).await;
        }
        self.send(to, form).await
    }

    /// POST has room for any query, but some proxies let only GET through.
    async fn send(&self, address: &Address, form: &str) -> Result<Response> {
        const LONGEST_URL: usize = 65_000;
        let client = self.client(address.is_secure())?;
        let extras = self.server.extras.parameters.iter().filter(|_| self.is_trusted(address));
        let extras: Vec<_> = extras.map(String::as_str).collect();
        let post = self.prepare(client.post(address.url_with(&extras)), address);
        let url = format!("{address}?{}", [&extras[..], &[form]].concat().join("&"));
        match post
            .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")
            .body(form.to_owned())
            .send()
            .await
        {
            Ok(refusal)
                if matches!(refusal.status().as_u16(), 403 | 405) && url.len() < LONGEST_URL =>
            {
                self.prepare(client.get(url), address).send().await
            }
            other => other,
        }
        .map_err(|cause| self.explain(&cause))
    }

    /// Whether it may be told secrets.
    fn is_trusted(&self, address: &Address) -> bool {
        address.has_origin_of(&self.server.address)
    }

    fn prepare(&self, request: RequestBuilder, address: &Address) -> RequestBuilder {
        let mut request = request.header(header::ACCEPT_ENCODING, encodings(address));
        if self.is_trusted(address) {
            for (name, value) in &self.server.extras.headers {
                request = request.header(name, value);
            }
            if let Some(credentials) = &self.server.credentials {
                request = request.header(header::AUTHORIZATION, credentials.header());
            }
        }
        request
    }

    /// The limit is on what comes out of gzip, which can be a thousand times what goes in.
    async fn read(&self, mut response: Response) -> Result<Vec<u8>> {
        let (mebibytes, mut bytes) =
            (self.server.reply_mebibytes.min(self.share_mebibytes), Vec::new());
        while let Some(chunk) = response.chunk().await.map_err(|cause| self.explain(&cause))? {
            if (bytes.len() + chunk.len()) as u64 > u64::from(mebibytes) << 20 {
                return Err(Error::limit("MiB in a reply", mebibytes));
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(bytes)
    }

    fn client(&self, is_secure: bool) -> Result<&reqwest::Client> {
        let client = self.clients[usize::from(is_secure)].get_or_init(|| {
            let tls = if is_secure {
                rustls::ClientConfig::clone(&*self.server.tls()?)
            } else {
                tls::trusting_none()?
            };
            let accepted = [(header::ACCEPT, header::HeaderValue::from_static("application/json"))];
            let builder = reqwest::Client::builder()
                .tls_backend_preconfigured(tls)
                .redirect(redirect::Policy::none())
                .no_proxy()
                .user_agent(concat!("rrdgraph/", env!("CARGO_PKG_VERSION")))
                .default_headers(accepted.into_iter().collect())
                .connect_timeout(CONNECT_TIMEOUT);
            builder.build().map_err(|cause| self.explain(&cause))
        });
        client.as_ref().map_err(Error::clone)
    }

    /// By its deepest cause. The outer ones have the URL, with any secret in it.
    fn explain(&self, failure: &reqwest::Error) -> Error {
        if failure.is_timeout() {
            return error!(Io: "no connection within {} s", CONNECT_TIMEOUT.as_secs());
        }
        // An `io::Error` hides what it wraps from `source`.
        let causes = Vec::from_iter(successors(failure.source(), |&cause| {
            match cause.downcast_ref::<std::io::Error>() {
                Some(wrapper) => wrapper.get_ref().map(|inner| inner as _),
                None => cause.source(),
            }
        }));
        match causes.last() {
            Some(cause) if let Some(cause) = cause.downcast_ref() => tls::explain(cause),
            Some(cause) if let Some(cause) = cause.downcast_ref() => {
                error!(Io: "{}", reason(cause))
            }
            Some(cause) => error!(Io: "{}", self.server.quote(&cause.to_string())),
            None => error!(Io: "the request failed"),
        }
    }
}

impl Drop for Client<'_> {
    /// Nothing can stop a name's lookup, and nothing need wait for it.
    fn drop(&mut self) {
        self.runtime.take().into_iter().for_each(Runtime::shutdown_background);
    }
}

/// `Retry-After` holds seconds or a date.
fn retry_after(response: &Response) -> Option<Duration> {
    const LEAST: Duration = Duration::from_millis(100);
    let busy = matches!(response.status().as_u16(), 429 | 503);
    let text = response.headers().get(header::RETRY_AFTER).filter(|_| busy)?.to_str().ok()?.trim();
    let until_date = || {
        let date = httpdate::parse_http_date(text).ok()?;
        Some(date.duration_since(SystemTime::now()).unwrap_or_default())
    };
    Some(text.parse().map(Duration::from_secs).ok().or_else(until_date)?.max(LEAST))
}

/// Packing a reply takes Prometheus far longer than sending it over loopback.
fn encodings(address: &Address) -> &'static str {
    if address.is_loopback() { "gzip;q=0.5, identity" } else { "gzip" }
}
