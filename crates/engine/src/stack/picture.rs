//! Describes a graph as a chart, for the layout engine that RRD graphs use too.

use std::borrow::Cow;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span, Zone};
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::render::Format;
use rrdgraph_draw::scene::{Annotations, Scene};
use rrdgraph_draw::text::{self, Font};

use super::expression::Shape;
use super::graph::{self, Graph};
use super::line::{self, Line};
use super::number::{NEGLIGIBLE, Units};
use super::settings::{Bound, Settings};
use super::{legend, stairs};
use crate::chart::{
    self, Axis, Bounds, Caption, Chart, Drawing, LabelFormat, Look, Plot, PlotData, Position,
    Stacking, Style, TimeAxis, TimeGrid,
};
use crate::figure::Geometry;

const TITLE_LINES: usize = 3;

/// A graph that is laid out, and only waits to be encoded.
#[derive(Debug)]
pub struct Picture {
    pub scene: Scene,
    pub geometry: Geometry,
    /// If they were asked for.
    pub annotations: Option<Annotations>,
}

impl Picture {
    pub fn draw(
        graph: &Graph,
        format: Format,
        annotated: bool,
        clock: &Clock,
        (fonts, limits): (&Fonts, &Limits),
    ) -> Result<Self> {
        let series: Vec<_> = graph.lines().map(drawn_series).collect();
        let mut chart = chart(graph, &series, clock)?;
        add_texts(&mut chart, graph, fonts, limits)?;
        let drawing = chart::draw(&chart, fonts, limits)?;
        let annotations = annotated.then(|| annotate(&chart, &drawing, graph)).transpose()?;
        let geometry = Geometry::new(&drawing.frame, chart.span, [drawing.low, drawing.high]);
        let mut scene = drawing.scene;
        // In the other formats an outline would only double the size of the file.
        if format == Format::Png && chart.look.style == Style::Classic {
            scene.items = stairs::square_off(scene.items);
        }
        Ok(Self { scene, geometry, annotations })
    }
}

/// The title and the legend. The modern layout fits them to the picture itself; for the classic one
/// they are fitted here, to a width that depends on the labels of the axes.
fn add_texts(chart: &mut Chart, graph: &Graph, fonts: &Fonts, limits: &Limits) -> Result<()> {
    let settings = graph.settings;
    let title = settings.title.as_ref().map(|title| line::caption(title, graph.lines()));
    let title = title.transpose()?;
    if settings.style == Style::Modern {
        chart.title.extend(title.map(|title| legend::printable(&title).collect::<String>()));
        chart.legend = settings.legend.then(|| legend::modern(graph, &chart.axes));
        return Ok(());
    }
    let width = chart::measure(chart, fonts, limits)?.picture_width;
    if let Some(title) = title {
        let room = width / character_width(&settings.fonts.title, fonts)?;
        chart.title = legend::wrap(&title, room as usize, TITLE_LINES);
    }
    if settings.legend {
        let character = character_width(&settings.fonts.legend, fonts)?;
        chart.legend = Some(legend::classic(graph, &chart.axes, width, character));
    }
    Ok(())
}

/// In whole pixels. It is that of every character if the font is monospaced.
pub fn character_width(font: &Font, fonts: &Fonts) -> Result<i64> {
    Ok(text::lay_out(fonts, "0", text::Style::new(font), 1.0)?.width().max(1))
}

/// Each line goes by its whole name, which the legend may have cut or put beside numbers.
fn annotate(chart: &Chart, drawing: &Drawing, graph: &Graph) -> Result<Annotations> {
    let names: Vec<String> =
        graph.lines().map(|line| legend::printable(&line.legend).collect()).collect();
    let mut annotations = chart::annotate(chart, drawing, names.clone())?;
    annotations.series.iter_mut().zip(names).for_each(|(series, name)| series.name = name);
    Ok(annotations)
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
