//! From a table's columns to series.
//!
//! `keys` parts the rows into groups, and `rows` gives those of each group their stretches of time.
//! Each column of numbers is then a series in each group, whose unit and kind its heading and its
//! values tell (`unit`, `kind`). Columns that are the hours of a day make one series (`spread`).

mod keys;
mod kind;
mod local;
mod missing;
mod rows;
mod spread;
mod unit;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::memory;
use rrdgraph_base::time::{Unit, Zone};
use rrdgraph_base::track::{Basis, Order, Side, Stamps};
use rrdgraph_base::warning::Warning;

use crate::body::{Labels, Values};
use crate::heading::Heading;
use crate::sheet::{Column, Reading, Role, Series};
use keys::Group;
pub use keys::names_things;
use rows::Rows;
pub use unit::{common as common_unit, is_known as is_known_unit};

const MOST_SERIES: usize = 100_000;

/// The times of a table's rows, in milliseconds and in the order of the rows.
#[derive(Debug, Clone, Default)]
pub struct Times {
    pub starts: Stamps,
    /// If each row is an interval.
    pub ends: Option<Stamps>,
    /// They are what a clock on the wall showed, and not yet instants.
    pub is_local: bool,
    /// They name days, weeks, months or years.
    pub period: Option<Unit>,
    /// The seconds east of Greenwich that they were written in, if they are not local.
    pub offset: i64,
}

pub struct Table {
    pub times: Times,
    /// That of its local times.
    pub zone: Zone,
    /// What its headings say of the time that a row stands for.
    pub told: Option<(Side, Basis)>,
    pub columns: Vec<TableColumn>,
}

pub struct TableColumn {
    /// From 1.
    pub number: usize,
    pub heading: Heading,
    pub is_time: bool,
    /// Its first rows had no text.
    pub is_numeric: bool,
    /// Nothing if it was not wanted.
    pub values: Option<Values>,
    pub labels: Option<Labels>,
}

/// A column of numbers, and what holds for it in every group.
struct Measured {
    number: usize,
    heading: Heading,
    values: Values,
    label: String,
    unit: String,
    role: Role,
}

impl Times {
    fn of_rows(&self, rows: &Order) -> Result<Self> {
        let chosen = |all: &Stamps| Stamps::of(rows.0.iter().map(|&row| all.get(row as usize)), 1);
        Ok(Self {
            starts: chosen(&self.starts)?,
            ends: self.ends.as_ref().map(chosen).transpose()?,
            ..*self
        })
    }
}

