//! Sends a form to a server, and follows its redirects.

use std::io::Read;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rrdgraph_base::error::{Error, Result, bail, error, reason};
use ureq::http::{Response, StatusCode, header};
use ureq::tls::{Certificate, PemItem, RootCerts, TlsConfig};
use ureq::{Agent, Body, RequestBuilder};

use super::Server;
use super::address::Address;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REDIRECTS: usize = 5;

pub struct Client<'a> {
    server: &'a Server,
    /// For HTTP and HTTPS. The second is made only if needed, as it reads the system's roots.
    agents: [OnceLock<Result<Agent>>; 2],
}

impl<'a> Client<'a> {
    pub fn new(server: &'a Server) -> Self {
        Self { server, agents: Default::default() }
    }

    /// The final status and body.
    pub fn submit(&self, path: &str, form: &str) -> Result<(StatusCode, Vec<u8>)> {
        let started = Instant::now();
        let mut address = self.server.address.join(path);
        for _ in 0..=MAX_REDIRECTS {
            let response = self.send(&address, form, started)?;
            let location = response.headers().get(header::LOCATION).and_then(|l| l.to_str().ok());
            match location.filter(|_| response.status().is_redirection()) {
                Some(location) => address = address.redirected(location)?,
                None => return Ok((response.status(), self.read(response.into_body())?)),
            }
        }
        Err(Error::limit("redirects", MAX_REDIRECTS))
    }

    /// POST has room for any query, but some proxies let only GET through.
    fn send(&self, address: &Address, form: &str, started: Instant) -> Result<Response<Body>> {
        let agent = self.agent(address.secure)?;
        let post = self.prepare(agent.post(address.url()), address, started);
        let response = post.content_type("application/x-www-form-urlencoded").send(form);
        match response {
            Ok(response) if response.status() == StatusCode::METHOD_NOT_ALLOWED => {
                self.prepare(agent.get(format!("{address}?{form}")), address, started).call()
            }
            other => other,
        }
        .map_err(|cause| self.explain(cause))
    }

    fn prepare<B>(
        &self,
        request: RequestBuilder<B>,
        address: &Address,
        started: Instant,
    ) -> RequestBuilder<B> {
        let left = self.server.timeout.saturating_sub(started.elapsed());
        let request = request.config().timeout_global(Some(left)).build();
        let request = request.header(header::ACCEPT_ENCODING, encodings(address));
        let trusted = address.origin() == self.server.address.origin();
        match self.server.credentials.as_ref().filter(|_| trusted) {
            Some(credentials) => request.header(header::AUTHORIZATION, credentials.header()),
            None => request,
        }
    }

    /// The limit is on what comes out of gzip, which can be a thousand times what goes in.
    fn read(&self, body: Body) -> Result<Vec<u8>> {
        let most = u64::from(self.server.reply_mebibytes) << 20;
        let mut bytes = Vec::new();
        let outcome = body.into_reader().take(most + 1).read_to_end(&mut bytes);
        if outcome.map_err(|cause| self.explain(cause.into()))? as u64 > most {
            return Err(Error::limit("MiB in a reply", self.server.reply_mebibytes));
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
            Ok(if secure { config.tls_config(self.tls()?) } else { config }.build().into())
        });
        agent.as_ref().map_err(Error::clone)
    }

    fn tls(&self) -> Result<TlsConfig> {
        let roots = self.server.authorities.as_deref().map_or_else(system_roots, pem_roots)?;
        #[expect(deprecated, reason = "ring has no post-quantum key exchange, but is small")]
        let provider = rustls::crypto::ring::default_provider();
        Ok(TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(provider))
            .root_certs(RootCerts::Specific(roots.into()))
            .build())
    }

    fn explain(&self, cause: ureq::Error) -> Error {
        match cause {
            ureq::Error::Timeout(ureq::Timeout::Connect) => {
                error!("no connection within {} s", CONNECT_TIMEOUT.as_secs())
            }
            ureq::Error::Timeout(_) => {
                error!("no reply within {} s", self.server.timeout.as_secs())
            }
            ureq::Error::Io(cause) if reason(&cause).contains("UnknownIssuer") => {
                error!("its certificate is not signed by a known authority")
                    .hint("name a private authority with --ca-file")
            }
            ureq::Error::Io(cause) => Error::new(reason(&cause)),
            other => Error::new(other.to_string()),
        }
    }
}

/// Packing a reply takes Prometheus far longer than sending it over loopback.
fn encodings(address: &Address) -> &'static str {
    if address.is_loopback() { "gzip;q=0.5, identity" } else { "gzip" }
}

fn system_roots() -> Result<Vec<Certificate<'static>>> {
    let found = rustls_native_certs::load_native_certs().certs;
    if found.is_empty() {
        return Err(error!("the system has no trusted certificates")
            .hint("install ca-certificates, or name an authority with --ca-file"));
    }
    Ok(found.iter().map(|der| Certificate::from_der(der).to_owned()).collect())
}

fn pem_roots(pem: &str) -> Result<Vec<Certificate<'static>>> {
    let certificate = |item| match item {
        Ok(PemItem::Certificate(certificate)) => Some(certificate),
        _ => None,
    };
    let roots: Vec<_> = ureq::tls::parse_pem(pem.as_bytes()).filter_map(certificate).collect();
    if roots.is_empty() {
        bail!("the CA file holds no PEM certificate");
    }
    Ok(roots)
}
