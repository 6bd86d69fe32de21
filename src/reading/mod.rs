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

mod arguments;
mod command;
mod dump;
mod fetch;
mod list;
mod pattern;
mod rrd;

use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;

pub(crate) use arguments::{Arguments, Command, Flag};
pub use fetch::Fetch;
pub use rrd::{LastUpdate, Rrd};
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
pub use rrdgraph_rrd::text::XmlHeader;
pub use rrdgraph_rrd::{ArchiveSummary, Cf, DataSource, SourceType, Summary};

use crate::{Context, Info};

/// As `rrdtool info FILE [--noflush]`; see [`Rrd::info`].
pub fn info(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<Info> {
    parsed(Command::Info, arguments, context)?.rrd(context).info()
}

/// As `rrdtool last FILE`; see [`Rrd::last`].
pub fn last(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<i64> {
    parsed(Command::Last, arguments, context)?.rrd(context).last()
}

/// As `rrdtool first FILE [--rraindex N]`; see [`Rrd::first`].
pub fn first(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<i64> {
    let arguments = parsed(Command::First, arguments, context)?;
    arguments.rrd(context).first(arguments.archive)
}

/// As `rrdtool lastupdate FILE`; see [`Rrd::last_update`].
pub fn lastupdate(
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    context: &Context,
) -> Result<LastUpdate> {
    parsed(Command::LastUpdate, arguments, context)?.rrd(context).last_update()
}

/// As `rrdtool fetch FILE CF [option...]`; see [`Rrd::fetch`].
pub fn fetch(arguments: impl IntoIterator<Item: AsRef<OsStr>>, context: &Context) -> Result<Fetch> {
    let arguments = parsed(Command::Fetch, arguments, context)?;
    arguments.rrd(context).fetch(arguments.cf, arguments.range.clone(), arguments.resolution)
}

/// As `rrdtool dump FILE [OUT] [option...]`; see [`Rrd::dump`]. Without OUT, it goes to `out`.
pub fn dump(
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    context: &Context,
    mut out: impl Write,
) -> Result<()> {
    let arguments = parsed(Command::Dump, arguments, context)?;
    match arguments.operands.get(1) {
        Some(file) => arguments.rrd(context).save_dump(arguments.header, file),
        None => arguments.rrd(context).dump(arguments.header, &mut out),
    }
}

/// As `rrdtool list PATH [--recursive]`: the RRD files and folders in a folder, or the names that
/// match a shell pattern. What rrdtool only complains of, such as a missing folder, is an error.
pub fn list(
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    context: &Context,
) -> Result<Vec<PathBuf>> {
    let arguments = parsed(Command::List, arguments, context)?;
    let names = list::names(&arguments, arguments.daemon(context), context)?;
    Ok(names.iter().map(|name| raw::path(name)).collect())
}

fn parsed(
    command: Command,
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    context: &Context,
) -> Result<Arguments> {
    Arguments::parse(command, &Vec::from_iter(arguments.into_iter().map(raw::decode_os)), context)
}
