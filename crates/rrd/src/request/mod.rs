//! What is asked of an RRD, and what comes back.
//!
//! A source chooses the archive that suits a [`Request`], and feeds its rows to a [`Sink`]. The
//! sink reduces them as they come, so an answer takes the memory of its own rows, however many
//! were read.

mod reduce;
mod sink;
#[cfg(test)]
mod tests;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_base::series::align_down;
use rrdgraph_base::warning::Warning;

use crate::Cf;
pub use reduce::{Reducer, Running};
pub use sink::Sink;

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
    pub reduction: Reduction<'a>,
}

/// How an archive's rows become those of the answer.
#[derive(Debug, Clone, Copy)]
pub enum Reduction<'a> {
    /// They stay as they are.
    None,
    /// As in rrdtool: the fewest whole rows that last `least` seconds make one. A new row that
    /// reaches beyond the rows of the range is unknown.
    Step { least: i64, by: Reducer },
    /// There is a row from each of these rising instants to the next. What lies outside the range
    /// is unknown, and a row of the archive counts by its share in a period.
    Periods { bounds: &'a [i64], by: Reducer },
}

/// The answer to a [`Request`]. Unless they are periods, row `i` begins at `start + i × step`.
#[derive(Debug, Clone, PartialEq)]
pub struct Fetched {
    pub start: i64,
    pub end: i64,
    pub step: i64,
    /// One for each requested name.
    pub columns: Vec<Result<Vec<f64>>>,
    /// For each column of periods, how many seconds of each are known.
    pub known_seconds: Vec<Vec<i64>>,
    pub archive_step: i64,
    /// The seconds to one sample of the file, if the source can tell.
    pub base_step: Option<i64>,
    /// The work of reading, counted in values of the archive.
    pub values_read: u64,
    /// The archives that have a shorter step than the chosen one, if the source can tell.
    pub finer: Vec<Reach>,
    pub last_update: Option<i64>,
    pub warnings: Vec<Warning>,
}

/// How far back an archive goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reach {
    pub step: i64,
    /// When its oldest row begins.
    pub start: i64,
}

impl Request<'_> {
    /// Whether the answer is for a statistic or total that depends on the archive being fine.
    pub fn wants_finest(&self) -> bool {
        self.step == 1
    }

    /// No answer has more values than this, whatever its archive.
    pub fn most_values(&self) -> u64 {
        let rows = match self.reduction {
            Reduction::None => self.end.abs_diff(self.start),
            Reduction::Step { least, .. } => self.end.abs_diff(self.start) / least.max(1) as u64,
            Reduction::Periods { bounds, .. } => bounds.len() as u64,
        };
        rows.saturating_add(2).saturating_mul(self.names.len() as u64)
    }

    /// The range in whole rows. Like rrdtool's, it has a row more when the end is on a boundary.
    fn range_at(&self, step: i64) -> Result<(i64, i64)> {
        if self.end < self.start || ![self.start, self.end, step].into_iter().all(is_time) {
            return Err(error!("cannot fetch from {} to {}", self.start, self.end));
        }
        if step < 1 {
            return Err(error!(Input: "'{}' has a step of {step} seconds", self.file));
        }
        Ok((align_down(self.start, step), align_down(self.end, step) + step))
    }

    /// Where a name is among a file's `sources`: in full, or else cut as an RRD would have it.
    fn find(&self, name: &str, sources: &[impl AsRef<str>]) -> Result<usize> {
        let place = |name: &str| sources.iter().position(|source| source.as_ref() == name);
        let cut = raw::cut(name, NAME_BYTES);
        place(name).or_else(|| place(&cut)).ok_or_else(|| {
            error!(NotFound: "No DS called '{cut}' in '{}'", self.file)
                // The colon keeps the caret off a later word that holds the name, as MIN does IN.
                .at(&format!(":{cut}"), 1..1 + cut.len())
                .suggest(name, sources)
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
