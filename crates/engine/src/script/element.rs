//! The elements of a script. Series and single values are each numbered as they are defined.

use rrdgraph_base::time::Span;
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

use crate::chart::{Align, Shape};
use crate::rpn::{Aggregate, Expression, Statistic};

#[derive(Debug)]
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
    Comment(String),
    TextAlign(Align),
    Xport {
        series: usize,
        label: Label,
    },
}

impl Element {
    /// Whether it calls for a picture.
    pub fn draws(&self) -> bool {
        matches!(self, Self::Plot(_) | Self::Rule(_) | Self::Print(Print { in_legend: true, .. }))
    }
}

#[derive(Debug)]
pub struct Def {
    pub series: usize,
    pub file: String,
    pub source: String,
    pub cf: Cf,
    pub reduce: Reducer,
    pub span: Span,
    pub step: Option<i64>,
    pub daemon: Option<String>,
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
    pub legend: String,
}

impl Label {
    /// The legend after the room for its swatch.
    pub fn indented(&self) -> String {
        if self.legend.is_empty() { String::new() } else { format!("  {}", self.legend) }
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
