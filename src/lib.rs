//! rrdtool graph's numbers and pixels, from one library.
//!
//! A [`Graph`] draws [`Series`] from memory and [`Data`] from files:
//!
//! ```
//! use rrdgraph::{Context, Graph, Plot, Series};
//!
//! let times = [1_712_100_000, 1_712_100_300, 1_712_100_600, 1_712_100_900];
//! let load = Series::new(&times, [0.4, 0.9, 1.7, 1.1])?;
//! let png = Graph::new()
//!     .title("Load")
//!     .plot(Plot::line(load).legend("web1"))
//!     .to_png(&Context::from_env())?;
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), rrdgraph::Error>(())
//! ```
//!
//! [`graph`] and [`xport`] take the arguments of `rrdtool graphv` and `rrdtool xport`:
//!
//! ```
//! use rrdgraph::{Context, Value};
//!
//! let context = Context::from_env();
//! let info = rrdgraph::graph(
//!     ["-", "--end=1712147696", "DEF:load=golden/rrd/sys.rrd:load:AVERAGE", "LINE:load#c00:Load"],
//!     &context,
//! )?;
//! assert_eq!(info.get("image_width"), Some(&Value::Integer(481)));
//! assert!(info.image().is_some_and(|png| png.starts_with(b"\x89PNG")));
//! # Ok::<(), rrdgraph::Error>(())
//! ```
//!
//! Either way a graph goes through stages, which you can also take one by one: a [`Script`] is
//! loaded into a [`Dataset`], which is laid out as a [`Drawing`], which is encoded. A [`Source`]
//! brings in data of your own, and [`Limits`] bound what a graph may cost.
//!
//! Nothing here prints, exits or keeps global state, and one [`Context`] serves many threads.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod api;
#[cfg(feature = "compare")]
pub mod compare;
pub mod reading;

use std::ffi::OsStr;

pub use api::{
    Color, Data, Dataset, Drawing, Graph, Kind, Look, Period, Plot, Script, Theme, Unit,
};
pub use rrdgraph_base::error::{Error, ErrorKind, Result};
pub use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
pub use rrdgraph_base::warning::Warning;
pub use rrdgraph_draw::render::Format;
pub use rrdgraph_engine::figure::{Area, Geometry, LegendEntry};
pub use rrdgraph_engine::report::export::Table;
pub use rrdgraph_rrd::Cf;
use rrdgraph_system::command;
pub use rrdgraph_system::command::{Info, Value};
pub use rrdgraph_system::context::Context;
pub use rrdgraph_system::own::{Memory, Query, Series, Source};

/// Draws a graph, as `rrdtool graphv FILE [option...] [element...]` does.
///
/// The picture is written to FILE, or is [in the result](Info::image) if FILE is `-`.
pub fn graph(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<Info> {
    command::graph(&decoded(arguments), context)
}

/// Computes series, as `rrdtool xport [option...] element...` does.
pub fn xport(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<Table> {
    command::table(&decoded(arguments), context, None)
}

fn decoded(arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Vec<String> {
    arguments.into_iter().map(raw::decode_os).collect()
}
