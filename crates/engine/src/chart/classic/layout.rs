//! The size of the picture, and where its parts go.

use std::ops::Range;

use rrdgraph_base::error::Result;

use super::legend::{self, Placed};
use crate::chart::frame::{MAX_SIDE, check_side};
use crate::chart::typesetter::Typesetter;
use crate::chart::{Axis, Caption, Chart, Extent, Frame, LabelRoom, Legend, Position};

/// The least space between the plot area and anything else.
const MARGIN: i64 = 15;

#[derive(Debug, Default)]
pub struct Layout {
    pub frame: Frame,
    /// For each axis, the x of its line and of its caption.
    pub axes: Vec<AxisPlace>,
    pub right_caption_x: i64,
    pub captions_y: i64,
    /// The legend with its tables and notes as text, if it has any.
    pub written: Option<Legend>,
    pub legend: Vec<Placed>,
    /// The stretch of the picture's width that no legend at its side takes.
    pub free: Range<i64>,
}

/// The widest label of each axis and of the mirror, where it decides the room; else 0.
#[derive(Default)]
pub struct LabelWidths {
    pub axes: Vec<i64>,
    pub mirror: i64,
}

#[derive(Debug, Clone, Copy)]
pub struct AxisPlace {
    pub line_x: i64,
    pub caption_x: i64,
}

/// The room that one axis takes beside the plot area.
#[derive(Clone, Copy)]
struct AxisBand {
    labels: i64,
    caption: i64,
}

/// The room around the plot area, but for the legend's.
struct Bands {
    head: i64,
    times: i64,
    watermark: i64,
    axes: Vec<AxisBand>,
    mirror: i64,
    right_caption: i64,
    tag: i64,
}

/// A caption's middle lies this far into its band.
const CAPTION_INSET: i64 = 10;

pub fn arrange(chart: &Chart, typesetter: &mut Typesetter, widths: &LabelWidths) -> Result<Layout> {
    if chart.bare {
        return Ok(Layout {
            frame: Frame::bare(chart.width.given(), chart.height.given()),
            ..Layout::default()
        });
    }
    let bands = Bands::measure(chart, typesetter, widths)?;
    let position = chart.legend_position;
    let beside = matches!(position, Position::West | Position::East);
    let wrap_width = (!beside).then(|| chart.width.split(bands.across()).1);
    let written = match &chart.legend {
        Some(legend) if !(legend.tables.is_empty() && legend.notes.is_empty()) => {
            let font = &chart.look.fonts.legend;
            let room = wrap_width.unwrap_or(chart.width.given()) - 2 * (font.points * 2.0) as i64;
            Some(legend::as_entries(
                legend,
                (room / typesetter.width("0", font, 0.0)?.max(1)).max(0) as usize,
            ))
        }
        _ => None,
    };
    let flow = match written.as_ref().or(chart.legend.as_ref()) {
        Some(legend) => legend::flow(legend, &chart.look, typesetter, wrap_width)?,
        None => legend::Flow::default(),
    };
    let (legend_width, legend_height) = if beside { (flow.width, 0) } else { (0, flow.height) };
    let foot = match (&chart.legend, chart.height) {
        (Some(_), _) => 0,
        (None, Extent::Plot(_)) => MARGIN / 2,
        (None, Extent::Picture(_)) => MARGIN - MARGIN / 2,
    };
    let (width, picture_width) = chart.width.split(bands.across() + legend_width);
    let (height, picture_height) = chart.height.split(bands.down() + legend_height + foot);
    let inset = match position {
        Position::West => legend_width,
        Position::East => bands.tag,
        Position::North | Position::South => 0,
    };
    let north = position == Position::North;
    let left = inset + bands.axes[0].total();
    let top = bands.head + if north { legend_height } else { 0 };
    let frame = Frame { left, top, width, height, picture_width, picture_height };
    check_side(picture_width.max(picture_height))?;

    let right_edge = frame.right() + bands.right();
    let origin = match position {
        Position::South => (0, frame.bottom() + bands.times),
        Position::North | Position::West => (0, bands.head),
        Position::East => (right_edge + bands.right_caption, bands.head),
    };
    Ok(Layout {
        frame,
        axes: bands.axis_places(&frame, inset),
        right_caption_x: right_edge + CAPTION_INSET,
        // rrdtool lets the captions slip down under a north legend.
        captions_y: top + height / 2 + if north { bands.times } else { 0 },
        written,
        legend: flow.moved_to(origin),
        free: match position {
            Position::West => legend_width..picture_width,
            Position::East if chart.legend.is_some() => 0..origin.0,
            _ => 0..picture_width,
        },
    })
}

/// The height of one time axis' labels.
pub fn time_row_height(chart: &Chart) -> i64 {
    (chart.look.fonts.axis.points * 2.5) as i64
}

impl AxisBand {
    fn total(self) -> i64 {
        self.labels + self.caption
    }
}

impl Bands {
    fn measure(chart: &Chart, typesetter: &mut Typesetter, widths: &LabelWidths) -> Result<Self> {
        let fonts = &chart.look.fonts;
        let caption = |caption: &Caption| {
            (!caption.text.is_empty()).then_some((fonts.caption.points * 2.0) as i64)
        };
        let mut reserved = |axis: &Axis| match axis.room {
            LabelRoom::None | LabelRoom::Fitted => Ok(0),
            LabelRoom::Characters(count) | LabelRoom::AtLeast(count) => {
                typesetter.width("0", &fonts.axis, 0.0).map(|zero| zero * count.clamp(0, MAX_SIDE))
            }
        };
        let mirror = MARGIN + reserved(&chart.axes[0])?.max(widths.mirror);
        let band = |(index, axis): (usize, &Axis)| {
            let labels = reserved(axis)?.max(widths.axes.get(index).copied().unwrap_or(0));
            Ok(AxisBand { labels: MARGIN + labels, caption: caption(&axis.caption).unwrap_or(0) })
        };
        let axes = chart.axes.iter().enumerate().map(band).collect::<Result<Vec<_>>>()?;
        let titled = chart.title.iter().any(|line| !line.is_empty());
        let title = (fonts.title.points * (chart.title.len() + 1) as f64 * 1.6) as i64;
        let watermark = (fonts.watermark.points * 2.0) as i64;
        Ok(Self {
            head: if titled { title } else { MARGIN },
            times: time_row_height(chart) * chart.time_axes.len() as i64,
            watermark: if chart.watermark.is_empty() { 0 } else { watermark },
            mirror: if chart.axes[0].mirror.is_some() { mirror } else { 0 },
            right_caption: caption(&chart.right_caption).unwrap_or(MARGIN),
            tag: if chart.look.tag_margin { MARGIN } else { 0 },
            axes,
        })
    }

    fn right(&self) -> i64 {
        self.mirror + self.axes[1..].iter().map(|band| band.total()).sum::<i64>()
    }

    fn across(&self) -> i64 {
        self.axes[0].total() + self.right() + self.right_caption + self.tag
    }

    fn down(&self) -> i64 {
        self.head + self.times + self.watermark
    }

    fn axis_places(&self, frame: &Frame, inset: i64) -> Vec<AxisPlace> {
        let mut places = vec![AxisPlace { line_x: frame.left, caption_x: inset + CAPTION_INSET }];
        let mut line_x = frame.right() + self.mirror;
        for band in &self.axes[1..] {
            places.push(AxisPlace { line_x, caption_x: line_x + band.labels + band.caption / 4 });
            line_x += band.total();
        }
        places
    }
}
