//! From a chart to its scene: lay out, scale, then paint in rrdtool's order.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::scene::{Item, Rect, Scene};

use super::columns::{self, Columns};
use super::frame::Painter;
use super::grid::{self, Mark};
use super::labels::Labeller;
use super::layout::{self, Layout};
use super::pen::Pen;
use super::plots::{self, Plotter};
use super::scale::Scale;
use super::typesetter::{self, Typesetter};
use super::{Chart, Frame, LabelRoom, legend};

/// A chart's scene, and where things ended up in it.
pub struct Drawing {
    pub scene: Scene,
    pub frame: Frame,
    /// The ends of the first axis.
    pub low: f64,
    pub high: f64,
    /// For each plot, its items in the scene.
    pub plot_items: Vec<Range<usize>>,
    pub title_items: Range<usize>,
    /// The legend's entries that have text.
    pub entries: Vec<PaintedEntry>,
    /// A fault that did not stop the drawing.
    pub fault: Option<Error>,
}

pub struct PaintedEntry {
    pub index: usize,
    pub text_box: Rect,
    pub items: Range<usize>,
}

/// A layout, and the data scaled to it.
struct Arranged {
    layout: Layout,
    columns: Vec<Columns>,
    scales: Vec<Scale>,
    marks: Vec<Vec<Mark>>,
    fault: Option<Error>,
}

/// Where the plot area would lie, without painting anything.
pub fn measure(chart: &Chart, fonts: &Fonts) -> Result<Frame> {
    Ok(arrange(chart, &mut Typesetter::new(fonts, &chart.look))?.layout.frame)
}

pub fn draw(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Drawing> {
    limits.check()?;
    let look = &chart.look;
    let mut typesetter = Typesetter::new(fonts, look);
    let arranged = arrange(chart, &mut typesetter)?;
    let frame = arranged.layout.frame;
    let mut painter = Painter { chart, layout: &arranged.layout, pen: Pen::new(look), typesetter };

    painter.background();
    let plot_items = paint_plots(&mut painter.pen, chart, &arranged);
    let (title_items, entries) =
        if chart.bare { Default::default() } else { paint_frame(&mut painter, &arranged)? };
    for rule in &chart.rules {
        plots::paint_rule(&mut painter.pen, chart, &frame, &arranged.scales, rule);
    }

    let scene = Scene {
        width: frame.picture_width as f64,
        height: frame.picture_height as f64,
        zoom: look.zoom,
        antialias: look.antialias,
        like: look.like,
        items: painter.pen.items,
    };
    let (low, high) = (arranged.scales[0].range.low, arranged.scales[0].range.high);
    let fault = arranged.fault.filter(|_| !chart.bare);
    Ok(Drawing { scene, frame, low, high, plot_items, title_items, entries, fault })
}

/// Labels that are to be fitted are known only after a first try.
fn arrange(chart: &Chart, typesetter: &mut Typesetter) -> Result<Arranged> {
    let first = scale(chart, layout::arrange(chart, typesetter, &[])?, None)?;
    if chart.axes.iter().all(|axis| axis.room != LabelRoom::Fitted) {
        return Ok(first);
    }
    let mut widest = |marks: &Vec<Mark>| {
        let mut labels = marks.iter().filter_map(|mark| mark.label.as_deref());
        labels.try_fold(0, |most, label| {
            Ok(typesetter.width(label, &chart.look.fonts.axis, 0.0)?.max(most))
        })
    };
    let fitted = first.marks.iter().map(&mut widest).collect::<Result<Vec<_>>>()?;
    let layout = layout::arrange(chart, typesetter, &fitted)?;
    let same_width = layout.frame.width == first.layout.frame.width;
    scale(chart, layout, same_width.then_some(first.columns))
}

fn scale(chart: &Chart, layout: Layout, sampled: Option<Vec<Columns>>) -> Result<Arranged> {
    let frame = &layout.frame;
    let columns = sampled.map_or_else(|| columns::sample(chart, frame.width as usize), Ok)?;
    let mut labeller = Labeller::new(&chart.clock, !chart.look.like.rrdtool_labels);
    let graduate = |(index, axis)| {
        let data = columns::extent(chart, &columns, index);
        grid::graduate(axis, data, frame, &chart.look, &mut labeller)
    };
    let (scales, marks): (_, Vec<Vec<Mark>>) = chart.axes.iter().enumerate().map(graduate).unzip();
    let labels = marks.iter().flatten().flat_map(|mark| [&mark.label, &mark.mirror_label]);
    typesetter::check_amount(labels.flatten())?;
    Ok(Arranged { layout, columns, scales, marks, fault: labeller.fault })
}

fn paint_plots(pen: &mut Pen, chart: &Chart, arranged: &Arranged) -> Vec<Range<usize>> {
    let frame = arranged.layout.frame;
    pen.items.push(Item::Clip(Some(Rect {
        x: frame.left as f64,
        y: (frame.top - 1) as f64,
        width: frame.width as f64,
        height: (frame.height + 2) as f64,
    })));
    let mut plotter = Plotter::new(&chart.look, frame, &arranged.scales);
    let paint = |(plot, columns)| {
        let first = pen.items.len();
        plotter.paint(pen, plot, columns);
        first..pen.items.len()
    };
    let plot_items = chart.plots.iter().zip(&arranged.columns).map(paint).collect();
    pen.items.push(Item::Clip(None));
    plot_items
}

/// Returns the title's items, and the legend's entries.
fn paint_frame(
    painter: &mut Painter,
    arranged: &Arranged,
) -> Result<(Range<usize>, Vec<PaintedEntry>)> {
    let chart = painter.chart;
    painter.border();
    painter.time_grid()?;
    painter.value_grid(&arranged.scales[0], &arranged.marks[0])?;
    for index in 1..chart.axes.len() {
        painter.side_marks(index, &arranged.scales[index], &arranged.marks[index])?;
    }
    painter.captions()?;
    let first = painter.pen.items.len();
    painter.title()?;
    let title_items = first..painter.pen.items.len();
    painter.watermark()?;
    let mut entries = Vec::new();
    if let Some(legend) = &chart.legend {
        for placed in &arranged.layout.legend {
            let (pen, typesetter) = (&mut painter.pen, &mut painter.typesetter);
            let (entry, first) = (&legend.entries[placed.entry], pen.items.len());
            let text_box = legend::paint(pen, typesetter, &chart.look, entry, placed.corner)?;
            entries.push(PaintedEntry {
                index: placed.entry,
                text_box,
                items: first..pen.items.len(),
            });
        }
    }
    painter.axis_lines();
    Ok((title_items, entries))
}
