//! Range queries to Prometheus, or to anything that speaks its HTTP API.

mod address;
mod credentials;
mod http;
mod reply;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use ureq::http::StatusCode;

use self::address::Address;
pub use self::credentials::Credentials;
use self::http::Client;
use self::reply::{Data, Reply, Status};
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_engine::stack::matrix::{Labels, MAX_SERIES, Matrix};

use rrdgraph_base::series::Series;

/// Prometheus runs 20 queries at once by default; one graph should not take them all.
const CONNECTIONS: usize = 8;

pub struct Server {
    address: Address,
    pub credentials: Option<Credentials>,
    /// Certificates in PEM form, trusted in place of the system's.
    pub authorities: Option<String>,
    /// For each query, from connecting to the last byte.
    pub timeout: Duration,
    pub reply_mebibytes: u32,
}

impl Server {
    pub fn new(url: &str) -> Result<Self> {
        let (address, credentials) = Address::of_server(url)?;
        let timeout = Duration::from_secs(120);
        Ok(Self { address, credentials, authorities: None, timeout, reply_mebibytes: 256 })
    }

    /// Evaluates queries side by side at the stamps of `blank`.
    ///
    /// None is started after one has failed, so the list may end early, but only with an error.
    pub fn query(&self, queries: &[&str], blank: &Series) -> Vec<Result<Matrix>> {
        let job = Job { server: self, client: Client::new(self), blank, series: 0.into() };
        let results: Vec<OnceLock<_>> = queries.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            let claims = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            for index in claims.take_while(|&index| index < queries.len()) {
                if results[index].get_or_init(|| job.run(queries[index])).is_err() {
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
        let text = self.credentials.as_ref().map_or_else(|| text.into(), |c| c.redact(text));
        let mut letters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
        let line: String = letters.by_ref().take(LONGEST).collect();
        if letters.next().is_some() { line + "..." } else { line }
    }
}

/// What the queries of one graph share.
struct Job<'a> {
    server: &'a Server,
    client: Client<'a>,
    blank: &'a Series,
    series: AtomicUsize,
}

impl Job<'_> {
    fn run(&self, query: &str) -> Result<Matrix> {
        let (start, end, step) = (self.blank.stamp(0), self.blank.end(), self.blank.step);
        let query = utf8_percent_encode(query, NON_ALPHANUMERIC);
        let form = format!("query={query}&start={start}&end={end}&step={step}");
        let reply = self.client.submit("/api/v1/query_range", &form);
        reply
            .and_then(|(status, body)| self.interpret(status, &body))
            .map_err(|error| error.prefixed(&format!("Prometheus at {}: ", self.server.address)))
    }

    fn interpret(&self, status: StatusCode, body: &[u8]) -> Result<Matrix> {
        let reply: Reply =
            serde_json::from_slice(body).map_err(|cause| self.unreadable(status, body, &cause))?;
        if reply.status == Status::Error || !status.is_success() {
            let message = reply.error.unwrap_or_else(|| format!("HTTP {status}"));
            return Err(Error::new(self.server.quote(&message)));
        }
        let mut matrix = self.matrix(reply.data.ok_or_else(|| error!("its reply has no data"))?)?;
        let warnings = reply.warnings.iter().flat_map(|warnings| &warnings.0);
        matrix.warnings.extend(warnings.map(|warning| self.server.quote(warning)));
        Ok(matrix)
    }

    fn matrix(&self, data: Data) -> Result<Matrix> {
        if data.result_type != "matrix" {
            bail!("its reply is a {}, not a matrix", self.server.quote(&data.result_type));
        }
        let entries = data.result.map(|entries| entries.0).unwrap_or_default();
        if self.series.fetch_add(entries.len(), Relaxed) + entries.len() > MAX_SERIES {
            return Err(Error::limit("series", MAX_SERIES));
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
            return error!("its reply cannot be read: {}", self.server.quote(&cause.to_string()));
        }
        let problem = if status.is_success() { ", but not with JSON" } else { "" };
        let said = match self.server.quote(&body) {
            text if text.is_empty() || text.starts_with('<') => String::new(),
            text => format!(": {text}"),
        };
        let error = error!("it answered HTTP {status}{problem}{said}");
        match status.as_u16() {
            401 | 403 if self.server.credentials.is_none() => {
                error.hint("give credentials with --basic-auth-file or --bearer-token-file")
            }
            200 | 404 => error.hint("the address should be what comes before /api/v1"),
            _ => error,
        }
    }
}
