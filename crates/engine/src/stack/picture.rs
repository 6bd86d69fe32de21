//! Describes a graph as a chart, for the layout engine that RRD graphs use too.

use std::borrow::Cow;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span, Zone};
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::render::Format;
use rrdgraph_draw::scene::Scene;

use super::expression::Shape;
use super::graph::{self, Graph};
use super::line::{self, Line};
use super::number::{NEGLIGIBLE, Units};
use super::settings::{Bound, Settings};
use super::{legend, stairs};
use crate::chart::{
    self, Axis, Bounds, Caption, Chart, LabelFormat, Look, Plot, PlotData, Position, Stacking,
    TimeAxis, TimeGrid,
};

/// The width of a character of the title, in pixels.
const TITLE_CHARACTER: i64 = 8;
const TITLE_LINES: usize = 3;

pub fn draw(
    graph: &Graph,
    format: Format,
    clock: &Clock,
    fonts: &Fonts,
    limits: &Limits,
) -> Result<Scene> {
    let series: Vec<_> = graph.lines().map(drawn_series).collect();
    let mut chart = chart(graph, &series, clock)?;
    // Text is fitted to the picture, whose width depends on the labels of the axes.
    let width = chart::measure(&chart, fonts)?.picture_width;
    if let Some(title) = &graph.settings.title {
        let title = line::caption(title, graph.lines())?;
        chart.title = legend::wrap(&title, (width / TITLE_CHARACTER) as usize, TITLE_LINES);
    }
    if graph.settings.legend {
        chart.legend = Some(legend::build(graph, &chart.axes, width));
    }
    let mut scene = chart::draw(&chart, fonts, limits)?.scene;
    // In the other formats an outline would only double the size of the file.
    if format == Format::Png {
        scene.items = stairs::square_off(scene.items);
    }
    Ok(scene)
}

fn drawn_series(line: &Line) -> Cow<'_, Series> {
    let mut series = Cow::Borrowed(&line.data.series);
    if line.shape == Shape::Vspan {
        series.to_mut().values.iter_mut().filter(|v| v.abs() < NEGLIGIBLE).for_each(|v| *v = 0.0);
    }
    series
}

fn chart<'a>(graph: &Graph, series: &'a [Cow<Series>], clock: &Clock) -> Result<Chart<'a>> {
    let settings = graph.settings;
    let axes = graph.axes.iter().enumerate();
    let lines = axes.flat_map(|(index, axis)| axis.lines.iter().map(move |line| (index, line)));
    Ok(Chart {
        // The margin gives the last time label room, as an axis on the right would.
        look: Look { tag_margin: graph.axes.len() == 1, ..Look::new(settings.theme) },
        width: settings.width,
        height: settings.height,
        bare: settings.only_graph,
        span: Span { start: settings.points.start, end: settings.points.end() },
        periods: None,
        clock: clock.clone(),
        title: Vec::new(),
        watermark: String::new(),
        time_axes: settings.zones.iter().map(|zone| time_axis(zone, settings, clock)).collect(),
        axes: graph.axes.iter().map(|axis| value_axis(graph, axis)).collect::<Result<_>>()?,
        right_caption: Caption::default(),
        plots: lines.zip(series).map(|((axis, line), series)| plot(line, series, axis)).collect(),
        rules: Vec::new(),
        legend: None,
        legend_position: Position::South,
    })
}

fn time_axis(zone: &Zone, settings: &Settings, clock: &Clock) -> TimeAxis {
    let name = zone.offset(settings.points.end()).abbreviation;
    TimeAxis {
        grid: TimeGrid::Automatic { week_format: TimeGrid::WEEK_FORMAT.into() },
        clock: Clock { zone: zone.clone(), ..clock.clone() },
        name: if settings.zones.len() > 1 { name.into() } else { String::new() },
    }
}

fn value_axis(graph: &Graph, axis: &graph::Axis) -> Result<Axis> {
    let settings = graph.settings_of(axis);
    let filled = axis.lines.iter().any(|line| matches!(line.shape, Shape::Area | Shape::Stack));
    let bounds = [settings.lower, settings.upper];
    let include_zero = bounds.map(|bound| filled && bound == Bound::AutoStyle);
    let [lower, upper] = bounds.map(Bound::fixed);
    let label = line::caption(settings.label.as_deref().unwrap_or_default(), axis.lines.iter())?;
    let tinted = graph.axes.len() > 1 && graph.settings.tinted_axes;
    Ok(Axis {
        transform: settings.scale,
        bounds: Bounds { lower, upper, rigid: true, include_zero, ..Bounds::default() },
        format: settings.ticks.map_or(LabelFormat::Hidden, |_| LabelFormat::Number(None)),
        caption: Caption { text: legend::printable(&label).collect(), ..Caption::default() },
        color: tinted.then(|| axis.lines[0].color.color().with_alpha(1.0)),
        ..Axis::round(match settings.ticks {
            None | Some(Units::Decimal) => chart::Units::Decimal,
            Some(Units::Binary) => chart::Units::Binary,
            Some(Units::Duration) => chart::Units::Seconds,
        })
    })
}

fn plot<'a>(line: &Line, series: &'a Series, axis: usize) -> Plot<'a> {
    Plot {
        data: PlotData::Series(series),
        shape: match line.shape {
            Shape::Line => chart::Shape::Line(chart::Line { width: line.width, dash: None }),
            Shape::Area | Shape::Stack => chart::Shape::Area(None),
            Shape::Vspan => chart::Shape::Tick(1.0),
        },
        color: line.color.color(),
        axis,
        stacking: if line.shape == Shape::Stack { Stacking::BySign } else { Stacking::Alone },
        scales: true,
    }
}
