//! What RRD files hold: rrdtool's `info`, `fetch`, `last`, `first`, `lastupdate`, `dump` and `list`.
//!
//! Files of every architecture are read, directly or through rrdcached. None is locked or written.
//!
//! An [`Rrd`] takes and gives typed values:
//!
//! ```
//! use rrdgraph::Context;
//! use rrdgraph::reading::{Cf, Rrd};
//!
//! let context = Context::from_variables(|_| None);
//! let rrd = Rrd::at("golden/rrd/net.rrd", &context);
//! let summary = rrd.summary()?;
//! assert_eq!(summary.sources[1].name, "out");
//!
//! let last_hour = summary.last_update - 3600..=summary.last_update;
//! let fetch = rrd.fetch(Cf::Average, last_hour, 300)?;
//! let (stamp, values) = fetch.rows().next().unwrap();
//! assert_eq!((stamp, values.len()), (1712144100, 2));
//! # Ok::<(), rrdgraph::Error>(())
//! ```
//!
//! The functions give the same results for the arguments that rrdtool's commands take:
//!
//! ```
//! # let context = rrdgraph::Context::from_variables(|_| None);
//! let oldest = rrdgraph::reading::first(["golden/rrd/net.rrd", "--rraindex", "0"], &context)?;
//! assert_eq!(oldest, 1711967700);
//! # Ok::<(), rrdgraph::Error>(())
//! ```
//!
//! A daemon that cannot be reached is an error here, where the commands go on to read the file.

pub use rrdgraph_rrd::text::XmlHeader;
pub use rrdgraph_rrd::{ArchiveSummary, Cf, DataSource, SourceType, Summary};
pub use rrdgraph_system::reading::{
    Fetch, LastUpdate, Rrd, dump, fetch, first, info, last, lastupdate, list,
};
