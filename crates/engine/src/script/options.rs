//! The options of a graph or an export. Each is as it was asked for, and empty if it was not.

use std::ops::RangeInclusive;

use rrdgraph_base::time::{Period, Spec, Unit};
use rrdgraph_base::{ending, keyword};
use rrdgraph_csv::Dialect;
use rrdgraph_draw::font::Hinting;
use rrdgraph_draw::like::Like;
use rrdgraph_draw::render;
use rrdgraph_draw::scene::Color;

use super::automatic::Automatic;
use super::text::Text;
use crate::chart::{Direction, FontChange, Grid, Intervals, Part, Position, Style, Theme};

/// The command that a script is of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Graph,
    /// `rrdgraph FILE ...`, where the file's ending picks the format.
    ShortGraph,
    Xport,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Picture(render::Format),
    Data(Document),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Document {
    Xml {
        times: bool,
        numbered: bool,
    },
    Json {
        times: bool,
    },
    Separated(char),
    /// `--csv`.
    Spreadsheet,
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// These two override the ends of the period.
    pub start: Option<Spec>,
    pub end: Option<Spec>,
    pub period: Option<Period>,
    pub now: Option<String>,
    pub zone: Option<String>,
    pub step: Option<i64>,
    /// Empty for none, whatever the environment says.
    pub daemon: Option<String>,
    pub missing_is_unknown: bool,
    pub utc: bool,
    pub exact_stats: bool,
    pub per: Option<Unit>,
    pub check: bool,
    pub explain: bool,
    pub quiet: bool,
    pub csv: Dialect,
    pub automatic: Automatic,

    pub format: Option<Format>,
    pub interactive: bool,
    pub imginfo: Option<String>,
    pub lazy: bool,
    pub add_json: bool,
    pub is_xy: Option<bool>,
    pub spreadsheet: bool,
    pub json: bool,
    pub all_rows: bool,
    pub max_rows: Option<i64>,
    pub shows_times: bool,
    pub numbers_columns: bool,

    pub width: Option<i64>,
    pub height: Option<i64>,
    pub full_size: bool,
    pub only_graph: bool,
    pub zoom: Option<f64>,
    pub border: Option<i64>,

    pub left: AxisOptions,
    pub rigid: bool,
    pub shrink: bool,
    pub pads_both: bool,
    pub pads_bottom: bool,
    pub pads_top: bool,
    pub logarithmic: bool,
    pub base: Option<f64>,
    /// 9999 is rrdtool's word for none.
    pub exponent: Option<i64>,
    pub units_length: Option<i64>,
    pub logarithmic_prefixes: bool,
    pub value_grid: Option<Grid>,
    pub alternative_grid: bool,
    pub right: AxisOptions,
    pub right_kind: Option<RightKind>,
    pub right_range: Option<RangeInclusive<f64>>,

    /// With the format of its labels, which exports use for their times even if the grid is off.
    pub time_grid: Option<(Intervals, String)>,
    pub no_time_grid: bool,
    pub week_format: Option<String>,
    pub no_minor_grid: bool,
    pub grid_dash: Option<[f64; 2]>,

    pub title: Option<Text>,
    pub watermark: Option<String>,
    pub no_tag: bool,
    pub no_legend: bool,
    pub force_rules_legend: bool,
    pub legend_position: Option<Position>,
    pub legend_direction: Option<Direction>,
    pub dynamic_labels: bool,
    pub tab_width: Option<f64>,
    pub markup: bool,
    pub fonts: Vec<FontChange>,
    pub hinting: Option<Hinting>,

    /// The rrdtool to imitate, and the name that it was asked for by.
    pub like: Option<(Like, String)>,
    pub style: Option<Style>,
    pub theme: Option<Theme>,
    pub force_theme: bool,
    pub colors: Vec<(Part, Color)>,
    pub slopes: bool,
    pub no_gridfit: bool,
    pub antialias: Option<bool>,
}

