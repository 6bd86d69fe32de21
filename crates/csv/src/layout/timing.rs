//! Which columns tell a row's time: one, or a date and a clock, or a column for each part; and the
//! same again for the end of an interval.

use std::cmp::Reverse;

use rrdgraph_base::time::Unit;
use rrdgraph_base::track::{Basis, Side};

use super::sample::{self, Row, Sample};
use crate::cell::date::{self, Date, Spelling};
use crate::cell::number::Content;
use crate::cell::zone::Abbreviation;
use crate::heading::{Heading, Words, loose};
use crate::{DateOrder, Dialect};

pub const TIME_WORDS: &str = "time timestamp datetime date day month year yr yy yyyy yyyymmdd period epoch unix unixtime utc ts t stamp when clock \
    created changed updated *datum zeit zeitstempel jahr monat tag fecha año data ano année";
const YEAR_WORDS: &str = "year years yr yy yyyy jahr año ano année anno jaar time date period";
const START_WORDS: &str = "start* from begin* von anfang";
const END_WORDS: &str = "end ends ending to until endtime enddate stop bis ende";
/// Each row is a change, and holds until the next.
const STATE_WORDS: &str = "changed";
/// Large numbers under these are not Unix times.
const QUANTITY_WORDS: &str =
    "bytes octets bits used free total size mem memory buff cach cache count rx tx in out value id";

