//! Cuts time into columns, and finds each plot's value in each of them, stacked.
//!
//! Nothing is kept from one plot to the next but the running sums. The plots are gone through
//! twice, for the range and for painting, so that memory does not grow with their number.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_base::series::{self, UNKNOWN};
use rrdgraph_base::time::Span;
use rrdgraph_base::track::{Profile, SECOND};

use super::scale::Range;
use super::{Chart, Frame, Plot, PlotData, Shape, Stacking, Transform};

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
    /// How many of what the bounds count make a second. Only profiles need more than 1.
    pub per_second: i64,
}

impl Columns {
    /// rrdtool's columns, unless the chart has periods. Rows between two are skipped, not averaged.
    pub fn of_pixels(chart: &Chart, width: i64) -> Self {
        Self::new(chart, ColumnKind::Pixels, |span, _| evenly(span, width))
    }

    /// One for each row of the data, so that no peak is skipped, unless the chart has periods.
    pub fn of_rows(chart: &Chart, width: i64) -> Self {
        Self::new(chart, ColumnKind::Rows, |span, per_second| {
            let zoom = if per_second > 1 { chart.look.zoom.clamp(1.0, 8.0) as i64 } else { 1 };
            let most = width.max(1) * MOST_ROWS_TO_A_PIXEL * zoom;
            row_bounds(chart, span, per_second, most).unwrap_or_else(|| evenly(span, most))
        })
    }

    fn new(chart: &Chart, kind: ColumnKind, bounds: impl Fn(Span, i64) -> Vec<i64>) -> Self {
        if let Some(periods) = &chart.periods {
            return Self {
                kind: ColumnKind::Periods,
                bounds: periods.bounds.clone(),
                per_second: 1,
            };
        }
        let has_profile = chart.plots.iter().any(|plot| matches!(plot.data, PlotData::Profile(_)));
        let per_second = if has_profile { SECOND } else { 1 };
        Self { kind, bounds: bounds(scaled(chart.span, per_second), per_second), per_second }
    }

    /// The x of each bound.
    pub fn edges(&self, chart: &Chart, frame: &Frame) -> Vec<f64> {
        let span = scaled(chart.span, self.per_second);
        self.bounds.iter().map(|&time| frame.exact_x(span, time)).collect()
    }

    pub fn len(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    pub fn beginnings(&self) -> &[i64] {
        &self.bounds[..self.len()]
    }
}

fn scaled(Span { start, end }: Span, per_second: i64) -> Span {
    Span { start: times(start, per_second), end: times(end, per_second) }
}

/// Held far enough from the ends that sums of a few do not overflow.
fn times(seconds: i64, per_second: i64) -> i64 {
    if per_second == 1 { seconds } else { seconds.clamp(-1 << 50, 1 << 50) * per_second }
}

/// The start and the step of a plot's rows, and their values.
fn rows_of(data: PlotData<'_>, per_second: i64) -> Option<(i64, i64, &[f64])> {
    match data {
        PlotData::Series(series) => {
            Some((times(series.start, per_second), times(series.step, per_second), &series.values))
        }
        PlotData::Profile(profile) => Some((profile.start, profile.step, &profile.values)),
        _ => None,
    }
}

fn evenly(span: Span, count: i64) -> Vec<i64> {
    let step = (span.end - span.start) as f64 / count as f64;
    (0..=count).map(|column| (span.start as f64 + step * column as f64) as i64).collect()
}

/// The instants at which a row of any plot ends, if they are few enough.
fn row_bounds(
    chart: &Chart,
    Span { start, end }: Span,
    per_second: i64,
    most: i64,
) -> Option<Vec<i64>> {
    let all = chart
        .plots
        .iter()
        .filter_map(|plot| rows_of(plot.data, per_second))
        .filter(|(.., values)| !values.is_empty());
    let Some((origin, ..)) = all.clone().next() else {
        return Some(vec![start, end]);
    };
    let step = series::common_step(all.flat_map(|(start, step, _)| [step, (start - origin).abs()]));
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
    /// The least and the greatest values, if `values` are means.
    pub extremes: Option<[&'a [f64]; 2]>,
}

/// Takes the plots of a chart in order, and stacks each on those before it.
pub struct Stacker<'a> {
    columns: &'a Columns,
    /// The row that each column shows of a series with this start and step. Most series share it.
    rows: (Option<(i64, i64)>, Vec<usize>),
    sums: Vec<Sums>,
    values: Vec<f64>,
    bases: Vec<f64>,
    extremes: [Vec<f64>; 2],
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
        let (values, bases, extremes) = Default::default();
        Self { columns, rows: (None, Vec::new()), sums, values, bases, extremes }
    }

