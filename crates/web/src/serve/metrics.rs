//! Counts of requests, for Prometheus.

use std::time::Duration;

use prometheus_client::encoding::text;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

use super::problem::REFUSALS;

pub const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// The upper bounds of the histogram, in seconds.
const BOUNDS: [f64; 10] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.25, 1.0, 2.5, 10.0];

type Label<T> = (&'static str, T);

/// Every label is a constant of ours, so a client cannot make this grow.
pub struct Metrics {
    registry: Registry,
    requests: Family<[Label<String>; 2], Counter>,
    refusals: Family<[Label<&'static str>; 1], Counter>,
    in_flight: Gauge,
    times: Family<[Label<&'static str>; 1], Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        let (mut registry, times) = (
            Registry::with_prefix("rrdgraph"),
            Family::new_with_constructor((|| Histogram::new(BOUNDS)) as _),
        );
        let (requests, refusals, in_flight) = <(Family<_, _>, Family<_, _>, Gauge)>::default();
        registry.register("requests", "Requests answered", requests.clone());
        registry.register("refusals", "Requests turned away", refusals.clone());
        registry.register("requests_in_flight", "Requests at work", in_flight.clone());
        registry.register("request_duration_seconds", "Time to answer", times.clone());
        REFUSALS.into_iter().for_each(|reason| drop(refusals.get_or_create(&[("reason", reason)])));
        Self { registry, requests, refusals, in_flight, times }
    }

    /// `kind` is that of the problem, if there was one.
    pub fn record(
        &self,
        route: &'static str,
        status: u16,
        kind: Option<&'static str>,
        time: Duration,
    ) {
        self.requests
            .get_or_create(&[("route", route.to_owned()), ("status", status.to_string())])
            .inc();
        self.times.get_or_create(&[("route", route)]).observe(time.as_secs_f64());
        if let Some(reason) = kind.filter(|kind| REFUSALS.contains(kind)) {
            self.refusals.get_or_create(&[("reason", reason)]).inc();
        }
    }

    pub fn render(&self, admitted: usize) -> String {
        self.in_flight.set(admitted as i64);
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = text::encode(&mut text, &self.registry);
        text
    }
}
