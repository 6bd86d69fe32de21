//! The lines and labels along a time axis.
//!
//! The upper row names each tick as briefly as it can, and the lower row adds the date, month or
//! year wherever that changes. The interval is the shortest whose labels have room to breathe.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::Unit::{Day, Hour, Minute, Month, Second, Week, Year};
use rrdgraph_base::time::{Interval, Span, Unit};

use super::calendar;
use super::ink::{Weight, muted};
use super::layout::Layout;
use super::text::{Label, LabelSetter};
use crate::chart::{Chart, Intervals, Periods, TimeAxis, TimeGrid, typesetter};

/// The least space between two labels.
const GAP: i64 = 6;
/// Lines that are closer than this would be a shade, not a grid.
const DENSEST_LINES: f64 = 4.0;

const LADDER: [(Unit, &[i64]); 7] = [
    (Second, &[1, 2, 5, 10, 15, 30]),
    (Minute, &[1, 2, 5, 10, 15, 30]),
    (Hour, &[1, 2, 3, 4, 6, 12]),
    (Day, &[1, 2]),
    (Week, &[1, 2]),
    (Month, &[1, 2, 3, 6]),
    (Year, &[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]),
];

#[derive(Default)]
pub struct TimeMarks {
    /// The x of each line across the plot area.
    pub lines: Vec<(f64, Weight)>,
    /// The x of each mark under it.
    pub ticks: Vec<f64>,
    pub labels: Vec<Label>,
}

/// A place for a label, and the instant that it speaks of.
#[derive(Clone, Copy)]
struct Stop {
    x: f64,
    time: i64,
}

struct TimeMarksBuilder<'a, 'b> {
    chart: &'a Chart<'a>,
    axis: &'a TimeAxis,
    layout: &'a Layout,
    setter: &'a mut LabelSetter<'b>,
    /// The y of the two rows.
    rows: [i64; 2],
    /// Where the labels may begin.
    left: i64,
    marks: TimeMarks,
}

/// Whether any axis may have a lower row of labels.
pub fn has_lower_row(chart: &Chart) -> bool {
    let years = chart.periods.as_ref().is_some_and(|periods| periods.unit == Year);
    !years && chart.time_axes.iter().any(|axis| matches!(axis.grid, TimeGrid::Automatic { .. }))
}

/// `index` counts the chart's time axes.
pub fn marks(
    chart: &Chart,
    axis: &TimeAxis,
    layout: &Layout,
    index: usize,
    setter: &mut LabelSetter,
) -> Result<TimeMarks> {
    let font = &chart.look.fonts.axis;
    let line = setter.line_height(font)?;
    let top = layout.time_top + index as i64 * layout.time_rows * line;
    let (mut marks, mut left) = (TimeMarks::default(), layout.time_room.start);
    if !axis.name.is_empty() {
        let name = setter.label(&axis.name, font, chart.look.colors.font)?.at(left, top);
        left = name.right() + GAP;
        marks.labels.push(name);
    }
    let mut builder =
        TimeMarksBuilder { chart, axis, layout, setter, rows: [top, top + line], left, marks };
    match (&axis.grid, &chart.periods) {
        (TimeGrid::Given { intervals, format }, _) => builder.given(intervals, format)?,
        (_, Some(periods)) if periods.are_distinct(layout.frame.width) => {
            builder.periods(periods)?
        }
        (TimeGrid::Automatic { week_format }, _) => builder.automatic(week_format)?,
    }
    builder.marks.labels.retain(|label| label.lies_in(&layout.frame));
    Ok(builder.marks)
}

impl TimeMarksBuilder<'_, '_> {
    fn x(&self, time: i64) -> f64 {
        self.layout.frame.exact_x(self.chart.span, time)
    }

    fn spacing(&self, interval: Interval) -> f64 {
        let Span { start, end } = self.chart.span;
        self.layout.frame.width as f64 * calendar::seconds(interval) as f64
            / (end - start).max(1) as f64
    }