    /// A plot's own values, not stacked.
    pub fn sample(&mut self, data: PlotData) -> &[f64] {
        self.values.clear();
        match data {
            PlotData::Constant(value) => self.values.resize(self.columns.len(), value),
            PlotData::Series(_) | PlotData::Profile(_) => rows_of(data, self.columns.per_second)
                .into_iter()
                .for_each(|rows| self.sample_rows(rows)),
            PlotData::Periods { values, .. } => {
                self.values.extend(values);
                self.values.resize(self.columns.len(), UNKNOWN);
            }
        }
        &self.values
    }

    fn sample_rows(&mut self, (start, step, values): (i64, i64, &[f64])) {
        if self.rows.0 != Some((start, step)) {
            let row = |time: &i64| (time - start).div_euclid(step).try_into().unwrap_or(usize::MAX);
            self.rows = (Some((start, step)), self.columns.beginnings().iter().map(row).collect());
        }
        let value = |&row: &usize| values.get(row).copied().unwrap_or(UNKNOWN);
        self.values.extend(self.rows.1.iter().map(value));
    }

    /// Of all the rows that reach into each column, so that none is skipped.
    fn sample_extremes(&mut self, &Profile { start, step, .. }: &Profile, both: &[Vec<f64>; 2]) {
        for ((sampled, all), pick) in self.extremes.iter_mut().zip(both).zip([f64::min, f64::max]) {
            let row =
                |time: i64| (time - start).div_euclid(step).clamp(0, all.len() as i64) as usize;
            let extreme = |column: &[i64]| {
                let rows = &all[row(column[0])..row((column[1] - 1).max(column[0]) + step)];
                rows.iter().copied().fold(UNKNOWN, pick)
            };
            sampled.clear();
            sampled.extend(self.columns.bounds.windows(2).map(extreme));
        }
    }

    pub fn stack(&mut self, plot: &Plot) -> Layer<'_> {
        self.sample(plot.data);
        if let (PlotData::Profile(profile), Some(both)) = (plot.data, plot.extremes()) {
            self.sample_extremes(profile, both);
        }
        let sums = &mut self.sums[plot.axis];
        if plot.stacking == Stacking::BySign {
            self.bases.clear();
            for (value, sums) in self.values.iter_mut().zip(&mut sums.by_sign) {
                let total = &mut sums[usize::from(*value < 0.0)];
                self.bases.push(*total);
                add(value, total);
            }
            return Layer { values: &self.values, bases: Some(&self.bases), extremes: None };
        }
        if plot.stacking == Stacking::Alone {
            sums.run.fill(0.0);
        }
        self.values.iter_mut().zip(&mut sums.run).for_each(|(value, total)| add(value, total));
        let extremes = plot.extremes().map(|_| self.extremes.each_ref().map(Vec::as_slice));
        Layer { values: &self.values, bases: None, extremes }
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
        let Layer { values, extremes, .. } = stacker.stack(plot);
        if matches!(plot.shape, Shape::Tick(_)) {
            marks += values.iter().filter(|value| value.abs() > 0.0).count() as u64;
            if marks > most_marks {
                return Err(Error::limit("marks in all TICKs", most_marks));
            }
        } else if plot.scales {
            let logarithmic = chart.axes[plot.axis].transform == Transform::Logarithmic;
            let floor = if logarithmic { 0.0 } else { f64::NEG_INFINITY };
            let Range { mut low, mut high } = ranges[plot.axis];
            for values in extremes.into_iter().flatten().chain([values]) {
                for &value in values {
                    low = if value < low && value > floor { value } else { low };
                    high = if value > high && value < f64::INFINITY { value } else { high };
                }
            }
            ranges[plot.axis] = Range { low, high };
        }
    }
    Ok(ranges.into_iter().map(|range| range.low.is_finite().then_some(range)).collect())
}
