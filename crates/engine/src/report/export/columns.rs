//! The exported columns, on one grid of time.

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::number::parse::is_space;
use rrdgraph_base::series::{self, Extent, Series, UNKNOWN, align_down, align_up};
use rrdgraph_base::track::SECOND;

use super::listing::Listing;
use crate::chart::Shape;
use crate::data::{Dataset, Exact, Marks};
use crate::script::Script;
use crate::script::element::{Element, Label, Operand, Plot};

/// A column for each exported series, and a row for each step.
pub struct Export<'a> {
    pub(super) script: &'a Script,
    pub(super) dataset: &'a Dataset,
    pub(super) columns: Vec<Column<'a>>,
    /// Of periods, the usual length stands for the step.
    extent: Extent,
    /// If the rows are the series' own.
    listing: Option<Listing>,
}

pub struct Column<'a> {
    series: &'a Series,
    pub name: &'a str,
    pub legend: &'a str,
    marks: &'a Marks,
    exact: Option<&'a Exact>,
}

type Mark<'a> = fn(&Column<'a>, u64) -> bool;

/// One row of an [`Export`].
pub struct Row<'a> {
    pub index: u64,
    pub start: i64,
    pub end: i64,
    /// The milliseconds after the start, and after the end.
    pub fractions: [i64; 2],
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
            marks: dataset.marks(index),
            exact: dataset.exact[index]
                .as_ref()
                .filter(|exact| exact.is_measured && script.lists_own_rows()),
        };
        let exported = script.elements.iter().filter_map(|element| exported(element, plots));
        let columns: Vec<_> =
            exported.map(column).filter(|it| !looks_like_number(it.name)).collect();
        if columns.is_empty() {
            bail!("no XPORT found, nothing to do");
        }
        if let Some(series) = columns.iter().map(|column| column.exact).collect::<Option<Vec<_>>>()
        {
            let listing = Listing::of(&series)?;
            dataset.limits.check_values(listing.times.len() as u64 * (series.len() as u64 + 2))?;
            let step = (series.iter().map(|it| it.track.timeline.spacing).min().unwrap_or(0)
                / SECOND)
                .max(1);
            let first = listing
                .times
                .first()
                .map(|&[start, end]| start.min(end - step * SECOND).div_euclid(SECOND));
            let start = first.unwrap_or(script.span.start);
            let extent = Extent { start, end: start + step * listing.times.len() as i64, step };
            return Ok(Self { script, dataset, columns, extent, listing: Some(listing) });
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
        Ok(Self { script, dataset, columns, extent, listing: None })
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
        match (&self.dataset.periods, &self.listing) {
            (Some(periods), _) => periods.bounds[row as usize],
            (_, Some(listing))
                if let Some([_, end]) = listing.times.get((row as usize).wrapping_sub(1)) =>
            {
                end.div_euclid(SECOND)
            }
            _ => self.extent.start + row as i64 * self.extent.step,
        }
    }

    /// Whether the times of its rows cannot be worked out from the step.
    pub(super) fn is_uneven(&self) -> bool {
        let even = |row: i64| (self.extent.start + row * self.extent.step) * SECOND;
        let strays =
            |listing: &Listing| (1..).zip(&listing.times).any(|(row, [_, end])| *end != even(row));
        self.dataset.periods.is_some() || self.listing.as_ref().is_some_and(strays)
    }

    /// Whether a row is known by its start and its end.
    pub(super) fn has_intervals(&self) -> bool {
        self.dataset.periods.is_some() || self.listing.as_ref().is_some_and(|it| it.has_intervals)
    }

    /// The name of each mark that its cells may have, and its test.
    pub(super) fn marks(&self) -> Vec<(&'static str, Mark<'a>)> {
        let partial =
            self.dataset.periods.is_some().then_some(("partial", Column::is_partial as Mark));
        let estimated = self
            .columns
            .iter()
            .any(Column::has_estimates)
            .then_some(("estimated", Column::is_estimated as Mark));
        partial.into_iter().chain(estimated).collect()
    }

    /// The titles of the columns whose cell in a row has a mark.
    pub(super) fn marked(&self, is_marked: Mark<'a>, row: u64) -> String {
        Vec::from_iter(
            self.columns.iter().filter(|column| is_marked(column, row)).map(Column::title),
        )
        .join(" + ")
    }

    pub(super) fn each_row(&self, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
        if let Some(Listing { times, columns, .. }) = &self.listing {
            let mut values = vec![UNKNOWN; columns.len()];
            return (0..).zip(times).try_for_each(|(index, times)| {
                values
                    .iter_mut()
                    .zip(columns)
                    .for_each(|(value, column)| *value = column[index as usize]);
                let ([start, end], fractions) =
                    (times.map(|it| it.div_euclid(SECOND)), times.map(|it| it.rem_euclid(SECOND)));
                visit(Row { index, start, end, fractions, values: &values })
            });
        }
        let cursor = |column: &Column<'a>| Cursor::new(column.series, self.extent);
        let mut cursors: Vec<_> = self.columns.iter().map(cursor).collect();
        let mut values = vec![UNKNOWN; cursors.len()];
        for index in 0..self.rows() {
            values
                .iter_mut()
                .zip(&mut cursors)
                .for_each(|(value, cursor)| *value = cursor.advance());
            let (start, end) = (self.bound(index), self.bound(index + 1));
            visit(Row { index, start, end, fractions: [0; 2], values: &values })?;
        }
        Ok(())
    }
}

impl Column<'_> {
    /// Whether a row is a period that is only partly known.
    #[inline]
    pub fn is_partial(&self, row: u64) -> bool {
        usize::try_from(row).is_ok_and(|row| self.marks.partial.get(row) == Some(&true))
    }

    /// Whether it is a period for which rows were shared out by time.
    #[inline]
    pub fn is_estimated(&self, row: u64) -> bool {
        usize::try_from(row).is_ok_and(|row| self.marks.estimated.get(row) == Some(&true))
    }

    pub fn has_estimates(&self) -> bool {
        self.marks.estimated.contains(&true)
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
