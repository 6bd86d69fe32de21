//! What is asked of an RRD, and what comes back.

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_base::series::{MAX_TOTAL_ROWS, UNKNOWN, align_down, row_count};

use super::cf::Cf;

/// Within these bounds, sums and differences of times and steps cannot overflow.
const MAX_TIME: u64 = 1 << 60;
pub const MAX_STEP: i64 = u32::MAX as i64;

/// An RRD has room for this much of a data source's name.
const NAME_BYTES: usize = 19;

/// Some data sources of one file, over one range.
#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    pub file: &'a str,
    pub cf: Cf,
    pub start: i64,
    pub end: i64,
    /// The wanted step, which guides the choice of archive.
    pub step: i64,
    pub names: &'a [&'a str],
}

/// Rows at the chosen archive's step. Row `i` begins at `start + i × step`.
#[derive(Debug, Clone, PartialEq)]
pub struct Fetched {
    pub start: i64,
    pub end: i64,
    pub step: i64,
    /// One for each requested name.
    pub columns: Vec<Result<Vec<f64>>>,
}

/// An answer that is all unknown until rows are put into it.
pub struct Table {
    pub start: i64,
    pub end: i64,
    pub rows: usize,
    step: i64,
    columns: Vec<Result<Column>>,
}

pub struct Column {
    /// The data source's place in a row of the file.
    pub source: usize,
    values: Vec<f64>,
}

impl Table {
    /// Makes room for the answer of a file with these `sources`, and takes it out of `budget`.
    pub fn new(
        request: &Request,
        step: i64,
        sources: &[Cow<str>],
        budget: &mut usize,
    ) -> Result<Self> {
        let (start, end) = request.range_at(step)?;
        let rows = row_count(start, end, step)?;
        *budget = budget
            .checked_sub(rows.saturating_mul(request.names.len()))
            .ok_or_else(|| Error::limit("rows in all", MAX_TOTAL_ROWS))?;
        let column = |name: &&str| {
            Ok(Column { source: request.find(name, sources)?, values: vec![UNKNOWN; rows] })
        };
        Ok(Self { start, end, rows, step, columns: request.names.iter().map(column).collect() })
    }

    pub fn columns(&mut self) -> impl Iterator<Item = &mut Column> {
        self.columns.iter_mut().flatten()
    }

    pub fn finish(self) -> Fetched {
        let columns = self.columns.into_iter().map(|column| Ok(column?.values)).collect();
        Fetched { start: self.start, end: self.end, step: self.step, columns }
    }
}

impl Column {
    /// Sets the rows from `first` on. The bits of a NaN vary with its writer, so they are not kept.
    pub fn put(&mut self, first: usize, values: impl Iterator<Item = f64>) {
        for (slot, value) in self.values[first..].iter_mut().zip(values) {
            *slot = if value.is_nan() { UNKNOWN } else { value };
        }
    }
}

impl Request<'_> {
    /// The range in whole rows. Like rrdtool's, it has a row more when the end is on a boundary.
    fn range_at(&self, step: i64) -> Result<(i64, i64)> {
        if self.end < self.start || !is_time(self.start) || !is_time(self.end) {
            bail!("cannot fetch from {} to {}", self.start, self.end);
        }
        Ok((align_down(self.start, step), align_down(self.end, step) + step))
    }

    fn find(&self, name: &str, sources: &[Cow<str>]) -> Result<usize> {
        let name = raw::cut(name, NAME_BYTES);
        sources.iter().position(|source| *source == name).ok_or_else(|| {
            error!("No DS called '{name}' in '{}'", self.file)
                // The colon keeps the caret off a later word that holds the name, as MIN does IN.
                .at(&format!(":{name}"), 1..1 + name.len())
                .suggest(&name, sources)
                .hint(format!("its data sources are {}", listing(sources)))
        })
    }
}

/// The items with commas between, cut short if there are many.
pub fn listing(items: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 24;
    let shown: Vec<&str> = items.iter().take(SHOWN).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub fn is_time(seconds: i64) -> bool {
    seconds.unsigned_abs() <= MAX_TIME
}
