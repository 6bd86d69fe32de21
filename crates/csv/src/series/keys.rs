//! Which columns tell series apart, as an entity, a register or a GPU does.
//!
//! A column is a key if its heading names things and they recur, if rows that share a time differ
//! in it, or if its rows only run in order once they are parted by it.

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::memory;
use rrdgraph_base::track::{Order, Stamps};
use rrdgraph_rrd::request::listing;

use super::rows::regularity;
use super::{Table, TableColumn, kind, unit};
use crate::body::Labels;
use crate::cell::date::{self, Spelling};
use crate::heading::{Heading, Wanted};
use crate::sheet::{Reading, Role};

/// So many of a large table's rows are enough to choose by.
const VIEW: usize = 50_000;

const THING_WORDS: &str = "id ids uuid entity host hostname device dev sensor station register gpu cpu core node instance meter \
    symbol ticker country region state site location channel series metric field measurement label iface interface port disk \
    parameter variable key tag item room serial pod container index";
const UNIT_WORDS: &str = "unit units uom einheit eenheid unité unidad";

pub struct Grouping {
    /// Places among the table's columns.
    pub keys: Vec<usize>,
    units: Option<usize>,
    pub groups: Vec<Group>,
}

/// The rows that agree in every key.
pub struct Group {
    /// Nothing if they are all the table's.
    pub rows: Option<Order>,
    /// What the keys hold, and the column of units.
    pub name: String,
    pub unit: String,
    /// The one thing that a column of things holds.
    pub topic: String,
}

/// Some rows, each with its time and its group so far.
#[derive(Clone)]
struct View {
    rows: Vec<(u32, i64, u32)>,
    groups: usize,
}

pub fn names_things(heading: &Heading) -> bool {
    let words = heading.words();
    words.is("name") || words.has("id uuid") || (words.has(THING_WORDS) && words.0.len() <= 2)
}

impl Grouping {
    pub fn role(&self, place: usize) -> Option<Role> {
        (self.units == Some(place))
            .then_some(Role::Units)
            .or(self.keys.contains(&place).then_some(Role::Key))
    }
}

pub fn group(table: &mut Table, reading: &Reading) -> Result<Grouping> {
    for column in table.columns.iter_mut().filter(|it| it.heading.words().has(UNIT_WORDS)) {
        column.labels.iter_mut().for_each(|labels| labels.respell(unit::spelled));
    }
    let table = &*table;
    let labelled = Vec::from_iter(
        table
            .columns
            .iter()
            .enumerate()
            .filter_map(|(place, column)| Some((place, column, column.labels.as_ref()?))),
    );
    let is_text = |column: &TableColumn, labels: &Labels| {
        !column.is_numeric
            && !labels.is_free
            && labels.names.iter().all(|name| name.parse::<f64>().is_err())
    };
    let units = labelled
        .iter()
        .find(|(_, column, labels)| {
            is_text(column, labels) && column.heading.words().has(UNIT_WORDS)
        })
        .map(|&(place, ..)| place);
    let keys = match &reading.dialect.keys[..] {
        [] => choose(table, units),
        given => given
            .iter()
            .flat_map(|list| list.split(','))
            .filter(|name| *name != "none")
            .map(|name| named(table, name, reading))
            .collect::<Result<_>>()?,
    };
    let labels = |place: usize| table.columns[place].labels.as_ref();
    let topic = labelled.iter().find(|(_, column, labels)| {
        is_text(column, labels) && labels.names.len() == 1 && names_things(&column.heading)
    });
    let topic = topic.map_or("", |(.., labels)| &labels.names[0]);
    let parting = Vec::from_iter(
        keys.iter()
            .copied()
            .chain(units)
            .filter_map(labels)
            .filter(|labels| labels.names.len() > 1),
    );
    let rows = part(table.times.starts.len(), &parting)?;
    let group = |rows: Option<Order>| {
        let first = rows.as_ref().and_then(|rows| rows.0.first()).map_or(0, |&row| row as usize);
        let text = |place: usize| {
            labels(place)
                .and_then(|labels| labels.names.get(labels.code(first)))
                .cloned()
                .unwrap_or_default()
        };
        let word = |&place: &usize| match text(place) {
            text if text.is_empty() || table.columns[place].is_numeric => {
                format!("{} {text}", table.columns[place].heading.name).trim().to_owned()
            }
            text => text,
        };
        let steady = labelled
            .iter()
            .filter(|(place, _, labels)| labels.names.len() == 1 || keys.contains(place));
        let unit = units
            .map(text)
            .or_else(|| {
                steady
                    .into_iter()
                    .find_map(|&(place, ..)| unit::in_label(&text(place)))
                    .map(str::to_owned)
            })
            .unwrap_or_default();
        let name = if keys.is_empty() && rows.is_some() {
            unit.clone()
        } else {
            Vec::from_iter(keys.iter().map(word)).join(" ")
        };
        Group { rows, name, unit, topic: topic.to_owned() }
    };
    Ok(Grouping { groups: rows.into_iter().map(group).collect(), keys, units })
}

