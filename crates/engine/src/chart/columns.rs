//! Cuts time into columns, and finds each plot's value in each of them, stacked.
//!
//! Nothing is kept from one plot to the next but the running sums. The plots are gone through
//! twice, for the range and for painting, so that memory does not grow with their number.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_base::series::{self, Series, UNKNOWN};
use rrdgraph_base::time::Span;

use super::scale::Range;
use super::{Chart, Plot, PlotData, Shape, Stacking, Transform};

/// The most values that all plots together may have to draw: a gigabyte's worth in rrdtool.
const MAX_VALUES: f64 = 125e6;
/// The most marks that all TICKs may make. rrdtool takes over a microsecond for each.
const MAX_MARKS: u64 = 30_000_000;
/// About what painting a plot and the grid takes.
const BYTES_PER_COLUMN: usize = 300;
/// Rows that are packed more densely than this many to a pixel are sampled.
const MOST_ROWS_TO_A_PIXEL: i64 = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ColumnKind {
    Pixels,
    Rows,
    Periods,
}

/// Consecutive stretches of time. Each shows the value at its beginning.
#[derive(Debug, Clone)]
pub struct Columns {
    pub kind: ColumnKind,
    /// Where each begins, and where the last ends.
    pub bounds: Vec<i64>,
}

impl Columns {
    /// rrdtool's columns, unless the chart has periods. Rows between two are skipped, not averaged.
    pub fn of_pixels(chart: &Chart, width: i64) -> Self {
        Self::of_periods(chart)
            .unwrap_or_else(|| Self { kind: ColumnKind::Pixels, bounds: evenly(chart.span, width) })
    }

    /// One for each row of the data, so that no peak is skipped, unless the chart has periods.
    pub fn of_rows(chart: &Chart, width: i64) -> Self {
        Self::of_periods(chart).unwrap_or_else(|| {
            let most = width.max(1) * MOST_ROWS_TO_A_PIXEL;
            let bounds = row_bounds(chart, most).unwrap_or_else(|| evenly(chart.span, most));
            Self { kind: ColumnKind::Rows, bounds }
        })
    }

    fn of_periods(chart: &Chart) -> Option<Self> {
        let bounds = chart.periods.as_ref()?.bounds.clone();
        Some(Self { kind: ColumnKind::Periods, bounds })
    }

    pub fn len(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    pub fn beginnings(&self) -> &[i64] {
        &self.bounds[..self.len()]
    }
}

fn evenly(span: Span, count: i64) -> Vec<i64> {
    let step = (span.end - span.start) as f64 / count as f64;
    (0..=count).map(|column| (span.start as f64 + step * column as f64) as i64).collect()
}

/// The instants at which a row of any plot ends, if they are few enough.
fn row_bounds(chart: &Chart, most: i64) -> Option<Vec<i64>> {
    let Span { start, end } = chart.span;
    let all = chart.plots.iter().filter_map(|plot| match plot.data {
        PlotData::Series(series) if !series.values.is_empty() => Some(series),
        _ => None,
    });
    let Some(origin) = all.clone().next().map(|series| series.start) else {
        return Some(vec![start, end]);
    };
    let step = series::common_step(all.flat_map(|one| [one.step, (one.start - origin).abs()]));
    let first = origin + series::align_down(start - origin, step);
    let count = ((end - first + step - 1) / step).max(1);
    (count <= most).then(|| (0..=count).map(|row| first + row * step).collect())
}

/// One plot's place in each column.
pub struct Layer<'a> {
    /// Where it reaches to; NaN where it is unknown.
    pub values: &'a [f64],
    /// Under [`Stacking::BySign`], where it reaches from.
    pub bases: Option<&'a [f64]>,
}

/// Takes the plots of a chart in order, and stacks each on those before it.
pub struct Stacker<'a> {
    columns: &'a Columns,
    /// The row that each column shows of a series with this start and step. Most series share it.
    rows: (Option<(i64, i64)>, Vec<usize>),
    sums: Vec<Sums>,
    values: Vec<f64>,
    bases: Vec<f64>,
}

