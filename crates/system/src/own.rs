//! A caller's own data, in front of the files.

use std::collections::HashMap;
use std::ops::Range;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::track::{SECOND, Stamps, Track};
use rrdgraph_engine::source::Points;
use rrdgraph_rrd::request::listing;
use rrdgraph_rrd::{Cf, Request};

/// Values over time, with NaN for an unknown one. Cloning it is cheap.
///
/// As in an RRD, a value holds for the interval that ends at its time. Times are Unix times.
#[derive(Debug, Clone)]
pub struct Series(Track);

impl Series {
    /// One value for each time, in any order and at any spacing. Where points are much further
    /// apart than usual, there is a gap.
    pub fn new(times: &[i64], values: impl Into<Vec<f64>>) -> Result<Self> {
        Track::of_points(Stamps::of(times.iter().copied(), SECOND)?, values.into(), None).map(Self)
    }

    /// The same with times in milliseconds since 1970.
    pub fn from_milliseconds(times: &[i64], values: impl Into<Vec<f64>>) -> Result<Self> {
        Track::of_points(Stamps::of(times.iter().copied(), 1)?, values.into(), None).map(Self)
    }

    /// Values that follow one another every `step` seconds from the time `first`.
    pub fn regular(first: i64, step: i64, values: impl Into<Vec<f64>>) -> Result<Self> {
        if step < 1 {
            bail!("the step of a series must be at least a second, and is {step}");
        }
        let values = values.into();
        let time = |index: i64| first.saturating_add(index.saturating_mul(step));
        let stamps = Stamps::of((0..values.len() as i64).map(time), SECOND)?;
        Track::of_points(stamps, values, Some(step.saturating_mul(SECOND).min(1 << 50))).map(Self)
    }

    /// From the start of the first value's interval to the last time, if there are any values.
    pub fn extent(&self) -> Option<Range<i64>> {
        self.0.timeline.seconds()
    }
}

/// What the engine reads for a series.
pub fn points(series: &Series) -> Track {
    series.0.clone()
}

/// Answers DEFs from data of your own. See [`Context::with_source`](crate::context::Context::with_source).
pub trait Source: Send + Sync {
    /// The series that a DEF names, which may cover more or less than the query's range.
    ///
    /// `None` leaves the DEF to the sources that were there before, and at last to the files. To
    /// keep it from them, return an error.
    fn series(&self, query: &Query) -> Result<Option<Series>>;
}

/// What `DEF:x=file:name:cf` asks of a [`Source`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Query<'a> {
    /// What stands in the place of a file. It can be any text.
    pub file: &'a str,
    /// The data source in it.
    pub name: &'a str,
    /// How several values are to become one.
    pub cf: Cf,
    /// The Unix time at which the range begins.
    pub start: i64,
    /// The Unix time at which it ends.
    pub end: i64,
    /// The seconds to a row that would be enough. Finer data is reduced.
    pub step: i64,
}

/// A [`Source`] of named series.
#[derive(Debug, Clone, Default)]
pub struct Memory(HashMap<String, HashMap<String, Series>>);

impl Memory {
    /// One without any series.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the series of `DEF:x=file:name:AVERAGE`, and of any other function.
    pub fn with(
        mut self,
        file: impl Into<String>,
        name: impl Into<String>,
        series: Series,
    ) -> Self {
        self.0.entry(file.into()).or_default().insert(name.into(), series);
        self
    }
}

impl Source for Memory {
    fn series(&self, query: &Query) -> Result<Option<Series>> {
        let Some(names) = self.0.get(query.file) else { return Ok(None) };
        let missing = || {
            let mut known: Vec<_> = names.keys().collect();
            known.sort_unstable();
            error!(NotFound: "No DS called '{}' in '{}'", query.name, query.file)
                .hint(format!("its data sources are {}", listing(&known)))
        };
        names.get(query.name).cloned().ok_or_else(missing).map(Some)
    }
}

/// Nothing if the file is not the source's.
pub(crate) fn answer(source: &dyn Source, request: &Request) -> Result<Option<Points>> {
    let Request { file, cf, start, end, step, names, .. } = *request;
    Ok(source
        .series(&Query { file, name: names[0], cf, start, end, step })?
        .map(|series| series.0.into()))
}
