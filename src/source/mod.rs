//! Where rows come from: RRD files, read directly or through rrdcached.

mod cf;
mod daemon;
#[cfg(feature = "prometheus")]
pub mod prometheus;
mod request;
pub mod rrd;

pub use cf::Cf;
pub use daemon::{Daemons, read_reply};
pub use request::{Fetched, Request};
pub use rrd::Locking;
