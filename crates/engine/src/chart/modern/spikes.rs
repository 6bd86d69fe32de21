//! Lone spikes that would flatten everything else on their axis. They are cut, and marked with their value.

use crate::chart::columns::{Columns, Stacker};
use crate::chart::scale::Range;
use crate::chart::{Chart, PlotData, Shape, Stacking, Transform};

/// A spike is cut if the rest would have less than this share of the height.
const FLATTENED: f64 = 0.02;
/// With more than this, spikes are what the data is like.
const MOST_SPIKES: usize = 3;
/// The share of the known columns that all spikes together may take.
const NARROW: f64 = 0.01;
/// Leaves room for the mark above the rest.
const HEADROOM: f64 = 0.15;
/// The share of the height by which a stack may pass its upper limit without raising it.
const OVERSHOOT: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Spike {
    pub plot: usize,
    pub column: usize,
    pub value: f64,
}

/// Lowers the top of each extent that only spikes reach.
pub fn cut(chart: &Chart, columns: &Columns, extents: &mut [Option<Range>]) -> Vec<Spike> {
    let mut all = Vec::new();
    for (index, (axis, extent)) in chart.axes.iter().zip(extents).enumerate() {
        let mut plots = chart.plots.iter().filter(|plot| plot.axis == index);
        let is_free = axis.transform == Transform::Linear && axis.bounds.upper.is_none();
        let is_measured = is_free
            && plots
                .all(|plot| !matches!(plot.data, PlotData::Series(_) | PlotData::Periods { .. }));
        // Shares that are sampled apart come to a little over 100%, which is not worth a step of the axis.
        if let (Some(extent), Some(upper)) = (extent.as_mut(), axis.bounds.upper)
            && chart
                .plots
                .iter()
                .any(|plot| plot.stacking != Stacking::Alone && plot.unit.is_some())
            && (upper..upper + (upper - extent.low) * OVERSHOOT).contains(&extent.high)
        {
            extent.high = upper;
        }
        if let Some(extent) = extent.as_mut().filter(|_| is_measured) {
            all.extend(cut_axis(&peaks(chart, columns, index), extent));
        }
    }
    all
}

/// The highest value of each column that has one.
fn peaks(chart: &Chart, columns: &Columns, axis: usize) -> Vec<Spike> {
    let mut peaks = Vec::from_iter((0..columns.len()).map(|column| Spike {
        plot: 0,
        column,
        value: f64::NEG_INFINITY,
    }));
    let mut stacker = Stacker::new(chart, columns);
    for (index, plot) in chart.plots.iter().enumerate().filter(|(_, plot)| plot.axis == axis) {
        let layer = stacker.stack(plot);
        let values = layer.extremes.map_or(layer.values, |[_, highs]| highs);
        for (peak, &value) in peaks.iter_mut().zip(values) {
            if value > peak.value && plot.scales && !matches!(plot.shape, Shape::Tick(_)) {
                (peak.plot, peak.value) = (index, value);
            }
        }
    }
    peaks.retain(|peak| peak.value.is_finite());
    peaks
}

fn cut_axis(peaks: &[Spike], extent: &mut Range) -> Vec<Spike> {
    let floor = extent.low.min(0.0);
    let is_tall = |peak: &Spike| peak.value - floor > (extent.high - floor) * FLATTENED;
    let rest =
        peaks.iter().filter(|peak| !is_tall(peak)).map(|peak| peak.value).fold(floor, f64::max);
    let tall = Vec::from_iter(peaks.iter().copied().filter(is_tall));
    let highest =
        |spike: &[Spike]| spike.iter().copied().max_by(|a, b| a.value.total_cmp(&b.value));
    let spikes = Vec::from_iter(tall.chunk_by(|a, b| a.column + 1 == b.column).filter_map(highest));
    let is_narrow = tall.len() as f64 <= peaks.len() as f64 * NARROW;
    if rest <= floor.max(0.0) || spikes.len() > MOST_SPIKES || !is_narrow {
        return Vec::new();
    }
    extent.high = rest + (rest - extent.low).max(rest / 10.0) * HEADROOM;
    spikes
}