/// The running sums on one axis.
#[derive(Clone)]
struct Sums {
    run: Vec<f64>,
    /// Upwards and downwards.
    by_sign: Vec<[f64; 2]>,
}

impl<'a> Stacker<'a> {
    pub fn new(chart: &Chart, columns: &'a Columns) -> Self {
        let count = columns.len();
        let empty = Sums { run: vec![0.0; count], by_sign: vec![[0.0; 2]; count] };
        let sums = vec![empty; chart.axes.len()];
        Self { columns, rows: (None, Vec::new()), sums, values: Vec::new(), bases: Vec::new() }
    }

    /// A plot's own values, not stacked.
    pub fn sample(&mut self, data: PlotData) -> &[f64] {
        self.values.clear();
        match data {
            PlotData::Constant(value) => self.values.resize(self.columns.len(), value),
            PlotData::Series(series) => self.sample_series(series),
            PlotData::Periods { values, .. } => {
                self.values.extend(values);
                self.values.resize(self.columns.len(), UNKNOWN);
            }
        }
        &self.values
    }

    fn sample_series(&mut self, &Series { start, step, ref values }: &Series) {
        if self.rows.0 != Some((start, step)) {
            let row = |time: &i64| (time - start).div_euclid(step).try_into().unwrap_or(usize::MAX);
            self.rows = (Some((start, step)), self.columns.beginnings().iter().map(row).collect());
        }
        let value = |&row: &usize| values.get(row).copied().unwrap_or(UNKNOWN);
        self.values.extend(self.rows.1.iter().map(value));
    }

    pub fn stack(&mut self, plot: &Plot) -> Layer<'_> {
        self.sample(plot.data);
        let sums = &mut self.sums[plot.axis];
        if plot.stacking == Stacking::BySign {
            self.bases.clear();
            for (value, sums) in self.values.iter_mut().zip(&mut sums.by_sign) {
                let total = &mut sums[usize::from(*value < 0.0)];
                self.bases.push(*total);
                add(value, total);
            }
            return Layer { values: &self.values, bases: Some(&self.bases) };
        }
        if plot.stacking == Stacking::Alone {
            sums.run.fill(0.0);
        }
        self.values.iter_mut().zip(&mut sums.run).for_each(|(value, total)| add(value, total));
        Layer { values: &self.values, bases: None }
    }
}

/// An unknown value leaves a hole in its own plot, and counts as 0 for those above.
fn add(value: &mut f64, total: &mut f64) {
    let (known, sum) = (!value.is_nan(), *total + *value);
    *total = if known { sum } else { *total };
    *value = sum;
}

/// For each axis, the least and greatest value that it has to make room for.
pub fn extents(chart: &Chart, columns: &Columns, limits: &Limits) -> Result<Vec<Option<Range>>> {
    let most = (MAX_VALUES * limits.effort) as usize;
    if chart.plots.len().saturating_mul(columns.len()) > most {
        return Err(Error::limit("columns in all plots", most));
    }
    memory::expect(columns.len() * BYTES_PER_COLUMN)?;
    let mut ranges = vec![Range { low: f64::INFINITY, high: f64::NEG_INFINITY }; chart.axes.len()];
    let mut stacker = Stacker::new(chart, columns);
    let (mut marks, most_marks) = (0, limits.share(MAX_MARKS));
    for plot in &chart.plots {
        limits.check()?;
        let values = stacker.stack(plot).values;
        if matches!(plot.shape, Shape::Tick(_)) {
            marks += values.iter().filter(|value| value.abs() > 0.0).count() as u64;
            if marks > most_marks {
                return Err(Error::limit("marks in all TICKs", most_marks));
            }
        } else if plot.scales {
            let logarithmic = chart.axes[plot.axis].transform == Transform::Logarithmic;
            let floor = if logarithmic { 0.0 } else { f64::NEG_INFINITY };
            let Range { mut low, mut high } = ranges[plot.axis];
            for &value in values {
                low = if value < low && value > floor { value } else { low };
                high = if value > high && value < f64::INFINITY { value } else { high };
            }
            ranges[plot.axis] = Range { low, high };
        }
    }
    Ok(ranges.into_iter().map(|range| range.low.is_finite().then_some(range)).collect())
}
