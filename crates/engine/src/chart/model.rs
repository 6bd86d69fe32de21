//! The description of a chart, which both languages build.

use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_draw::font::{Hinting, Region};
use rrdgraph_draw::like::Like;
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_draw::text::Font;

use super::{Axis, Caption, Colors, Legend, Position, Theme, TimeAxis, theme};

#[derive(Debug, Clone)]
pub struct Chart<'a> {
    pub look: Look,
    pub width: Extent,
    pub height: Extent,
    /// The picture is the plot area alone.
    pub bare: bool,
    pub span: Span,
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

/// A width or height, and what it measures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extent {
    Plot(i64),
    Picture(i64),
}

/// How things are painted.
#[derive(Debug, Clone)]
pub struct Look {
    pub colors: Colors,
    pub border: i64,
    pub arrows: bool,
    /// Data colours that would drown in a dark canvas are lightened.
    pub lifts_dark_data: bool,
    /// The lengths on and off of a grid line.
    pub grid_dash: [f64; 2],
    pub minor_grid: bool,
    /// Keeps the margin in which rrdtool writes its name.
    pub tag_margin: bool,
    pub fonts: TextFonts,
    pub hinting: Hinting,
    /// The rrdtool to imitate.
    pub like: Like,
    /// Whose shapes Han characters take.
    pub region: Option<Region>,
    pub markup: bool,
    pub tab_width: f64,
    pub zoom: f64,
    pub antialias: bool,
    /// Joins values by slopes, not stairs.
    pub slopes: bool,
    /// Moves vertices so that lines and edges fall on whole pixels.
    pub snap: bool,
}

impl Look {
    pub fn new(theme: Theme) -> Self {
        let classic = theme == Theme::Classic;
        Self {
            colors: theme.colors(),
            border: if classic { 2 } else { 1 },
            arrows: classic,
            lifts_dark_data: theme == Theme::Dark,
            grid_dash: [1.0, if classic { 1.0 } else { 0.0 }],
            minor_grid: true,
            tag_margin: true,
            fonts: TextFonts::new(TextFonts::DEFAULT_FAMILY),
            hinting: Hinting::Normal,
            like: Like::default(),
            region: None,
            markup: false,
            tab_width: 40.0,
            zoom: 1.0,
            antialias: true,
            slopes: false,
            snap: true,
        }
    }

    /// Front ends rub out the lower part of an area by painting white over it.
    pub(super) fn area_color(&self, color: Color) -> Color {
        let erases = self.lifts_dark_data && color == Color::hex(0xFFFF_FFFF);
        if erases { self.colors.canvas } else { self.legible(color) }
    }

    /// The colour that a plot, rule or swatch is really painted in.
    pub(super) fn legible(&self, color: Color) -> Color {
        if self.lifts_dark_data { theme::lifted(color, self.colors.canvas) } else { color }
    }
}

#[derive(Debug, Clone)]
pub struct TextFonts {
    pub title: Font,
    pub axis: Font,
    pub caption: Font,
    pub legend: Font,
    pub watermark: Font,
}

impl TextFonts {
    pub const DEFAULT_FAMILY: &str = "DejaVu Sans Mono,Bitstream Vera Sans Mono,monospace,Courier";

    pub fn new(description: &str) -> Self {
        let [title, axis, caption, legend, watermark] = [9.0, 7.0, 8.0, 8.0, 5.5]
            .map(|points| Font { description: description.to_owned(), points });
        Self { title, axis, caption, legend, watermark }
    }
}

#[derive(Debug, Clone)]
pub struct Plot<'a> {
    pub source: Source<'a>,
    pub shape: Shape,
    /// A transparent plot still counts for the range and for stacking.
    pub color: Color,
    /// An index into [`Chart::axes`].
    pub axis: usize,
    pub stacking: Stacking,
    /// Whether the automatic range makes room for it.
    pub scales: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    Constant(f64),
    Series(&'a Series),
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
