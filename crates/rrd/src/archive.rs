//! Archives, and the choice among them.

use rrdgraph_base::error::{Result, error};

use crate::cf::Cf;
use crate::request::{Reach, Request, listing};
use crate::rows::Rows;

/// A ring of rows, which the file is known to have room for.
///
/// Rows are numbered by time, whatever their place in the ring: row `n` is stamped `n × step`,
/// and describes the `step` seconds before that.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Archive {
    /// Its place among the file's archives.
    pub index: usize,
    /// Nothing, if the file names a function that there is not.
    pub cf: Option<Cf>,
    /// Seconds in a row.
    pub step: i64,
    /// How many rows the ring holds.
    pub rows: i64,
    /// Each row is made from one sample.
    pub(crate) holds_lone_samples: bool,
    /// The number of the newest row, and its place in the ring.
    pub(crate) newest: i64,
    pub(crate) position: i64,
    /// Where the ring begins in the file.
    pub(crate) offset: u64,
    pub(crate) sources: usize,
    pub(crate) is_native_order: bool,
}

/// The archive that rrdtool reads for a request. Covering the start of the range counts first, then
/// the nearest step, then the order in the file.
pub fn choose<'a>(archives: &'a [Archive], request: &Request) -> Result<&'a Archive> {
    let candidates = archives.iter().filter(|archive| archive.serves(request.cf));
    let shortfall = |archive: &&Archive| {
        let missing = archive.start().saturating_sub(request.start).max(0);
        (missing, archive.step.abs_diff(request.step))
    };
    candidates.min_by_key(shortfall).ok_or_else(|| {
        let mut names: Vec<_> = archives.iter().flat_map(|it| it.cf).map(Cf::name).collect();
        names.sort_unstable();
        names.dedup();
        let wanted = request.cf.name();
        error!(NotFound: "the RRD does not contain an RRA matching the chosen CF")
            .at(wanted, 0..wanted.len())
            .hint(format!("'{}' has archives for {}", request.file, listing(&names)))
    })
}

/// How far back the archives go that serve `cf` with shorter rows than `step`.
pub fn finer(archives: &[Archive], cf: Cf, step: i64) -> Vec<Reach> {
    let finer = archives.iter().filter(|archive| archive.step < step && archive.serves(cf));
    finer.map(|archive| Reach { step: archive.step, start: archive.start() }).collect()
}

impl Archive {
    /// Whether it can answer for a function.
    pub fn serves(&self, wanted: Cf) -> bool {
        self.cf.is_some_and(|cf| cf.serves(wanted, self.holds_lone_samples))
    }

    /// Whether it holds a Holt-Winters season, which an update may smooth as a whole.
    pub fn is_season(&self) -> bool {
        matches!(self.cf, Some(Cf::Seasonal | Cf::DevSeasonal))
    }

    /// When the oldest row begins.
    pub fn start(&self) -> i64 {
        (self.newest - self.rows) * self.step
    }

    /// When the newest row ends.
    pub fn end(&self) -> i64 {
        self.newest * self.step
    }

    /// Every row.
    pub fn all(&self) -> Rows {
        self.between(self.start(), self.end())
    }

    /// Those that it has of the rows that rrdtool fetches for a range: from the one that holds
    /// `start` to the one that holds `end`, where an instant on a boundary is in the later row.
    pub fn around(&self, start: i64, end: i64) -> Rows {
        self.between(start, end.saturating_add(self.step))
    }

    /// Those rows that it has of the ones stamped after `start`, and not after `end`.
    pub fn between(&self, start: i64, end: i64) -> Rows {
        let after =
            |time: i64| time.div_euclid(self.step).clamp(self.newest - self.rows, self.newest) + 1;
        Rows::new(*self, after(start)..after(end.max(start)))
    }

    /// Where a row lies in the ring.
    pub(crate) fn place_of(&self, row: i64) -> i64 {
        (self.position + row - self.newest).rem_euclid(self.rows)
    }
}
