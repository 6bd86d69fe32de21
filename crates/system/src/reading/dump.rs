//! `dump`: a whole RRD as XML.

use std::io::{self, Write};

use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_rrd::text::{Details, Dump, Printer, XmlHeader};

use super::Rrd;
use crate::context::Context;
use crate::output;
use crate::rrd::{State, Stream};

/// The bytes of rows, over all archives, that a collector may overwrite while the dump is written.
const HEAD_STARTS: usize = 2 << 20;

/// A document that was printed whole. As in rrdtool, a bad name in the header is an error only then.
#[must_use]
pub(super) struct Dumped {
    pub verdict: Result<()>,
}

impl Rrd<'_> {
    /// Writes all of it as the XML that `rrdtool restore` reads, in constant memory. The comments
    /// in it show times in the context's zone, or in a daemon's.
    pub fn dump(&self, header: XmlHeader, mut out: impl Write) -> Result<()> {
        let mut printer = Printer::new(&mut out, unwritten, '.');
        let dumped = self.print_dump(header, &mut printer);
        printer.flush()?;
        out.flush().map_err(unwritten)?;
        dumped?.verdict
    }

    /// The dump takes the place of `file` only once it is whole.
    pub(super) fn save_dump(&self, header: XmlHeader, file: &str) -> Result<()> {
        let mut outcome = None;
        let saved = output::write_with(file, &mut |out| {
            let mut printer = Printer::new(out, unwritten, '.');
            let printed = self.print_dump(header, &mut printer);
            match outcome.insert(printed.and_then(|dumped| printer.flush().map(|()| dumped))) {
                Ok(_) => Ok(()),
                Err(_) => Err(io::ErrorKind::Other.into()),
            }
        });
        match (outcome, saved) {
            (Some(Err(error)), _) => Err(error),
            (None, Err(cause)) => {
                Err(error!("creating '{file}': {}", reason(&cause))
                    .of_kind(ErrorKind::of_io(&cause)))
            }
            (Some(Ok(_)), Err(cause)) => {
                Err(error!(Io: "error flushing output: {}", reason(&cause)))
            }
            (Some(Ok(dumped)), Ok(())) => dumped.verdict,
            (None, Ok(())) => Ok(()),
        }
    }

    pub(super) fn print_dump(&self, header: XmlHeader, printer: &mut Printer) -> Result<Dumped> {
        let Context { files, limits, defaults, .. } = self.context;
        self.flush_daemon()?;
        if let Some(daemon) = &self.daemon
            && files.daemons()?.dump(daemon, &self.name, header, limits, printer)?
        {
            return Ok(Dumped { verdict: Ok(()) });
        }
        let file = self.open()?;
        let (state, (details, streams)) = file.snapshot(begin)?;
        printer.xml_header(header);
        let mut dump = Dump::begin(&details, &defaults.clock.zone, printer)?;
        for stream in streams {
            let archive = *stream.archive();
            dump.archive(&archive, |dump| {
                stream.copy(&state, &mut |stamp, cells| dump.rows(&archive, stamp, cells))
            })?;
        }
        dump.end()?;
        Ok(Dumped { verdict: details.check_names() })
    }
}

/// The whole header, and the rows of each archive.
fn begin(state: &State) -> Result<(Details, Vec<Stream>)> {
    let archives = state.header.archives()?;
    let streams = archives.iter().map(|archive| {
        // An update may rewrite any row of a season, so no head start would do.
        let head_start = if archive.is_season() { 64 * HEAD_STARTS } else { HEAD_STARTS };
        Stream::begin(state, archive.all(), head_start / archives.len())
    });
    Ok((Details::read(&state.header, &state.bytes)?, streams.collect::<Result<_>>()?))
}

fn unwritten(cause: io::Error) -> Error {
    error!(Io: "error writing output file: {}", reason(&cause))
}
