//! Runs the queries of an expression, and arranges the lines on their axes.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::Duration;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;

use crate::expression::{Expression, Origin};
use crate::line::{self, Data, Line};
use crate::matrix::{MAX_SERIES, Matrix};
use crate::settings::{AxisSettings, Settings};
use crate::{evaluate, promql};
use rrdgraph_engine::chart::Style;
use rrdgraph_engine::chart::prose::wrap;

/// More axes than this are not made unasked.
const MOST_AXES_PER_LINE: usize = 4;
/// Characters of a query in a warning.
const LONGEST_QUOTE: usize = 200;

/// Answers queries, in order, at the stamps of a series. The answers may stop at an error.
pub type Fetch<'a> = &'a dyn Fn(&[String], &Series) -> Vec<Result<Matrix>>;

/// An expression with its data: what both pictures and listings are made from.
#[derive(Debug)]
pub struct Graph<'a> {
    pub settings: &'a Settings,
    /// Those that have lines, in ascending order; at least one.
    pub axes: Vec<Axis>,
    pub warnings: Vec<String>,
    /// Warnings that a picture leaves out, since it is right without them.
    pub remarks: Vec<String>,
    /// For the host to fill in, since only it has a clock.
    pub fetch_time: Duration,
}

#[derive(Debug)]
pub struct Axis {
    pub number: usize,
    pub lines: Vec<Line>,
}

type Answers<'a> = HashMap<&'a str, Vec<Rc<Data>>>;

impl<'a> Graph<'a> {
    /// `fetch` is not called unless there is a query.
    pub fn new(settings: &'a Settings, fetch: Fetch, limits: &Limits) -> Result<Self> {
        let zone = settings.zones[0].name(settings.points.end());
        let expressions = evaluate::expressions(&settings.expression, settings.theme, zone)?;
        let mut graph = Self {
            settings,
            axes: Vec::new(),
            warnings: settings.warnings.clone(),
            remarks: Vec::from_iter(settings.zones[0].warning().map(|it| it.to_string())),
            fetch_time: Duration::ZERO,
        };
        let answers = graph.ask(&expressions, fetch)?;
        graph.arrange(&expressions, &answers, limits)?;
        if settings.axis_per_line && !graph.axes.is_empty() {
            graph.spread();
        }
        let mut seen = HashSet::new();
        graph.warnings.retain(|warning| seen.insert(warning.clone()));
        graph.remarks.retain(|remark| seen.insert(remark.clone()));
        if graph.axes.is_empty() {
            return Err(graph.notices().fold(error!("expression generated no lines"), Error::hint));
        }
        Ok(graph)
    }

    /// All that the user should be told.
    pub fn notices(&self) -> impl Iterator<Item = &String> {
        self.warnings.iter().chain(&self.remarks)
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line> + Clone {
        self.axes.iter().flat_map(|axis| &axis.lines)
    }

    pub fn settings_of(&self, axis: &Axis) -> &'a AxisSettings {
        &self.settings.axes[axis.number]
    }

    fn ask<'e>(&mut self, expressions: &'e [Expression], fetch: Fetch) -> Result<Answers<'e>> {
        let mut seen = HashSet::new();
        let queries = expressions.iter().filter(|e| matches!(e.origin, Origin::Query));
        let queries: Vec<_> = queries.map(|e| &e.token).filter(|t| seen.insert(&t.text)).collect();
        let texts: Vec<_> = queries.iter().map(|it| promql::with_quoted_values(&it.text)).collect();
        let mut answers = Answers::new();
        if queries.is_empty() {
            return Ok(answers);
        }
        let matrices = fetch(&texts, &self.settings.points);
        for (query, matrix) in queries.into_iter().zip(matrices) {
            let matrix = matrix.map_err(|error| query.blame(error))?;
            self.warnings.extend(matrix.warnings);
            self.remarks.extend(matrix.remarks);
            if matrix.series.is_empty() {
                let words = Vec::from_iter(query.text.split_whitespace()).join(" ");
                let shown = wrap(&words, LONGEST_QUOTE, 1).concat();
                self.remarks.push(format!("The query '{shown}' returned no series."));
            }
            answers.insert(&query.text, matrix.series.into_iter().map(Data::new).collect());
        }
        Ok(answers)
    }

    fn arrange(
        &mut self,
        expressions: &[Expression],
        answers: &Answers,
        limits: &Limits,
    ) -> Result<()> {
        let mut graph_palette = self.settings.palette.clone();
        let mut made = 0;
        for (number, axis) in self.settings.axes.iter().enumerate() {
            let mut axis_palette = axis.palette.clone();
            let palette = axis_palette.as_mut().unwrap_or(&mut graph_palette);
            let mut lines = Vec::new();
            for expression in expressions.iter().filter(|e| e.style.axis == number) {
                let series = match Data::computed(expression, &self.settings.points) {
                    Some(data) => &vec![data],
                    None => &answers[&*expression.token.text],
                };
                made += series.len();
                if made > MAX_SERIES {
                    return Err(Error::limit("lines", MAX_SERIES));
                }
                let points = self.settings.points.values.len();
                if made * points * size_of::<f64>() > limits.memory {
                    return Err(Error::limit("bytes of series", limits.memory));
                }
                let width = if self.settings.style == Style::Modern { 1.5 } else { 1.0 };
                lines.extend(line::lines(expression, series, (axis, width), palette, limits)?);
                self.warnings.extend(expression.style.sorting.warning());
            }
            if !lines.is_empty() {
                line::sort(&mut lines, &axis.sorting);
                self.warnings.extend(axis.sorting.warning());
                self.axes.push(Axis { number, lines });
            }
        }
        Ok(())
    }

    /// Gives each line an axis of its own.
    fn spread(&mut self) {
        let count = self.lines().count();
        if self.axes.len() > 1 {
            self.warnings.push("axisPerLine cannot be used with explicit multi axis".into());
        } else if count > MOST_AXES_PER_LINE {
            let excess = format!("{count} > {MOST_AXES_PER_LINE}");
            self.warnings.push(format!("Too many Y-axes, {excess}, axis per line disabled."));
        } else {
            let lines = self.lines().cloned().enumerate();
            self.axes = lines.map(|(number, line)| Axis { number, lines: vec![line] }).collect();
        }
    }
}