#[derive(Debug, Clone)]
pub struct Timing {
    /// Of an interval, its start.
    pub time: TimeColumns,
    pub end: Option<TimeColumns>,
    pub spelling: Spelling,
    /// The order of its dates if the rows cannot tell.
    pub custom: Option<DateOrder>,
    /// What the headings say of the time that a row stands for.
    pub told: Option<(Side, Basis)>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct TimeColumns {
    /// Or the year, if the rest stands in `parts`. An interval's end may have its start's.
    pub date: Option<usize>,
    pub clock: Option<usize>,
    /// A column of abbreviations, such as EDT.
    pub zone: Option<usize>,
    pub parts: Vec<(Part, usize)>,
    /// The one of those columns that holds intervals, what joins their ends, and which end is meant.
    pub half: Option<(usize, &'static str, usize)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Part {
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
}

/// The column that has the dates. Dates in words beat numbers, which may be bytes as well as
/// seconds. Then a name decides, and then the leftmost.
pub fn anchor(sample: &Sample, dialect: &Dialect) -> Option<usize> {
    let counts = Vec::from_iter((0..sample.width).map(|column| sample.times_in(column)));
    let mut candidates = (0..sample.width).filter(|&column| counts[column] > 0);
    if let Some(wanted) = &dialect.time_column {
        let is_it = |&column: &usize| sample.names_of(column).any(|it| loose(it) == loose(wanted));
        let numbered = candidates.clone().find(|column| wanted.parse() == Ok(column + 1));
        return candidates.find(is_it).or(numbered);
    }
    let has_other_times =
        sample.mostly(&|cell| cell.moment.is_some_and(|it| !it.is_dated())).is_some();
    let rank = |column: usize| {
        let rows = &sample.rows[sample.first_data_row(column)?..];
        let (cell, nearest) = (
            &rows[0].cells.get(column)?,
            Words::of(sample.names_of(column).next().unwrap_or_default()),
        );
        let is_named = nearest.has(TIME_WORDS)
            || (sample.is_named(column, TIME_WORDS) && !nearest.has(QUANTITY_WORDS));
        let has_clock = rows
            .iter()
            .any(|row| row.moment(column).and_then(|it| it.clock).is_some_and(|clock| clock != 0));
        let is_spelled = cell.value().is_none()
            || date::parse(&cell.text, Spelling::default()).is_some_and(|it| it.offset.is_none());
        let is_year = cell.moment.is_some_and(|it| it.period == Some(Unit::Year));
        let is_time = match is_year {
            _ if is_spelled && cell.value().is_none() => true,
            true => sample.is_named(column, YEAR_WORDS),
            false => is_named || (!has_other_times && is_plainly_time(sample, rows, column)),
        };
        let is_end = sample.is_named(column, END_WORDS);
        is_time.then_some((
            is_spelled,
            !is_year,
            !is_end,
            is_named,
            has_clock && is_named,
            Reverse(column),
        ))
    };
    let ranked = Vec::from_iter(candidates.filter_map(|it| Some((rank(it)?, it))));
    let most = ranked.iter().map(|&(_, column)| counts[column]).max()?;
    ranked
        .into_iter()
        .filter(|&(_, column)| counts[column] * 2 > most)
        .max()
        .map(|(_, column)| column)
}

/// Whether numbers that no heading calls times are so all the same: they come first, or run in order.
fn is_plainly_time(sample: &Sample, rows: &[Row], column: usize) -> bool {
    let values = Vec::from_iter(rows.iter().filter_map(|row| row.cells.get(column)?.value()));
    let is_ordered =
        values.first() != values.last() && (values.is_sorted() || values.iter().rev().is_sorted());
    date::parse(rows[0].text(column), Spelling::default()).is_some()
        && !sample.is_named(column, QUANTITY_WORDS)
        && (column == 0 || is_ordered || sample.names_of(column).next().is_none())
}

/// That of a heading such as `dd/MM/yyyy`.
fn order_in(heading: &Heading) -> Option<DateOrder> {
    let text = loose(&[&*heading.name, &heading.unit].concat());
    let patterns = [
        ("yymmdd", DateOrder::YearFirst),
        ("ddmmyy", DateOrder::DayFirst),
        ("mmddyy", DateOrder::MonthFirst),
    ];
    patterns.into_iter().find(|(pattern, _)| text.contains(pattern)).map(|(_, order)| order)
}

impl Timing {
    /// `rows` are those of the data that have a date in the column `date`.
    pub fn find(rows: &[&Row], date: usize, headings: &[Heading], dialect: &Dialect) -> Self {
        let compact = Spelling {
            order: dialect.date_order.or(order_in(&headings[date])),
            is_surely_time: true,
            has_compact_hours: true,
        };
        let is_compact = |row: &&Row| {
            row.text(date).len() == 10
                && date::parse(row.text(date), compact).is_some_and(|it| it.offset.is_none())
        };
        let spelling = Spelling { has_compact_hours: rows.iter().all(is_compact), ..compact };
        let finder = Finder { rows, words: headings.iter().map(Heading::words).collect() };
        let time = finder.columns(date, None);
        let says = |list| time.all().any(|column| finder.words[column].has(list));
        let end = match time.half {
            Some((column, joint, _)) => {
                let own = |place: Option<usize>| place.filter(|&it| it == column);
                Some(TimeColumns {
                    date: own(time.date),
                    clock: own(time.clock),
                    half: Some((column, joint, 1)),
                    ..TimeColumns::default()
                })
            }
            None => finder.end(&time),
        };
        let told = match (says(START_WORDS), says(END_WORDS)) {
            _ if says(STATE_WORDS) => Some((Side::Start, Basis::States)),
            (true, false) => Some((Side::Start, Basis::Told)),
            (false, true) => Some((Side::End, Basis::Told)),
            _ => None,
        };
        let is_dotted = rows.first().is_some_and(|row| {
            row.text(date).trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('.')
        });
        Self { time, end, spelling, told, custom: is_dotted.then_some(DateOrder::DayFirst) }
    }

    pub fn uses(&self, column: usize) -> bool {
        self.time.all().chain(self.end.iter().flat_map(TimeColumns::all)).any(|own| own == column)
    }
}

impl TimeColumns {
    pub fn all(&self) -> impl Iterator<Item = usize> {
        [self.date, self.clock, self.zone]
            .into_iter()
            .flatten()
            .chain(self.parts.iter().map(|&(_, column)| column))
    }

    /// A cell, or the end of it that is meant.
    pub fn meant<'a>(&self, column: usize, cell: &'a str) -> Option<&'a str> {
        match self.half {
            Some((own, joint, end)) if own == column => {
                sample::halves(cell, joint).map(|halves| halves[end])
            }
            _ => Some(cell),
        }
    }
}

struct Finder<'a> {
    rows: &'a [&'a Row],
    words: Vec<Words>,
}

