//! The rows under a header, gathered into columns.

mod labels;
mod numbers;
mod stamper;
mod stride;
mod times;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::time::Zone;
use rrdgraph_base::warning::Warning;

use crate::cell::number::{self, Content};
use crate::cell::zone;
use crate::heading::{Heading, Wanted, loose};
use crate::layout::{Layout, Looks};
use crate::records::Row;
use crate::series::{self, Table, TableColumn};
use crate::sheet::Reading;
use crate::text::{Example, Subject};
pub use labels::Labels;
pub use numbers::{Evidence, Values};
use numbers::{Marks, Numbers};
use stride::Stride;
use times::{RowTimes, Unreadable};

/// So many columns of whole numbers are looked at as keys, besides those that are named so.
const MOST_CODES: usize = 4;

pub struct Body<'a> {
    pub layout: Layout,
    reading: &'a Reading<'a>,
    times: RowTimes,
    /// With their places in a row.
    numbers: Vec<(usize, Numbers)>,
    labels: Vec<(usize, Labels)>,
    /// The first row that has no time, and how many there are.
    left_out: Option<(Example, usize)>,
    /// A time that could not be read. In the last row, that is a file still being written.
    unreadable: Option<Example>,
    half_written: Option<Example>,
    stride: Stride,
    expected_rows: usize,
}

/// What a row turned out to be.
#[derive(PartialEq)]
pub enum Found {
    Row,
    /// That of another table.
    Header,
}

impl<'a> Body<'a> {
    /// Its columns are numbered from `first_number`. `size` is that of its file, or 0.
    pub fn new(layout: Layout, first_number: usize, size: u64, reading: &'a Reading<'a>) -> Self {
        let Layout { headings, looks, timing, .. } = &layout;
        let places = Vec::from_iter((0..headings.len()).filter(|&place| !timing.uses(place)));
        let fits =
            |place: usize, name: &Wanted| headings[place].fit(first_number + place, name).is_some();
        let is_heading = |name: &Wanted| places.iter().any(|&place| fits(place, name));
        let listed = |list: &String| match Wanted::new(list) {
            whole if is_heading(&whole) => vec![whole],
            _ => list.split(',').map(Wanted::new).collect(),
        };
        let [wanted, keys] = [reading.wanted.unwrap_or_default(), &reading.dialect.keys]
            .map(|lists| Vec::from_iter(lists.iter().flat_map(listed)));
        // A name that is no heading may be that of a key, or of columns that make one series.
        let wants_all = reading.wanted.is_none() || !wanted.iter().all(is_heading);
        let is_wanted = |&place: &usize| wants_all || wanted.iter().any(|name| fits(place, name));
        let numbers = places.iter().copied().filter(is_wanted).map(|place| {
            (place, Numbers::new(looks[place] == Looks::Text, marks(&layout, reading)))
        });
        let mut codes = 0..MOST_CODES;
        let may_be_key = |&place: &usize| match looks[place] {
            _ if keys.iter().any(|name| fits(place, name))
                || series::names_things(&headings[place]) =>
            {
                true
            }
            Looks::Text | Looks::Mixed => true,
            Looks::Codes => codes.next().is_some(),
            Looks::Numbers => false,
        };
        let labels = places
            .iter()
            .copied()
            .filter(may_be_key)
            .map(|place| (place, Labels::default()))
            .collect();
        let (numbers, times) = (numbers.collect(), RowTimes::default());
        let expected_rows = (size as usize / layout.bytes_a_row.max(headings.len()) * 33 / 32)
            .min(reading.limits.memory / 8 / headings.len());
        Self {
            layout,
            reading,
            times,
            numbers,
            labels,
            left_out: None,
            unreadable: None,
            half_written: None,
            stride: Stride::default(),
            expected_rows,
        }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let labels = self.labels.iter().map(|(_, labels)| labels.bytes());
        self.times.bytes()
            + self.numbers.iter().map(|(_, numbers)| numbers.bytes()).chain(labels).sum::<usize>()
    }

