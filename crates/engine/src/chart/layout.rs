//! The size of the picture, and where its parts go.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::Span;

use super::legend::{self, Placed};
use super::typesetter::{self, Typesetter};
use super::{Axis, Caption, Chart, Extent, LabelRoom, Position};

/// The longest side of a picture before zooming, in any format.
const MAX_SIDE: i64 = 1_000_000;
const MAX_ZOOM: f64 = 100.0;
const MAX_POINTS: f64 = 1000.0;
/// The least space between the plot area and anything else.
const MARGIN: i64 = 15;

/// The plot area within the picture.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Frame {
    pub left: i64,
    pub top: i64,
    pub width: i64,
    pub height: i64,
    pub picture_width: i64,
    pub picture_height: i64,
}

impl Frame {
    pub fn right(&self) -> i64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.top + self.height
    }

    /// Where an instant lies across the plot area.
    pub fn x(&self, span: Span, time: i64) -> i64 {
        if span.start == span.end {
            return self.left;
        }
        let per_second = self.width as f64 / (span.end - span.start) as f64;
        (self.left as f64 + per_second * (time - span.start) as f64) as i64
    }
}

#[derive(Debug, Default)]
pub struct Layout {
    pub frame: Frame,
    /// For each axis, the x of its line and of its caption.
    pub axes: Vec<AxisPlace>,
    pub right_caption_x: i64,
    pub captions_y: i64,
    pub legend: Vec<Placed>,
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

/// Lays a chart out. `fitted` has the widest label of each axis, once that is known.
pub fn arrange(chart: &Chart, typesetter: &mut Typesetter, fitted: &[i64]) -> Result<Layout> {
    check_limits(chart)?;
    if chart.bare {
        let (width, height) = (chart.width.given(), chart.height.given());
        let frame =
            Frame { width, height, picture_width: width, picture_height: height, left: 0, top: 0 };
        return Ok(Layout { frame, ..Layout::default() });
    }
    let bands = Bands::measure(chart, typesetter, fitted)?;
    let position = chart.legend_position;
    let beside = matches!(position, Position::West | Position::East);
    let wrap_width = (!beside).then(|| chart.width.split(bands.across()).1);
    let flow = match &chart.legend {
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
        legend: flow.moved_to(origin),
    })
}

fn check_limits(chart: &Chart) -> Result<()> {
    check_side(chart.width.given().max(chart.height.given()))?;
    if chart.look.zoom > MAX_ZOOM {
        return Err(Error::limit("for the zoom", MAX_ZOOM));
    }
    let fonts = &chart.look.fonts;
    let all = [&fonts.title, &fonts.axis, &fonts.caption, &fonts.legend, &fonts.watermark];
    if all.iter().any(|font| font.points > MAX_POINTS) {
        return Err(Error::limit("points for a font", MAX_POINTS));
    }
    let entries = chart.legend.iter().flat_map(|legend| &legend.entries);
    typesetter::check_amount(entries.map(|entry| &entry.text))
}

fn check_side(length: i64) -> Result<()> {
    if length > MAX_SIDE { Err(Error::limit("pixels on a side", MAX_SIDE)) } else { Ok(()) }
}

impl Extent {
    fn given(self) -> i64 {
        let (Self::Plot(length) | Self::Picture(length)) = self;
        length
    }

    /// The plot's length and the picture's, which differ by `bands` if there is room.
    fn split(self, bands: i64) -> (i64, i64) {
        match self {
            Self::Plot(plot) => (plot, plot + bands),
            Self::Picture(picture) => ((picture - bands).max(1), picture),
        }
    }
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
    fn measure(chart: &Chart, typesetter: &mut Typesetter, fitted: &[i64]) -> Result<Self> {
        let fonts = &chart.look.fonts;
        let caption = |caption: &Caption| {
            (!caption.text.is_empty()).then_some((fonts.caption.points * 2.0) as i64)
        };
        let band = |(index, axis): (usize, &Axis)| {
            let labels = match axis.room {
                LabelRoom::None => 0,
                LabelRoom::Characters(count) => {
                    typesetter.width("0", &fonts.axis, 0.0)? * count.clamp(0, MAX_SIDE)
                }
                LabelRoom::Fitted => fitted.get(index).copied().unwrap_or(0),
            };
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
            mirror: if chart.axes[0].mirror.is_some() { axes[0].labels } else { 0 },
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