/// What both value axes have.
#[derive(Debug, Clone, Default)]
pub struct AxisOptions {
    /// NaN leaves an end automatic.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub caption: Option<String>,
    pub degrees: Option<f64>,
    pub formatter: Option<Formatter>,
    pub format: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RightKind {
    Mirror { scale: f64, shift: f64 },
    Independent,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Formatter {
    Numeric,
    Timestamp,
    Duration,
}

impl Format {
    pub const PNG: Self = Self::Picture(render::Format::Png);
    pub const SVG: Self = Self::Picture(render::Format::Svg);
    pub const NAMES: [(&str, Self); 11] = [
        ("PNG", Self::PNG),
        ("SVG", Self::SVG),
        ("PDF", Self::Picture(render::Format::Pdf)),
        ("EPS", Self::Picture(render::Format::Eps)),
        ("XML", Self::Data(Document::Xml { times: true, numbered: false })),
        ("XMLENUM", Self::Data(Document::Xml { times: true, numbered: true })),
        ("JSON", Self::Data(Document::Json { times: false })),
        ("JSONTIME", Self::Data(Document::Json { times: true })),
        ("CSV", Self::Data(Document::Separated(','))),
        ("TSV", Self::Data(Document::Separated('\t'))),
        ("SSV", Self::Data(Document::Separated(';'))),
    ];

    /// The one that a file's ending names.
    pub fn of_file(name: &str) -> Option<Self> {
        keyword::find(&Self::NAMES, &ending::of(name)?.to_ascii_uppercase())
    }

    /// Its media type, as HTTP and mail have it.
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Picture(render::Format::Png) => "image/png",
            Self::Picture(render::Format::Svg) => "image/svg+xml",
            Self::Picture(render::Format::Pdf) => "application/pdf",
            Self::Picture(render::Format::Eps) => "application/postscript",
            Self::Data(Document::Xml { .. }) => "application/xml",
            Self::Data(Document::Json { .. }) => "application/json",
            Self::Data(Document::Separated('\t')) => "text/tab-separated-values; charset=utf-8",
            Self::Data(_) => "text/csv; charset=utf-8",
        }
    }
}

impl Options {
    /// The start and the end, as far as they were asked for.
    pub fn given_range(&self) -> [Option<Spec>; 2] {
        let period = self.period.as_ref().map(|period| period.span);
        [
            self.start.clone().or(period.map(|span| Spec::at(span.start))),
            self.end.clone().or(period.map(|span| Spec::at(span.end))),
        ]
    }

    /// The start and the end, which are by default those of the last 24 hours.
    pub fn range(&self) -> [Spec; 2] {
        let [start, end] = self.given_range();
        [start.unwrap_or_else(Spec::day_before_end), end.unwrap_or_else(Spec::now)]
    }

    /// Of the plot area, unless `full_size` is set. An export has a row for each of its pixels.
    pub fn width(&self) -> i64 {
        self.max_rows.or(self.width).unwrap_or(400)
    }

    pub fn height(&self) -> i64 {
        self.height.unwrap_or(100)
    }

    pub fn is_modern(&self) -> bool {
        self.style == Some(Style::Modern)
    }

    /// The rrdtool to imitate.
    pub fn like(&self) -> Like {
        self.like.as_ref().map(|(like, _)| *like).unwrap_or_default()
    }

    /// Text of our own as it must be given to be shown as it is: on one line, and under `markup`
    /// with no tag in effect.
    pub fn shown(&self, text: &str) -> String {
        let text = text.replace(char::is_control, " ");
        if self.markup { text.replace('&', "&amp;").replace('<', "&lt;") } else { text }
    }
}

impl AxisOptions {
    /// The lower and the upper limit, as far as they are set.
    pub fn limits(&self) -> [Option<f64>; 2] {
        [self.lower, self.upper].map(|limit| limit.filter(|limit| !limit.is_nan()))
    }
}
