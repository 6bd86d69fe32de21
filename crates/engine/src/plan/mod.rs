//! From a script and its data to a chart.
//!
//! Each drawn element becomes a plot or a rule that borrows its series from the dataset, and the
//! options become axes and a look. This is the last place that knows rrdtool's syntax, such as the
//! codes that end a legend's lines.

mod axes;
mod legend;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::time::Span;
use rrdgraph_draw::render::Format;

use crate::chart::{Chart, Extent, Periods, Plot, PlotData, Rule, RulePlace, Stacking};
use crate::data::Dataset;
use crate::script::element::{self, Element, Operand};
use crate::script::{Options, Script, Text};
use axes::axis_index;

/// `texts` has each element's printed text. The format decides whether lines snap to pixels.
pub fn chart<'a>(
    script: &Script,
    dataset: &'a Dataset,
    texts: &[Option<String>],
    format: Format,
) -> Result<Chart<'a>> {
    let options = &script.options;
    if options.is_xy == Some(true) {
        bail!("XY diagram not implemented");
    }
    let extent = if options.full_size { Extent::Picture } else { Extent::Plot };
    let (mut plots, mut rules, mut follows_plot) = (Vec::<Plot>::new(), Vec::new(), false);
    for element in &script.elements {
        match element {
            Element::Plot(element) => plots.push(plot(element, dataset, options)),
            Element::Rule(element) => rules.push(rule(element, dataset, options)),
            Element::Cell(cell) if let Some(plot) = plots.last_mut().filter(|_| follows_plot) => {
                plot.unit.get_or_insert_with(|| cell.unit.clone());
            }
            _ => {}
        }
        follows_plot = matches!(element, Element::Plot(_))
            || (follows_plot && !matches!(element, Element::Rule(_)));
    }
    let clock = script.shown_clock();
    let periods = (dataset.periods.as_ref())
        .map(|periods| Periods { unit: periods.unit, bounds: periods.bounds.clone() });
    let ends = dataset.periods.as_ref().and_then(|p| p.bounds.first().zip(p.bounds.last()));
    let mut look = script.look();
    let is_for_screens = format == Format::Png || (format == Format::Svg && options.is_modern());
    look.snap &= options.interactive || is_for_screens;
    let has_legend = !options.no_legend && !options.only_graph;
    Ok(Chart {
        look,
        width: extent(options.width()),
        height: extent(options.height()),
        bare: options.only_graph,
        span: ends.map_or(script.span, |(&start, &end)| Span { start, end }),
        periods,
        title: options.title.as_ref().map(title_lines).unwrap_or_default(),
        watermark: options.watermark.clone().unwrap_or_default(),
        time_axes: Vec::from_iter(axes::time_axis(options, &clock)),
        axes: axes::value_axes(script, &plots),
        right_caption: axes::caption(&options.right),
        legend: has_legend.then(|| legend::build(script, dataset, texts, &plots)).transpose()?,
        legend_position: options.legend_position.unwrap_or_default(),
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

fn plot<'a>(plot: &element::Plot, dataset: &'a Dataset, options: &Options) -> Plot<'a> {
    Plot {
        data: match plot.operand {
            Operand::Scalar(scalar) => PlotData::Constant(dataset.number(scalar)),
            Operand::Series(index) if dataset.periods.is_some() => PlotData::Periods {
                values: &dataset.series[index].values,
                partial: &dataset.marks(index).partial,
                estimated: &dataset.marks(index).estimated,
            },
            Operand::Series(index) => (dataset.profiles[index].as_ref())
                .map_or(PlotData::Series(&dataset.series[index]), PlotData::Profile),
        },
        shape: plot.shape.clone(),
        color: plot.label.color,
        axis: axis_index(plot.on_right, options),
        stacking: if plot.stacked { Stacking::OnPrevious } else { Stacking::Alone },
        scales: plot.scales,
        unit: None,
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

/// Empty lines are dropped, but for the last; three remain at most.
fn title_lines(title: &Text) -> Vec<String> {
    let breaks: &[&str] = if title.is_verbatim { &[] } else { &["\\n", "<br>", "<br/>"] };
    let title = breaks.iter().fold(title.string.clone(), |title, mark| title.replace(mark, "\n"));
    let (others, last) = title.rsplit_once('\n').unwrap_or(("", &title));
    let lines = others.split('\n').filter(|line| !line.is_empty()).chain([last]);
    lines.take(3).map(str::to_owned).collect()
}
