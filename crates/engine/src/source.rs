//! Where the engine gets its rows.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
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
