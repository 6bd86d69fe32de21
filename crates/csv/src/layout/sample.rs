//! The first rows of a table under one separator, with all that each cell could be.

use rrdgraph_base::error::{Error, Result};

use super::Looks;
use crate::Dialect;
use crate::cell::date::{self, Moment, Spelling};
use crate::cell::number::{self, Content, Mark};
use crate::heading::{Words, loose};
use crate::records::{Cutter, MAX_COLUMNS, Place, Records};
use crate::text::Example;

const MOST_ROWS: usize = 300;
/// Of a wide table fewer rows are looked at.
const MOST_CELLS: usize = 10_000;
const FEWEST_ROWS: usize = 30;

/// What may stand between the two ends of an interval. The last also stands within times.
const JOINTS: [&str; 8] = [" to ", " - ", " – ", " bis ", " -> ", "–", "/", "-"];

/// Without the rows that are blank.
pub struct Sample {
    pub separator: u8,
    pub rows: Vec<Row>,
    pub width: usize,
}

pub struct Row {
    pub place: Place,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub text: String,
    pub content: Content,
    /// Of an interval, its start.
    pub moment: Option<Moment>,
    /// What makes an interval of it.
    pub joint: Option<&'static str>,
}

/// The two ends of an interval in one cell.
pub fn halves<'a>(cell: &'a str, joint: &str) -> Option<[&'a str; 2]> {
    cell.rsplit_once(joint).map(|(start, end)| [start.trim(), end.trim()])
}

impl Cell {
    fn new(text: String, spelling: Spelling) -> Self {
        let content = number::parse(&text);
        let is_interval = |joint: &&str| {
            let [start, end] = halves(&text, joint)?.map(|half| date::parse(half, spelling));
            let (start, end) = start
                .zip(end)
                .filter(|(start, end)| start.period.is_none() && end.period.is_none())?;
            // After a date and a time, a bare dash begins an offset.
            let is_offset =
                *joint == "-" && (start.date.is_some() || text.matches(':').count() == 3);
            Some(start).filter(|_| !is_offset && start.clock.is_some() == end.clock.is_some())
        };
        let interval = JOINTS
            .iter()
            .filter(|_| content == Content::Text)
            .find_map(|joint| Some((is_interval(joint)?, *joint)));
        let moment = interval.map(|(start, _)| start).or_else(|| date::parse(&text, spelling));
        Self { text, content, moment, joint: interval.map(|(_, joint)| joint) }
    }

    pub fn value(&self) -> Option<f64> {
        if let Content::Number { value, .. } = self.content { Some(value) } else { None }
    }

    pub fn mark(&self) -> Option<Mark> {
        if let Content::Number { mark, .. } = self.content { Some(mark) } else { None }
    }

    /// Whether it is a whole number without a unit.
    pub fn is_whole(&self) -> bool {
        matches!(&self.content, Content::Number { mark: Mark::Nothing, unit, .. } if unit.is_empty())
    }
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn moment(&self, column: usize) -> Option<Moment> {
        self.cells.get(column).filter(|_| self.cells.len() > 1)?.moment
    }

    pub fn has_date(&self, column: usize) -> bool {
        self.moment(column).is_some_and(|moment| moment.is_dated())
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
    }

    fn has_number_besides(&self, time: usize) -> bool {
        self.filled().any(|(column, cell)| column != time && cell.content != Content::Text)
    }

    pub fn example(&self) -> Example {
        Example::new(
            self.place.line,
            &Vec::from_iter(self.cells.iter().map(|cell| &*cell.text)).join(", "),
        )
    }
}

