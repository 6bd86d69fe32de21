//! Describes a graph as a chart, for the layout engine that RRD graphs use too.

use std::borrow::Cow;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span, Zone};
use rrdgraph_base::unit::Prefixes;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::render::Format;

use crate::expression::Shape;
use crate::graph::{self, Graph};
use crate::line::{self, Line};
use crate::number::NEGLIGIBLE;
use crate::settings::{Bound, Settings};
use crate::{legend, stairs};
use rrdgraph_engine::chart::{
    self, Axis, Bounds, Caption, Chart, LabelFormat, Look, Plot, PlotData, Position, Stacking,
    Style, TimeAxis, TimeGrid, prose,
};
use rrdgraph_engine::figure::Figure;

const TITLE_LINES: usize = 3;

impl Graph<'_> {
    pub fn draw(
        &self,
        format: Format,
        is_annotated: bool,
        clock: &Clock,
        fonts: &Fonts,
        limits: &Limits,
    ) -> Result<Figure> {
        let series: Vec<_> = self.lines().map(drawn_series).collect();
        let mut chart = chart(self, &series, clock)?;
        if let Some(title) = &self.settings.title {
            chart.title = title_lines(&line::caption(title, self.lines())?, &chart, fonts, limits)?;
        }
        chart.legend = self.settings.legend.then(|| legend::of(self, &chart.axes));
        let names = || self.lines().map(|line| prose::printable(&line.legend).collect()).collect();
        let mut figure = Figure::draw(&chart, format, is_annotated.then(names), fonts, limits)?;
        // In the other formats an outline would only double the size of the file.
        if format == Format::Png && chart.look.style == Style::Classic {
            figure.scene.items = stairs::square_off(figure.scene.items);
        }
        Ok(figure)
    }
}

/// The modern layout fits a title to the picture itself, and the classic one does not.
fn title_lines(title: &str, chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Vec<String>> {
    if chart.look.style == Style::Modern {
        return Ok(vec![prose::printable(title).collect()]);
    }
    let room = chart::measure(chart, fonts, limits)?.picture_width
        / prose::character_width(&chart.look.fonts.title, fonts)?;
    Ok(prose::wrap(title, room as usize, TITLE_LINES))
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
        look: Look { tag_margin: graph.axes.len() == 1, ..settings.look() },
        width: settings.width,
        height: settings.height,
        bare: settings.only_graph,
        span: Span { start: settings.points.start, end: settings.points.end() },
        periods: None,
        clock: Clock { zone: settings.zones[0].clone(), ..clock.clone() },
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
        caption: Caption { text: prose::printable(&label).collect(), ..Caption::default() },
        color: tinted.then(|| axis.lines[0].color.color().with_alpha(1.0)),
        ..Axis::round(settings.ticks.unwrap_or(Prefixes::Decimal))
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
        unit: None,
    }
}
