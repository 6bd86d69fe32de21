//! What a command takes from its surroundings, unless its options say otherwise.

use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock};
use rrdgraph_draw::like::Probe;

#[derive(Debug, Clone)]
pub struct Defaults {
    pub clock: Clock,
    /// `RRDGRAPH_NOW`, which is read only once the zone is known.
    pub pinned_now: Option<String>,
    /// `RRD_DEFAULT_FONT`.
    pub font: Option<String>,
    /// `RRDGRAPH_OPTIONS`.
    pub options: String,
    /// `RRDCACHED_ADDRESS`.
    pub daemon: Option<String>,
    /// Answers `--like installed`.
    pub rrdtool: Option<Arc<dyn Probe>>,
    /// Messages go to a page or a front end, and so must not quote what a table holds.
    pub is_discreet: bool,
}

impl Defaults {
    /// Nothing but a clock.
    pub fn new(clock: Clock) -> Self {
        Self {
            clock,
            pinned_now: None,
            font: None,
            options: String::new(),
            daemon: None,
            rrdtool: None,
            is_discreet: false,
        }
    }

    /// The clock of a command, given its `--timezone` and `--now`.
    pub fn clock(&self, zone: Option<&str>, now: Option<&str>) -> Result<Clock> {
        let mut clock = self.clock.clone();
        if let Some(zone) = zone {
            clock.zone = clock.zone_named(zone)?;
        }
        let (text, origin) = match (now, &self.pinned_now) {
            (Some(text), _) => (text, "--now: "),
            (None, Some(text)) => (text.as_str(), "RRDGRAPH_NOW: "),
            (None, None) => return Ok(clock),
        };
        let now = time::instant(text, &clock).map_err(|error| error.prefixed(origin))?;
        Ok(Clock { now, ..clock })
    }
}
