//! From a script and its data to a chart.
//!
//! Each drawn element becomes a plot or a rule that borrows its series from the dataset, and the
//! options become axes and a look. This is the last place that knows rrdtool's syntax, such as the
//! codes that end a legend's lines.

mod legend;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::time::Span;

use crate::chart::{
    Axis, Bounds, Chart, Extent, Grid, LabelRoom, Mirror, Periods, Plot, PlotData, Rounding, Rule,
    RulePlace, Shape, Stacking, Style, TimeAxis, Units,
};
use crate::data::Dataset;
use crate::script::Script;
use crate::script::element::{self, Element, Operand};
use crate::script::options::{Options, RightKind};

/// `texts` has each element's printed text.
pub fn chart<'a>(
    script: &Script,
    dataset: &'a Dataset,
    texts: &[Option<String>],
) -> Result<Chart<'a>> {
    let options = &script.options;
    if options.xy {
        bail!("XY diagram not implemented");
    }
    let extent = if options.full_size { Extent::Picture } else { Extent::Plot };
    let (mut plots, mut rules) = (Vec::new(), Vec::new());
    for element in &script.elements {
        match element {
            Element::Plot(element) => plots.push(plot(element, dataset, options)),
            Element::Rule(element) => rules.push(rule(element, dataset, options)),
            _ => {}
        }
    }
    let clock = options.shown_clock();
    let time_axis = |grid| TimeAxis { grid, clock: clock.clone(), name: String::new() };
    let periods = (dataset.periods.as_ref())
        .map(|periods| Periods { unit: periods.unit, bounds: periods.bounds.clone() });
    let ends = dataset.periods.as_ref().and_then(|p| p.bounds.first().zip(p.bounds.last()));
    let look = options.look();
    // An area is as tall as its value only if the axis takes in 0. rrdtool does not see to that.
    let from_zero = (look.style == Style::Modern || periods.is_some())
        && options.left.bounds.rounding == Rounding::Ladder
        && has_area(&plots, 0);
    let left = left_axis(options, from_zero);
    let has_legend = options.legend && !options.only_graph;
    Ok(Chart {
        look,
        width: extent(options.width),
        height: extent(options.height),
        bare: options.only_graph,
        span: ends.map_or(script.span, |(&start, &end)| Span { start, end }),
        periods,
        title: options.title.as_deref().map(title_lines).unwrap_or_default(),
        watermark: options.watermark.clone(),
        time_axes: options.time_grid.iter().cloned().map(time_axis).collect(),
        axes: [left].into_iter().chain(independent_axis(options, &plots)).collect(),
        right_caption: options.right.caption.clone(),
        legend: has_legend.then(|| legend::build(script, dataset, texts, &plots)).transpose()?,
        legend_position: options.legend_position,
        clock,
        plots,
        rules,
    })
}

/// For each plot, the name of its series, if it has one.
pub fn plot_names(script: &Script) -> Vec<String> {
    let name = |element: &Element| match element {
        Element::Plot(element::Plot { operand: Operand::Series(index), .. }) => {
            Some(script.series_names[*index].clone())
        }
        Element::Plot(_) => Some(String::new()),
        _ => None,
    };
    script.elements.iter().filter_map(name).collect()
}

/// `yaxis=2` has no effect in rrdtool, and so has none here without `--right-axis auto`.
fn axis_index(on_right: bool, options: &Options) -> usize {
    usize::from(on_right && options.right.kind == Some(RightKind::Independent))
}

fn plot<'a>(plot: &element::Plot, dataset: &'a Dataset, options: &Options) -> Plot<'a> {
    Plot {
        data: match plot.operand {
            Operand::Scalar(scalar) => PlotData::Constant(dataset.number(scalar)),
            Operand::Series(index) if dataset.periods.is_some() => PlotData::Periods {
                values: &dataset.series[index].values,
                partial: dataset.partial(index),
            },
            Operand::Series(index) => PlotData::Series(&dataset.series[index]),
        },
        shape: plot.shape.clone(),
        color: plot.label.color,
        axis: axis_index(plot.on_right, options),
        stacking: if plot.stacked { Stacking::OnPrevious } else { Stacking::Alone },
        scales: plot.scales,
    }
}

fn rule(rule: &element::Rule, dataset: &Dataset, options: &Options) -> Rule {
    let place = if rule.upright {
        RulePlace::Time(dataset.time(rule.at))
    } else {
        RulePlace::Value {
            axis: axis_index(rule.on_right, options),
            value: dataset.number(rule.at),
        }
    };
    Rule { place, color: rule.label.color, dash: rule.dash.clone() }
}

fn has_area(plots: &[Plot], axis: usize) -> bool {
    plots.iter().any(|plot| plot.axis == axis && matches!(plot.shape, Shape::Area(_)))
}

fn left_axis(options: &Options, from_zero: bool) -> Axis {
    let room = match (options.units_length, options.left.grid) {
        (Some(characters), _) => LabelRoom::Characters(characters),
        (None, Grid::None) => LabelRoom::None,
        (None, _) => match options.left.room {
            LabelRoom::Characters(count) if options.left.format.has_prefix() => {
                LabelRoom::AtLeast(count)
            }
            room => room,
        },
    };
    let right = &options.right;
    let mirror = match right.kind {
        Some(RightKind::Mirror { scale, shift }) => Some(Mirror {
            scale,
            shift,
            format: right.format.clone(),
            range: right.label_range.clone(),
            measured: right.format.has_prefix() && options.units_length.is_none(),
        }),
        _ => None,
    };
    let given = options.left.bounds;
    let include_zero = [given.lower, given.upper].map(|limit| from_zero && limit.is_none());
    Axis { room, mirror, bounds: Bounds { include_zero, ..given }, ..options.left.clone() }
}

fn independent_axis(options: &Options, plots: &[Plot]) -> Option<Axis> {
    let right = &options.right;
    (right.kind == Some(RightKind::Independent)).then(|| Axis {
        bounds: Bounds {
            lower: right.lower,
            upper: right.upper,
            include_zero: [has_area(plots, 1); 2],
            ..Bounds::default()
        },
        format: right.format.clone(),
        base: options.left.base,
        ..Axis::round(Units::Decimal)
    })
}

/// Empty lines are dropped, but for the last; three remain at most.
fn title_lines(title: &str) -> Vec<String> {
    let breaks = ["\\n", "<br>", "<br/>"];
    let title = breaks.iter().fold(title.to_owned(), |title, mark| title.replace(mark, "\n"));
    let (others, last) = title.rsplit_once('\n').unwrap_or(("", &title));
    let lines = others.split('\n').filter(|line| !line.is_empty()).chain([last]);
    lines.take(3).map(str::to_owned).collect()
}
