//! Range queries to Prometheus, or to anything that speaks its HTTP API.
//!
//! A [`Server`] holds the operator's settings. The queries of one graph are sent side by side, each
//! from a thread that blocks, and their JSON is read straight into series. Whatever a server says
//! passes through `Server::quote` on its way to a message, so that no secret is echoed.

mod address;
mod credentials;
mod extras;
mod http;
mod reply;
mod tls;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::StatusCode;

use self::address::Address;
pub use self::credentials::Credentials;
use self::extras::Extras;
use self::http::Client;
use self::reply::{Bounded, Data, Reply, Status};
use self::tls::Certificates;
use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_stack::matrix::{Labels, MAX_SERIES, Matrix};

use rrdgraph_base::series::Series;

/// Prometheus runs 20 queries at once by default; one graph should not take them all.
const CONNECTIONS: usize = 8;

pub struct Server {
    address: Address,
    pub credentials: Option<Credentials>,
    pub extras: Extras,
    pub certificates: Certificates,
    tls: OnceLock<Result<Arc<rustls::ClientConfig>>>,
    /// For each query, from connecting to the last byte.
    pub timeout: Duration,
    pub reply_mebibytes: u32,
}

impl Server {
    pub fn new(url: &str) -> Result<Self> {
        let (address, credentials) = Address::of_server(url)?;
        Ok(Self {
            address,
            credentials,
            extras: Extras::default(),
            certificates: Certificates::default(),
            tls: OnceLock::new(),
            timeout: Duration::from_secs(120),
            reply_mebibytes: 256,
        })
    }

    /// It has no password in it.
    pub fn address(&self) -> String {
        self.address.to_string()
    }

    /// Finds a fault in the certificates now, and not at the first query.
    pub fn check_certificates(&self) -> Result<()> {
        if self.address.is_secure() { self.tls().map(drop) } else { Ok(()) }
    }

    fn tls(&self) -> Result<Arc<rustls::ClientConfig>> {
        self.tls.get_or_init(|| self.certificates.configure()).clone()
    }

    /// Evaluates queries side by side at the stamps of `blank`.
    ///
    /// None is started after one has failed, so the list may end early, but only with an error.
    /// That is one of usage if the server has refused the query itself.
    pub fn query(
        &self,
        queries: &[String],
        blank: &Series,
        limits: &Limits,
    ) -> Vec<Result<Matrix>> {
        let series_bytes = size_of_val(&blank.values[..]).max(1);
        let shared = Queries {
            server: self,
            client: Client::new(self, limits, queries.len().min(CONNECTIONS)),
            blank,
            series: 0.into(),
            most_series: MAX_SERIES.min(limits.memory / series_bytes),
        };
        let results: Vec<OnceLock<_>> = queries.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            let claims = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            for index in claims.take_while(|&index| index < queries.len()) {
                if results[index].get_or_init(|| shared.run(&queries[index])).is_err() {
                    next.store(queries.len(), Relaxed);
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..queries.len().min(CONNECTIONS) {
                // If the system has no thread to spare, this one does the work.
                thread::Builder::new().spawn_scoped(scope, work).ok();
            }
            work();
        });
        results.into_iter().map_while(OnceLock::into_inner).collect()
    }

    /// Makes text from the server fit for a message: one short line without secrets.
    fn quote(&self, text: &str) -> String {
        const LONGEST: usize = 400;
        let secrets = self.credentials.iter().flat_map(Credentials::secrets);
        let secrets = secrets.chain(&self.extras.secrets);
        let text = secrets.fold(text.to_owned(), |text, secret| text.replace(secret, "***"));
        let mut letters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
        let line: String = letters.by_ref().take(LONGEST).collect();
        if letters.next().is_some() { line + "..." } else { line }
    }
}

/// What the queries of one graph share.
struct Queries<'a> {
    server: &'a Server,
    client: Client<'a>,
    blank: &'a Series,
    series: AtomicUsize,
    most_series: usize,
}

impl Queries<'_> {
    fn run(&self, query: &str) -> Result<Matrix> {
        let (start, end, step) = (self.blank.stamp(0), self.blank.end(), self.blank.step);
        let query = utf8_percent_encode(query, NON_ALPHANUMERIC);
        let form = format!("query={query}&start={start}&end={end}&step={step}");
        let (status, body) = self.client.submit("/api/v1/query_range", &form)?;
        self.interpret(status, &body)
    }

    fn interpret(&self, status: StatusCode, body: &[u8]) -> Result<Matrix> {
        let reply: Reply =
            serde_json::from_slice(body).map_err(|cause| self.unreadable(status, body, &cause))?;
        if reply.status == Status::Error || !status.is_success() {
            let kind = match status.as_u16() {
                400 | 422 => ErrorKind::Usage,
                // It has given up on the query, as after its own timeout, and says why.
                500.. if reply.error.is_some() => ErrorKind::Refused,
                _ => ErrorKind::Io,
            };
            let message = reply.error.unwrap_or_else(|| format!("HTTP {status}"));
            return Err(Error::new(self.server.quote(&message)).of_kind(kind));
        }
        let data = reply.data.ok_or_else(|| error!(Input: "its reply has no data"))?;
        let mut matrix = self.matrix(data)?;
        let quoted = |texts: Option<Bounded<String>>| {
            texts.into_iter().flat_map(|texts| texts.0).map(|text| self.server.quote(&text))
        };
        matrix.warnings.extend(quoted(reply.warnings));
        matrix.remarks.extend(quoted(reply.infos));
        if reply.is_partial == Some(true) {
            matrix.warnings.push("The server's reply is partial: some data is missing.".into());
        }
        Ok(matrix)
    }

    fn matrix(&self, data: Data) -> Result<Matrix> {
        if data.result_type != "matrix" {
            bail!(Input: "its reply is a {}, not a matrix", self.server.quote(&data.result_type));
        }
        let entries = data.result.map(|entries| entries.0).unwrap_or_default();
        if self.series.fetch_add(entries.len(), Relaxed) + entries.len() > self.most_series {
            return Err(Error::limit("series", self.most_series));
        }
        let mut matrix = Matrix::default();
        if entries.iter().any(|entry| entry.histograms.is_some()) {
            matrix.warnings.push(
                "Native histogram samples were skipped. Draw them with histogram_quantile.".into(),
            );
        }
        for entry in entries.into_iter().filter(|entry| !entry.has_only_histograms()) {
            let mut series = self.blank.clone();
            entry.fill(&mut series);
            matrix.series.push((entry.metric, series));
        }
        Ok(matrix)
    }

    /// Proxies, and Prometheus itself before a request reaches its API, answer in text or HTML.
    fn unreadable(&self, status: StatusCode, body: &[u8], cause: &serde_json::Error) -> Error {
        let body = String::from_utf8_lossy(body);
        if status.is_success() && body.trim_start().starts_with('{') {
            return error!(Input: "its reply cannot be read: {}", self.server.quote(&cause.to_string()));
        }
        let problem = if status.is_success() { ", but not with JSON" } else { "" };
        let said = match self.server.quote(&body) {
            text if text.is_empty() || text.starts_with('<') => String::new(),
            text => format!(": {text}"),
        };
        let error = error!(Io: "it answered HTTP {status}{problem}{said}");
        match status.as_u16() {
            401 if said.contains("no org id") => {
                error.hint("name the tenant with --header 'X-Scope-OrgID: NAME'")
            }
            401 | 403 if self.server.credentials.is_none() => {
                error.hint("give credentials with --basic-auth-file or --bearer-token-file")
            }
            200 | 404 => error.hint("the address should be what comes before /api/v1"),
            _ => error,
        }
    }
}
