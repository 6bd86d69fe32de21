//! The lines and labels along the time axis.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::Unit::{Day, Hour, Minute, Month, Second, Week};
use rrdgraph_base::time::{DAY, Interval, Span, Unit};

use crate::chart::frame::MAX_LINES;
use crate::chart::{Intervals, Periods, TimeAxis, TimeGrid};

pub struct TimeMarks {
    pub minor: Vec<i64>,
    pub major: Vec<i64>,
    pub labels: Vec<(i64, String)>,
}

/// Stands in the table for the user's format of weeks.
const WEEKS: &str = "";

/// Seconds to a pixel from which it applies; minor, major and label interval; days that a label
/// spans; format.
type Choice = (f64, [(i64, Unit); 3], i64, &'static str);

/// Replaces the row for a minute to a pixel when less than a day is shown.
const WITHIN_A_DAY: Choice = (60.0, [(30, Minute), (1, Hour), (2, Hour)], 0, "%H:%M");

const CHOICES: [Choice; 36] = [
    (0.0, [(1, Second), (5, Second), (1, Second)], 0, "%H:%M:%S"),
    (0.015, [(1, Second), (5, Second), (5, Second)], 0, "%H:%M:%S"),
    (0.08, [(1, Second), (5, Second), (10, Second)], 0, "%H:%M:%S"),
    (0.15, [(5, Second), (15, Second), (30, Second)], 0, "%H:%M:%S"),
    (0.4, [(10, Second), (1, Minute), (1, Minute)], 0, "%H:%M"),
    (0.7, [(20, Second), (1, Minute), (1, Minute)], 0, "%H:%M"),
    (1.0, [(30, Second), (1, Minute), (2, Minute)], 0, "%H:%M"),
    (2.0, [(1, Minute), (5, Minute), (5, Minute)], 0, "%H:%M"),
    (5.0, [(2, Minute), (10, Minute), (10, Minute)], 0, "%H:%M"),
    (10.0, [(5, Minute), (20, Minute), (20, Minute)], 0, "%H:%M"),
    (30.0, [(10, Minute), (30, Minute), (1, Hour)], 0, "%H:%M"),
    (60.0, [(30, Minute), (1, Hour), (3, Hour)], 0, "%a %H:%M"),
    (140.0, [(1, Hour), (2, Hour), (4, Hour)], 0, "%a %H:%M"),
    (180.0, [(1, Hour), (3, Hour), (6, Hour)], 0, "%a %H:%M"),
    (300.0, [(2, Hour), (6, Hour), (12, Hour)], 0, "%a %H:%M"),
    (600.0, [(6, Hour), (1, Day), (1, Day)], 1, "%a %d %b"),
    (1200.0, [(6, Hour), (1, Day), (1, Day)], 1, "%d %b"),
    (1800.0, [(12, Hour), (1, Day), (2, Day)], 1, "%a %d %b"),
    (2400.0, [(12, Hour), (1, Day), (2, Day)], 1, "%d %b"),
    (3600.0, [(1, Day), (1, Week), (1, Week)], 7, WEEKS),
    (12e3, [(1, Day), (1, Month), (1, Month)], 30, "%B %Y"),
    (18e3, [(2, Day), (1, Month), (1, Month)], 30, "%B %Y"),
    (23e3, [(1, Week), (1, Month), (1, Month)], 30, "%b %Y"),
    (32e3, [(1, Week), (1, Month), (1, Month)], 30, "%b '%g"),
    (42e3, [(1, Week), (1, Month), (2, Month)], 30, "%B %Y"),
    (52e3, [(1, Week), (1, Month), (2, Month)], 30, "%b %Y"),
    (78e3, [(1, Week), (1, Month), (2, Month)], 30, "%b '%g"),
    (84e3, [(2, Week), (1, Month), (3, Month)], 30, "%B %Y"),
    (94e3, [(2, Week), (1, Month), (3, Month)], 30, "%b %Y"),
    (120e3, [(2, Week), (1, Month), (3, Month)], 30, "%b '%g"),
    (130e3, [(1, Month), (2, Month), (4, Month)], 0, "%Y-%m-%d"),
    (142e3, [(1, Month), (3, Month), (6, Month)], 0, "%Y-%m-%d"),
    (220e3, [(1, Month), (6, Month), (12, Month)], 0, "%Y-%m-%d"),
    (400e3, [(2, Month), (12, Month), (12, Month)], 365, "%Y"),
    (800e3, [(4, Month), (12, Month), (24, Month)], 365, "%Y"),
    (2e6, [(6, Month), (12, Month), (24, Month)], 365, "'%g"),
];

fn automatic(span: Span, width: i64, week_format: &str) -> (Intervals, &str) {
    let length = span.end - span.start;
    let per_pixel = length as f64 / width as f64;
    let choice = CHOICES.iter().rfind(|choice| choice.0 <= per_pixel).unwrap_or(&CHOICES[0]);
    let short = choice.0 == WITHIN_A_DAY.0 && length < DAY;
    let (_, intervals, days, format) = if short { WITHIN_A_DAY } else { *choice };
    let [minor, major, label] = intervals.map(|(count, unit)| Interval { count, unit });
    let intervals = Intervals { minor, major, label, label_span: days * DAY };
    (intervals, if format == WEEKS { week_format } else { format })
}

impl TimeAxis {
    pub(in crate::chart::classic) fn marks(
        &self,
        span: Span,
        width: i64,
        minors: bool,
    ) -> Result<TimeMarks> {
        let (intervals, format) = match &self.grid {
            TimeGrid::Automatic { week_format } => automatic(span, width, week_format),
            TimeGrid::Given { intervals, format } => (*intervals, format.as_str()),
        };
        // A label can stand at the very end, but a line cannot.
        let lines = |interval| self.instants(interval, span.start, span.end - 1);
        let major = lines(intervals.major)?;
        let mut minor = if minors { lines(intervals.minor)? } else { Vec::new() };
        minor.retain(|time| major.binary_search(time).is_err());
        let half = intervals.label_span / 2;
        let labelled = self.instants(intervals.label, span.start - half, span.end - half)?;
        let label = |time: i64| (time + half, self.clock.strftime(format, time + half));
        Ok(TimeMarks { minor, major, labels: labelled.into_iter().map(label).collect() })
    }

    /// A label under each period: in a short form if all then fit, and else under every few.
    pub(in crate::chart::classic) fn period_marks(
        &self,
        Periods { unit, bounds }: &Periods,
        width: i64,
        mut measure: impl FnMut(&str) -> Result<i64>,
    ) -> Result<TimeMarks> {
        let (short, unsaid) = unit.short_formats();
        let longest = format!("{} {unsaid}", short[0]);
        let formats = match (unit, &self.grid) {
            (Week, TimeGrid::Automatic { week_format }) => vec![week_format.as_str()],
            _ => [&[longest.trim_end()], short].concat(),
        };
        // A week is numbered by its middle, whichever day begins it.
        let middle = |period: &[i64]| period[0].midpoint(period[1]);
        let text = |format, period: &[i64]| {
            self.clock.strftime(format, if *unit == Week { middle(period) } else { period[0] })
        };
        let count = bounds.len().saturating_sub(1) as i64;
        let mut choices = Vec::new();
        for format in formats {
            let mut widest = 0;
            for period in bounds.windows(2).step_by(count as usize / 24 + 1) {
                widest = widest.max(measure(&text(format, period))?);
            }
            // Labels of several words need more than a blank between them.
            let gap = if format.contains(' ') { 12 } else { 4 };
            choices.push((format, (((widest + gap) * count + width - 1) / width).max(1) as usize));
        }
        let (format, stride) = *choices.iter().find(|choice| choice.1 == 1).unwrap_or(&choices[0]);
        let labelled = || bounds.windows(2).step_by(stride);
        Ok(TimeMarks {
            minor: labelled().map(|period| period[0]).collect(),
            major: Vec::new(),
            labels: labelled().map(|period| (middle(period), text(format, period))).collect(),
        })
    }

    fn instants(&self, interval: Interval, first: i64, last: i64) -> Result<Vec<i64>> {
        let series = interval.series(first, &self.clock).take_while(|&time| time <= last);
        let mut instants: Vec<_> = series.take(MAX_LINES + 1).collect();
        if instants.len() > MAX_LINES {
            return Err(Error::limit("lines in the time grid", MAX_LINES));
        }
        instants.retain(|&time| time >= first);
        Ok(instants)
    }
}
