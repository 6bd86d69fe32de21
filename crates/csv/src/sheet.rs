//! A whole file: its series, and what became of each of its columns.

use std::collections::HashMap;
use std::io::Read;
use std::ops::RangeInclusive;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::Clock;
use rrdgraph_base::track::{Basis, Kind, Side, Track};
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::request::listing;

use crate::Dialect;
use crate::body::{Body, Found, Values};
use crate::heading::{Heading, Wanted};
use crate::layout::Layout;
use crate::records::{Cutter, Records};
use crate::series::{Table, TableColumn, Times};
use crate::text::Subject;

const MOST_TABLES: usize = 100;

/// What to read a table with.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// For messages.
    pub name: &'a str,
    /// The series that will be asked for, each as for [`Sheet::picked`]. Nothing stands for all.
    pub wanted: Option<&'a [String]>,
    pub dialect: &'a Dialect,
    /// Its zone is that of local times, unless something says otherwise.
    pub clock: &'a Clock,
    pub limits: &'a Limits,
}

/// A table in memory.
#[derive(Debug, Default)]
pub struct Frame {
    pub times: Times,
    /// Each with its heading, and a value for each of the times.
    pub columns: Vec<(String, Vec<f64>)>,
    /// Which end of its interval a time is, if that is known.
    pub side: Option<Side>,
}

#[derive(Debug)]
pub struct Sheet {
    name: String,
    pub is_in_memory: bool,
    pub columns: Vec<Column>,
    pub series: Vec<Series>,
    /// About the file as a whole.
    pub warnings: Vec<Warning>,
}

/// How a column was understood.
#[derive(Debug, Clone)]
pub struct Column {
    /// From 1. Those of a second table follow the first's.
    pub number: usize,
    pub heading: String,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// Or a part of it.
    Time,
    /// It tells series apart.
    Key,
    /// It has the unit of each row.
    Units,
    Quantity,
    /// With others, it makes one series of the times of a day or the months of a year.
    Spread,
    /// Numbers that measure nothing new, and are drawn only when they are asked for.
    Identifier,
    Text,
    Empty,
    /// It was not wanted.
    Unread,
}

/// One column in one group of rows. It is only at fault once it is asked for.
#[derive(Debug)]
pub struct Series {
    /// What a DEF calls it. No other has the same.
    pub name: String,
    /// What a legend does.
    pub label: String,
    /// Empty if it is not known.
    pub unit: String,
    pub kind: Kind,
    pub role: Role,
    /// That of its column.
    pub number: usize,
    /// Of its finite values.
    pub extremes: Option<RangeInclusive<f64>>,
    pub track: Result<Track>,
    /// About cells that could not be read.
    pub warning: Option<Warning>,
    /// What was assumed of its values.
    pub note: Option<String>,
    pub(crate) key: String,
    pub(crate) heading: Heading,
}

impl<'a> Reading<'a> {
    pub(crate) fn subject(&self) -> Subject<'a> {
        Subject { name: self.name, is_discreet: self.dialect.is_discreet }
    }
}

impl Sheet {
    /// `size` is how many bytes there will be, or 0 if that is not known.
    pub fn read(source: impl Read, size: u64, reading: &Reading) -> Result<Self> {
        let mut records = Records::new(reading.subject(), source, reading.dialect.encoding)?;
        let bodies = read_tables(&mut records, size, reading)?;
        let mut sheet = Self::empty(reading);
        if let Some(encoding) = records.guessed.filter(|_| {
            bodies.iter().flat_map(|it| &it.layout.headings).any(|it| !it.name.is_ascii())
        }) {
            let (name, encoding) = (reading.name, encoding.name());
            sheet.warnings.push(Warning::routine(format!(
                "'{name}' is not Unicode and was read as {encoding}; --csv-encoding names another"
            )));
        }
        drop(records);
        for body in bodies {
            let table = body.finish(sheet.columns.len() + 1, &mut sheet.warnings)?;
            sheet.columns.extend(table.into_series(
                reading,
                &mut sheet.series,
                &mut sheet.warnings,
            )?);
        }
        if reading.dialect.is_discreet
            && reading.wanted.is_none()
            && sheet.quantities().next().is_none()
        {
            bail!(Input: "'{}' has no column of numbers", reading.name);
        }
        Ok(sheet.with_distinct_names())
    }

