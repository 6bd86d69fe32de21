//! rrdtool's `info`, `fetch`, `last`, `first`, `lastupdate`, `dump` and `list`: as commands that
//! print, and as functions that give values.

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

pub use arguments::{Arguments, Command, Scanned};
pub use fetch::Fetch;
pub use rrd::{LastUpdate, Rrd};
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;

use crate::command::Info;
use crate::context::Context;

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
    let words = Vec::from_iter(arguments.into_iter().map(raw::decode_os));
    Arguments::parse(command, command.scan(&words), context)
}
