//! A CDEF of series as they are.

use std::sync::OnceLock;

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_base::track::{Bin, Kind, SECOND, Timeline, Track};
use rrdgraph_rrd::request::Reducer;

use super::budget::Budget;
use super::exact::Exact;
use crate::rpn::{Environment, Expression, Statistic};

/// What a CDEF's names refer to.
pub struct Operands<'a> {
    pub exact: &'a [Option<Exact>],
    pub values: &'a [Statistic],
    pub clock: &'a Clock,
    /// A place for each series, in which the inputs are put for the evaluation.
    pub scratch: &'a mut [Series],
}

/// Row by row if no row depends on another; else over even rows at the finest step. Nothing if an
/// input is not to be had as it is.
pub fn derive(
    expression: &Expression,
    operands: Operands,
    budget: &mut Budget,
) -> Result<Option<Exact>> {
    let Operands { exact, values, clock, scratch } = operands;
    let mut places = Vec::from_iter(expression.series_used());
    places.sort_unstable();
    places.dedup();
    let inputs: Option<Vec<&Exact>> = places.iter().map(|&place| exact[place].as_ref()).collect();
    let Some(inputs @ [first, ..]) = inputs.as_deref() else { return Ok(None) };
    let is_by_rows =
        !expression.looks_at_other_rows() && inputs.iter().all(|input| input.shift == first.shift);
    let timeline = is_by_rows.then(|| common_timeline(inputs)).transpose()?;

    let held = budget.held;
    for (&place, input) in places.iter().zip(inputs) {
        scratch[place] = match &timeline {
            Some(timeline) => Series { start: 0, step: 1, values: resampled(input, timeline)? },
            None => input.rows(0)?,
        };
        budget.hold(scratch[place].values.len() as u64)?;
    }
    let bounds = match timeline.as_ref().filter(|_| expression.looks_at_times()) {
        Some(timeline) => seconds(timeline, first.shift)?,
        None => Vec::new(),
    };
    let made = budget.evaluate(
        expression,
        Environment { series: scratch, values, clock, bounds: &bounds, is_free: true },
    );
    places.iter().for_each(|&place| scratch[place] = Series::EMPTY);
    let made = made?;
    budget.held = held + made.values.len() as u64;

    let shift = if is_by_rows { first.shift } else { 0 };
    let spans = inputs.iter().map(|input| {
        (input.span.start + input.shift - shift, input.span.end + input.shift - shift)
    });
    let (start, end) =
        spans.fold((i64::MIN, i64::MAX), |all, own| (all.0.max(own.0), all.1.min(own.1)));
    let coarse_until =
        inputs.iter().map(|input| input.track.coarse_until).max().unwrap_or(i64::MIN);
    let track = match timeline {
        Some(timeline) => Track::new(timeline, made.values),
        None => Track::of_rows(made)?,
    };
    let is_amount = inputs.iter().any(|input| input.is_amount());
    Ok(Some(Exact {
        track: Track { coarse_until, blurred_until: coarse_until, ..track },
        kind: if is_amount { Kind::Amount } else { first.kind },
        reduce: if is_amount { Reducer::Sum } else { first.reduce },
        span: Span { start, end: end.max(start) },
        shift,
        is_measured: is_by_rows && inputs.iter().all(|input| input.is_measured),
        whole: OnceLock::new(),
        ..(*first).clone()
    }))
}

/// One in which no row reaches across a row of any input.
fn common_timeline(inputs: &[&Exact]) -> Result<Timeline> {
    let timelines = || inputs.iter().map(|input| &input.track.timeline);
    let first = &inputs[0].track.timeline;
    if timelines().all(|timeline| timeline == first) {
        return Ok(first.clone());
    }
    let mut edges = Vec::new();
    for timeline in timelines() {
        let own = timeline.edges()?;
        memory::reserve(&mut edges, own.len())?;
        edges.extend(own);
        // Two sorted runs, which the sort only has to merge.
        edges.sort();
        edges.dedup();
    }
    Timeline::between(edges.into_iter(), timelines().map(|it| it.spacing).min().unwrap_or(SECOND))
}

fn resampled(input: &Exact, timeline: &Timeline) -> Result<Vec<f64>> {
    if input.track.timeline == *timeline {
        return memory::copied(&input.track.values);
    }
    let bins = Track { extremes: None, ..input.track.clone() }.gather(&timeline.edges()?)?;
    Ok(bins.iter().map(if input.is_amount() { Bin::sum } else { Bin::mean }).collect())
}

/// When the first row begins, and each ends.
fn seconds(timeline: &Timeline, shift: i64) -> Result<Vec<i64>> {
    let (mut bounds, ends) = (
        memory::with_capacity(timeline.len() + 1)?,
        timeline.intervals(0..timeline.len()).map(|row| row.end),
    );
    bounds.extend(
        timeline
            .extent()
            .map(|all| all.start)
            .into_iter()
            .chain(ends)
            .map(|time| time.div_euclid(SECOND) + shift),
    );
    Ok(bounds)
}
