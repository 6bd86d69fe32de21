//! The plots' values in each column of pixels, stacked.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::Span;

use super::range::Range;
use super::{Chart, Plot, PlotData, Shape, Stacking, Transform};

/// The most values that all plots together may have to draw.
const MAX_COLUMNS: usize = 10_000_000;

#[derive(Debug, Clone)]
pub struct Columns {
    /// Where the plot reaches to; NaN where it is unknown.
    pub values: Vec<f64>,
    /// Under [`Stacking::BySign`], where it reaches from.
    pub bases: Option<Vec<f64>>,
}

/// The running sums on one axis.
#[derive(Clone)]
struct Piles {
    run: Vec<f64>,
    /// Upwards and downwards.
    by_sign: Vec<[f64; 2]>,
}

/// The columns of each plot, for a plot area this wide.
pub fn sample(chart: &Chart, width: usize) -> Result<Vec<Columns>> {
    if chart.plots.iter().map(weight).sum::<usize>().saturating_mul(width) > MAX_COLUMNS {
        return Err(Error::limit("columns in all plots", MAX_COLUMNS));
    }
    let times = times(chart.span, width);
    let empty = Piles { run: vec![0.0; width], by_sign: vec![[0.0; 2]; width] };
    let mut piles = vec![empty; chart.axes.len()];
    let stacked = |plot: &Plot| piles[plot.axis].add(samples(plot.data, &times), plot.stacking);
    Ok(chart.plots.iter().map(stacked).collect())
}

/// Ticks and gradients make a shape of every column, which takes far more memory than a point.
fn weight(plot: &Plot) -> usize {
    if matches!(plot.shape, Shape::Tick(_) | Shape::Area(Some(_))) { 10 } else { 1 }
}

/// The instant that each column shows. Rows between two of them are skipped, not averaged.
pub fn times(span: Span, width: usize) -> Vec<i64> {
    let step = (span.end - span.start) as f64 / width as f64;
    (0..width).map(|column| (span.start as f64 + step * column as f64) as i64).collect()
}

pub fn samples(data: PlotData, times: &[i64]) -> Vec<f64> {
    match data {
        PlotData::Constant(value) => vec![value; times.len()],
        PlotData::Series(series) => series.sample(times),
    }
}

impl Piles {
    fn add(&mut self, mut values: Vec<f64>, stacking: Stacking) -> Columns {
        if stacking == Stacking::BySign {
            let bases = values.iter_mut().zip(&mut self.by_sign).map(|(value, piles)| {
                let pile = &mut piles[usize::from(*value < 0.0)];
                let base = *pile;
                stack(value, pile);
                base
            });
            return Columns { bases: Some(bases.collect()), values };
        }
        if stacking == Stacking::Alone {
            self.run.fill(0.0);
        }
        values.iter_mut().zip(&mut self.run).for_each(|(value, pile)| stack(value, pile));
        Columns { values, bases: None }
    }
}

/// An unknown value leaves a hole in its own plot, and counts as 0 for those above.
fn stack(value: &mut f64, pile: &mut f64) {
    if !value.is_nan() {
        *pile += *value;
        *value = *pile;
    }
}

/// The least and greatest value that an axis has to make room for.
pub fn extent(chart: &Chart, columns: &[Columns], axis: usize) -> Option<Range> {
    let logarithmic = chart.axes[axis].transform == Transform::Logarithmic;
    let floor = if logarithmic { 0.0 } else { f64::NEG_INFINITY };
    let counts =
        |plot: &Plot| plot.axis == axis && plot.scales && !matches!(plot.shape, Shape::Tick(_));
    let mut range = Range { low: f64::INFINITY, high: f64::NEG_INFINITY };
    for (_, columns) in chart.plots.iter().zip(columns).filter(|(plot, _)| counts(plot)) {
        for &value in columns.values.iter().filter(|&&v| v > floor && v < f64::INFINITY) {
            range.low = if value < range.low { value } else { range.low };
            range.high = if value > range.high { value } else { range.high };
        }
    }
    range.low.is_finite().then_some(range)
}
