//! rrdtool's layout, to the pixel.
//!
//! The margins follow from the font sizes, not from the texts (`layout`). Then each axis gets its
//! ends (`range`) and its lines and labels (`grid`). All is painted in rrdtool's order, in which
//! the grid lies over the data (`frame`). Where a rule here looks arbitrary, it is rrdtool's.

mod fit;
mod frame;
mod grid;
mod layout;
mod legend;
mod range;

use std::ops::Range;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;

use self::frame::Painter;
use self::grid::{LabelSide, Mark};
use self::layout::{LabelWidths, Layout};
use super::builder::SceneBuilder;
use super::columns::{self, Columns};
use super::drawing::PaintedEntry;
use super::labels::Labeller;
use super::scale::{self, Scale};
use super::typesetter::{self, Typesetter};
use super::{Chart, Drawing, Frame, LabelRoom, plots};

/// A layout, and the data scaled to it.
struct Arranged {
    layout: Layout,
    columns: Columns,
    extents: Vec<Option<scale::Range>>,
    scales: Vec<Scale>,
    marks: Vec<Vec<Mark>>,
    /// Whether the first axis has labels with more decimals than rrdtool's.
    added_decimals: bool,
    fault: Option<Error>,
}

pub fn measure(chart: &Chart, mut typesetter: Typesetter, limits: &Limits) -> Result<Frame> {
    Ok(arrange(chart, &mut typesetter, limits)?.layout.frame)
}

