//! All that an automatic graph knows of a file.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::raw;
use rrdgraph_base::time::{DAY, MINUTE};
use rrdgraph_base::track::{Kind, Timeline};
use rrdgraph_csv::{Series, Sheet, loose};
use rrdgraph_rrd::{Cf, Summary};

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
    /// Of its finite values; in an RRD, of the newest alone.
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

    /// The function that it is drawn from.
    pub(crate) fn cf(&self) -> Cf {
        let is_kept = |cf: &Cf| self.archives().iter().any(|archive| archive.cf == *cf);
        let preferred = [Cf::Average, Cf::Last, Cf::Maximum, Cf::Minimum];
        preferred.into_iter().find(is_kept).unwrap_or(Cf::Average)
    }

    pub fn last_update(&self) -> Option<i64> {
        self.stale_since(i64::MAX)
    }

    /// Its last update, if it is no longer being updated.
    pub fn stale_since(&self, now: i64) -> Option<i64> {
        match *self {
            Self::Archives { last_update, stale_after, .. } if now > stale_after => {
                Some(last_update)
            }
            _ => None,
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
    pub fn of_rrd(file: &str, summary: &Summary) -> Result<Self> {
        let plain = summary.archives.iter().filter(|archive| archive.cf.keeps_a_lone_sample());
        let archives =
            Vec::from_iter(plain.map(|it| Archive { cf: it.cf, step: it.step, start: it.start }));
        if archives.is_empty() {
            bail!(NotFound: "'{file}' has no AVERAGE, MIN, MAX or LAST archive to draw");
        }
        let columns = summary.sources.iter().map(|source| Column {
            name: source.name.clone(),
            label: source.name.clone(),
            unit: String::new(),
            kind: if source.kind.is_rate() { Kind::Rate } else { Kind::Level },
            timeline: None,
            extremes: source.newest.is_finite().then_some(source.newest..=source.newest),
        });
        let (last_update, stale_after) = (summary.last_update, stale_after(summary));
        Ok(Self {
            columns: columns.collect(),
            history: History::Archives { last_update, stale_after, archives },
        })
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
