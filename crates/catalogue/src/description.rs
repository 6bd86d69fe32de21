//! All that an automatic graph knows of a file.

use std::ops::{Range, RangeInclusive};

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::raw;
use rrdgraph_base::time::{DAY, MINUTE};
use rrdgraph_csv::{Sheet, Timeline, loose, split_unit};
use rrdgraph_rrd::request::Reduction;
use rrdgraph_rrd::{Cf, Fetched, Request, Summary};

/// More would be no graph that anyone could read.
pub(crate) const MAX_TRACES: usize = 1000;

/// A file, or anything else that a DEF can name.
#[derive(Debug, Clone, PartialEq)]
pub struct Description {
    pub columns: Vec<Column>,
    pub history: History,
}

/// A data source, or a column of numbers.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// What a DEF calls it.
    pub name: String,
    /// What a legend does.
    pub label: String,
    /// Empty if it is not known.
    pub unit: String,
    pub is_rate: bool,
    /// Of its finite values; in an RRD, of the recent ones.
    pub extremes: Option<RangeInclusive<f64>>,
}

/// The times that a file covers.
#[derive(Debug, Clone, PartialEq)]
pub enum History {
    /// It is kept up to date, and shown up to the present.
    Archives {
        last_update: i64,
        /// From this time on it is stale, unless it is updated.
        stale_after: i64,
        archives: Vec<Archive>,
    },
    /// It is finished, and shown whole.
    Points { extent: Range<i64>, spacing: i64 },
}

/// One resolution at which an RRD keeps its values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Archive {
    pub cf: Cf,
    pub step: i64,
    /// When its oldest row begins.
    pub start: i64,
    /// A row is one step of the file, and so answers for any function.
    pub holds_lone_samples: bool,
}

impl History {
    /// Finished data has none.
    pub(crate) fn archives(&self) -> &[Archive] {
        match self {
            Self::Archives { archives, .. } => archives,
            Self::Points { .. } => &[],
        }
    }

    /// Whether archives of this function go back to `start`, or as far towards it as the averages do.
    pub fn keeps(&self, cf: Cf, start: i64) -> bool {
        let reach = |cf| self.archives().iter().filter(|it| it.cf == cf).map(|it| it.start).min();
        reach(cf).zip(reach(Cf::Average)).is_some_and(|(own, averages)| own <= averages.max(start))
    }
}

/// When a file counts as no longer being updated. rrdcached and collectd hold updates back for
/// some minutes, and a heartbeat of years only means that there is none.
pub fn stale_after(summary: &Summary) -> i64 {
    let heartbeat = summary.sources.iter().filter_map(|source| source.heartbeat).max().unwrap_or(0);
    let heartbeat = heartbeat.min(DAY as u64) as i64;
    summary
        .last_update
        .saturating_add(heartbeat.max(summary.step.saturating_mul(2)).max(15 * MINUTE))
}

impl Description {
    /// `fetch` is asked for the newest rows of `file`, for the size of its values.
    pub fn of_rrd(
        file: &str,
        summary: &Summary,
        fetch: impl FnOnce(Request) -> Result<Fetched>,
    ) -> Result<Self> {
        const RECENT_ROWS: i64 = 300;
        let plain = || summary.archives.iter().filter(|archive| archive.cf.keeps_a_lone_sample());
        let Some(finest) = summary.finest() else {
            bail!(NotFound: "'{file}' has no AVERAGE, MIN, MAX or LAST archive to draw");
        };
        let names: Vec<&str> = summary.sources.iter().map(|source| &*source.name).collect();
        let (cf, step, end) = (finest.cf, finest.step, finest.end - 1);
        let start = finest.start.max(finest.end - RECENT_ROWS * step);
        let request =
            Request { file, cf, start, end, step, names: &names, reduction: Reduction::None };
        let recent = fetch(request)?.columns;
        let columns = summary.sources.iter().zip(recent).map(|(source, values)| Column {
            name: source.name.clone(),
            label: source.name.clone(),
            unit: String::new(),
            is_rate: source.kind.is_rate(),
            extremes: extremes(&values.unwrap_or_default()),
        });
        let history = History::Archives {
            last_update: summary.last_update,
            stale_after: stale_after(summary),
            archives: plain()
                .map(|it| Archive {
                    cf: it.cf,
                    step: it.step,
                    start: it.start,
                    holds_lone_samples: it.step == summary.step,
                })
                .collect(),
        };
        Ok(Self { columns: columns.collect(), history })
    }

    /// Series in memory. A name may end in a unit, as `Power (kW)` does.
    pub fn of_points<'a>(
        timeline: &Timeline,
        columns: impl IntoIterator<Item = (&'a str, &'a [f64])>,
    ) -> Self {
        let columns = columns.into_iter().map(|(name, values)| Column::of_points(name, values));
        let (extent, spacing) = (timeline.extent().unwrap_or_default(), timeline.spacing());
        Self { columns: columns.collect(), history: History::Points { extent, spacing } }
    }

    /// The columns that are numbers. A fault in one shows when it is fetched.
    pub fn of_sheet(sheet: &Sheet) -> Self {
        let column = |column: &rrdgraph_csv::Column| {
            let mut described = Column::of_points(column.name(), column.values().unwrap_or(&[]));
            let is_own_name =
                sheet.column(column.name()).is_ok_and(|it| it.number == column.number);
            if !is_own_name || column.name().is_empty() || column.name().contains('\\') {
                described.name = column.number.to_string();
                let label = if described.label.is_empty() { "Column" } else { &described.label };
                described.label = format!("{label} {}", column.number);
            }
            if !column.unit().is_empty() {
                described.unit = column.unit().to_owned();
            }
            described
        };
        let numeric = sheet.columns.iter().filter(|column| column.is_numeric);
        let columns = numeric.take(MAX_TRACES + 1).map(column).collect();
        Self { columns, ..Self::of_points(&sheet.timeline, []) }
    }
}

impl Column {
    fn of_points(name: &str, values: &[f64]) -> Self {
        const LONGEST_UNIT: usize = 8;
        let is_unit = |unit: &str| {
            unit.chars().count() <= LONGEST_UNIT && !unit.starts_with(|c: char| c.is_ascii_digit())
        };
        let (label, unit) = match split_unit(name) {
            (label, unit) if !label.is_empty() && is_unit(unit) => (label, unit),
            _ => (name, ""),
        };
        let (name, label, unit) = (name.to_owned(), label.to_owned(), unit.to_owned());
        Self { name, label, unit, is_rate: false, extremes: extremes(values) }
    }

    /// Whether a name differs from its own in no more than spelling.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        let name = loose(&raw::readable(name));
        !name.is_empty() && [&self.name, &self.label].iter().any(|own| loose(own) == name)
    }
}

fn extremes(values: &[f64]) -> Option<RangeInclusive<f64>> {
    let finite = values.iter().filter(|value| value.is_finite()).map(|&value| (value, value));
    finite.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map(|(least, most)| least..=most)
}
