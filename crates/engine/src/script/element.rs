//! The elements of a script. Series and single values are each numbered as they are defined.

use rrdgraph_base::time::{self, Span, Spec};
use rrdgraph_base::track::{Kind, Track};
use rrdgraph_base::unit::Unit;
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

use super::text::Text;
use crate::chart::{Align, Shape};
use crate::rpn::{Aggregate, Expression, Statistic};

/// The words that begin an element. `CELL` is ours, and a width may follow `LINE`.
pub const KINDS: [&str; 16] = [
    "DEF",
    "CDEF",
    "VDEF",
    "LINE",
    "AREA",
    "STACK",
    "TICK",
    "HRULE",
    "VRULE",
    "SHIFT",
    "PRINT",
    "GPRINT",
    "COMMENT",
    "TEXTALIGN",
    "XPORT",
    "CELL",
];

pub fn begins_like_one(argument: &str) -> bool {
    let kind = argument.split_once(':').map(|(kind, _)| kind);
    kind.is_some_and(|kind| KINDS.contains(&kind) || kind.starts_with("LINE"))
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a DEF is as common as any other element")]
pub enum Element {
    Def(Def),
    Cdef {
        series: usize,
        expression: Expression,
    },
    /// A CDEF of single values, which is one itself.
    Formula {
        value: usize,
        expression: Expression,
    },
    Vdef {
        value: usize,
        of: usize,
        aggregate: Aggregate,
    },
    Shift {
        series: usize,
        seconds: Scalar,
    },
    /// LINE, AREA, STACK and TICK.
    Plot(Plot),
    Rule(Rule),
    /// PRINT and GPRINT.
    Print(Print),
    Cell(Cell),
    Comment(Text),
    TextAlign(Align),
    Xport {
        series: usize,
        label: Label,
    },
}

impl Element {
    /// Whether it calls for a picture.
    pub fn draws(&self) -> bool {
        matches!(
            self,
            Self::Plot(_)
                | Self::Rule(_)
                | Self::Cell(_)
                | Self::Print(Print { in_legend: true, .. })
        )
    }
}

#[derive(Debug, Clone)]
pub struct Def {
    /// This and `span` are filled in when it joins a script.
    pub series: usize,
    pub span: Span,
    pub file: String,
    pub source: String,
    /// What is read in place of the file, which is then only a name.
    pub points: Option<Track>,
    pub cf: Cf,
    pub reduce: Reducer,
    /// Its own start and end, as far as it has them.
    pub range: [Option<Spec>; 2],
    pub step: Option<i64>,
    pub daemon: Option<String>,
    pub measure: Option<Measure>,
}

/// Takes a DEF as it is, whatever the picture's width: its own points, or for each stretch the rows
/// of the finest archive. Its statistics are of those, and its plots show their extremes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measure {
    pub kind: Kind,
    /// What its values are multiplied by.
    pub scale: f64,
    /// Greater values are unknown.
    pub ceiling: Option<f64>,
    /// It is read from so much earlier, and shown in the graph's range.
    pub lag: Option<(i64, time::Unit)>,
}

impl Measure {
    pub fn new(kind: Kind) -> Self {
        Self { kind, scale: 1.0, ceiling: None, lag: None }
    }
}

impl Def {
    pub fn new(file: impl Into<String>, source: impl Into<String>, cf: Cf) -> Self {
        let (series, points, range, step, daemon, measure) = Default::default();
        let (span, file, source) = (Span { start: 0, end: 0 }, file.into(), source.into());
        Self {
            series,
            span,
            file,
            source,
            points,
            cf,
            reduce: cf.into(),
            range,
            step,
            daemon,
            measure,
        }
    }
}

/// A single value.
#[derive(Debug, Clone, Copy)]
pub enum Scalar {
    Number(f64),
    Vdef(usize),
}

impl Scalar {
    pub fn resolve(self, values: &[Statistic]) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Vdef(index) => values[index].value,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Operand {
    Scalar(Scalar),
    Series(usize),
}

/// How an element shows in the legend.
#[derive(Debug)]
pub struct Label {
    pub color: Color,
    pub legend: Text,
}

impl Label {
    /// The legend after the room for its swatch.
    pub fn indented(&self) -> String {
        let text = &self.legend.string;
        if text.is_empty() { String::new() } else { format!("  {text}") }
    }
}

#[derive(Debug)]
pub struct Plot {
    pub operand: Operand,
    pub shape: Shape,
    pub label: Label,
    pub stacked: bool,
    pub scales: bool,
    /// Marked `yaxis=2`.
    pub on_right: bool,
}

impl Plot {
    /// Of a series, unstacked and on the left axis.
    pub fn new(series: usize, shape: Shape, color: Color, legend: Text) -> Self {
        let (operand, label) = (Operand::Series(series), Label { color, legend });
        Self { operand, shape, label, stacked: false, scales: true, on_right: false }
    }
}

/// A value in the legend's table, in the row of the plot or rule before it.
#[derive(Debug)]
pub struct Cell {
    pub value: usize,
    /// Names its column.
    pub heading: String,
    pub unit: Unit,
}

#[derive(Debug)]
pub struct Rule {
    pub upright: bool,
    pub at: Scalar,
    pub label: Label,
    pub dash: Option<Dash>,
    pub on_right: bool,
}

#[derive(Debug)]
pub struct Print {
    pub subject: Subject,
    pub format: String,
    pub style: PrintStyle,
    pub in_legend: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Subject {
    Vdef(usize),
    Series(usize, Cf),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PrintStyle {
    Number,
    /// The VDEF's time, not its value.
    Time,
    Timestamp,
    Duration,
}