    fn subject(&self) -> Subject<'a> {
        self.reading.subject()
    }

    #[inline]
    pub fn add(&mut self, row: &Row) -> Result<Found> {
        if row.is_open && self.is_half_written(row) {
            self.half_written =
                Some(Example::new(row.place.line, &Vec::from_iter(row.texts()).join(",")));
            return Ok(Found::Row);
        }
        let index = self.times.len();
        match self.times.push(row, &self.layout.timing, self.zone())? {
            Ok(())
                if self.unreadable.is_none() && row.cells.len() <= self.layout.headings.len() => {}
            Ok(()) => self.check(row)?,
            Err(cause) => return self.pass_over(row, cause),
        }
        for (place, numbers) in &mut self.numbers {
            numbers.push(
                index,
                row.padded(*place),
                row.place.line,
                &self.reading.dialect.missing,
            )?;
        }
        for (place, labels) in &mut self.labels {
            labels.push(row.bytes(*place))?;
        }
        Ok(Found::Row)
    }

    fn zone(&self) -> &'a Zone {
        self.reading.dialect.zone.as_ref().map_or(&self.reading.clock.zone, |(zone, _)| zone)
    }

    /// Whether it has fewer cells than all the first rows, or fewer decimals in its last.
    fn is_half_written(&self, row: &Row) -> bool {
        let last = row.text(row.cells.len() - 1);
        let decimals = last.rsplit_once(['.', ',']).map_or(0, |(_, digits)| digits.len());
        let is_short = row.cells.len() < self.layout.usual_cells
            || (decimals < self.layout.last_decimals && number::parse(&last) != Content::Missing);
        is_short
            && row.texts().next().is_some_and(|first| !first.starts_with('#'))
            && row.texts().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    }

    #[cold]
    fn check(&self, row: &Row) -> Result<()> {
        if let Some(example) = &self.unreadable {
            return Err(self.subject().fault(example, "is not a time"));
        }
        let width = self.layout.headings.len();
        let Some(extra) = (width..row.cells.len()).find(|&place| !row.text(place).is_empty())
        else {
            return Ok(());
        };
        let above = if self.layout.has_header { "the header has" } else { "the first rows have" };
        let error = self
            .subject()
            .fault(&row.example(extra), &format!("is in none of the {width} columns that {above}"));
        Err(error.hint("a cell that holds the separator needs quotes around it"))
    }

    /// Blank rows, comments and the header of a file that was appended need no mention.
    #[cold]
    fn pass_over(&mut self, row: &Row, cause: Unreadable) -> Result<Found> {
        let time = &self.layout.timing.time;
        let Some(first) = row.texts().find(|cell| !cell.is_empty()) else { return Ok(Found::Row) };
        let place = time.date.unwrap_or_default();
        let heading = loose(&self.layout.headings[place].name);
        if !heading.is_empty()
            && row.cells.len() > 1
            && row.texts().any(|cell| loose(&cell) == heading)
        {
            return Ok(if self.has_header(row) { Found::Row } else { Found::Header });
        }
        if first.starts_with('#') {
            return Ok(Found::Row);
        }
        if let Unreadable::Zone(place) = cause {
            return Err(unknown_zone(self.subject(), &row.example(place)));
        }
        let written = Vec::from_iter(time.all().map(|place| row.text(place))).join(" ");
        let example = match cause {
            Unreadable::End(place) => row.example(place),
            _ => Example::new(
                row.place.line,
                if row.text(place).is_empty() { &first } else { written.trim() },
            ),
        };
        if row.text(place).starts_with(|c: char| c.is_ascii_digit()) {
            self.unreadable.get_or_insert_with(|| example.clone());
        }
        self.left_out.get_or_insert((example, 0)).1 += 1;
        Ok(Found::Row)
    }

    /// Whether a row is this table's own header.
    pub fn has_header(&self, row: &Row) -> bool {
        let own = self.layout.headings.iter().map(|Heading { name, .. }| loose(name));
        own.filter(|name| !name.is_empty())
            .eq(row.texts().map(|cell| loose(&cell)).filter(|name| !name.is_empty()))
    }

    pub fn finish(self, first_number: usize, warnings: &mut Vec<Warning>) -> Result<Table> {
        let (subject, dialect, rows, zone) =
            (self.subject(), self.reading.dialect, self.times.len(), self.zone());
        let mut warn = |example, predicate: &str| {
            warnings.push(Warning::new(subject.remark(example, predicate)))
        };
        match (&self.left_out, &self.unreadable) {
            (Some((_, count)), Some(example)) if *count > 2 || rows == 0 => {
                return Err(subject.fault(example, "is not a time"));
            }
            (Some((example, 1)), _) => warn(example, "is not a time; its row is left out"),
            (Some((example, count)), _) => {
                warn(example, &format!("is not a time; {count} such rows are left out"))
            }
            (None, _) => {}
        }
        self.half_written
            .iter()
            .for_each(|example| warn(example, "is half written, and is left out"));

        let marks = marks(&self.layout, self.reading);
        let Layout { timing, headings, looks, zone_texts, .. } = self.layout;
        let in_heading = |place: usize| {
            [&headings[place].name, &headings[place].unit]
                .into_iter()
                .find_map(|text| zone::in_heading(text, self.reading.clock))
        };
        let in_title = || zone_texts.iter().find_map(|text| zone::stated(text, self.reading.clock));
        // A date stays that day of the reader's calendar, wherever it was written.
        let named = timing.time.all().find_map(in_heading);
        let named = named.or_else(|| in_title().filter(|_| !self.times.are_dates()));
        let zone = named.filter(|_| dialect.zone.is_none()).unwrap_or_else(|| zone.clone());
        let times = self.times.finish(&timing, subject, &zone)?;
        let column = |(place, heading): (usize, Heading)| {
            let is_numeric = matches!(looks[place], Looks::Numbers | Looks::Codes);
            TableColumn {
                number: first_number + place,
                heading,
                is_time: timing.uses(place),
                is_numeric,
                values: None,
                labels: None,
            }
        };
        let mut columns = Vec::from_iter(headings.into_iter().enumerate().map(column));
        for (place, numbers) in self.numbers {
            columns[place].values = Some(numbers.finish(rows, subject, marks)?);
        }
        for (place, labels) in self.labels {
            columns[place].labels = Some(labels);
        }
        Ok(Table { times, zone, told: timing.told, columns })
    }
}

fn marks(layout: &Layout, reading: &Reading) -> Marks {
    Marks {
        given: reading.dialect.decimal_mark,
        of_file: layout.evidence,
        separator: layout.separator,
    }
}

fn unknown_zone(subject: Subject, example: &Example) -> Error {
    subject.fault(
        example,
        "names its zone by letters that may mean several; give it as in --csv-zone Asia/Kolkata",
    )
}