    pub fn of_frame(Frame { times, columns, side }: Frame, reading: &Reading) -> Result<Self> {
        if let Some((_, values)) =
            columns.iter().find(|(_, values)| values.len() != times.starts.len())
        {
            bail!(Input: "there are {} values for {} times", values.len(), times.starts.len());
        }
        let column = |(number, (name, values)): (usize, (String, Vec<f64>))| {
            let values = Some(Values { values, ..Values::default() });
            TableColumn {
                number,
                heading: Heading::named(&name),
                is_time: false,
                is_numeric: true,
                values,
                labels: None,
            }
        };
        let zone =
            reading.dialect.zone.as_ref().map_or(&reading.clock.zone, |(zone, _)| zone).clone();
        let (table, mut sheet) = (
            Table {
                times,
                zone,
                told: side.map(|side| (side, Basis::Told)),
                columns: (1..).zip(columns).map(column).collect(),
            },
            Self::empty(reading),
        );
        sheet.columns = table.into_series(reading, &mut sheet.series, &mut sheet.warnings)?;
        Ok(Self { is_in_memory: true, ..sheet.with_distinct_names() })
    }

    fn empty(reading: &Reading) -> Self {
        Self {
            name: reading.name.to_owned(),
            is_in_memory: false,
            columns: Vec::new(),
            series: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Whether a file that starts so is a table with a column of times.
    pub fn begins(start: &[u8], dialect: &Dialect) -> bool {
        let subject = Subject { name: "", is_discreet: true };
        Records::new(subject, start, dialect.encoding)
            .and_then(|mut records| Layout::find(&mut records, subject, dialect))
            .is_ok()
    }

    /// A series whose heading is empty or not its alone goes by its column's number.
    fn with_distinct_names(mut self) -> Self {
        let mut counts = HashMap::new();
        self.series.iter().for_each(|series| *counts.entry(series.name.clone()).or_insert(0) += 1);
        for (place, series) in self.series.iter_mut().enumerate() {
            series.name = series.name.replace('\\', "/");
            if series.name.is_empty() || counts.get(&series.name) > Some(&1) {
                let label = if series.label.is_empty() { "Column" } else { &series.label };
                series.label = format!(
                    "{label} {}",
                    if series.unit.is_empty() || series.key.is_empty() {
                        series.number.to_string()
                    } else {
                        series.unit.clone()
                    }
                );
                series.name = if series.key.is_empty() {
                    series.number.to_string()
                } else {
                    format!("{} {}", series.key, place + 1)
                };
            }
        }
        self
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let tracks = Vec::from_iter(
            self.series
                .iter()
                .filter_map(|series| Some((&series.key, series.track.as_ref().ok()?))),
        );
        let timelines = tracks.chunk_by(|a, b| a.0 == b.0).map(|group| group[0].1.timeline.bytes());
        tracks
            .iter()
            .map(|(_, track)| size_of_val(&track.values[..]) + size_of::<Series>())
            .chain(timelines)
            .sum()
    }

    /// Those that are worth drawing. Identifiers are, if there is nothing else, and so is all that was handed over in memory.
    pub fn quantities(&self) -> impl Iterator<Item = &Series> {
        let role = if self.series.iter().any(|series| series.role == Role::Quantity) {
            Role::Quantity
        } else {
            Role::Identifier
        };
        self.series.iter().filter(move |series| series.role == role || self.is_in_memory)
    }

    /// The series that go by one name, or by several with commas between.
    pub fn picked(&self, list: &str) -> Result<Vec<&Series>> {
        let each = || {
            list.split(',')
                .map(|name| self.all_called(name))
                .collect::<Result<Vec<_>>>()
                .map(|all| all.concat())
        };
        self.all_called(list).or_else(|_| each())
    }

    /// The series that go by a name: their own, or else that of their column or their key.
    fn all_called(&self, name: &str) -> Result<Vec<&Series>> {
        let wanted = Wanted::new(name);
        if let Some(series) = self.series.iter().find(|series| series.name == wanted.exact) {
            return Ok(vec![series]);
        }
        let rank = |series: &Series| {
            let is_like = |text: &str| wanted.is_like(text);
            let own = || {
                [
                    is_like(&series.name),
                    is_like(&series.label),
                    is_like(&[&*series.key, &series.heading.name].concat()),
                    is_like(&series.key),
                ]
                .iter()
                .position(|&fits| fits)
            };
            series.heading.fit(series.number, &wanted).or_else(|| {
                own().filter(|_| series.role == Role::Quantity).map(|rank| 10 + rank as u8)
            })
        };
        let ranked =
            Vec::from_iter(self.series.iter().filter_map(|series| Some((rank(series)?, series))));
        let Some(best) = ranked.iter().map(|&(rank, _)| rank).min() else {
            let names = Vec::from_iter(self.quantities().map(|series| &series.name));
            return Err(error!(NotFound: "No column called '{name}' in '{}'", self.name)
                .at(&format!(":{name}"), 1..1 + name.len())
                .suggest(name, &names)
                .hint(format!("its columns of numbers are {}", listing(&names))));
        };
        let found = Vec::from_iter(
            ranked.into_iter().filter(|&(rank, _)| rank == best).map(|(_, series)| series),
        );
        let has_values = |series: &&Series| series.role != Role::Empty;
        Ok(if found.iter().any(has_values) {
            found.into_iter().filter(has_values).collect()
        } else {
            found
        })
    }

    /// The one series that goes by a name.
    pub fn called(&self, name: &str) -> Result<&Series> {
        let (file, found) = (&self.name, self.all_called(name)?);
        match found[..] {
            [series] => Ok(series),
            [a, b, ..] if a.key.is_empty() => Err(error!(
                "'{file}' has several columns called '{name}'; give its number, {} or {}",
                a.number, b.number
            )),
            _ => Err(error!(
                "'{file}' has several series in '{name}'; name one of {}",
                listing(&Vec::from_iter(found.iter().map(|it| &it.name)))
            )),
        }
    }
}

/// A new header begins another table, or goes on with an earlier one.
fn read_tables<'a>(
    records: &mut Records,
    size: u64,
    reading: &'a Reading<'a>,
) -> Result<Vec<Body<'a>>> {
    let (mut bodies, mut known) = (Vec::<Body>::new(), None);
    loop {
        let current = match known {
            Some(place) => place,
            None if bodies.len() == MOST_TABLES => {
                return Err(Error::limit("tables in a CSV file", MOST_TABLES));
            }
            None => {
                let layout = Layout::find(records, reading.subject(), reading.dialect)?;
                records.place = layout.data;
                bodies.push(Body::new(
                    layout,
                    1 + bodies.iter().map(|it| it.layout.headings.len()).sum::<usize>(),
                    if bodies.is_empty() { size } else { 0 },
                    reading,
                ));
                bodies.len() - 1
            }
        };
        let mut cutter = Cutter::new(bodies[current].layout.separator);
        known = 'table: loop {
            let mut place = records.place;
            while let Some(row) = records.next_at(&mut place, &mut cutter) {
                if bodies[current].add(&row)? == Found::Header {
                    let known = bodies.iter().position(|body| body.has_header(&row));
                    records.place = row.place;
                    break 'table known;
                }
                bodies[current].stride(records.bytes(), &mut place)?;
            }
            records.place = place;
            if bodies.iter().map(Body::bytes).sum::<usize>() > reading.limits.memory {
                return Err(Error::limit("bytes of memory for a CSV file", reading.limits.memory));
            }
            reading.limits.check()?;
            if !records.read_more()? {
                return Ok(bodies);
            }
        };
    }
}
