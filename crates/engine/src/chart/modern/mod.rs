//! The modern layout, for people who do not need rrdtool's.
//!
//! Every text is measured before anything is placed, and the margins follow from the texts, so
//! that nothing is cut or overprinted. `values` chooses the ticks of the value axes, `legend` sets
//! the legend, and `layout` stacks those with the title around the plot area. `time` then labels
//! the width that results. The grid is painted first, and so lies behind the data.

pub(super) mod calendar;
pub(super) mod ink;
mod layout;
mod legend;
pub(super) mod spikes;
mod text;
mod time;
mod values;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::unit::Unit;
use rrdgraph_draw::scene::{Path, Point, point};

use self::ink::{TICK, Weight, muted};
use self::layout::Layout;
use self::spikes::Spike;
use self::text::{Label, LabelSetter};
use super::builder::{SceneBuilder, at};
use super::columns::{self, Columns};
use super::scale::{Range, Scale};
use super::typesetter::Typesetter;
use super::{Chart, Drawing, Frame, Shape, plots};

struct Painter<'a, 'b> {
    chart: &'a Chart<'a>,
    layout: &'a Layout,
    scales: &'a [Scale],
    builder: SceneBuilder,
    setter: LabelSetter<'b>,
}

pub fn measure(chart: &Chart, typesetter: Typesetter, limits: &Limits) -> Result<Frame> {
    let columns = Columns::of_rows(chart, chart.width.given());
    let mut extents = columns::extents(chart, &columns, limits)?;
    spikes::cut(chart, &columns, &mut extents);
    Ok(layout::arrange(chart, &extents, &mut LabelSetter::new(typesetter))?.frame)
}

pub fn draw(chart: &Chart, typesetter: Typesetter, limits: &Limits) -> Result<Drawing> {
    let (look, mut setter) = (&chart.look, LabelSetter::new(typesetter));
    let columns = Columns::of_rows(chart, chart.width.given());
    let mut extents = columns::extents(chart, &columns, limits)?;
    let spikes = spikes::cut(chart, &columns, &mut extents);
    let layout = layout::arrange(chart, &extents, &mut setter)?;
    let frame = layout.frame;
    let axes = chart.axes.iter().zip(&layout.values.ticks);
    let scales: Vec<_> =
        axes.map(|(axis, ticks)| Scale::new(axis.transform, ticks.range, &frame)).collect();
    let builder = SceneBuilder::new(look, limits);
    let mut painter = Painter { chart, layout: &layout, scales: &scales, builder, setter };

    painter.builder.background(&frame, &look.colors);
    if !chart.bare {
        painter.builder.border(&frame, look);
        painter.time_axes()?;
        painter.value_grid();
        painter.value_labels()?;
    }
    let plot_items = plots::paint(&mut painter.builder, chart, (frame, &columns, &scales), limits)?;
    for rule in &chart.rules {
        plots::paint_rule(&mut painter.builder, chart, &frame, &scales, rule);
    }
    painter.mark_spikes(&spikes, &columns)?;
    if !chart.bare && is_empty(chart, &extents) {
        painter.notice("No data")?;
    }
    let Painter { mut builder, mut setter, .. } = painter;
    let title_items = setter.paint(&mut builder, &layout.title, &look.fonts.title)?;
    setter.paint(&mut builder, &layout.captions, &look.fonts.caption)?;
    let entries = layout.legend.paint(chart, &mut builder, &mut setter)?;
    setter.paint(&mut builder, &layout.watermark, &look.fonts.watermark)?;

    let mut scene = builder.into_scene(look, &frame);
    (scene.like.svg_in_pixels, scene.like.own_plots) = (true, true);
    let (Range { low, high }, fault) = (scales[0].range, layout.values.fault);
    Ok(Drawing {
        scene,
        frame,
        low,
        high,
        plot_items,
        title_items,
        entries,
        fault,
        columns,
        scales,
    })
}

/// Whether there are plots, and none has a value to show.
fn is_empty(chart: &Chart, extents: &[Option<Range>]) -> bool {
    let counted =
        chart.plots.iter().all(|plot| plot.scales && !matches!(plot.shape, Shape::Tick(_)));
    counted && !chart.plots.is_empty() && extents.iter().all(Option::is_none)
}

impl Painter<'_, '_> {
    fn grid_line(&mut self, ends: [Point; 2], weight: Weight) {
        let look = &self.chart.look;
        let (grid, major) = (look.colors.grid, look.colors.major_grid);
        let color = match weight {
            Weight::Faint if !look.minor_grid => return,
            Weight::Faint => grid.with_alpha(grid.alpha * 0.45),
            Weight::Usual => grid,
            Weight::Strong => major,
        };
        if !matches!(look.grid_dash, [0.0, off] if off > 0.0) {
            let dash = self.builder.grid_dash(look.grid_dash, 1.0);
            self.builder.stroke(Path::Segment(ends), 1.0, color, dash);
        }
    }

