//! The size of the picture, and where its parts go.
//!
//! From the top: title, a north legend, the captions of the value axes, the plot area, two rows for
//! each time axis, a south legend, and the watermark. The labels' widths decide the picture's, that
//! decides how the texts wrap, and that decides the height. If the picture's own size is given, the
//! plot area gets what is left, and the legend is cut short before it would crowd the plot out.

use std::ops::Range;

use rrdgraph_base::error::Result;

use super::ink::{TICK, muted};
use super::legend::{self, SetLegend};
use super::text::{Label, LabelSetter, depth};
use super::time;
use super::values::{self, ValueAxes};
use crate::chart::frame::check_side;
use crate::chart::{Chart, Extent, Frame, Position, scale};

/// Between one part and the next.
const GAP: i64 = 8;
/// A picture of a given size that is narrower has its legend under the plot, not beside it.
const NARROW: i64 = 480;
const MOST_TITLE_LINES: usize = 4;
/// Texts give way before the plot area gets lower than this.
const LEAST_HEIGHT: i64 = 30;

#[derive(Default)]
pub struct Layout {
    pub frame: Frame,
    pub values: ValueAxes,
    pub title: Vec<Label>,
    pub captions: Vec<Label>,
    pub legend: SetLegend,
    pub watermark: Vec<Label>,
    /// The stretch of the picture's width that time labels may take.
    pub time_room: Range<i64>,
    /// The y of the first row of time labels, and the rows of each time axis.
    pub time_top: i64,
    pub time_rows: i64,
}

/// How much of its texts a picture has room for.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Full,
    /// One line of title and one row of times; no captions or watermark.
    Brief,
    /// No title either.
    Least,
}

/// The texts above and below the plot area, each from its own origin.
struct Texts {
    title: Vec<Label>,
    captions: Vec<Label>,
    watermark: Vec<Label>,
    time_rows: i64,
    /// The height of all that, with the gaps and the picture's padding.
    height: i64,
}

struct LayoutBuilder<'a, 'b> {
    chart: &'a Chart<'a>,
    setter: &'a mut LabelSetter<'b>,
    padding: i64,
    /// The height of a label of an axis.
    line: i64,
}

pub fn arrange(
    chart: &Chart,
    extents: &[Option<scale::Range>],
    setter: &mut LabelSetter,
) -> Result<Layout> {
    let mut values = values::choose(chart, extents, chart.height.given(), setter)?;
    if chart.bare {
        values.fault = None;
        return Ok(Layout {
            frame: Frame::bare(chart.width.given(), chart.height.given()),
            values,
            ..Layout::default()
        });
    }
    let small = matches!(chart.width, Extent::Picture(width) if width < NARROW);
    let padding = if small { 8 } else { 12 } + chart.look.border.min(chart.width.given());
    let line = setter.line_height(&chart.look.fonts.axis)?;
    let mut builder = LayoutBuilder { chart, setter, padding, line };

    let position = match chart.legend_position {
        Position::West | Position::East if small => Position::South,
        position => position,
    };
    let beside = matches!(position, Position::West | Position::East);
    let side_room = match chart.width {
        Extent::Plot(width) => width.max(200),
        Extent::Picture(width) => width * 2 / 5,
    };
    let mut legend = if beside {
        legend::set(chart, side_room, true, builder.setter)?
    } else {
        SetLegend::default()
    };
    let side = spaced(legend.width(), 2 * GAP);
    let across = |values: &ValueAxes| 2 * padding + side + values.left + values.right;
    let mut picture_width = chart.width.split(across(&values)).1;
    let room = picture_width - 2 * padding;
    if !beside {
        legend = legend::set(chart, room, false, builder.setter)?;
    }

    let texts = builder.fitted_texts(room, room - side)?;
    let (above_times, below_head) =
        (builder.half_line(), padding + spaced(depth(&texts.title), GAP));
    if let Extent::Picture(height) = chart.height {
        let kept = match beside {
            true => below_head + padding + spaced(depth(&texts.watermark), GAP),
            false => texts.height + GAP + (height / 4).max(2 * LEAST_HEIGHT),
        };
        legend = legend.cut_to(height - kept, chart, builder.setter)?;
    }
    let stacked = if beside { 0 } else { spaced(legend.height(), GAP) };
    let (height, mut picture_height) = chart.height.split(texts.height + stacked);
    if height != chart.height.given() {
        values = values::choose(chart, extents, height, builder.setter)?;
    }
    let (width, needed) = chart.width.split(across(&values));
    picture_width = picture_width.max(needed);

    let west = if position == Position::West { side } else { 0 };
    let north = if position == Position::North { stacked } else { 0 };
    let top = below_head + north + spaced(depth(&texts.captions), 2) + above_times;
    let time_top = top + height + above_times.max(TICK + 1);
    let times_bottom = time_top + texts.time_rows * chart.time_axes.len() as i64 * line;
    let time_room = padding + west..picture_width - padding - (side - west);
    legend.move_to(match position {
        Position::South => (padding, times_bottom + GAP),
        Position::North | Position::West => (padding, below_head),
        Position::East => (time_room.end + 2 * GAP, below_head),
    });
    let foot = padding + spaced(depth(&texts.watermark), GAP);
    if beside && legend.height() > 0 {
        picture_height = picture_height.max(below_head + legend.height() + foot);
    }
    check_side(picture_width.max(picture_height))?;
    let left = padding + west + values.left;
    let frame = Frame { left, top, width, height, picture_width, picture_height };

    let placed = |mut labels: Vec<Label>, x, y| {
        labels.iter_mut().for_each(|label| label.shift(x, y));
        labels.retain(|label| label.lies_in(&frame));
        labels
    };
    Ok(Layout {
        title: placed(texts.title, padding, padding),
        captions: placed(texts.captions, time_room.start, below_head + north),
        watermark: placed(texts.watermark, padding, picture_height - foot + GAP),
        time_rows: texts.time_rows,
        frame,
        values,
        legend,
        time_room,
        time_top,
    })
}

