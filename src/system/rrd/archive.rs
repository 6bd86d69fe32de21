//! Choosing an archive, and copying rows out of its ring.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::series::align_down;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Request, Sink, listing};

use super::file::File;
use super::layout::Layout;

/// Rows pass through a buffer of this size, which stays in the cache and costs few page faults.
const BUFFER_BYTES: usize = 32 * 1024;

/// A ring of rows, which the file is known to have room for.
#[derive(Debug, PartialEq)]
pub struct Archive {
    pub cf: Cf,
    /// Each row is made from one sample.
    pub holds_lone_samples: bool,
    pub step: i64,
    pub rows: i64,
    pub newest_row: i64,
    pub last_update: i64,
    /// Where row 0 lies in the file.
    pub offset: u64,
    pub row_bytes: usize,
}

/// Covering the start of the range counts first, then the nearest step, then the order in the file.
pub fn choose<'a>(archives: &'a [Archive], request: &Request) -> Result<&'a Archive> {
    let candidates = archives.iter().filter(|archive| archive.serves(request.cf));
    let shortfall = |archive: &&Archive| {
        let missing = archive.start().saturating_sub(request.start).max(0);
        (missing, archive.step.abs_diff(request.step))
    };
    candidates.min_by_key(shortfall).ok_or_else(|| {
        let mut names: Vec<_> = archives.iter().map(|archive| archive.cf.name()).collect();
        names.sort_unstable();
        names.dedup();
        let wanted = request.cf.name();
        Error::new("the RRD does not contain an RRA matching the chosen CF")
            .at(wanted, 0..wanted.len())
            .hint(format!("'{}' has archives for {}", request.file, listing(&names)))
    })
}

impl Archive {
    fn serves(&self, cf: Cf) -> bool {
        self.cf == cf
            || self.holds_lone_samples && self.cf.keeps_a_lone_sample() && cf.keeps_a_lone_sample()
    }

    /// When the oldest row begins.
    fn start(&self) -> i64 {
        self.end().saturating_sub(self.rows.saturating_mul(self.step))
    }

    /// When the newest row ends.
    fn end(&self) -> i64 {
        align_down(self.last_update, self.step)
    }

    /// Fills in those rows of `table` that the archive has, and reads no others.
    pub fn copy(&self, file: &File, layout: Layout, table: &mut Sink) -> Result<()> {
        // The table's row that the archive's next update will make.
        let next = (self.end() - table.start()) / self.step;
        let within_table = |row: i64| row.clamp(0, table.rows() as i64) as usize;
        let Range { start: mut row, end } = within_table(next - self.rows)..within_table(next);

        let at_once = (BUFFER_BYTES / self.row_bytes).max(1).min(end - row);
        let mut buffer = vec![0; at_once * self.row_bytes];
        while row < end {
            let place = (self.newest_row + 1 + row as i64 - next).rem_euclid(self.rows);
            let count = (self.rows - place).min(at_once.min(end - row) as i64) as usize;
            let bytes = &mut buffer[..count * self.row_bytes];
            file.read(self.offset + place as u64 * self.row_bytes as u64, bytes)?;
            let cells = layout.fields(bytes).records(8).map(|fields| fields.float(0));
            table.put_values(row as u64, &Vec::from_iter(cells));
            row += count;
        }
        Ok(())
    }
}
