//! The description of a chart, which both languages build.

use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span, Unit};
use rrdgraph_base::track::Profile;
use rrdgraph_base::unit;
use rrdgraph_draw::scene::{Color, Dash};

use super::{Axis, Caption, Legend, Look, Position, TimeAxis};

#[derive(Debug, Clone)]
pub struct Chart<'a> {
    pub look: Look,
    pub width: Extent,
    pub height: Extent,
    /// The picture is the plot area alone.
    pub bare: bool,
    pub span: Span,
    /// With these, time is a row of calendar periods, and areas are bars.
    pub periods: Option<Periods>,
    /// Gives numbers their decimal mark and timestamp labels their language.
    pub clock: Clock,
    /// The title's lines.
    pub title: Vec<String>,
    pub watermark: String,
    /// The first draws the grid; each has a row of labels. With none there is no time grid.
    pub time_axes: Vec<TimeAxis>,
    /// At least one. The first stands on the left and draws the grid; the rest stand on the right.
    pub axes: Vec<Axis>,
    /// The caption beyond everything on the right.
    pub right_caption: Caption,
    pub plots: Vec<Plot<'a>>,
    pub rules: Vec<Rule>,
    pub legend: Option<Legend>,
    /// It moves the margins even when there is no legend.
    pub legend_position: Position,
}

/// Consecutive hours, days, weeks, months or years of the local calendar.
#[derive(Debug, Clone)]
pub struct Periods {
    pub unit: Unit,
    /// Where each begins, and where the last ends.
    pub bounds: Vec<i64>,
}

impl Periods {
    /// Whether each can be told from the next. If not, they are labelled like any stretch of time.
    pub(super) fn are_distinct(&self, width: i64) -> bool {
        const NARROWEST: i64 = 7;
        width >= NARROWEST * (self.bounds.len() as i64 - 1)
    }
}

/// A width or height, and what it measures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extent {
    Plot(i64),
    Picture(i64),
}

impl Extent {
    pub(super) fn given(self) -> i64 {
        let (Self::Plot(length) | Self::Picture(length)) = self;
        length
    }

    /// The plot's length and the picture's, which differ by `bands` if there is room.
    pub(super) fn split(self, bands: i64) -> (i64, i64) {
        match self {
            Self::Plot(plot) => (plot, plot + bands),
            Self::Picture(picture) => ((picture - bands).max(1), picture),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Plot<'a> {
    pub data: PlotData<'a>,
    pub shape: Shape,
    /// A transparent plot still counts for the range and for stacking.
    pub color: Color,
    /// An index into [`Chart::axes`].
    pub axis: usize,
    pub stacking: Stacking,
    /// Whether the automatic range makes room for it.
    pub scales: bool,
    /// What its values are in, if that is known.
    pub unit: Option<unit::Unit>,
}

#[derive(Debug, Clone, Copy)]
pub enum PlotData<'a> {
    Constant(f64),
    Series(&'a Series),
    /// Means, with the extremes that they hide.
    Profile(&'a Profile),
    /// For each of [`Chart::periods`], its value, and whether that is only partly known or an estimate.
    Periods {
        values: &'a [f64],
        partial: &'a [bool],
        estimated: &'a [bool],
    },
}

impl<'a> Plot<'a> {
    /// The least and greatest value of each column of its profile. A stack has none, as the extremes
    /// of a sum are not the sum of the extremes.
    pub(super) fn extremes(&self) -> Option<&'a [Vec<f64>; 2]> {
        // A tint leaves them to its line.
        let is_alone = self.stacking == Stacking::Alone
            && !matches!(self.shape, Shape::Tick(_))
            && self.color.alpha > 0.25;
        match self.data {
            PlotData::Profile(profile) if is_alone => profile.extremes.as_ref(),
            _ => None,
        }
    }
}

impl PlotData<'_> {
    /// Whether a period's value is only partly known, and whether it is an estimate.
    pub fn doubts(&self, period: usize) -> [bool; 2] {
        match *self {
            Self::Periods { partial, estimated, .. } => {
                [partial, estimated].map(|flags| flags.get(period) == Some(&true))
            }
            _ => [false; 2],
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    Line(Line),
    Area(Option<Gradient>),
    /// A bar in each column whose value is not 0. It takes this share of the height, from the
    /// top if negative.
    Tick(f64),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    pub width: f64,
    pub dash: Option<Dash>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gradient {
    /// The colour that the area fades to, away from its edge.
    pub to: Color,
    pub height: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stacking {
    Alone,
    /// On the plot before it on the same axis.
    OnPrevious,
    /// Positive values pile up and negative ones down, among the plots stacked this way.
    BySign,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub place: RulePlace,
    pub color: Color,
    pub dash: Option<Dash>,
}

#[derive(Debug, Clone, Copy)]
pub enum RulePlace {
    Value { axis: usize, value: f64 },
    Time(i64),
}