    fn stops(&self, interval: Interval) -> Result<Vec<Stop>> {
        let times = calendar::instants(interval, self.chart.span, &self.axis.clock)?;
        Ok(times.into_iter().map(|time| Stop { x: self.x(time), time }).collect())
    }

    /// The widest label of a fair sample.
    fn widest(&mut self, stops: &[Stop], format: &str) -> Result<f64> {
        let mut widest = 0;
        for stop in stops.iter().step_by(stops.len() / 24 + 1) {
            let text = self.axis.clock.strftime(format, stop.time);
            widest = widest.max(self.setter.width(&text, &self.chart.look.fonts.axis)?);
        }
        Ok(widest as f64)
    }

    fn automatic(&mut self, week_format: &str) -> Result<()> {
        let width = self.layout.frame.width as f64;
        // Wide pictures get more labels, but not in proportion.
        let least = (2.1 * width.sqrt()).max(24.0);
        let ladder = LADDER
            .iter()
            .flat_map(|&(unit, counts)| counts.iter().map(move |&count| Interval { count, unit }));
        for interval in ladder {
            let spacing = self.spacing(interval);
            if spacing < least {
                continue;
            }
            let (stops, (upper, lower)) = (self.stops(interval)?, interval.unit.short_formats());
            let own = (interval.unit == Week && week_format != TimeGrid::WEEK_FORMAT)
                .then_some(week_format);
            for format in own.into_iter().chain(upper.iter().copied().filter(|_| own.is_none())) {
                if self.widest(&stops, format)? * 1.25 + GAP as f64 <= spacing {
                    self.lines(interval, &stops)?;
                    return self.label(&stops, format, lower);
                }
            }
        }
        Ok(())
    }

    /// A line at each stop, and a fainter one at each day or month between them.
    fn lines(&mut self, interval: Interval, stops: &[Stop]) -> Result<()> {
        let between = match interval.unit {
            Day | Week => Some(Interval { count: 1, unit: Day }),
            Month => Some(Interval { count: 1, unit: Month }),
            _ => None,
        };
        if let Some(between) =
            between.filter(|&between| self.spacing(between) >= 4.0 * DENSEST_LINES)
        {
            self.faint_lines(between, stops)?;
        }
        let zone = &self.axis.clock.zone;
        for stop in stops {
            let strong = match interval.unit {
                Second | Minute | Hour => calendar::begins_day(stop.time, zone),
                Month => zone.civil(stop.time).month == 0,
                _ => false,
            };
            self.marks.lines.push((stop.x, if strong { Weight::Strong } else { Weight::Usual }));
        }
        Ok(())
    }

    fn faint_lines(&mut self, interval: Interval, but_at: &[Stop]) -> Result<()> {
        for stop in self.stops(interval)? {
            if but_at.binary_search_by_key(&stop.time, |other| other.time).is_err() {
                self.marks.lines.push((stop.x, Weight::Faint));
            }
        }
        Ok(())
    }

    fn given(&mut self, intervals: &Intervals, format: &str) -> Result<()> {
        let major = self.stops(intervals.major)?;
        if self.spacing(intervals.minor) >= DENSEST_LINES {
            self.faint_lines(intervals.minor, &major)?;
        }
        self.marks.lines.extend(major.iter().map(|stop| (stop.x, Weight::Usual)));
        let (half, Span { start, end }) = (intervals.label_span / 2, self.chart.span);
        let span = Span { start: start - half, end: end - half };
        let times = calendar::instants(intervals.label, span, &self.axis.clock)?;
        let stop = |time: i64| Stop { x: self.x(time + half), time: time + half };
        let stops: Vec<_> = times.into_iter().map(stop).collect();
        let stride = (self.widest(&stops, format)? + GAP as f64) / self.spacing(intervals.label);
        let stride = (stride.ceil() as usize).max(1);
        self.label(&Vec::from_iter(stops.into_iter().step_by(stride)), format, "")?;
        if half != 0 {
            self.marks.ticks.clear();
        }
        Ok(())
    }