fn named(table: &Table, name: &str, reading: &Reading) -> Result<usize> {
    let (wanted, file) = (Wanted::new(name), reading.name);
    let fitting = table.columns.iter().enumerate().filter_map(|(place, it)| {
        Some((it.heading.fit(it.number, &wanted)?, place, it.labels.as_ref()?))
    });
    match fitting.min_by_key(|&(rank, ..)| rank) {
        Some((.., labels)) if labels.is_free => {
            Err(Error::limit("different cells in a column of keys", Labels::MOST))
        }
        Some((_, place, _)) => Ok(place),
        None if reading.dialect.is_discreet => {
            Err(error!(NotFound: "'{file}' has no column '{name}' for --csv-key"))
        }
        None => {
            let names = Vec::from_iter(
                table.columns.iter().filter(|it| !it.is_time).map(|it| &it.heading.name),
            );
            Err(error!(NotFound: "'{file}' has no column '{name}' for --csv-key")
                .hint(format!("its columns are {}", listing(&names))))
        }
    }
}

/// The rows of each group, in the order in which the groups first occur.
fn part(count: usize, keys: &[&Labels]) -> Result<Vec<Option<Order>>> {
    if keys.is_empty() {
        return Ok(vec![None]);
    }
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<u32>>::new());
    let (mut codes, mut by_first) = (Vec::new(), vec![None; keys[0].names.len()]);
    for row in 0..u32::try_from(count).map_err(|_| memory::exhausted())? {
        codes.clear();
        codes.extend(keys.iter().map(|labels| labels.code(row as usize)));
        let place = match by_first[codes[0]]
            .filter(|_| keys.len() == 1)
            .or_else(|| places.get(&codes).copied())
        {
            Some(place) => place,
            None if groups.len() == Labels::MOST => {
                return Err(Error::limit("groups of rows in a CSV file", Labels::MOST));
            }
            None => {
                groups.push(Vec::new());
                *places.entry(codes.clone()).or_insert(groups.len() - 1)
            }
        };
        by_first[codes[0]] = Some(place);
        memory::push(&mut groups[place], row)?;
    }
    Ok(groups.into_iter().map(|rows| Some(Order(rows))).collect())
}

