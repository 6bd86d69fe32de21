//! Turns an expression and its series into named, coloured and sorted lines.

use std::borrow::Cow;
use std::rc::Rc;

use chrono::DateTime;
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::unit::Prefixes;

use crate::expression::{Expression, Origin, Paint, Shape, Style};
use crate::matrix::Labels;
use crate::number;
use crate::palette::{Argb, Palette};
use crate::settings::AxisSettings;
use crate::statistics::{Sorting, Statistics};
use crate::template;

const NAME: &str = "__name__";

/// A series, shared by all the lines that show it.
#[derive(Debug)]
pub struct Data {
    pub labels: Labels,
    pub series: Series,
    pub statistics: Statistics,
}

impl Data {
    pub fn new((labels, series): (Labels, Series)) -> Rc<Self> {
        Self { labels, statistics: Statistics::of(&series.values), series }.into()
    }

    /// The series of an expression that needs no server.
    pub fn computed(expression: &Expression, points: &Series) -> Option<Rc<Self>> {
        let mut series = points.clone();
        let name = match expression.origin {
            Origin::Query => return None,
            Origin::Constant(value) => {
                series.values.fill(value);
                number::shortest(value)
            }
            Origin::Clock(clock) => {
                for (row, value) in series.values.iter_mut().enumerate() {
                    *value = DateTime::from_timestamp(points.stamp(row), 0).map_or(f64::NAN, clock);
                }
                expression.token.text.to_string()
            }
        };
        Some(Self::new(([(NAME.to_owned(), name)].into(), series)))
    }

    /// `temp{floor=0, room=hall}`, or nothing if there are no labels at all.
    fn description(&self) -> Option<String> {
        let name = self.labels.get(NAME);
        let others = self.labels.iter().filter(|(label, _)| *label != NAME);
        let others: Vec<_> = others.map(|(label, value)| format!("{label}={value}")).collect();
        match others.is_empty() {
            true => name.cloned(),
            false => Some(format!("{}{{{}}}", name.map_or("", |name| name), others.join(", "))),
        }
    }

    fn legend(&self, expression: &Expression, units: Prefixes) -> Result<String> {
        let statistic =
            |name: &str| Some(number::brief(self.statistics.variable(name)?, units).into());
        let variable =
            |name: &str| statistic(name).or_else(|| self.labels.get(name).map(Cow::from));
        let legend = match &expression.style.legend {
            Some(legend) => template::expand(legend, variable)?,
            None => {
                let name = self.description().map_or(Cow::from(&*expression.token.text), Cow::from);
                name[..name.floor_char_boundary(template::MAX_BYTES)].to_owned()
            }
        };
        expression.style.edits.iter().try_fold(legend, |legend, edit| edit.apply(&legend))
    }
}

#[derive(Debug, Clone)]
pub struct Line {
    pub data: Rc<Data>,
    pub legend: String,
    pub color: Argb,
    pub shape: Shape,
    pub width: f64,
}

/// The lines of one expression. Colours are given out in the order of the legends, and before
/// any line is cut, so that sorting and limiting never change one.
pub fn lines(
    expression: &Expression,
    series: &[Rc<Data>],
    (axis, usual_width): (&AxisSettings, f64),
    shared: &mut Palette,
    limits: &Limits,
) -> Result<Vec<Line>> {
    let units = axis.ticks.filter(|&units| units == Prefixes::Binary).unwrap_or(Prefixes::Decimal);
    let named = series.iter().map(|data| {
        limits.check()?;
        Ok((data.legend(expression, units)?, data.clone()))
    });
    let mut named = named.collect::<Result<Vec<_>>>()?;
    named.sort_by(|a, b| a.0.cmp(&b.0));

    let Style { mut paint, alpha, shape, width, sorting, limit, .. } = expression.style.clone();
    let line = |(legend, data): (String, _)| {
        let color = match &mut paint {
            Paint::Color(color) => *color,
            Paint::Palette(own) => own.take(&legend),
            Paint::Shared => shared.take(&legend),
        };
        let color = alpha.map_or(color, |alpha| color.with_alpha(alpha));
        Line {
            data,
            legend,
            color,
            shape: shape.unwrap_or(axis.shape),
            width: width.unwrap_or(usual_width),
        }
    };
    let mut lines: Vec<Line> = named.into_iter().map(line).collect();
    sort(&mut lines, &sorting);
    lines.truncate(limit.unwrap_or(usize::MAX));
    Ok(lines)
}

pub fn sort(lines: &mut [Line], sorting: &Sorting) {
    if sorting.is_given() {
        sorting.sort(lines, |line| (&line.legend, &line.data.statistics));
    }
}

/// Fills in a title or caption with the labels on which all of `lines` agree.
pub fn caption<'a>(text: &str, lines: impl Iterator<Item = &'a Line> + Clone) -> Result<String> {
    template::expand(text, |name| {
        let mut values = lines.clone().map(|line| line.data.labels.get(name));
        let first = values.next()??;
        values.all(|value| value == Some(first)).then(|| first.into())
    })
}