    /// A label under the middle of each period, or of every few.
    fn periods(&mut self, Periods { unit, bounds }: &Periods) -> Result<()> {
        let stop =
            |period: &[i64]| Stop { x: self.x(period[0].midpoint(period[1])), time: period[0] };
        let stops: Vec<_> = bounds.windows(2).map(stop).collect();
        // The shortest periods, in February or when the clocks change, are a little under the mean.
        let spacing = 0.95 * self.layout.frame.width as f64 / stops.len().max(1) as f64;
        let (upper, lower) = unit.short_formats();
        let (mut format, mut needed) = ("", f64::INFINITY);
        for candidate in upper {
            if needed > 1.0 {
                (format, needed) =
                    (candidate, (self.widest(&stops, candidate)? + GAP as f64) / spacing);
            }
        }
        let round: &[usize] = match unit {
            Hour => &[1, 2, 3, 4, 6, 12, 24],
            Day => &[1, 2, 3, 7],
            Month => &[1, 2, 3, 4, 6, 12],
            _ => &[1],
        };
        let (needed, cycle) = (needed.ceil() as usize, round[round.len() - 1]);
        let stride = round.iter().copied().find(|&stride| stride >= needed);
        let stride = stride.unwrap_or(needed.next_multiple_of(cycle)).max(1);
        // The labels fall on the period that begins a day, month or year.
        let context = |stop: &Stop| self.axis.clock.strftime(lower, stop.time);
        let change =
            stops.windows(2).take(400).position(|pair| context(&pair[0]) != context(&pair[1]));
        let first = change.map_or(0, |before| (before + 1) % stride);
        self.label(&Vec::from_iter(stops.into_iter().skip(first).step_by(stride)), format, lower)
    }

    /// Fills both rows. A tick that would touch another is left out, and a date waits for the next.
    fn label(&mut self, stops: &[Stop], upper: &str, lower: &str) -> Result<()> {
        let (mut ticks, mut contexts) = (Vec::<Label>::new(), Vec::<Label>::new());
        let near = |row: &[Label], label: &Label, gap: i64| {
            row.last().is_some_and(|last| last.right() + gap > label.x)
        };
        for stop in stops {
            let Some(label) = self.centred(stop, upper, 0)? else { continue };
            if near(&ticks, &label, GAP / 2) {
                continue;
            }
            ticks.push(label);
            self.marks.ticks.push(stop.x);
            let Some(label) = self.centred(stop, lower, 1)? else { continue };
            if self.layout.time_rows < 2 || contexts.last().is_some_and(|c| c.text == label.text) {
                continue;
            }
            // The first only repeats what began before the picture, so it is the one to give way.
            if contexts.len() == 1 && near(&contexts, &label, label.height) {
                contexts.clear();
            }
            if !near(&contexts, &label, label.height) {
                contexts.push(label);
            }
        }
        self.marks.labels.extend(ticks.into_iter().chain(contexts));
        typesetter::check_amount(self.marks.labels.iter().map(|label| &label.text))
    }

    /// Nothing if it would have to move so far from the edge that it left its place.
    fn centred(&mut self, stop: &Stop, format: &str, row: usize) -> Result<Option<Label>> {
        let look = &self.chart.look;
        let text = self.axis.clock.strftime(format, stop.time);
        let label = self.setter.label(&text, &look.fonts.axis, muted(look))?;
        let wanted = stop.x.round() as i64 - label.width / 2;
        // Half of the picture's padding may be borrowed.
        let x = wanted.min(self.layout.time_room.end + GAP - label.width).max(self.left);
        let fits = x + label.width <= self.layout.time_room.end + GAP
            && (x - wanted).abs() <= label.width / 2;
        Ok((fits && !label.text.is_empty()).then(|| label.at(x, self.rows[row])))
    }
}
