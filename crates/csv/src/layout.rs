//! The shape of a file, from its first rows: the separator, the column of times, and the header.
//!
//! Times are the anchor. The separator is the one under which most rows have a time in one column.
//! The data begins at the first such row that also has a number, and the header stands just above
//! it. Anything higher up is a title.

use std::cmp::Reverse;

use csv::StringRecord;
use rrdgraph_base::csv::is_formula;
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_rrd::request::listing;

use crate::Dialect;
use crate::date::{self, Moment};
use crate::numbers::{self, Cell};
use crate::sheet::{loose, split_unit};
use crate::text::{Example, Text, narrow, trim};

/// In the order of preference: a comma is the likeliest to stand in a cell.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const SAMPLE_ROWS: usize = 300;
/// How much of a file's start tells its shape.
pub const SAMPLE_BYTES: usize = 1 << 20;
const MAX_COLUMNS: usize = 16_384;

const TIME_WORDS: [&str; 14] = [
    "time",
    "timestamp",
    "datetime",
    "date",
    "day",
    "month",
    "year",
    "epoch",
    "unix",
    "ts",
    "t",
    "datum",
    "zeit",
    "zeitstempel",
];
const START_WORDS: [&str; 6] = ["start", "from", "begin", "starttime", "von", "beginn"];
const END_WORDS: [&str; 6] = ["end", "to", "until", "endtime", "bis", "ende"];

pub struct Layout {
    pub separator: u8,
    /// Where the first row of data begins in the text.
    pub data: usize,
    pub time: TimeColumn,
    /// Where intervals begin, if `time` is where they end.
    pub start: Option<TimeColumn>,
    /// One for each column. Without a header, their names are empty.
    pub headings: Vec<Heading>,
    pub has_header: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimeColumn {
    pub date: usize,
    /// The time of day, if it stands apart.
    pub clock: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub name: String,
    /// What stands above the name: a group, or perhaps the real name.
    pub above: String,
    /// From a row of units.
    pub unit: String,
}

struct Row {
    at: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(String::as_str).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    fn numbers_besides(&self, time: usize) -> usize {
        let is_number = |cell| numbers::parse(cell) != Cell::Text;
        self.filled().filter(|&(column, cell)| column != time && is_number(cell)).count()
    }
}

pub fn reader(content: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(content)
}

impl Layout {
    pub fn find(text: &Text, dialect: &Dialect) -> Result<Self> {
        // Excel's way to name the separator.
        let separators = match text.content.trim_start_matches('"').as_bytes() {
            [b's', b'e', b'p', b'=', separator, ..] if separator.is_ascii() => vec![*separator],
            _ => SEPARATORS.into(),
        };
        let samples = separators.into_iter().map(|it| Sample::new(text, it, dialect));
        let samples = samples.collect::<Result<Vec<_>>>()?;
        let ranked = samples.iter().filter_map(|sample| Some((sample, sample.time_column()?)));
        match ranked.min_by_key(|&(sample, time)| Reverse(sample.times_in(time))) {
            Some((sample, time)) => Ok(sample.layout(time)),
            None => Err(no_times(text, &samples, dialect)),
        }
    }

    pub fn is_stamped_at_start(&self) -> bool {
        has_word(&self.headings[self.time.date].name, &START_WORDS)
    }

    pub fn says_utc(&self) -> bool {
        let Heading { name, unit, .. } = &self.headings[self.time.date];
        [name, unit].iter().any(|it| has_word(it, &["utc", "gmt"]) && !it.contains(['+', '-']))
    }
}

/// The first rows of a file under one separator, without those that are blank.
struct Sample<'a> {
    separator: u8,
    rows: Vec<Row>,
    width: usize,
    dialect: &'a Dialect,
}

