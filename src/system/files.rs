//! The usual source: RRD files, read directly or through rrdcached.

use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::{Fetched, Request};

use super::daemon::Daemons;
use super::rrd::{self, Locking};

#[derive(Clone)]
pub struct Files {
    pub locking: Locking,
    pub daemons: Arc<Daemons>,
}

impl Source for Files {
    fn fetch(
        &self,
        requests: &[Request],
        daemon: Option<&str>,
        _: &Limits,
    ) -> Vec<Result<Fetched>> {
        match daemon {
            Some(daemon) => {
                requests.iter().map(|request| self.daemons.fetch(daemon, request)).collect()
            }
            None => rrd::fetch(requests, self.locking),
        }
    }

    fn connect(&self, daemon: &str) -> Result<()> {
        self.daemons.connect(daemon)
    }
}
