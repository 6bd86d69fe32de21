//! All that an automatic graph knows of a file.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::raw;
use rrdgraph_base::time::{DAY, MINUTE};
use rrdgraph_base::track::{Kind, Timeline};
use rrdgraph_csv::{Series, Sheet, loose};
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
    pub kind: Kind,
    /// Of its finite values; in an RRD, of the recent ones.
    pub extremes: Option<RangeInclusive<f64>>,
    /// That of a table's rows.
    pub timeline: Option<Timeline>,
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
    Points {
        /// It is in memory, and so has no file whose name would say anything.
        is_nameless: bool,
    },
}

/// One resolution at which an RRD keeps its values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Archive {
    pub cf: Cf,
    pub step: i64,
    /// When its oldest row begins.
    pub start: i64,
}

impl History {
    /// Finished data has none.
    pub(crate) fn archives(&self) -> &[Archive] {
        match self {
            Self::Archives { archives, .. } => archives,
            Self::Points { .. } => &[],
        }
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
            kind: if source.kind.is_rate() { Kind::Rate } else { Kind::Level },
            timeline: None,
            extremes: extremes(&values.unwrap_or_default()),
        });
        let history = History::Archives {
            last_update: summary.last_update,
            stale_after: stale_after(summary),
            archives: plain()
                .map(|it| Archive { cf: it.cf, step: it.step, start: it.start })
                .collect(),
        };
        Ok(Self { columns: columns.collect(), history })
    }

    /// Of the series that `picked` names, or else of all that are worth drawing.
    pub fn of_sheet(sheet: &Sheet, picked: Option<&str>) -> Result<Self> {
        let series = picked
            .filter(|it| !it.is_empty())
            .map_or_else(|| Ok(sheet.quantities().collect()), |list| sheet.picked(list))?;
        let column = |Series { name, label, unit, kind, extremes, track, .. }: &Series| {
            let (name, label, unit, timeline) =
                (name.clone(), label.clone(), unit.clone(), Some(track.clone()?.timeline));
            Ok(Column { name, label, unit, kind: *kind, extremes: extremes.clone(), timeline })
        };
        let columns = series.into_iter().take(MAX_TRACES + 1).map(column).collect::<Result<_>>()?;
        Ok(Self { columns, history: History::Points { is_nameless: sheet.is_in_memory } })
    }
}

impl Column {
    pub(crate) fn is_rate(&self) -> bool {
        self.kind == Kind::Rate && self.timeline.is_none()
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
