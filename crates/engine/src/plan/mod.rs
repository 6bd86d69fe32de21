//! From a script and its data to a chart.

mod legend;

use crate::chart::{
    Axis, Bounds, Chart, Extent, Grid, LabelRoom, Mirror, Plot, PlotData, Rule, RulePlace, Shape,
    Stacking, TimeAxis, Units,
};
use crate::data::Dataset;
use crate::script::Script;
use crate::script::element::{self, Element, Operand};
use crate::script::options::{Options, RightKind};
use rrdgraph_base::error::{Result, bail};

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
    let has_legend = options.legend && !options.only_graph;
    Ok(Chart {
        look: options.look(),
        width: extent(options.width),
        height: extent(options.height),
        bare: options.only_graph,
        span: script.span,
        periods: None,
        title: options.title.as_deref().map(title_lines).unwrap_or_default(),
        watermark: options.watermark.clone(),
        time_axes: options.time_grid.iter().cloned().map(time_axis).collect(),
        axes: [left_axis(options)].into_iter().chain(independent_axis(options, &plots)).collect(),
        right_caption: options.right.caption.clone(),
        legend: has_legend.then(|| legend::build(script, dataset, texts)).transpose()?,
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

fn left_axis(options: &Options) -> Axis {
    let room = match (options.units_length, options.left.grid) {
        (Some(characters), _) => LabelRoom::Characters(characters),
        (None, Grid::None) => LabelRoom::None,
        (None, _) => options.left.room,
    };
    let right = &options.right;
    let mirror = match right.kind {
        Some(RightKind::Mirror { scale, shift }) => Some(Mirror {
            scale,
            shift,
            format: right.format.clone(),
            range: right.label_range.clone(),
        }),
        _ => None,
    };
    Axis { room, mirror, ..options.left.clone() }
}

fn independent_axis(options: &Options, plots: &[Plot]) -> Option<Axis> {
    let right = &options.right;
    // An area is as tall as its value only if the axis takes in 0.
    let filled = plots.iter().any(|plot| plot.axis == 1 && matches!(plot.shape, Shape::Area(_)));
    (right.kind == Some(RightKind::Independent)).then(|| Axis {
        bounds: Bounds {
            lower: right.lower,
            upper: right.upper,
            include_zero: [filled; 2],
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
