//! Runs the queries of an expression, and arranges the lines on their axes.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::Duration;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::series::Series;

use super::evaluate;
use super::expression::{Expression, Source};
use super::line::{self, Data, Line};
use super::settings::{AxisSettings, Settings};
use crate::stack::matrix::{MAX_SERIES, Matrix};

/// More axes than this are not made unasked.
const MOST_AXES_PER_LINE: usize = 4;

/// Answers queries, in order, at the stamps of a series. The answers may stop at an error.
pub type Fetch<'a> = &'a dyn Fn(&[&str], &Series) -> Vec<Result<Matrix>>;

/// An expression with its data: what both pictures and tables are made from.
#[derive(Debug)]
pub struct Graph<'a> {
    pub settings: &'a Settings,
    /// Those that have lines, in ascending order; at least one.
    pub axes: Vec<Axis>,
    pub warnings: Vec<String>,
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
    pub fn new(settings: &'a Settings, fetch: Fetch) -> Result<Self> {
        let expressions = evaluate::expressions(&settings.expression, settings.theme)?;
        let warnings = settings.warnings.clone();
        let mut graph = Self { settings, axes: Vec::new(), warnings, fetch_time: Duration::ZERO };
        let answers = graph.ask(&expressions, fetch)?;
        graph.arrange(&expressions, &answers)?;
        if graph.axes.is_empty() {
            return Err(graph
                .warnings
                .iter()
                .fold(error!("expression generated no lines"), Error::hint));
        }
        if settings.axis_per_line {
            graph.spread();
        }
        let mut seen = HashSet::new();
        graph.warnings.retain(|warning| seen.insert(warning.clone()));
        Ok(graph)
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line> + Clone {
        self.axes.iter().flat_map(|axis| &axis.lines)
    }

    pub fn settings_of(&self, axis: &Axis) -> &'a AxisSettings {
        &self.settings.axes[axis.number]
    }

    fn ask<'e>(&mut self, expressions: &'e [Expression], fetch: Fetch) -> Result<Answers<'e>> {
        let mut seen = HashSet::new();
        let queries = expressions.iter().filter(|e| matches!(e.source, Source::Query));
        let queries: Vec<_> = queries.map(|e| &e.token).filter(|t| seen.insert(&t.text)).collect();
        let texts: Vec<&str> = queries.iter().map(|token| &*token.text).collect();
        let mut answers = Answers::new();
        if queries.is_empty() {
            return Ok(answers);
        }
        let matrices = fetch(&texts, &self.settings.points);
        for (query, matrix) in queries.into_iter().zip(matrices) {
            let matrix = matrix.map_err(|error| query.blame(error))?;
            self.warnings.extend(matrix.warnings);
            answers.insert(&query.text, matrix.series.into_iter().map(Data::new).collect());
        }
        Ok(answers)
    }

    fn arrange(&mut self, expressions: &[Expression], answers: &Answers) -> Result<()> {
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
                lines.extend(line::lines(expression, series, axis, palette)?);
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
