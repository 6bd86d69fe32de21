//! Values in memory.

use std::ops::Range;
use std::sync::Arc;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_csv::{Holding, Timeline};
use rrdgraph_rrd::Request;

/// Values over time, with NaN for an unknown one. Cloning it is cheap.
///
/// As in an RRD, a value holds for the interval that ends at its time. Times are Unix times.
#[derive(Debug, Clone)]
pub struct Series(Arc<(Timeline, Vec<f64>)>);

impl Series {
    /// One value for each time, in any order and at any spacing. Where points are much further
    /// apart than usual, there is a gap.
    pub fn new(times: &[i64], values: impl Into<Vec<f64>>) -> Result<Self> {
        Self::holding(times, values.into(), Holding::default())
    }

    /// Values that follow one another every `step` seconds from the time `first`.
    pub fn regular(first: i64, step: i64, values: impl Into<Vec<f64>>) -> Result<Self> {
        if step < 1 {
            bail!("the step of a series must be at least a second, and is {step}");
        }
        let values = values.into();
        let time = |index: i64| first.saturating_add(index.saturating_mul(step));
        let times: Vec<_> = (0..values.len() as i64).map(time).collect();
        Self::holding(&times, values, Holding { longest: Some(step), ..Holding::default() })
    }

    fn holding(times: &[i64], values: Vec<f64>, holding: Holding) -> Result<Self> {
        if times.len() != values.len() {
            bail!(Input: "there are {} values for {} times", values.len(), times.len());
        }
        Ok(Self(Arc::new((Timeline::new(times, holding)?, values))))
    }

    /// From the start of the first value's interval to the last time, if there are any values.
    pub fn extent(&self) -> Option<Range<i64>> {
        self.0.0.extent()
    }

    /// The evenly spaced rows that a request can use.
    pub(super) fn rows(&self, request: &Request) -> Result<rrdgraph_base::series::Series> {
        let (timeline, values) = &*self.0;
        timeline.series(values, request.cf, request.start..request.end)
    }
}