    fn time_axes(&mut self) -> Result<()> {
        let (chart, layout, frame) = (self.chart, self.layout, self.layout.frame);
        for (index, axis) in chart.time_axes.iter().enumerate() {
            let marks = time::marks(chart, axis, layout, index, &mut self.setter)?;
            self.setter.paint(&mut self.builder, &marks.labels, &chart.look.fonts.axis)?;
            for &(x, weight) in marks.lines.iter().filter(|_| index == 0) {
                self.grid_line([frame.top, frame.bottom()].map(|y| point(x, y as f64)), weight);
            }
            for &x in marks.ticks.iter().filter(|_| index == 0) {
                let [from, to] = [0, TICK].map(|below| point(x, (frame.bottom() + below) as f64));
                self.builder.line(from, to, 1.0, chart.look.colors.major_grid);
            }
        }
        Ok(())
    }

    /// The lines of the first axis that has any, and the foot of the plot area.
    fn value_grid(&mut self) {
        let (layout, frame) = (self.layout, self.layout.frame);
        let across = |y: f64| [frame.left, frame.right()].map(|x| point(x as f64, y));
        let foot = frame.bottom() as f64;
        let mut axes = layout.values.ticks.iter().zip(self.scales);
        if let Some((ticks, scale)) = axes.find(|(ticks, _)| !ticks.values.is_empty()) {
            let weight = |value: f64| if value == 0.0 { Weight::Strong } else { Weight::Usual };
            let major = ticks.values.iter().map(|&value| (value, weight(value)));
            let lines = ticks.minor.iter().map(|&value| (value, Weight::Faint)).chain(major);
            for (value, weight) in lines.filter(|&(value, _)| scale.y(value) < foot - 0.5) {
                self.grid_line(across(scale.y(value)), weight);
            }
        }
        let ([from, to], axis) = (across(foot), self.chart.look.colors.axis);
        self.builder.line(from, to, 1.0, axis.with_alpha(axis.alpha * 0.6));
    }

    fn value_labels(&mut self) -> Result<()> {
        let (look, layout) = (&self.chart.look, self.layout);
        for column in &layout.values.columns {
            if let Some(x) = column.own_line(&layout.frame) {
                for &(y, _) in &column.labels {
                    let y = layout.frame.top as f64 + y;
                    let [from, to] = [x, x + TICK].map(|x| point(x as f64, y));
                    self.builder.line(from, to, 1.0, column.color);
                }
            }
            let labels = column.placed(&layout.frame);
            self.setter.paint(&mut self.builder, &labels, &look.fonts.axis)?;
        }
        Ok(())
    }

    /// Writes each one's value beside the place where it leaves the plot area.
    fn mark_spikes(&mut self, spikes: &[Spike], columns: &Columns) -> Result<()> {
        let (chart, look, frame) = (self.chart, &self.chart.look, self.layout.frame);
        let mut labels: Vec<Label> = Vec::new();
        for spike in spikes {
            let value = chart.plots[spike.plot]
                .unit
                .as_ref()
                .unwrap_or(&Unit::NONE)
                .write(spike.value, chart.clock.locale.decimal_mark());
            let label =
                self.setter.label(&format!("▲ {value}"), &look.fonts.axis, look.colors.font)?;
            let x = columns.edges(chart, &frame)[spike.column] as i64;
            let x = if x + 5 + label.width > frame.right() { x - 4 - label.width } else { x + 5 };
            let is_in_the_way =
                |other: &&Label| other.x < x + label.width + 4 && x < other.right() + 4;
            let y =
                labels.iter().filter(is_in_the_way).map(Label::bottom).max().unwrap_or(frame.top);
            labels.extend(Some(label.at(x, y + 1)).filter(|label| label.lies_in(&frame)));
        }
        for label in &labels {
            self.builder.block(
                at(label.x - 2, label.y),
                at(label.right() + 2, label.bottom()),
                look.ground(),
            );
        }
        self.setter.paint(&mut self.builder, &labels, &look.fonts.axis).map(drop)
    }

    /// A few words in the middle of the plot area, if they fit.
    fn notice(&mut self, text: &str) -> Result<()> {
        let (look, frame) = (&self.chart.look, self.layout.frame);
        let label = self.setter.label(text, &look.fonts.legend, muted(look))?;
        if label.width < frame.width && label.height < frame.height {
            let x = frame.left + (frame.width - label.width) / 2;
            let y = frame.top + (frame.height - label.height) / 2;
            let label = label.at(x, y);
            let corner = at(x + label.width + 4, label.y + label.height);
            self.builder.block(at(x - 4, label.y), corner, look.ground());
            self.setter.paint(&mut self.builder, &[label], &look.fonts.legend)?;
        }
        Ok(())
    }
}
