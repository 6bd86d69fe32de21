//! The shape of a table, from its first rows: the separator, the header and the columns of the time.
//!
//! Times are the anchor. The separator is the one under which most rows have a time in one column.
//! The data begins at the first such row that also has a number, and the header stands just above
//! it. Anything higher up is a title.

mod header;
mod sample;
mod timing;
mod title;

use std::cmp::Reverse;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_rrd::request::listing;

use crate::Dialect;
use crate::body::Evidence;
use crate::cell::date::Date;
use crate::heading::Heading;
use crate::records::{Place, Records, SAMPLE_BYTES};
use crate::text::Subject;
use sample::Sample;
pub use timing::{Part, TimeColumns, Timing};

/// In the order of preference: a comma is the likeliest to stand in a cell.
const SEPARATORS: [u8; 4] = *b"\t;|,";

pub struct Layout {
    pub separator: u8,
    /// Where the first row of data begins.
    pub data: Place,
    pub timing: Timing,
    /// One for each column. Without a header, their names are empty.
    pub headings: Vec<Heading>,
    pub has_header: bool,
    /// From above the header. The first that names a zone gives that of the times.
    pub zone_texts: Vec<String>,
    pub looks: Vec<Looks>,
    /// The decimal marks that its numbers have shown.
    pub evidence: Evidence,
    /// How many cells all rows have, and how many decimals the last of those, if they agree.
    pub usual_cells: usize,
    pub last_decimals: usize,
    pub bytes_a_row: usize,
}

/// What a column is like in the first rows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Looks {
    /// Or it is empty.
    Numbers,
    /// Whole numbers that stay the same or come round again, as those of a key do.
    Codes,
    /// Some numbers and some text.
    Mixed,
    Text,
}

impl Layout {
    /// Of the table that lies ahead.
    pub fn find(records: &mut Records, subject: Subject, dialect: &Dialect) -> Result<Self> {
        let start = records.look_ahead(SAMPLE_BYTES)?;
        let separators = match start.strip_prefix(b"\"").unwrap_or(start) {
            // Excel's way to name the separator.
            [b's', b'e', b'p', b'=', separator, ..]
                if separator.is_ascii_punctuation() && *separator != b'"' =>
            {
                vec![*separator]
            }
            _ => SEPARATORS.into_iter().filter(|it| *it == b',' || start.contains(it)).collect(),
        };
        let samples = separators.into_iter().map(|it| Sample::new(records, it, dialect));
        let mut samples = samples.collect::<Result<Vec<_>>>()?;
        if samples.iter().all(|sample| sample.usual_cells() < 2) {
            samples.push(Sample::new(records, b' ', dialect)?);
        }
        let ranked =
            samples.iter().filter_map(|sample| Some((sample, timing::anchor(sample, dialect)?)));
        // A title may have a whole date, above rows that lack their year.
        let is_outdone = |&(sample, time): &(&Sample, usize)| {
            3 * sample.times_in(time) < sample.rows.len() && sample.mostly(&is_yearless).is_some()
        };
        match ranked
            .min_by_key(|&(sample, time)| Reverse(sample.times_in(time)))
            .filter(|it| !is_outdone(it))
        {
            Some((sample, time)) => Ok(Self::of(sample, time, dialect)),
            None => Err(no_times(subject, &samples, dialect)),
        }
    }

    fn of(sample: &Sample, time: usize, dialect: &Dialect) -> Self {
        let first = sample.first_data_row(time).unwrap_or(0);
        let rows = Vec::from_iter(
            sample.rows[first..]
                .iter()
                .take_while(|row| !sample.is_header(row, time))
                .filter(|row| row.has_date(time)),
        );
        let headings = header::headings(sample, first, time);
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let has_header = headings.is_some();
        let mut headings = headings.unwrap_or_else(|| vec![Heading::default(); width]);
        headings.resize(headings.len().max(time + 1), Heading::default());
        let timing = Timing::find(&rows, time, &headings, dialect);
        let others = (0..headings.len()).filter(|&column| !timing.uses(column));
        let looks = Vec::from_iter((0..headings.len()).map(|column| sample::looks(&rows, column)));
        let cells = others
            .filter(|&column| looks[column] != Looks::Text)
            .flat_map(|column| rows.iter().filter_map(move |row| row.cells.get(column)));
        let whole_rows = &rows[..rows.len().saturating_sub(1)];
        Self {
            separator: sample.separator,
            data: sample.rows[first].place,
            evidence: cells
                .filter_map(|cell| cell.mark())
                .fold(Evidence::default(), Evidence::with),
            usual_cells: whole_rows.iter().map(|row| row.cells.len()).min().unwrap_or(0),
            last_decimals: sample::last_decimals(whole_rows),
            bytes_a_row: rows.first().zip(rows.last()).map_or(0, |(first, last)| {
                (last.place.at - first.place.at) / whole_rows.len().max(1)
            }),
            timing,
            headings,
            has_header,
            zone_texts: title::zone_texts(&sample.rows[..first - usize::from(has_header)]),
            looks,
        }
    }
}

fn is_yearless(cell: &sample::Cell) -> bool {
    cell.moment.is_some_and(|it| it.date == Some(Date::Yearless))
}

fn no_times(subject: Subject, samples: &[Sample], dialect: &Dialect) -> Error {
    let name = subject.name;
    let find = |test: &dyn Fn(&sample::Cell) -> bool| {
        samples.iter().find_map(|sample| sample.mostly(test))
    };
    let parted = samples.iter().filter(|sample| sample.separator != b' ');
    let likeliest = parted
        .min_by_key(|sample| Reverse(sample.rows.iter().map(|row| row.cells.len()).sum::<usize>()));
    let (sample, top, last) = match likeliest.map(|sample| (sample, &sample.rows[..])) {
        Some((sample, [top, .., last])) => (sample, top, last),
        Some((_, [_])) => return error!(Input: "'{name}' has no rows of data"),
        _ => return error!(Input: "'{name}' is empty"),
    };
    if let Some(example) = find(&is_yearless) {
        return subject
            .fault(&example, "is a time whose year is missing")
            .hint("have the program that writes the file put in the year, or Unix times");
    }
    if sample.width < 2 {
        return error!(Input: "'{name}' has only one column; it needs times and values")
            .hint("columns are parted by commas, semicolons, tabs, blanks or |");
    }
    if dialect.is_discreet {
        return error!(Input: "'{name}' has no column of times").hint("rrdgraph inspect says more");
    }
    if let Some(wanted) = &dialect.time_column {
        let names = Vec::from_iter(top.cells.iter().map(|cell| &cell.text));
        return error!(Input: "'{name}' has no column '{wanted}' that holds times")
            .hint(format!("its first row has {}", listing(&names)));
    }
    if let Some(example) = find(&|cell| cell.moment.is_some_and(|it| it.date.is_none())) {
        return subject.fault(&example, "is a time of day, and no column has its date");
    }
    error!(Input: "'{name}' has no column of times: there is no date in {}", subject.quote(&last.example()))
        .hint("times are like 2024-03-01 08:00, 01.03.2024 8:00 or 1709276400")
        .hint("if they are Unix times or a spreadsheet's day numbers, name their column with --csv-time")
}
