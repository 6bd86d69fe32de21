//! Where the engine gets its rows.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Extent;
use rrdgraph_base::track::Track;
use rrdgraph_base::warning::Warning;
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

    /// The one series that a request names, if its file is a table or the like, and so has points
    /// and no archives. This is asked first.
    fn points(&self, _request: &Request, _limits: &Limits) -> Option<Result<Points>> {
        None
    }

    /// The time that a file's archives cover and their shortest step, if that is known.
    fn kept(&self, _file: &str) -> Option<Extent> {
        None
    }

    /// Whether a data source is known to be a counter or the like.
    fn holds_rates(&self, _file: &str, _name: &str) -> bool {
        false
    }

    /// Makes sure that a daemon can be reached, before anything is asked of it.
    fn connect(&self, _daemon: &str) -> Result<()> {
        Ok(())
    }
}

/// A series with times of its own.
#[derive(Debug, Clone)]
pub struct Points {
    pub track: Track,
    pub warnings: Vec<Warning>,
    /// What was assumed in reading it, for the picture to say.
    pub notes: Vec<String>,
}

impl From<Track> for Points {
    fn from(track: Track) -> Self {
        Self { track, warnings: Vec::new(), notes: Vec::new() }
    }
}
