//! Which series are lines, areas, layers or bars, and in what order.

use rrdgraph_engine::script::{Options, automatic};

use super::{Plot, shared};
use crate::input::Placing;
use crate::meaning::Role;
use crate::trace::Trace;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    /// A line, tinted below.
    Area,
    /// A layer of the stack.
    Layer,
    /// A bar for each period, beside those of the others.
    Bars,
    /// One of many thin lines behind the rest.
    Crowd,
}

pub fn choose(
    plots: &mut [Plot],
    given: Option<automatic::Shape>,
    is_sorted: bool,
    options: &Options,
) {
    /// These lie at the bottom of a stack, and so have the same colours in every graph.
    const LOWEST: [&str; 6] = ["used", "user", "apps", "system", "wait", "iowait"];
    // A logarithmic axis has no zero to fill from.
    let may_fill = !options.logarithmic;
    let stacks_parts =
        may_fill && is_one_whole(plots.iter().filter(|it| !it.on_right).map(|it| &it.trace));
    let is_alone = plots.iter().filter(|plot| !plot.on_right).count() == 1;
    for plot in plots.iter_mut().filter(|plot| !plot.on_right) {
        let (quantity, is_free) = (&plot.meaning.quantity, plot.input.placing == Placing::Free);
        // Without periods, one area would hide another.
        let has_bars = if options.per.is_some() {
            quantity.has_zero || quantity.is_unknown()
        } else {
            quantity.adds_up() && is_alone
        };
        plot.shape = match given {
            _ if plot.input.placing == Placing::Stacked => Shape::Layer,
            Some(automatic::Shape::Line) => Shape::Line,
            Some(automatic::Shape::Area) => Shape::Area,
            Some(automatic::Shape::Stack) => Shape::Layer,
            Some(automatic::Shape::Bar) => {
                if is_alone || options.per.is_some() {
                    Shape::Bars
                } else {
                    Shape::Area
                }
            }
            None if stacks_parts && plot.meaning.is_part() && is_free => Shape::Layer,
            None if may_fill && has_bars => Shape::Bars,
            None => Shape::Line,
        };
    }
    if given.is_some() {
        return;
    }
    plots.sort_by_key(|plot| {
        let is_chosen = plot.shape == Shape::Layer && plot.input.placing == Placing::Free;
        let rank = LOWEST.iter().position(|name| *name == plot.meaning.name);
        let height = (plot.meaning.role == Role::Rest, rank.unwrap_or(LOWEST.len()));
        (
            plot.shape != Shape::Layer,
            !is_chosen,
            (is_chosen && !is_sorted && plot.meaning.order.is_none()).then_some(height),
        )
    });

    let mut left: Vec<_> = plots.iter_mut().filter(|plot| !plot.on_right).collect();
    let may_tint = |plot: &Plot| {
        let is_median = matches!(plot.meaning.role, Role::Median(_));
        plot.shape == Shape::Line
            && (plot.has_zero() || plot.meaning.role == Role::Mirrored)
            && !is_median
    };
    let has_one_unit = shared(left.iter().map(|plot| &plot.meaning.quantity)).is_some();
    if may_fill && has_one_unit && left.len() <= 2 && left.iter().all(|plot| may_tint(plot)) {
        let tinted =
            if left.iter().any(|it| it.meaning.role == Role::Mirrored) { left.len() } else { 1 };
        left[..tinted].iter_mut().for_each(|plot| plot.shape = Shape::Area);
    }
}

/// Whether there are several parts, all of one whole.
pub fn is_one_whole<'t>(traces: impl IntoIterator<Item = &'t Trace<'t>>) -> bool {
    let (parts, others): (Vec<&Trace>, Vec<_>) = traces
        .into_iter()
        .partition(|it| it.meaning.is_part() && it.input.placing == Placing::Free);
    let wholes = parts.iter().map(|it| (&it.meaning.host, &it.meaning.topic, &it.meaning.instance));
    // A convention knows what else belongs on a stack's axis; mere names do not.
    let is_known = others.is_empty() || parts.iter().all(|it| !it.meaning.topic.is_empty());
    parts.len() > 1 && shared(wholes).is_some() && is_known
}
