//! Commands for a process that outlives them: pipe mode, a batch, or a host of the C library.

use std::any::Any;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::raw;
use rrdgraph_engine::report::export::Table;

use super::info::Info;
use super::invocation::{self, Invocation};
use super::outcome::Outcome;
use crate::context::Context;
use crate::log::Log;

pub use rrdgraph_base::raw::decode;

/// How a DEF names a database, a Ceph object or a callback in the host, in place of a file.
const FOREIGN_SOURCES: [&str; 4] = ["sql//", "sql||", "ceph//", "cb//"];

/// Whether a DEF or a `fetch` has a source that only the real rrdtool can read.
pub fn needs_rrdtool(arguments: &[String]) -> bool {
    let mut defs = arguments.iter().filter(|argument| argument.starts_with("DEF:"));
    defs.any(|def| def.split('=').skip(1).any(is_foreign))
        || arguments.iter().any(|file| is_foreign(file))
}

pub fn is_foreign(source: &str) -> bool {
    FOREIGN_SOURCES.iter().any(|name| source.starts_with(name))
}

/// What `graphv` prints, as values.
pub fn graph(arguments: &[String], context: &Context) -> Result<Info> {
    logged("graph", arguments, || invocation::graph(arguments, context))
}

/// The rows of `xport`. If there is an `out`, the XML or JSON of the command goes there.
pub fn xport(
    arguments: &[String],
    context: &Context,
    out: Option<&mut dyn Write>,
) -> Result<Table> {
    logged("xport", arguments, || invocation::table(arguments, context, out))
}

fn logged<T>(verb: &str, arguments: &[String], work: impl FnOnce() -> Result<T>) -> Result<T> {
    let done = surviving(work);
    if let Some(log) = Log::from_env() {
        log.note(verb, arguments, done.as_ref().err());
    }
    done
}

pub fn run(invocation: Invocation, context: &Context) -> Outcome {
    surviving(|| Ok(invocation.capture(context))).unwrap_or_else(|error| Err(error).into())
}

/// The first line of an error, in the user's own bytes and no longer than librrd's buffer allows.
pub fn message(error: &Error) -> Vec<u8> {
    const LONGEST_MESSAGE: usize = 4095;
    raw::encode(&raw::cut(error.message(), LONGEST_MESSAGE)).into_owned()
}

/// Makes a panic the failure of one command.
pub fn surviving<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        Err(error!(Internal: "internal error in rrdgraph: {}", first_line(&*payload)))
    })
}

fn first_line(payload: &dyn Any) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let text = formatted.or_else(|| payload.downcast_ref::<&str>().copied());
    text.and_then(|text| text.lines().next()).unwrap_or("a panic")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_of_one_line() {
        let error = surviving::<()>(|| panic!("row {}\nof two", "7".len())).unwrap_err();
        assert_eq!(message(&error), b"internal error in rrdgraph: row 1");
    }

    #[test]
    fn only_a_defs_source_can_be_foreign() {
        let needs = |argument: &str| needs_rrdtool(&[argument.to_owned()]);
        assert!(needs("DEF:a=sql//mysql/host=db//t/time/value:avg:AVERAGE"));
        assert!(needs("DEF:vname=a:rrd=ceph//net.rrd:ds=in:cf=MAX"));
        assert!(!needs("DEF:a=mysql//net.rrd:in:MAX"));
        assert!(!needs("COMMENT:a=sql//"));
    }
}