impl Finder<'_> {
    fn mostly(&self, column: usize, test: impl Fn(&sample::Cell) -> bool) -> bool {
        self.rows.iter().filter(|row| row.cells.get(column).is_some_and(&test)).count() * 2
            > self.rows.len()
    }

    fn is_clock(&self, column: usize) -> bool {
        self.mostly(column, |cell| cell.moment.is_some_and(|it| it.date.is_none()))
    }

    /// From the next on, and then the earlier ones.
    fn after(&self, column: usize) -> impl Iterator<Item = usize> + Clone {
        (column + 1..self.words.len()).chain(0..column)
    }

    /// Those that go with a column of dates, and are not the `start`'s.
    fn columns(&self, date: usize, start: Option<&TimeColumns>) -> TimeColumns {
        let is_free =
            |column: &usize| start.is_none_or(|start| start.all().all(|own| own != *column));
        let moments = || self.rows.iter().filter_map(|row| row.moment(date));
        // A spreadsheet gives its dates a midnight.
        let lacks_clock =
            moments().all(|it| it.clock.is_none_or(|clock| clock == 0 && it.offset.is_none()));
        let is_duration = |column: usize| {
            self.words[column].has(
                "duration elapsed sunrise sunset sun moon max min peak length pace moving *dauer",
            )
        };
        let clocks = self
            .after(date)
            .filter(is_free)
            .filter(|&it| lacks_clock && self.is_clock(it) && !is_duration(it));
        let clock = clocks.min_by_key(|&it| start.is_none() && self.words[it].has(END_WORDS));
        let is_zone = |&column: &usize| {
            self.words[column].has("tz zone timezone")
                && self.mostly(column, |cell| Abbreviation::of(&cell.text).is_some())
        };
        let joint = |column: usize| {
            let joint = self.rows.iter().find_map(|row| row.cells.get(column)?.joint)?;
            self.mostly(column, |cell| cell.joint == Some(joint)).then_some((column, joint, 0))
        };
        let parts = match moments().next() {
            Some(first) if start.is_none() && lacks_clock => {
                self.parts(date, first.period, clock.is_some())
            }
            _ => Vec::new(),
        };
        TimeColumns {
            date: Some(date),
            clock,
            zone: self.after(date).find(is_zone),
            parts,
            half: joint(date).or_else(|| clock.and_then(joint)),
        }
    }

    /// Whole numbers under the names of the parts that a date lacks, each finer than the last.
    fn parts(&self, date: usize, period: Option<Unit>, has_clock: bool) -> Vec<(Part, usize)> {
        const PARTS: [(Part, &str, [f64; 2]); 6] = [
            (Part::Month, "month mo mon mm mn mth monat mes mois", [1.0, 12.0]),
            (Part::Day, "day dd dy da d tag dia día jour", [1.0, 31.0]),
            (Part::DayOfYear, "doy yday jday", [1.0, 366.0]),
            (Part::Hour, "hour hr hh h he stunde hora heure", [0.0, 24.0]),
            (Part::Minute, "minute min mm mn mi minuto", [0.0, 59.0]),
            (Part::Second, "second sec ss sekunde", [0.0, 60.0]),
        ];
        let mut parts: Vec<(Part, usize)> = Vec::new();
        for (part, names, [least, most]) in PARTS {
            let last = parts.last().map(|&(part, _)| part);
            let follows = match part {
                Part::Month | Part::DayOfYear => period == Some(Unit::Year) && last.is_none(),
                Part::Day => last == Some(Part::Month) || period == Some(Unit::Month),
                Part::Hour => {
                    !has_clock
                        && (period.is_none() || matches!(last, Some(Part::Day | Part::DayOfYear)))
                }
                Part::Minute => last == Some(Part::Hour),
                Part::Second => last == Some(Part::Minute),
            };
            let is_in_range = |cell: &sample::Cell| match cell.content {
                Content::Number { value, .. } => {
                    (least..=most).contains(&value)
                        && (value.fract() == 0.0 || part == Part::Second)
                }
                _ => part == Part::Month && date::month(&cell.text).is_some(),
            };
            let is_it = |&column: &usize| {
                let own = Words(
                    self.words[column]
                        .0
                        .iter()
                        .filter(|word| !Words::of(word).has("ending beginning utc lst gmt"))
                        .cloned()
                        .collect(),
                );
                own.is(names)
                    && parts.iter().all(|&(_, taken)| taken != column)
                    && self.mostly(column, is_in_range)
            };
            // Elsewhere "min" is a minimum, and "mm" is rain.
            let is_spelled_out = self.words.iter().any(|words| words.is("minute"));
            let reach = if part == Part::Second || (part == Part::Minute && !is_spelled_out) {
                1
            } else {
                usize::MAX
            };
            let found = self
                .after(parts.last().map_or(date, |&(_, column)| column))
                .take(reach)
                .filter(|_| follows)
                .find(is_it);
            parts.extend(found.map(|column| (part, column)));
        }
        parts
    }

    /// A second time that is named as an end.
    fn end(&self, start: &TimeColumns) -> Option<TimeColumns> {
        let first = start.date?;
        let others = self
            .after(first)
            .filter(|&it| start.all().all(|own| own != it) && self.words[it].has(END_WORDS));
        let is_like_start = |&column: &usize| {
            let is_number = |column| self.mostly(column, |cell| cell.value().is_some());
            self.mostly(column, |cell| {
                cell.moment.is_some_and(|it| it.date.is_some_and(|date| date != Date::Yearless))
            }) && is_number(column) == is_number(first)
                && (!is_number(column) || start.all().any(|own| self.words[own].has(START_WORDS)))
        };
        match others.clone().find(is_like_start) {
            Some(date) => Some(self.columns(date, Some(start))),
            None => others
                .into_iter()
                .find(|&it| self.is_clock(it))
                .map(|it| TimeColumns { clock: Some(it), ..TimeColumns::default() }),
        }
    }
}
