//! `fetch`: the rows of one archive, as they are stored.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_base::series::{UNKNOWN, align_down};
use rrdgraph_rrd::request::{Reduction, is_time};
use rrdgraph_rrd::text::Printer;
use rrdgraph_rrd::{Cf, Request};

use super::Rrd;
use crate::context::Context;
use crate::daemon::Heading;
use crate::rrd::{State, Stream};

/// The bytes of rows that a collector may overwrite while a slow reader takes the output.
const HEAD_START: usize = 1 << 20;

/// How many unknown values are made between two checks of the limits.
const CHECKED_VALUES: i64 = 1 << 16;

/// Rows of one archive. Times are in seconds since 1970.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fetch {
    /// When the first row begins.
    pub start: i64,
    /// When the last row ends.
    pub end: i64,
    /// Seconds in a row.
    pub step: i64,
    /// The data sources, in the order of a row.
    pub names: Vec<String>,
    /// Row after row. An unknown value is NaN.
    pub values: Vec<f64>,
}

impl Fetch {
    /// Each row's values, with the time at which it ends.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (i64, &[f64])> {
        let rows = self.values.chunks_exact(self.names.len().max(1)).enumerate();
        rows.map(|(row, values)| (self.start + (row as i64 + 1) * self.step, values))
    }
}

/// Takes rows as they are read.
pub(super) trait Receiver {
    fn begin(&mut self, heading: &Heading) -> Result<()>;
    fn row(&mut self, stamp: i64, values: &[f64]) -> Result<()>;
}

impl Receiver for Printer<'_> {
    fn begin(&mut self, heading: &Heading) -> Result<()> {
        self.names(&heading.sources)
    }

    fn row(&mut self, stamp: i64, values: &[f64]) -> Result<()> {
        Printer::row(self, stamp, values)
    }
}

/// Keeps the rows, if the limits let it.
struct Keeper<'a> {
    fetch: Fetch,
    limits: &'a Limits,
}

impl Receiver for Keeper<'_> {
    fn begin(&mut self, heading: &Heading) -> Result<()> {
        let Heading { start, end, step, ref sources } = *heading;
        let count = (((end - start) / step) as u64).saturating_mul(sources.len() as u64);
        self.limits.check_values(count)?;
        let values = memory::filled(count as usize, UNKNOWN)?;
        self.fetch = Fetch { start, end, step, names: sources.clone(), values };
        Ok(())
    }

    fn row(&mut self, stamp: i64, values: &[f64]) -> Result<()> {
        let row = ((stamp - self.fetch.start) / self.fetch.step - 1) as usize;
        for (slot, &value) in self.fetch.values[row * values.len()..].iter_mut().zip(values) {
            *slot = if value.is_nan() { UNKNOWN } else { value };
        }
        Ok(())
    }
}

impl Rrd<'_> {
    /// The rows for a range of seconds since 1970, from the archive that rrdtool would choose: one
    /// that reaches back to the start, with the step nearest to `resolution`. A daemon takes the
    /// finest such archive instead.
    ///
    /// The last row ends after the range does.
    pub fn fetch(&self, cf: Cf, range: RangeInclusive<i64>, resolution: i64) -> Result<Fetch> {
        let fetch = Fetch { start: 0, end: 0, step: 1, names: Vec::new(), values: Vec::new() };
        let mut keeper = Keeper { fetch, limits: &self.context.limits };
        self.send_rows(cf, range, resolution, &mut keeper)?;
        Ok(keeper.fetch)
    }

    pub(super) fn send_rows(
        &self,
        cf: Cf,
        range: RangeInclusive<i64>,
        step: i64,
        receiver: &mut impl Receiver,
    ) -> Result<()> {
        let (Context { files, limits, .. }, (start, end)) = (self.context, range.into_inner());
        if end < start || !is_time(start) || !is_time(end) {
            bail!("cannot fetch from {start} to {end}");
        }
        let request = Request {
            file: &self.name,
            cf,
            start,
            end,
            step,
            names: &[],
            reduction: Reduction::None,
        };
        let Some(daemon) = &self.daemon else { return self.send_from_file(&request, receiver) };
        files.daemons()?.ask_for_rows(daemon, &request, limits, |reply| {
            let heading = Heading::read(reply, start, end)?;
            receiver.begin(&heading)?;
            heading.read_rows(reply, limits, |_| true, |stamp, values| receiver.row(stamp, values))
        })
    }

    fn send_from_file(&self, request: &Request, receiver: &mut impl Receiver) -> Result<()> {
        let file = self.open()?;
        let (state, stream) = file.snapshot(|state: &State| {
            let archives = state.header.archives()?;
            let archive = rrdgraph_rrd::choose(&archives, request)?;
            Stream::begin(state, archive.around(request.start, request.end), HEAD_START)
        })?;
        let (step, sources) = (stream.archive().step, state.header.source_names());
        let (start, end) = (align_down(request.start, step), align_down(request.end, step) + step);
        let sources: Vec<_> = sources.into_iter().map(String::from).collect();
        let (mut values, unknown) = (vec![UNKNOWN; sources.len()], vec![UNKNOWN; sources.len()]);
        receiver.begin(&Heading { start, end, step, sources })?;

        let mut next = start + step;
        stream.copy(&state, &mut |stamp, cells| {
            self.send_unknown(next..stamp, step, &unknown, receiver)?;
            next = stamp;
            for row in cells.chunks_exact(values.len()) {
                values.iter_mut().zip(row).for_each(|(it, &cell)| *it = f64::from_ne_bytes(cell));
                receiver.row(next, &values)?;
                next += step;
            }
            Ok(())
        })?;
        self.send_unknown(next..end + step, step, &unknown, receiver)?;
        match state.header.unknown_cf() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// Sends the rows with these stamps, which lie outside the archive.
    fn send_unknown(
        &self,
        stamps: std::ops::Range<i64>,
        step: i64,
        unknown: &[f64],
        receiver: &mut impl Receiver,
    ) -> Result<()> {
        let between_checks = (CHECKED_VALUES / unknown.len() as i64).max(1);
        for row in 0..(stamps.end - stamps.start) / step {
            if row % between_checks == 0 {
                self.context.limits.check()?;
            }
            receiver.row(stamps.start + row * step, unknown)?;
        }
        Ok(())
    }
}
