//! The own rows of several series, side by side.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::memory;
use rrdgraph_base::series::UNKNOWN;
use rrdgraph_base::track::{Basis, Side};

use crate::data::Exact;

/// A row for each time that any of the series has.
pub struct Listing {
    /// In milliseconds. A row that is only a time starts there too.
    pub times: Vec<[i64; 2]>,
    /// Whether rows are intervals, which they are only if that is so in every series.
    pub has_intervals: bool,
    pub columns: Vec<Vec<f64>>,
}

impl Listing {
    pub fn of(series: &[&Exact]) -> Result<Self> {
        let has_intervals = series.iter().all(|exact| match &exact.track.timeline {
            timeline if matches!(timeline.basis, Basis::Told | Basis::Inferred) => {
                timeline.side == Side::Start && exact.is_amount()
            }
            timeline => matches!(timeline.basis, Basis::Intervals | Basis::Periods(_)),
        });
        let times_of = |exact: &Exact| {
            let (timeline, delay) = (&exact.track.timeline, exact.delay());
            let rows = timeline.rows_in(&exact.range());
            let mut times = memory::with_capacity(rows.len())?;
            times.extend(rows.clone().zip(timeline.intervals(rows)).map(|(row, interval)| {
                if has_intervals {
                    [interval.start, interval.end]
                } else {
                    [timeline.stamp(row); 2]
                }
                .map(|time| time + delay)
            }));
            Ok::<Vec<_>, Error>(times)
        };
        let is_alike = |a: &Exact, b: &Exact| {
            a.track.timeline == b.track.timeline && (a.range(), a.delay()) == (b.range(), b.delay())
        };
        let mut times = times_of(series[0])?;
        for exact in series.iter().filter(|exact| !is_alike(exact, series[0])) {
            times = union(&times, &times_of(exact)?)?;
        }
        let column = |exact: &&Exact| {
            let values = &exact.track.values[exact.track.timeline.rows_in(&exact.range())];
            if values.len() == times.len() {
                return memory::copied(values);
            }
            let (mut column, mut own) = (
                memory::with_capacity(times.len())?,
                times_of(exact)?.into_iter().zip(values).peekable(),
            );
            column.extend(times.iter().map(|time| {
                own.next_if(|(own, _)| own == time).map_or(UNKNOWN, |(_, &value)| value)
            }));
            Ok(column)
        };
        Ok(Self {
            columns: series.iter().map(column).collect::<Result<_>>()?,
            times,
            has_intervals,
        })
    }
}

/// Of two sorted lists. An item comes as often as in the list that has it most.
fn union(a: &[[i64; 2]], b: &[[i64; 2]]) -> Result<Vec<[i64; 2]>> {
    let (mut all, mut b) = (memory::with_capacity(a.len() + b.len())?, b.iter().peekable());
    for item in a {
        all.extend(std::iter::from_fn(|| b.next_if(|&other| other < item)));
        b.next_if(|&other| other == item);
        all.push(*item);
    }
    all.extend(b);
    Ok(all)
}
