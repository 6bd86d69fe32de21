//! Tables with a row for each day and a column for each time of day, or a row for each year and a
//! column for each month. Those columns are one series.

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;
use rrdgraph_base::series::UNKNOWN;
use rrdgraph_base::time::{Civil, Unit};
use rrdgraph_base::track::{SECOND, Stamps};

use super::{Measured, Times};
use crate::body::Values;
use crate::cell::date::{self, Spelling, WHOLE_DAY};
use crate::heading::{Heading, split_brackets};
use crate::sheet::{Column, Role};

pub struct Spread {
    /// Each with its place among the columns of numbers.
    slots: Vec<(usize, Slot)>,
    /// The one column that they make.
    pub measured: Measured,
}

#[derive(Clone, Copy)]
enum Slot {
    /// Milliseconds from midnight: a time, and perhaps an end.
    Clock(i64, Option<i64>),
    /// From 0.
    Month(i64),
}

fn slot(heading: &str, period: Option<Unit>) -> Option<Slot> {
    let clock = |text: &str| {
        date::parse(text.trim(), Spelling::default())
            .filter(|it| it.date.is_none() && it.offset.is_none())?
            .clock
            .map(i64::from)
    };
    let heading = split_brackets(heading).0;
    let halves = heading.split_once(['-', '–']).or_else(|| heading.split_once(" to "));
    match (period?, halves) {
        (Unit::Year, _) => {
            date::month(heading.trim_end_matches('.')).map(|month| Slot::Month(month - 1))
        }
        (Unit::Day, Some((start, end))) => clock(start).zip(clock(end)).map(|(start, end)| {
            Slot::Clock(start, Some(if end <= start { end + WHOLE_DAY } else { end }))
        }),
        (Unit::Day, None) => clock(heading).map(|time| Slot::Clock(time, None)),
        _ => None,
    }
}

/// Gives such columns their role. The other numbers beside them are their sums or the like.
pub fn find(times: &Times, measured: &mut [Measured], columns: &mut [Column]) -> Option<Spread> {
    let period = times.period.filter(|_| times.ends.is_none());
    let mut slots = Vec::from_iter(
        measured
            .iter()
            .enumerate()
            .filter_map(|(place, it)| Some((place, slot(&it.heading.name, period)?))),
    );
    if slots.len() < 2
        || 2 * slots.len() < measured.iter().filter(|it| it.role == Role::Quantity).count()
    {
        return None;
    }
    // A midnight in the last column ends the day.
    if let Some((_, Slot::Clock(time @ 0, None))) = slots.last_mut() {
        *time = WHOLE_DAY;
    }
    measured
        .iter_mut()
        .filter(|it| it.role == Role::Quantity)
        .for_each(|it| it.role = Role::Identifier);
    slots.iter().for_each(|&(place, _)| measured[place].role = Role::Spread);
    for column in columns {
        column.role =
            measured.iter().find(|it| it.number == column.number).map_or(column.role, |it| it.role);
    }
    let (first, parts) =
        (&measured[slots[0].0], || slots.iter().map(|&(place, _)| &measured[place].values));
    let values = Values {
        fault: parts().find_map(|it| it.fault.clone()),
        texts: parts().find_map(|it| it.texts.clone()),
        ..Values::default()
    };
    let (heading, label) = (Heading::named("value"), "value".to_owned());
    Some(Spread {
        measured: Measured {
            number: first.number,
            heading,
            values,
            label,
            unit: first.unit.clone(),
            role: Role::Quantity,
        },
        slots,
    })
}

impl Spread {
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().map(|&(place, _)| place)
    }

    /// `columns` has the values of each of [`Self::places`].
    pub fn interleave(&self, times: &Times, columns: Vec<Vec<f64>>) -> Result<(Times, Vec<f64>)> {
        let (mut starts, mut ends, mut values) = (
            Stamps::default(),
            Stamps::default(),
            memory::with_capacity(times.starts.len() * columns.len())?,
        );
        for (row, midnight) in times.starts.iter().enumerate() {
            for (&(_, slot), column) in self.slots.iter().zip(&columns) {
                let (start, end) = match slot {
                    Slot::Clock(start, end) => (midnight + start, end.map(|end| midnight + end)),
                    Slot::Month(month) => (
                        Civil { month, ..Civil::from_wall(midnight / SECOND) }.wall().unwrap_or(0)
                            * SECOND,
                        None,
                    ),
                };
                starts.push(start)?;
                end.map_or(Ok(()), |end| ends.push(end))?;
                values.push(column.get(row).copied().unwrap_or(UNKNOWN));
            }
        }
        let period = matches!(self.slots[0].1, Slot::Month(_)).then_some(Unit::Month);
        Ok((
            Times {
                ends: Some(ends).filter(|ends| ends.len() == starts.len()),
                starts,
                period,
                ..*times
            },
            values,
        ))
    }
}