/// A part's length with the gap that it needs, if it is there at all.
fn spaced(length: i64, gap: i64) -> i64 {
    if length > 0 { length + gap } else { 0 }
}

impl LayoutBuilder<'_, '_> {
    /// How far a value label reaches beyond the plot area.
    fn half_line(&self) -> i64 {
        self.line / 2 + 1
    }

    /// As many of the texts as leave room for the plot area.
    fn fitted_texts(&mut self, room: i64, captions_room: i64) -> Result<Texts> {
        for detail in [Detail::Full, Detail::Brief] {
            let texts = self.texts(detail, room, captions_room)?;
            match self.chart.height {
                Extent::Picture(height) if height - texts.height < LEAST_HEIGHT => {}
                _ => return Ok(texts),
            }
        }
        self.texts(Detail::Least, room, captions_room)
    }

    fn texts(&mut self, detail: Detail, room: i64, captions_room: i64) -> Result<Texts> {
        let (chart, look, full) = (self.chart, &self.chart.look, detail == Detail::Full);
        let title = match detail {
            Detail::Full => self.title(room, MOST_TITLE_LINES)?,
            Detail::Brief => self.title(room, 1)?,
            Detail::Least => Vec::new(),
        };
        let captions = if full { self.captions(captions_room)? } else { Vec::new() };
        let mut watermark = Vec::new();
        if full && !chart.watermark.is_empty() {
            let ink = (&look.fonts.watermark, look.colors.font.with_alpha(0.55));
            watermark = self.setter.paragraph(&chart.watermark, ink, room, 3)?;
            watermark.iter_mut().for_each(|line| line.x = room - line.width);
        }
        let time_rows = if full && time::has_lower_row(chart) { 2 } else { 1 };
        let height = 2 * self.padding
            + spaced(depth(&title), GAP)
            + spaced(depth(&captions), 2)
            + self.half_line()
            + self.half_line().max(TICK + 1)
            + time_rows * chart.time_axes.len() as i64 * self.line
            + spaced(depth(&watermark), GAP);
        Ok(Texts { title, captions, watermark, time_rows, height })
    }

    fn title(&mut self, room: i64, most: usize) -> Result<Vec<Label>> {
        let look = &self.chart.look;
        let given: Vec<_> = self.chart.title.iter().filter(|line| !line.is_empty()).collect();
        let mut lines = Vec::new();
        for (index, text) in given.iter().enumerate() {
            // Each line that was given keeps one for itself.
            let share = most.saturating_sub(lines.len() + given.len() - 1 - index);
            let share = share.max(usize::from(lines.len() < most));
            let top = depth(&lines);
            let ink = (&look.fonts.title, look.colors.font);
            lines.extend(self.setter.paragraph(text, ink, room, share)?.into_iter().map(
                |mut line| {
                    line.shift(0, top);
                    line
                },
            ));
        }
        Ok(lines)
    }

    /// They stand level above their axes, where they are easier to read than turned beside them.
    fn captions(&mut self, room: i64) -> Result<Vec<Label>> {
        let (chart, look) = (self.chart, &self.chart.look);
        let own = chart.axes.iter().map(|axis| (&axis.caption.text, axis.color));
        let all = own.chain([(&chart.right_caption.text, None)]).enumerate();
        let mut captions = Vec::new();
        for (index, (text, tint)) in all.filter(|(_, (text, _))| !text.is_empty()) {
            let color = tint.map_or(muted(look), |tint| look.legible(tint));
            captions.push((index, self.setter.label(text, &look.fonts.caption, color)?));
        }
        let gaps = 2 * GAP * (captions.len() as i64 - 1);
        let crowded = captions.iter().map(|(_, label)| label.width).sum::<i64>() + gaps > room;
        let share = if crowded { (room - gaps) / captions.len().max(1) as i64 } else { room };
        let (mut lines, mut right) = (Vec::new(), room);
        for (index, label) in captions.iter().rev() {
            let ink = (&look.fonts.caption, label.color);
            let mut own = self.setter.paragraph(&label.text, ink, share, 2)?;
            if *index > 0 {
                own.iter_mut().for_each(|line| line.x = right - line.width);
                right = own.iter().map(|line| line.x - 2 * GAP).min().unwrap_or(right);
            }
            lines.splice(0..0, own);
        }
        Ok(lines)
    }
}
