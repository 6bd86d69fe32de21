//! Writes RRD files of any size and content, as rrdtool would on a 64-bit PC.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

pub struct Archive {
    pub cf: &'static str,
    pub step: i64,
    pub rows: i64,
}

pub struct Rrd {
    /// The data sources are called `s0`, `s1` and so on.
    pub sources: usize,
    pub last_update: i64,
    /// The first has the file's step.
    pub archives: Vec<Archive>,
}

impl Rrd {
    /// A file of AVERAGE archives, each with a step and a number of rows.
    pub fn new(sources: usize, last_update: i64, archives: &[(i64, i64)]) -> Self {
        let archives = archives.iter().map(|&(step, rows)| Archive { cf: "AVERAGE", step, rows });
        Self { sources, last_update, archives: archives.collect() }
    }

    /// When an archive's oldest row begins, and when its newest ends.
    pub fn span(&self, archive: &Archive) -> (i64, i64) {
        let end = self.last_update / archive.step * archive.step;
        (end - archive.rows * archive.step, end)
    }

    /// `value` is given an archive's step, the time at which a row begins, and a data source.
    pub fn write(&self, path: &Path, value: impl Fn(i64, i64, usize) -> f64) {
        let mut out = BufWriter::new(File::create(path).unwrap());
        let mut put = |bytes: &[u8], size: usize| {
            out.write_all(bytes).unwrap();
            out.write_all(&vec![0; size - bytes.len()]).unwrap();
        };
        let step = self.archives[0].step;
        put(b"RRD\x000003", 16);
        put(&8.642135e130_f64.to_le_bytes(), 8);
        put(&self.sources.to_le_bytes(), 8);
        put(&self.archives.len().to_le_bytes(), 8);
        put(&step.to_le_bytes(), 88);
        for source in 0..self.sources {
            put(format!("s{source}").as_bytes(), 20);
            put(b"GAUGE", 20);
            put(&(2 * step).to_le_bytes(), 8);
            put([f64::NAN; 2].map(f64::to_le_bytes).as_flattened(), 72);
        }
        for archive in &self.archives {
            put(archive.cf.as_bytes(), 24);
            put(&archive.rows.to_le_bytes(), 8);
            put(&(archive.step / step).to_le_bytes(), 88);
        }
        put(&self.last_update.to_le_bytes(), 16);
        put(&[], self.sources * (112 + 80 * self.archives.len()));
        self.archives.iter().for_each(|archive| put(&(archive.rows - 1).to_le_bytes(), 8));
        for archive in &self.archives {
            let (start, end) = self.span(archive);
            for time in (start..end).step_by(archive.step as usize) {
                for source in 0..self.sources {
                    out.write_all(&value(archive.step, time, source).to_le_bytes()).unwrap();
                }
            }
        }
        out.flush().unwrap();
    }
}

/// A whole number below 1000 that looks random, or one time in `gaps` unknown.
pub fn noise(seed: u64, gaps: u64) -> f64 {
    let mut random = fastrand::Rng::with_seed(seed);
    if random.u64(..gaps) == 0 { f64::NAN } else { f64::from(random.u32(1..1000)) }
}
