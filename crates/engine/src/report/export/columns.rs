//! The exported columns, on one grid of time.

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::number::parse::is_space;
use rrdgraph_base::series::{self, Extent, Series, UNKNOWN, align_down, align_up};

use crate::chart::Shape;
use crate::data::Dataset;
use crate::script::Script;
use crate::script::element::{Element, Label, Operand, Plot};

/// A column for each exported series, and a row for each step.
pub struct Export<'a> {
    pub(super) script: &'a Script,
    pub(super) dataset: &'a Dataset,
    pub(super) columns: Vec<Column<'a>>,
    /// Of periods, the usual length stands for the step.
    extent: Extent,
}

pub struct Column<'a> {
    series: &'a Series,
    pub name: &'a str,
    pub legend: &'a str,
    /// Empty unless the rows are periods.
    partial: &'a [bool],
}

/// One row of an [`Export`].
pub struct Row<'a> {
    pub index: u64,
    pub start: i64,
    pub end: i64,
    pub values: &'a [f64],
}

/// Goes through a series' values for the rows of an export, with no division for each.
struct Cursor<'a> {
    values: &'a [f64],
    row: i64,
    /// How many of the export's rows each value fills, and how many the present one has left.
    repeats: i64,
    left: i64,
}

impl<'a> Export<'a> {
    /// With `plots`, lines and areas are columns too.
    pub fn new(script: &'a Script, dataset: &'a Dataset, plots: bool) -> Result<Self> {
        let column = |(index, label): (usize, &'a Label)| Column {
            series: &dataset.series[index],
            name: &script.series_names[index],
            legend: label.legend.string.trim_start_matches(is_space),
            partial: dataset.partial(index),
        };
        let exported = script.elements.iter().filter_map(|element| exported(element, plots));
        let columns: Vec<_> =
            exported.map(column).filter(|it| !looks_like_number(it.name)).collect();
        if columns.is_empty() {
            bail!("no XPORT found, nothing to do");
        }
        let extent = match &dataset.periods {
            Some(periods) => {
                let (start, step) = (periods.bounds[0], periods.usual_length());
                Extent { start, end: start + step * (periods.bounds.len() as i64 - 1), step }
            }
            None => {
                let step = series::common_step(columns.iter().map(|column| column.series.step));
                let start = align_down(script.span.start, step);
                let end =
                    if script.options.check { start } else { align_up(script.span.end, step) };
                Extent { start, end, step }
            }
        };
        Ok(Self { script, dataset, columns, extent })
    }

    /// When the first row begins.
    pub fn start(&self) -> i64 {
        self.extent.start
    }

    /// When the last row ends.
    pub fn end(&self) -> i64 {
        self.bound(self.rows())
    }

    pub fn step(&self) -> i64 {
        self.extent.step
    }

    pub(super) fn rows(&self) -> u64 {
        self.extent.rows()
    }

    /// When a row begins, and the one before it ends.
    #[inline]
    pub(super) fn bound(&self, row: u64) -> i64 {
        match &self.dataset.periods {
            Some(periods) => periods.bounds[row as usize],
            None => self.extent.start + row as i64 * self.extent.step,
        }
    }

    pub(super) fn each_row(&self, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
        let cursor = |column: &Column<'a>| Cursor::new(column.series, self.extent);
        let mut cursors: Vec<_> = self.columns.iter().map(cursor).collect();
        let mut values = vec![UNKNOWN; cursors.len()];
        for index in 0..self.rows() {
            values
                .iter_mut()
                .zip(&mut cursors)
                .for_each(|(value, cursor)| *value = cursor.advance());
            let (start, end) = (self.bound(index), self.bound(index + 1));
            visit(Row { index, start, end, values: &values })?;
        }
        Ok(())
    }
}

impl Column<'_> {
    /// Whether a row is a period that is only partly known.
    #[inline]
    pub fn is_partial(&self, row: u64) -> bool {
        usize::try_from(row).is_ok_and(|row| self.partial.get(row) == Some(&true))
    }

    /// What a heading calls it: its legend, or for want of one its name.
    pub fn title(&self) -> &str {
        if self.legend.is_empty() { self.name } else { self.legend }
    }
}

impl<'a> Cursor<'a> {
    fn new(series: &'a Series, extent: Extent) -> Self {
        let ahead = (extent.start - series.start).div_euclid(extent.step);
        let repeats = (series.step / extent.step).max(1);
        let (row, left) = (ahead.div_euclid(repeats), repeats - ahead.rem_euclid(repeats));
        Self { values: &series.values, row, repeats, left }
    }

    #[inline]
    fn advance(&mut self) -> f64 {
        let value = usize::try_from(self.row).ok().and_then(|row| self.values.get(row));
        self.left -= 1;
        if self.left == 0 {
            (self.row, self.left) = (self.row + 1, self.repeats);
        }
        value.copied().unwrap_or(UNKNOWN)
    }
}

fn exported(element: &Element, plots: bool) -> Option<(usize, &Label)> {
    match element {
        Element::Xport { series, label } => Some((*series, label)),
        Element::Plot(Plot { shape: Shape::Tick(_), .. }) => None,
        Element::Plot(Plot { operand: Operand::Series(series), label, .. }) if plots => {
            Some((*series, label))
        }
        _ => None,
    }
}

/// rrdtool leaves out such a column even when the name is that of a series.
fn looks_like_number(name: &str) -> bool {
    let digits = name.strip_prefix('-').unwrap_or(name).replacen('.', "", 1);
    !name.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
