//! What a column's mean hides: the least and the greatest value in it.
//!
//! A pale band lies between the two. Where one stands clear of the means it is also outlined, on whole
//! pixels, so that a single row among a million is as plain as the line itself.

use rrdgraph_draw::scene::{Path, point};

use super::{runs, stairs};
use crate::chart::builder::SceneBuilder;
use crate::chart::{Chart, Plot, theme};

/// More bands than this would only muddy one another.
const MOST_BANDS: usize = 6;
const BAND_ALPHA: f64 = 0.22;
/// An extreme that is nearer to the means than so many pixels is covered by their line.
const CLEAR: f64 = 1.5;

/// All are heights, and `edges` has the x of each column's sides.
pub fn paint(
    builder: &mut SceneBuilder,
    (chart, plot): (&Chart, &Plot),
    edges: &[f64],
    means: &[f64],
    [lows, highs]: [&[f64]; 2],
) {
    let color = chart.look.legible(plot.color.with_alpha(1.0));
    if chart.plots.iter().filter(|plot| plot.extremes().is_some()).nth(MOST_BANDS).is_none() {
        stairs::fill(builder, |column| edges[column], [highs, lows], color.with_alpha(BAND_ALPHA));
    }
    let mut subpaths = Vec::new();
    for (extremes, outward) in [(highs, -1.0), (lows, 1.0)] {
        let is_clear = |column: usize| {
            let near = &means[column.saturating_sub(1)..means.len().min(column + 2)];
            let is_far = |mean: &f64| mean.is_nan() || (extremes[column] - mean) * outward > CLEAR;
            !means[column].is_nan() && near.iter().all(is_far)
        };
        for run in runs(0..means.len(), is_clear) {
            // A spike rises from the line and comes back to it, and a long stretch stands alone.
            let is_spike = edges[run.end] - edges[run.start] < 4.0;
            let [first, last] = [run.start, run.end - 1].map(|column| {
                is_spike.then(|| point(edges[column].midpoint(edges[column + 1]), means[column]))
            });
            let outer = run
                .map(|column| point(edges[column].midpoint(edges[column + 1]), extremes[column]));
            subpaths.push(Vec::from_iter(first.into_iter().chain(outer).chain(last)));
        }
    }
    if !subpaths.is_empty() {
        builder.stroke(
            Path::Round(subpaths),
            1.0,
            theme::standing_out(color, chart.look.ground()),
            None,
        );
    }
}
