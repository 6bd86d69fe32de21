//! Where the engine gets its rows.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_csv::{Holding, Timeline};
use rrdgraph_rrd::{Fetched, Request};

/// Answers DEFs: from files, from rrdcached, or from anything else that has series.
pub trait Source {
    /// One answer for each of `requests`, which all name the same file and are answered from one
    /// state of it. `daemon` is the address of rrdcached, if the command names one.
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>>;

    /// Makes sure that a daemon can be reached, before anything is asked of it.
    fn connect(&self, _daemon: &str) -> Result<()> {
        Ok(())
    }
}

/// Values in memory, each with a time of its own. Cloning them is cheap.
#[derive(Clone)]
pub struct Points(Arc<(Timeline, Vec<f64>)>);

impl Points {
    pub fn new(times: &[i64], values: Vec<f64>, holding: Holding) -> Result<Self> {
        if times.len() != values.len() {
            bail!(Input: "there are {} values for {} times", values.len(), times.len());
        }
        Ok(Self(Arc::new((Timeline::new(times, holding)?, values))))
    }

    /// From the start of the first value's interval to the last time, if there are any values.
    pub fn extent(&self) -> Option<Range<i64>> {
        self.0.0.extent()
    }

    /// The evenly spaced rows that a request can use.
    pub fn rows(&self, request: &Request) -> Result<Series> {
        let (timeline, values) = &*self.0;
        timeline.series(values, request.cf, request.start..request.end)
    }

    /// Tells these points from all others that exist at the same time.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

/// They answer to any name.
impl Source for Points {
    fn fetch(
        &self,
        requests: &[Request],
        _: Option<&str>,
        limits: &Limits,
    ) -> Vec<Result<Fetched>> {
        let answer = |request: &Request| {
            let rows = self.rows(request)?;
            request.answer(&Vec::from_iter(request.names.iter().map(|&name| (name, &rows))), limits)
        };
        requests.iter().map(answer).collect()
    }

    fn connect(&self, _: &str) -> Result<()> {
        Ok(())
    }
}

impl fmt::Debug for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Points")
            .field("count", &self.0.1.len())
            .field("extent", &self.extent())
            .finish()
    }
}