impl Table {
    /// Adds its series, and says what each of its columns is.
    pub fn into_series(
        mut self,
        reading: &Reading,
        all: &mut Vec<Series>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Column>> {
        let grouping = keys::group(&mut self, reading)?;
        let first_time = self.columns.iter().position(|column| column.is_time).unwrap_or(0);
        let (mut columns, mut measured) = (Vec::new(), Vec::new());
        let names =
            unit::of_headings(&Vec::from_iter(self.columns.iter().map(|column| &column.heading)));
        for (place, (column, (label, unit))) in
            std::mem::take(&mut self.columns).into_iter().zip(names).enumerate()
        {
            let role = grouping
                .role(place)
                .unwrap_or_else(|| role(&column, !grouping.keys.is_empty(), place < first_time));
            let TableColumn { number, heading, values, .. } = column;
            columns.push(Column { number, heading: heading.name.clone(), role });
            let is_series = matches!(role, Role::Quantity | Role::Identifier | Role::Empty)
                || (role == Role::Text && !reading.dialect.is_discreet);
            if let Some(values) = values.filter(|_| is_series) {
                let unit = [&heading.unit, &values.unit, &unit]
                    .into_iter()
                    .find(|it| !it.is_empty())
                    .cloned()
                    .unwrap_or_default();
                measured.push(Measured { number, heading, values, label, unit, role });
            }
        }
        let spread = spread::find(&self.times, &mut measured, &mut columns);
        if all.len() + grouping.groups.len() * measured.len() > MOST_SERIES {
            return Err(Error::limit("series in a CSV file", MOST_SERIES));
        }
        let is_sole =
            spread.is_some() || measured.iter().filter(|it| it.role == Role::Quantity).count() == 1;
        for group in &grouping.groups {
            reading.limits.check()?;
            let times = match &group.rows {
                Some(rows) => self.times.of_rows(rows)?,
                None => std::mem::take(&mut self.times),
            };
            let take = |column: &mut Measured| match &group.rows {
                Some(rows) if !column.values.values.is_empty() => rows.apply(&column.values.values),
                _ => Ok(std::mem::take(&mut column.values.values)),
            };
            let mut whole = None;
            if let Some(spread) = &spread {
                let (times, values) = spread.interleave(
                    &times,
                    spread
                        .places()
                        .map(|place| take(&mut measured[place]))
                        .collect::<Result<_>>()?,
                )?;
                whole = Some((Rows::new(times, &self, reading, warnings)?, values));
            }
            let rows = Rows::new(times, &self, reading, warnings)?;
            if let (Some(spread), Some((rows, values))) = (&spread, whole) {
                all.push(series(&spread.measured, values, (group, &rows, true), reading));
            }
            for column in measured.iter_mut().filter(|column| column.role != Role::Spread) {
                let values = take(column)?;
                memory::expect(size_of::<Series>())?;
                all.push(series(
                    column,
                    values,
                    (group, &rows, is_sole && column.role == Role::Quantity),
                    reading,
                ));
            }
        }
        Ok(columns)
    }
}

/// Of a column that is neither a key nor that of the units.
fn role(column: &TableColumn, has_keys: bool, leads: bool) -> Role {
    let Some(Values { values, texts, .. }) = &column.values else {
        return if column.is_time { Role::Time } else { Role::Unread };
    };
    // Some of a long table's entities have words for their states.
    let is_outnumbered = |&(_, texts): &(_, usize)| {
        values.is_empty()
            || (!has_keys && values.iter().filter(|value| !value.is_nan()).count() < texts)
    };
    match texts {
        Some(texts) if is_outnumbered(texts) => Role::Text,
        _ if values.is_empty() => Role::Empty,
        _ if kind::is_identifier(&column.heading, values, leads) => Role::Identifier,
        _ => Role::Quantity,
    }
}

/// `is_sole` says that its group has no other quantity, and so can name it.
fn series(
    column: &Measured,
    mut values: Vec<f64>,
    (group, rows, is_sole): (&Group, &Rows, bool),
    reading: &Reading,
) -> Series {
    let (Measured { number, heading, label, .. }, subject) = (column, reading.subject());
    let unit = if group.unit.is_empty() || !is_sole { &column.unit } else { &group.unit };
    let key = unit::without(&group.name, unit);
    let beside_key = |own: &str| match (key, is_sole) {
        ("", _) => own.to_owned(),
        (key, true) => key.to_owned(),
        (key, false) => format!("{key} {own}"),
    };
    let (name, mut label) = (beside_key(&heading.name), beside_key(label));
    if is_sole && group.name.is_empty() && !group.topic.is_empty() && kind::is_generic(heading) {
        label.clone_from(&group.topic);
    }
    let (extremes, sentinels) = missing::clear(&mut values, &reading.dialect.missing);
    let note = (!sentinels.is_empty()).then(|| {
        format!(
            "Taken as missing: {}",
            Vec::from_iter(sentinels.iter().map(f64::to_string)).join(", ")
        )
    });
    let fault = match (&column.values.texts, column.role) {
        (Some((example, _)), Role::Text) => {
            Some(subject.fault(example, "is not a number, nor is most of its column"))
        }
        _ => column.values.fault.clone(),
    };
    let warning = column.values.texts.as_ref().map(|(example, count)| match count - 1 {
        0 => subject.remark(example, "is not a number, and counts as unknown"),
        more => subject
            .remark(example, &format!("and {more} more are not numbers, and count as unknown")),
    });
    let words = format!("{} {} {}", group.topic, group.name, column.label);
    let made = fault.map_or_else(
        || rows.track(values, &label, |values| kind::of(&words, unit, values), subject),
        Err,
    );
    let role =
        if extremes.is_none() && column.role == Role::Quantity { Role::Empty } else { column.role };
    Series {
        kind: made.as_ref().map_or(rrdgraph_base::track::Kind::Level, |&(_, kind)| kind),
        track: made.map(|(track, _)| track),
        key: group.name.clone(),
        number: *number,
        heading: heading.clone(),
        unit: unit.clone(),
        warning: warning.map(Warning::new),
        name,
        label,
        role,
        extremes,
        note,
    }
}