impl<'a> Sample<'a> {
    fn new(text: &Text, separator: u8, dialect: &'a Dialect) -> Result<Self> {
        let mut reader = reader(text.content.as_bytes(), separator);
        let (mut rows, mut record, mut at) = (Vec::new(), StringRecord::new(), 0);
        while rows.len() < SAMPLE_ROWS && at < SAMPLE_BYTES {
            if !reader.read_record(&mut record).unwrap_or(false) {
                break;
            }
            if record.len() > MAX_COLUMNS {
                return Err(Error::limit("columns in a CSV file", MAX_COLUMNS));
            }
            let row = Row { at, cells: record.iter().map(|cell| trim(cell).to_owned()).collect() };
            if row.filled().next().is_some() {
                rows.push(row);
            }
            at = reader.position().byte() as usize;
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        Ok(Self { separator, rows, width, dialect })
    }

    fn moment(&self, row: &Row, column: usize, is_surely_time: bool) -> Option<Moment> {
        let cell = Some(row.cell(column)).filter(|cell| !cell.is_empty() && row.cells.len() > 1)?;
        date::parse(cell, self.dialect.date_order, is_surely_time)
    }

    fn has_date(&self, row: &Row, column: usize) -> bool {
        self.moment(row, column, true).is_some_and(|moment| moment.date.is_some())
    }

    fn times_in(&self, column: usize) -> usize {
        self.rows.iter().filter(|row| self.has_date(row, column)).count()
    }

    /// The cells of a column that stand above its first time, the nearest first.
    fn names_of(&self, column: usize) -> impl Iterator<Item = &str> {
        let first = self.first_data_row(column).unwrap_or(0);
        self.rows[..first].iter().rev().take(2).map(move |row| row.cell(column))
    }

    fn is_named(&self, column: usize, words: &[&str]) -> bool {
        self.names_of(column).any(|name| has_word(name, words))
    }

    /// Dates in words beat numbers, which may be bytes as well as seconds. Then a name decides, and
    /// then the leftmost.
    fn time_column(&self) -> Option<usize> {
        let counts: Vec<_> = (0..self.width).map(|column| self.times_in(column)).collect();
        let mut candidates = (0..self.width).filter(|&column| counts[column] > 0);
        if let Some(wanted) = &self.dialect.time_column {
            let is_it =
                |&column: &usize| self.names_of(column).any(|it| loose(it) == loose(wanted));
            let numbered = candidates.clone().find(|column| wanted.parse() == Ok(column + 1));
            return candidates.find(is_it).or(numbered);
        }
        let rank = |column: usize| {
            let row = &self.rows[self.first_data_row(column)?];
            let is_named = self.is_named(column, &TIME_WORDS);
            let is_spelled = !matches!(numbers::parse(row.cell(column)), Cell::Number { .. });
            let is_plain = self.moment(row, column, false).is_some();
            let is_end = is_spelled && self.is_named(column, &END_WORDS);
            (is_named || is_plain).then_some((is_spelled, is_end, is_named, Reverse(column)))
        };
        let ranked: Vec<_> = candidates.filter_map(|it| Some((rank(it)?, it))).collect();
        let most = ranked.iter().map(|&(_, column)| counts[column]).max()?;
        let full = ranked.into_iter().filter(|&(_, column)| counts[column] * 2 > most);
        full.max().map(|(_, column)| column)
    }

    fn first_data_row(&self, time: usize) -> Option<usize> {
        let is_dated = |row: &Row| self.has_date(row, time);
        let mut rows = self.rows.iter();
        let full = rows.clone().position(|row| is_dated(row) && row.numbers_besides(time) > 0);
        let full = full.or_else(|| rows.position(is_dated))?;
        // A row of numbers under the header is data, even if its time is mistyped.
        let is_data = |index: usize| {
            let row = &self.rows[index];
            let is_mistyped = row.cell(time).starts_with(|c: char| c.is_ascii_digit());
            is_dated(row) || (is_mistyped && row.numbers_besides(time) > 0)
        };
        Some((0..full).rev().take_while(|&index| is_data(index)).last().unwrap_or(full))
    }

    fn layout(&self, time: usize) -> Layout {
        let first = self.first_data_row(time).unwrap_or(0);
        let is_start = |&column: &usize| {
            column != time
                && self.has_date(&self.rows[first], column)
                && self.is_named(column, &START_WORDS)
        };
        let start = (0..self.width).find(is_start).filter(|_| self.is_named(time, &END_WORDS));
        let headings = self.headings(first, time);
        let width = self.rows[first..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let has_header = headings.is_some();
        let mut headings = headings.unwrap_or_else(|| vec![Heading::default(); width]);
        headings.resize(headings.len().max(time + 1), Heading::default());
        Layout {
            separator: self.separator,
            data: self.rows[first].at,
            time: self.with_clock(time, first),
            start: start.map(|start| self.with_clock(start, first)),
            headings,
            has_header,
        }
    }

    /// Finds the time of day, if the dates have none: the next such column, or else an earlier one.
    fn with_clock(&self, date: usize, first: usize) -> TimeColumn {
        let rows = &self.rows[first..];
        let has_clock =
            |row, column| self.moment(row, column, true).is_some_and(|it| it.clock.is_some());
        let is_clock =
            |&column: &usize| has_clock(&rows[0], column) && !self.has_date(&rows[0], column);
        let clock = (date + 1..self.width).chain(0..date).find(is_clock);
        TimeColumn { date, clock: clock.filter(|_| !rows.iter().any(|row| has_clock(row, date))) }
    }

    fn headings(&self, first: usize, time: usize) -> Option<Vec<Heading>> {
        // A title or a comment fills only the first cell.
        let is_wide = |row: &&Row| row.filled().any(|(column, _)| column > 0);
        let mut above = self.rows[..first].iter().rev().skip_while(|row| !is_wide(row));
        let (nearest, next) = (above.next()?, above.next().filter(is_wide));
        let is_bracketed = |cell: &str| split_unit(cell).0.is_empty();
        let are_units = next.is_some_and(|names| {
            let mut cells = nearest.filled().filter(|&(column, _)| column != time);
            let is_unnamed = nearest.cell(time).is_empty() && !names.cell(time).is_empty();
            let is_complete = nearest.filled().all(|(column, _)| !names.cell(column).is_empty());
            is_complete && (is_unnamed || cells.all(|(_, cell)| is_bracketed(cell)))
        });
        let (names, units, groups) = match next {
            Some(names) if are_units => (names, Some(nearest), None),
            _ => (nearest, None, next),
        };
        let heading = |column: usize| {
            let cell = |row: Option<&Row>| row.map_or("", |row| row.cell(column)).to_owned();
            let (name, above) = (name(names.cell(column), column), cell(groups));
            let unit = cell(units).chars().map(narrow).filter(|c| !"()[]".contains(*c)).collect();
            // A dash says that there is none.
            let unit = if unit == "-" { String::new() } else { unit };
            Heading { name: if name.is_empty() { above.clone() } else { name }, above, unit }
        };
        Some((0..names.cells.len()).map(heading).collect())
    }
}

/// Without the mark of a comment, or the apostrophe that keeps a spreadsheet from running it.
fn name(cell: &str, column: usize) -> String {
    let cell = cell.strip_prefix('#').filter(|_| column == 0).unwrap_or(cell);
    let cell = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
    let words = cell.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn has_word(name: &str, words: &[&str]) -> bool {
    let mut own = name.split(|c: char| !c.is_alphabetic());
    own.any(|own| words.iter().any(|word| word.eq_ignore_ascii_case(own)))
}

fn no_times(text: &Text, samples: &[Sample], dialect: &Dialect) -> Error {
    let name = text.name;
    let cells = |sample: &&Sample| sample.rows.iter().map(|row| row.cells.len()).sum::<usize>();
    let likeliest = samples.iter().min_by_key(|sample| Reverse(cells(sample)));
    let Some((sample, [top, .., last])) = likeliest.map(|sample| (sample, &sample.rows[..])) else {
        let what = if text.content.trim().is_empty() { "is empty" } else { "has no rows of data" };
        return error!(Input: "'{name}' {what}");
    };
    if sample.width < 2 {
        return error!(Input: "'{name}' has only one column; it needs times and values")
            .hint("columns are parted by commas, semicolons, tabs or |");
    }
    if dialect.is_discreet {
        return error!(Input: "'{name}' has no column of times").hint("rrdgraph inspect says more");
    }
    let example = text.quote(&Example::new(last.at, &last.cells.join(", ")));
    match &dialect.time_column {
        Some(wanted) => error!(Input: "'{name}' has no column '{wanted}' that holds times")
            .hint(format!("its first row has {}", listing(&top.cells))),
        None => error!(Input: "'{name}' has no column of times: there is no date in {example}")
            .hint("times are like 2024-03-01 08:00, 01.03.2024 8:00 or 1709276400")
            .hint("if they are a spreadsheet's day numbers, name their column with --csv-time"),
    }
}
