//! Counts of requests, in Prometheus's text format.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use super::problem::REFUSALS;
use rrdgraph_system::sync::lock;

pub const CONTENT_TYPE: &str = "text/plain; version=0.0.4; charset=utf-8";

/// The upper bounds of the histogram, in seconds.
const BOUNDS: [f64; 10] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.25, 1.0, 2.5, 10.0];

/// Every label is a constant of ours, so a client cannot make this grow.
#[derive(Default)]
pub struct Metrics(Mutex<Counts>);

#[derive(Default)]
struct Counts {
    requests: BTreeMap<(&'static str, u16), u64>,
    times: BTreeMap<&'static str, Histogram>,
    refusals: [u64; REFUSALS.len()],
}

#[derive(Default)]
struct Histogram {
    within: [u64; BOUNDS.len()],
    count: u64,
    seconds: f64,
}

impl Metrics {
    /// `kind` is that of the problem, if there was one.
    pub fn record(&self, route: &'static str, status: u16, kind: Option<&str>, time: Duration) {
        let mut counts = lock(&self.0);
        *counts.requests.entry((route, status)).or_default() += 1;
        if let Some(refusal) = REFUSALS.iter().position(|&refusal| Some(refusal) == kind) {
            counts.refusals[refusal] += 1;
        }
        let (histogram, seconds) = (counts.times.entry(route).or_default(), time.as_secs_f64());
        histogram.count += 1;
        histogram.seconds += seconds;
        for (within, bound) in histogram.within.iter_mut().zip(BOUNDS) {
            *within += u64::from(seconds <= bound);
        }
    }

    pub fn render(&self, admitted: usize) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = lock(&self.0).write(&mut text, admitted);
        text
    }
}

impl Counts {
    fn write(&self, out: &mut String, admitted: usize) -> fmt::Result {
        let declare = |out: &mut String, name, kind, help| {
            writeln!(out, "# HELP {name} {help}\n# TYPE {name} {kind}").map(|()| name)
        };
        let name = declare(out, "rrdgraph_requests_total", "counter", "Requests answered.")?;
        for ((route, status), count) in &self.requests {
            writeln!(out, r#"{name}{{route="{route}",status="{status}"}} {count}"#)?;
        }
        let name = declare(out, "rrdgraph_refusals_total", "counter", "Requests turned away.")?;
        for (reason, count) in REFUSALS.iter().zip(self.refusals) {
            writeln!(out, r#"{name}{{reason="{reason}"}} {count}"#)?;
        }
        let name = declare(out, "rrdgraph_requests_in_flight", "gauge", "Requests at work.")?;
        writeln!(out, "{name} {admitted}")?;
        let name =
            declare(out, "rrdgraph_request_duration_seconds", "histogram", "Time to answer.")?;
        for (route, Histogram { within, count, seconds }) in &self.times {
            for (bound, within) in BOUNDS.iter().zip(within) {
                writeln!(out, r#"{name}_bucket{{route="{route}",le="{bound}"}} {within}"#)?;
            }
            writeln!(out, r#"{name}_bucket{{route="{route}",le="+Inf"}} {count}"#)?;
            writeln!(out, r#"{name}_sum{{route="{route}"}} {seconds}"#)?;
            writeln!(out, r#"{name}_count{{route="{route}"}} {count}"#)?;
        }
        Ok(())
    }
}