impl Sample {
    pub fn new(records: &Records, separator: u8, dialect: &Dialect) -> Result<Self> {
        let spelling =
            Spelling { order: dialect.date_order, is_surely_time: true, has_compact_hours: false };
        let (mut rows, mut place, mut cutter, mut cells) =
            (Vec::new(), records.place, Cutter::new(separator), 0);
        while rows.len() < MOST_ROWS && (cells < MOST_CELLS || rows.len() < FEWEST_ROWS) {
            let Some(row) = records.next_at(&mut place, &mut cutter) else { break };
            if row.cells.len() > MAX_COLUMNS {
                return Err(Error::limit("columns in a CSV file", MAX_COLUMNS));
            }
            if row.texts().any(|text| !text.is_empty()) {
                cells += row.cells.len();
                rows.push(Row {
                    place: row.place,
                    cells: row.texts().map(|text| Cell::new(text.into_owned(), spelling)).collect(),
                });
            }
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        Ok(Self { separator, rows, width })
    }

    /// Of its last rows, which are past any title.
    pub fn usual_cells(&self) -> usize {
        self.rows.iter().rev().take(3).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn times_in(&self, column: usize) -> usize {
        self.rows.iter().filter(|row| row.has_date(column)).count()
    }

    /// A cell of the first column in which at least a third of the rows pass a test.
    pub fn mostly(&self, test: &dyn Fn(&Cell) -> bool) -> Option<Example> {
        (0..self.width).find_map(|column| {
            let mut passing =
                self.rows.iter().filter(|row| row.cells.get(column).is_some_and(test));
            let first = passing.next()?;
            (3 * (1 + passing.count()) >= self.rows.len())
                .then(|| Example::new(first.place.line, first.text(column)))
        })
    }

    /// The cells of a column that stand above its first time, the nearest first.
    pub fn names_of(&self, column: usize) -> impl Iterator<Item = &str> {
        let above = self.rows[..self.first_data_row(column).unwrap_or(0)].iter().rev();
        above.filter(|row| row.cells.len() > 1).take(3).map(move |row| row.text(column))
    }

    pub fn is_named(&self, column: usize, list: &str) -> bool {
        self.names_of(column).any(|name| Words::of(name).has(list))
    }

    /// Whether a row among the data has the heading of the times again.
    pub fn is_header(&self, row: &Row, time: usize) -> bool {
        !row.has_date(time)
            && self
                .names_of(time)
                .next()
                .is_some_and(|name| !name.is_empty() && loose(name) == loose(row.text(time)))
    }

    pub fn first_data_row(&self, time: usize) -> Option<usize> {
        // A title's line, such as "Exported,2024-04-01,7", is narrower than the data or has a header below it.
        let is_followed = |index: usize| {
            self.rows[index + 1..].iter().take(2).all(|row| {
                row.has_date(time)
                    || row.has_number_besides(time)
                    || row.cells.len() <= self.rows[index].cells.len()
            })
        };
        let is_full = |&index: &usize| {
            self.rows[index].has_date(time)
                && self.rows[index].has_number_besides(time)
                && is_followed(index)
        };
        let full = (0..self.rows.len())
            .find(is_full)
            .or_else(|| self.rows.iter().position(|row| row.has_date(time)))?;
        // A row of numbers under the header is data, even if its time is mistyped.
        let is_data = |index: usize| {
            let row = &self.rows[index];
            let is_mistyped = row.text(time).starts_with(|c: char| c.is_ascii_digit())
                && row.text(time).len() > 3;
            row.has_date(time) || (is_mistyped && row.has_number_besides(time))
        };
        Some((0..full).rev().take_while(|&index| is_data(index)).last().unwrap_or(full))
    }
}

pub fn looks(rows: &[&Row], column: usize) -> Looks {
    let cells = Vec::from_iter(rows.iter().filter_map(|row| row.cells.get(column)));
    let has = |test: fn(&Cell) -> bool| cells.iter().any(|cell| test(cell));
    if has(|cell| cell.content == Content::Text) {
        return if has(|cell| cell.value().is_some()) { Looks::Mixed } else { Looks::Text };
    }
    let texts = Vec::from_iter(cells.iter().map(|cell| &cell.text));
    let round = texts
        .iter()
        .skip(1)
        .position(|text| Some(text) == texts.first())
        .map_or(texts.len(), |place| place + 1);
    let changes = |distance: usize| {
        texts.iter().zip(&texts[distance.min(texts.len())..]).filter(|(a, b)| a != b).count()
    };
    let recurs = 2 * changes(1) < texts.len() || 10 * changes(round) <= texts.len() - round;
    if !cells.is_empty() && !has(|cell| !cell.is_whole()) && recurs {
        Looks::Codes
    } else {
        Looks::Numbers
    }
}

/// How many digits follow the mark in the last cell of every row, if there are enough to go by.
pub fn last_decimals(rows: &[&Row]) -> usize {
    let decimals = |row: &&Row| {
        let last = row.cells.last().filter(|cell| cell.value().is_some());
        last.and_then(|cell| cell.text.rsplit_once(['.', ',']))
            .map_or(0, |(_, digits)| digits.len())
    };
    let first = rows.first().map_or(0, decimals);
    if rows.len() >= 10 && rows.iter().all(|row| decimals(row) == first) { first } else { 0 }
}
