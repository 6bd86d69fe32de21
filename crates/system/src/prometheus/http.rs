//! Sends a form to a server, follows its redirects, and comes back when it says to.

use std::io::Read;
use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error, reason};
use rrdgraph_base::limits::Limits;
use ureq::http::{Response, StatusCode, header};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Connector, TcpConnector};
use ureq::{Agent, Body, RequestBuilder};

use super::address::Address;
use super::{Server, tls, waiting};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REDIRECTS: usize = 5;
const MAX_RETRIES: usize = 10;

pub struct Client<'a> {
    server: &'a Server,
    limits: &'a Limits,
    /// What one of the replies that arrive side by side may take of the command's memory.
    share_mebibytes: u32,
    /// For HTTP and HTTPS. The second is made only if needed, as it reads the system's roots.
    agents: [OnceLock<Result<Agent>>; 2],
}

impl<'a> Client<'a> {
    pub fn new(server: &'a Server, limits: &'a Limits, connections: usize) -> Self {
        let share = limits.memory.saturating_mul(3) / connections.max(3);
        let share_mebibytes = (share >> 20).try_into().unwrap_or(u32::MAX);
        Self { server, limits, share_mebibytes, agents: Default::default() }
    }

    /// The final status and body.
    pub fn submit(&self, path: &str, form: &str) -> Result<(StatusCode, Vec<u8>)> {
        let started = Instant::now();
        let mut address = self.server.address.join(path);
        for _ in 0..=MAX_REDIRECTS {
            let response = self.send_patiently(&address, form, started)?;
            let location = response.headers().get(header::LOCATION).and_then(|l| l.to_str().ok());
            match location.filter(|_| response.status().is_redirection()) {
                Some(location) => address = address.redirected(location)?,
                None => return Ok((response.status(), self.read(response.into_body())?)),
            }
        }
        Err(Error::limit("redirects", MAX_REDIRECTS).of_kind(ErrorKind::Io))
    }

    /// Waits as long as a busy server asks, if the timeout leaves room for that.
    fn send_patiently(&self, to: &Address, form: &str, started: Instant) -> Result<Response<Body>> {
        for _ in 0..MAX_RETRIES {
            let response = self.send(to, form, started)?;
            let Some(wait) = retry_after(&response) else { return Ok(response) };
            if wait >= self.server.timeout.saturating_sub(started.elapsed()) {
                let (status, wait) = (response.status(), wait.as_secs_f64().ceil());
                bail!(Io: "it answered HTTP {status}, and asks to wait {wait} s, past the timeout");
            }
            drop(response);
            waiting::sleep(wait, self.limits)?;
        }
        self.send(to, form, started)
    }

    /// POST has room for any query, but some proxies let only GET through.
    fn send(&self, address: &Address, form: &str, started: Instant) -> Result<Response<Body>> {
        const LONGEST_URL: usize = 65_000;
        self.limits.check()?;
        let agent = self.agent(address.secure)?;
        let extras = self.server.extras.parameters.iter().filter(|_| self.is_trusted(address));
        let extras: Vec<_> = extras.map(String::as_str).collect();
        let post = self.prepare(agent.post(address.url_with(&extras)), address, started);
        let url = format!("{address}?{}", [&extras[..], &[form]].concat().join("&"));
        match post.content_type("application/x-www-form-urlencoded").send(form) {
            Ok(refusal)
                if matches!(refusal.status().as_u16(), 403 | 405) && url.len() < LONGEST_URL =>
            {
                self.prepare(agent.get(url), address, started).call()
            }
            other => other,
        }
        .map_err(|cause| self.explain(cause))
    }

    /// Whether it may be told secrets.
    fn is_trusted(&self, address: &Address) -> bool {
        address.origin() == self.server.address.origin()
    }

    fn prepare<B>(
        &self,
        request: RequestBuilder<B>,
        address: &Address,
        started: Instant,
    ) -> RequestBuilder<B> {
        let left = self.server.timeout.saturating_sub(started.elapsed());
        let request = request.config().timeout_global(Some(left)).build();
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
    fn read(&self, body: Body) -> Result<Vec<u8>> {
        let mebibytes = self.server.reply_mebibytes.min(self.share_mebibytes);
        let most = u64::from(mebibytes) << 20;
        let mut bytes = Vec::new();
        let outcome = body.into_reader().take(most + 1).read_to_end(&mut bytes);
        if outcome.map_err(|cause| self.explain(cause.into()))? as u64 > most {
            return Err(Error::limit("MiB in a reply", mebibytes));
        }
        Ok(bytes)
    }

    fn agent(&self, secure: bool) -> Result<&Agent> {
        let agent = self.agents[usize::from(secure)].get_or_init(|| {
            let config = Agent::config_builder()
                .http_status_as_error(false)
                .max_redirects(0)
                .proxy(None)
                .user_agent(concat!("rrdgraph/", env!("CARGO_PKG_VERSION")))
                .accept("application/json")
                .timeout_connect(Some(CONNECT_TIMEOUT));
            let connector =
                ().chain(TcpConnector::default())
                    .chain(waiting::Watching(self.limits.clone()))
                    .chain(tls::Securing(secure.then(|| self.server.tls()).transpose()?));
            Ok(Agent::with_parts(config.build(), connector, DefaultResolver::default()))
        });
        agent.as_ref().map_err(Error::clone)
    }

    fn explain(&self, cause: ureq::Error) -> Error {
        if let Err(stopped) = self.limits.check() {
            return stopped;
        }
        match cause {
            ureq::Error::Timeout(ureq::Timeout::Connect) => {
                error!(Io: "no connection within {} s", CONNECT_TIMEOUT.as_secs())
            }
            ureq::Error::Timeout(_) => {
                error!(Io: "no reply within {} s", self.server.timeout.as_secs())
            }
            ureq::Error::Io(cause) => {
                tls::explain(&cause).unwrap_or_else(|| error!(Io: "{}", reason(&cause)))
            }
            other => error!(Io: "{}", self.server.quote(&other.to_string())),
        }
    }
}

/// `Retry-After` holds seconds or a date.
fn retry_after(response: &Response<Body>) -> Option<Duration> {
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