pub fn draw(chart: &Chart, mut typesetter: Typesetter, limits: &Limits) -> Result<Drawing> {
    let mut arranged = arrange(chart, &mut typesetter, limits)?;
    if arranged.added_decimals && !chart.bare {
        take_back_decimals(chart, &mut arranged, &mut typesetter)?;
    }
    let (frame, builder) = (arranged.layout.frame, SceneBuilder::new(&chart.look, limits));
    let mut painter = Painter { chart, layout: &arranged.layout, builder, typesetter };

    painter.builder.background(&frame, &chart.look.colors);
    let place = (frame, &arranged.columns, &arranged.scales[..]);
    let plot_items = plots::paint(&mut painter.builder, chart, place, limits)?;
    let (title_items, entries) =
        if chart.bare { Default::default() } else { paint_frame(&mut painter, &arranged)? };
    for rule in &chart.rules {
        plots::paint_rule(&mut painter.builder, chart, &frame, &arranged.scales, rule);
    }

    let scene = painter.builder.into_scene(&chart.look, &frame);
    let Arranged { columns, scales, fault, .. } = arranged;
    let scale::Range { low, high } = scales[0].range;
    let fault = fault.filter(|_| !chart.bare);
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

/// Labels that are to be measured are known only after a first try.
fn arrange(chart: &Chart, typesetter: &mut Typesetter, limits: &Limits) -> Result<Arranged> {
    let layout = layout::arrange(chart, typesetter, &LabelWidths::default())?;
    let first = scale(chart, layout, None, limits)?;
    let widths =
        if chart.bare { LabelWidths::default() } else { widths(chart, &first, typesetter)? };
    if widths.axes.iter().all(|&width| width == 0) && widths.mirror == 0 {
        return Ok(first);
    }
    let layout = layout::arrange(chart, typesetter, &widths)?;
    let same_width = layout.frame.width == first.layout.frame.width;
    scale(chart, layout, same_width.then_some(first), limits)
}

fn widths(chart: &Chart, first: &Arranged, typesetter: &mut Typesetter) -> Result<LabelWidths> {
    let font = &chart.look.fonts.axis;
    let mut widths = LabelWidths::default();
    for (axis, marks) in chart.axes.iter().zip(&first.marks) {
        let mut labels = marks.iter().filter_map(|mark| mark.label.as_deref());
        widths.axes.push(match axis.room {
            LabelRoom::Fitted => labels.try_fold(0, |most, label| {
                typesetter.width(label, font, 0.0).map(|width| width.max(most))
            })?,
            // The gap between labels and plot grows with the font, but the margin does not.
            LabelRoom::AtLeast(_) => {
                let widest =
                    fit::too_wide(chart, &first.layout, marks, LabelSide::Left, typesetter)?;
                widest.map_or(0, |widest| widest + (font.points - 7.0).max(0.0).ceil() as i64)
            }
            LabelRoom::None | LabelRoom::Characters(_) => 0,
        });
    }
    if chart.axes[0].mirror.as_ref().is_some_and(|mirror| mirror.measured) {
        let widest =
            fit::too_wide(chart, &first.layout, &first.marks[0], LabelSide::Mirror, typesetter);
        widths.mirror = widest?.unwrap_or(0);
    }
    Ok(widths)
}

/// `earlier` is a try with the same columns.
fn scale(
    chart: &Chart,
    layout: Layout,
    earlier: Option<Arranged>,
    limits: &Limits,
) -> Result<Arranged> {
    let frame = &layout.frame;
    let columns = Columns::of_pixels(chart, frame.width);
    let extents = match earlier {
        Some(earlier) => earlier.extents,
        None => columns::extents(chart, &columns, limits)?,
    };
    let mut labeller = Labeller::new(&chart.clock, !chart.look.like.rrdtool_labels);
    let choose = |(axis, &data)| grid::choose(axis, data, frame, &chart.look, &mut labeller);
    let (scales, marks): (_, Vec<Vec<Mark>>) = chart.axes.iter().zip(&extents).map(choose).unzip();
    let labels = marks.iter().flatten().flat_map(|mark| [&mark.label, &mark.mirror_label]);
    typesetter::check_amount(labels.flatten())?;
    let (added_decimals, fault) = (labeller.added_decimals(), labeller.fault);
    Ok(Arranged { layout, columns, extents, scales, marks, added_decimals, fault })
}

/// Returns to rrdtool's labels on each side where ours do not all fit.
fn take_back_decimals(
    chart: &Chart,
    Arranged { layout, extents, marks, .. }: &mut Arranged,
    typesetter: &mut Typesetter,
) -> Result<()> {
    let mut labeller = Labeller::new(&chart.clock, false);
    let (_, mut plain) =
        grid::choose(&chart.axes[0], extents[0], &layout.frame, &chart.look, &mut labeller);
    for side in [LabelSide::Left, LabelSide::Mirror] {
        if fit::too_wide(chart, layout, &marks[0], side, typesetter)?.is_some() {
            for (mark, plain) in marks[0].iter_mut().zip(&mut plain) {
                *side.label(mark) = side.label(plain).take();
            }
        }
    }
    Ok(())
}

/// Returns the title's items, and the legend's entries.
fn paint_frame(
    painter: &mut Painter,
    arranged: &Arranged,
) -> Result<(Range<usize>, Vec<PaintedEntry>)> {
    let chart = painter.chart;
    painter.builder.border(&arranged.layout.frame, &chart.look);
    painter.time_grid()?;
    painter.value_grid(&arranged.scales[0], &arranged.marks[0])?;
    for index in 1..chart.axes.len() {
        painter.side_marks(index, &arranged.scales[index], &arranged.marks[index])?;
    }
    painter.captions()?;
    let first = painter.builder.items.len();
    painter.title()?;
    let title_items = first..painter.builder.items.len();
    painter.watermark()?;
    let mut entries = Vec::new();
    if let Some(legend) = arranged.layout.written.as_ref().or(chart.legend.as_ref()) {
        for placed in &arranged.layout.legend {
            let (builder, typesetter) = (&mut painter.builder, &mut painter.typesetter);
            let (entry, first) = (&legend.entries[placed.entry], builder.items.len());
            let text_box = legend::paint(builder, typesetter, &chart.look, entry, placed.corner)?;
            entries.push(PaintedEntry {
                text: entry.text.clone(),
                plot: entry.plot,
                text_box,
                items: first..builder.items.len(),
            });
        }
    }
    painter.axis_lines();
    Ok((title_items, entries))
}
