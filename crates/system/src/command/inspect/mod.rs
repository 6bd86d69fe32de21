//! What a data file holds, and whether it is well.
//!
//! [`Facts`] come from an RRD's header and the newest row of one archive, so the size of the file
//! does not matter. A CSV file is read whole, and described as if it had one archive. Reading never
//! fails: an error becomes the state of a damaged file, so that a walk over a tree goes on. The
//! facts are then written as [`text`] or as JSON.

mod json;
pub mod text;

use rrdgraph_base::error::{Error, ErrorKind, Result};
use rrdgraph_base::series::UNKNOWN;
use rrdgraph_base::track::{Kind, SECOND, Timeline, Track};
use rrdgraph_catalogue::stale_after;
use rrdgraph_csv::{Column, Role, Series, Sheet};
use rrdgraph_engine::script::Draft;
use rrdgraph_rrd::{Cf, Summary};

use crate::context::Context;
use crate::inputs::Inputs;

/// One file. Of a damaged one, only the path and the state are known.
#[derive(Debug, Clone)]
pub struct Facts {
    pub path: String,
    pub state: State,
    /// In a CSV file, the end of its newest row.
    pub last_update: i64,
    /// In a CSV file, the usual distance between rows.
    pub step: i64,
    pub sources: Vec<SourceFacts>,
    pub archives: Vec<ArchiveFacts>,
    pub table: Option<TableFacts>,
}

/// How a CSV file was understood.
#[derive(Debug, Clone)]
pub struct TableFacts {
    pub columns: Vec<Column>,
    /// In a sentence, what time its rows stand for.
    pub rows: String,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub enum State {
    Ok,
    /// An RRD that is no longer being updated.
    Stale,
    /// It cannot be read, for this reason.
    Damaged(Error),
    /// Reading it would go past this limit, which says nothing of its health.
    Unread(Error),
}

#[derive(Debug, Clone)]
pub struct SourceFacts {
    pub name: String,
    /// Such as `GAUGE`; `COLUMN` in a CSV file.
    pub kind: String,
    pub is_rate: bool,
    /// The value of the newest row; NaN if it is unknown.
    pub newest: f64,
    /// As the last update gave it.
    pub last_input: Option<String>,
    /// In a CSV file, its kind and its unit.
    pub measures: Option<(Kind, String)>,
}

#[derive(Debug, Clone)]
pub struct ArchiveFacts {
    pub cf: Cf,
    pub step: i64,
    pub rows: i64,
    /// When its oldest row begins and its newest ends.
    pub start: i64,
    pub end: i64,
}

impl Facts {
    /// Reads a file as a command with the draft's options would.
    pub fn read(name: &str, draft: &Draft, context: &Context) -> Self {
        let inputs = Inputs::new(draft, context);
        let of_rrd = |summary: Summary| Self::of_rrd(name, &summary, draft.clock.now);
        let read = || {
            if let Some(sheet) = inputs.table(name)? {
                return Self::of_sheet(name, &sheet, draft);
            }
            let on_disk = context.files.summary(name, &context.limits).map(of_rrd);
            // Only a file that looks stale or is not here is flushed, so as not to undo the daemon's work.
            let is_doubtful = match &on_disk {
                Ok(facts) => matches!(facts.state, State::Stale),
                Err(error) => error.kind() == ErrorKind::NotFound,
            };
            let told = is_doubtful.then(|| inputs.summary_from_daemon(name)).flatten();
            told.map(of_rrd).map_or(on_disk, Ok)
        };
        read().unwrap_or_else(|error| Self::damaged(name, error))
    }

    pub fn damaged(name: &str, error: Error) -> Self {
        let (path, state) = (
            name.to_owned(),
            if error.is_limit() { State::Unread(error) } else { State::Damaged(error) },
        );
        Self {
            path,
            state,
            last_update: 0,
            step: 0,
            sources: Vec::new(),
            archives: Vec::new(),
            table: None,
        }
    }

    fn of_rrd(name: &str, summary: &Summary, now: i64) -> Self {
        let sources = summary.sources.iter().map(|source| SourceFacts {
            name: source.name.clone(),
            kind: source.kind.name().to_owned(),
            is_rate: source.kind.is_rate(),
            newest: source.newest,
            measures: None,
            last_input: source.heartbeat.map(|_| source.last_input.clone()),
        });
        let archives = summary.archives.iter().map(|it| ArchiveFacts {
            cf: it.cf,
            step: it.step,
            rows: it.rows,
            start: it.start,
            end: it.end,
        });
        Self {
            path: name.to_owned(),
            state: if now > stale_after(summary) { State::Stale } else { State::Ok },
            last_update: summary.last_update,
            step: summary.step,
            sources: sources.collect(),
            archives: archives.collect(),
            table: None,
        }
    }

    fn of_sheet(name: &str, sheet: &Sheet, draft: &Draft) -> Result<Self> {
        let tracks = sheet
            .quantities()
            .map(|series| Ok((series, series.track.clone()?)))
            .collect::<Result<Vec<_>>>()?;
        let source = |(series, track): &(&Series, Track)| SourceFacts {
            name: series.name.clone(),
            kind: "COLUMN".to_owned(),
            is_rate: false,
            newest: track.values.iter().copied().rfind(|value| !value.is_nan()).unwrap_or(UNKNOWN),
            last_input: None,
            measures: Some((series.kind, series.unit.clone())),
        };
        let timelines = || tracks.iter().map(|(_, track)| &track.timeline);
        let extent = timelines()
            .filter_map(Timeline::seconds)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or_default();
        let longest = timelines().max_by_key(|timeline| timeline.len());
        let (step, rows) = longest
            .map_or((0, 0), |it| (((it.spacing + SECOND / 2) / SECOND).max(1), it.len() as i64));
        let notes = sheet.quantities().flat_map(|series| {
            series
                .note
                .iter()
                .map(|note| format!("{}: {note}", series.label))
                .chain(series.warning.iter().map(ToString::to_string))
        });
        Ok(Self {
            path: name.to_owned(),
            state: State::Ok,
            last_update: extent.end,
            step,
            sources: tracks.iter().map(source).collect(),
            archives: vec![ArchiveFacts {
                cf: Cf::Average,
                step,
                rows,
                start: extent.start,
                end: extent.end,
            }],
            table: Some(TableFacts {
                columns: sheet
                    .columns
                    .iter()
                    .filter(|it| !draft.dialect().is_discreet || it.role == Role::Quantity)
                    .cloned()
                    .collect(),
                rows: longest
                    .map(|it| {
                        [
                            if timelines().all(|other| other == it) {
                                ""
                            } else {
                                "its longest series has "
                            },
                            &text::rows(it, &draft.clock),
                        ]
                        .concat()
                    })
                    .unwrap_or_default(),
                notes: sheet.warnings.iter().map(ToString::to_string).chain(notes).collect(),
            }),
        })
    }
}