fn choose(table: &Table, units: Option<usize>) -> Vec<usize> {
    let (times, count) = (&table.times.starts, table.times.starts.len());
    let quantities = table.columns.iter().filter(|it| it.is_numeric && !it.is_time).count();
    let varying = table
        .columns
        .iter()
        .enumerate()
        .filter_map(|(place, column)| Some((place, column, column.labels.as_ref()?)));
    let candidates = Vec::from_iter(varying.filter(|&(place, column, labels)| {
        let holds_values = labels
            .names
            .iter()
            .any(|name| name.parse::<f64>().is_ok_and(|it| it.fract() != 0.0) && name.len() < 20);
        let holds_times = !column.is_numeric
            && labels.names.iter().take(9).all(|name| {
                date::parse(name, Spelling::default()).is_some_and(|it| it.clock.is_some())
            });
        let is_last_number = column.is_numeric
            && quantities == 1
            && table.columns.iter().all(|it| it.is_time || it.is_numeric);
        let is_value_column = kind::is_generic(&column.heading)
            && labels.names.iter().any(|it| it.parse::<f64>().is_ok());
        let is_data = holds_values || holds_times || is_last_number || is_value_column;
        labels.names.len() > 1 && Some(place) != units && !is_data
    }));
    if candidates.is_empty() {
        return Vec::new();
    }
    let (mut view, mut keys) = (View::new(times), Vec::new());
    let recurs = |labels: &Labels| 2 * labels.names.len() <= count;
    // Of two that say the same, words make better names than numbers or long codes.
    let mut named = Vec::from_iter(candidates.iter().filter(|(_, column, labels)| {
        names_things(&column.heading)
            && recurs(labels)
            && (!column.is_numeric || column.heading.words().has("id"))
            && !column.heading.words().has("state")
    }));
    named.sort_by_key(|(_, column, _)| {
        (column.is_numeric, column.heading.words().has("uuid serial"))
    });
    for &(place, _, labels) in named {
        let parted = view.parted(labels);
        if (parted.groups > view.groups && 2 * parted.groups <= view.rows.len())
            || (keys.is_empty() && count > VIEW)
        {
            view = parted;
            keys.push(place);
        }
    }
    // A few repeats are an overlap or a fault, and no reason to part every row.
    while let repeats @ 1.. = view.repeats()
        && 10 * repeats >= view.rows.len()
    {
        let times = view.rows.len()
            - View {
                groups: 1,
                rows: view.rows.iter().map(|&(_, time, row)| (0, time, row)).collect(),
            }
            .sorted()
            .repeats();
        let tried =
            candidates.iter().map(|(place, column, labels)| (place, column, view.parted(labels)));
        let helping = tried.filter(|(_, column, parted)| {
            let is_dense = parted.groups * times <= 2 * view.rows.len();
            let is_plausible = if column.is_numeric {
                is_dense && (names_things(&column.heading) || times >= 3)
            } else {
                is_dense || 3 * parted.groups <= view.rows.len()
            };
            is_plausible && 3 * parted.repeats() <= 2 * repeats
        });
        let best = helping.min_by_key(|(_, column, parted)| {
            (parted.repeats(), parted.groups, !names_things(&column.heading), column.is_numeric)
        });
        let Some((&place, _, parted)) = best else { break };
        view = parted;
        keys.push(place);
    }
    if keys.is_empty() && view.regularity() < 0.7 || keys.is_empty() && !is_in_order(times) {
        let sorts_out = |(_, column, labels): &&(usize, &TableColumn, &Labels)| {
            let is_possible =
                recurs(labels) && (!column.is_numeric || names_things(&column.heading));
            is_possible
                && (are_blocks_over_the_same_time(times, labels)
                    || (view.regularity() < 0.7 && view.parted(labels).regularity() > 0.9))
        };
        keys.extend(candidates.iter().find(sorts_out).map(|&(place, ..)| place));
    }
    keys.sort_unstable();
    keys
}

fn is_in_order(times: &Stamps) -> bool {
    times.iter().is_sorted() || times.iter().rev().is_sorted()
}

/// Whether each label's rows stand together, and mostly begin before those above them have ended.
fn are_blocks_over_the_same_time(times: &Stamps, labels: &Labels) -> bool {
    let starts = Vec::from_iter(
        (0..times.len())
            .filter(|&row| row == 0 || labels.code(row) != labels.code(row - 1))
            .take(Labels::MOST + 1),
    );
    let ends = starts.iter().skip(1).copied().chain([times.len()]);
    let spans = Vec::from_iter(
        starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| [times.get(start), times.get(end - 1)])
            .map(|[a, b]| (a.min(b), a.max(b))),
    );
    let overlaps =
        spans.windows(2).filter(|pair| pair[0].0 < pair[1].1 && pair[1].0 < pair[0].1).count();
    starts.len() == labels.names.len() && 2 * overlaps >= starts.len()
}

impl View {
    /// Of the newest rows, so that it has all that share a time.
    fn new(times: &Stamps) -> Self {
        let mut sample = Vec::from_iter(times.iter().step_by(times.len() / 1000 + 1));
        sample.sort_unstable();
        let least =
            sample[sample.len().saturating_sub((sample.len() * VIEW).div_ceil(times.len()))];
        let rows = (0..)
            .zip(times.iter())
            .filter(|&(_, time)| time >= least)
            .map(|(row, time)| (0, time, row));
        Self { rows: rows.take(4 * VIEW).collect(), groups: 1 }.sorted()
    }

    fn sorted(mut self) -> Self {
        self.rows.sort_unstable();
        self
    }

    fn parted(&self, labels: &Labels) -> Self {
        let mut groups = HashMap::new();
        let mut regroup = |&(group, time, row): &(u32, i64, u32)| {
            let next = groups.len() as u32;
            (*groups.entry((group, labels.code(row as usize))).or_insert(next), time, row)
        };
        let rows = self.rows.iter().map(&mut regroup).collect();
        Self { rows, groups: groups.len() }.sorted()
    }

    fn distances(&self) -> impl Iterator<Item = i64> {
        self.rows.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1 - pair[0].1)
    }

    /// The rows that have the time of an earlier one in their group.
    fn repeats(&self) -> usize {
        self.distances().filter(|&distance| distance == 0).count()
    }

    fn regularity(&self) -> f64 {
        regularity(self.distances().collect())
    }
}
