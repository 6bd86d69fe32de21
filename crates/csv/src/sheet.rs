//! A whole file: its rows of data, and its columns by name.

use std::ops::Range;

use csv::StringRecord;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::Zone;
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::listing;

use crate::date::{self, Date, Moment};
use crate::layout::{self, Heading, Layout, TimeColumn};
use crate::numbers::{Evidence, Marks, Numbers, Values};
use crate::text::{Example, Text, narrow, trim};
use crate::times::Times;
use crate::{Dialect, Holding, Stamp, Timeline};

/// What a row takes besides its values, on its way into a timeline.
const BYTES_PER_ROW: usize = 64;
const CELLS_BETWEEN_CHECKS: usize = 1 << 16;

/// The columns of a CSV file, over one column of times.
#[derive(Debug)]
pub struct Sheet {
    name: String,
    pub timeline: Timeline,
    /// All but those of the time.
    pub columns: Vec<Column>,
    /// About the file as a whole.
    pub warnings: Vec<Warning>,
}

/// One column, which is only at fault once it is asked for.
#[derive(Debug)]
pub struct Column {
    /// From 1.
    pub number: usize,
    /// Whether most of it is numbers.
    pub is_numeric: bool,
    heading: Heading,
    values: Result<Values>,
}

impl Column {
    /// Empty if it has none.
    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// From a row of units or from the cells; empty if there is none.
    pub fn unit(&self) -> &str {
        let in_cells = self.values.as_ref().map_or("", |values| &values.unit);
        if self.heading.unit.is_empty() { in_cells } else { &self.heading.unit }
    }

    /// In the order of the file's rows. Empty if there is not one number.
    pub fn values(&self) -> Result<&[f64]> {
        self.values.as_ref().map(|values| &values.values[..]).map_err(Error::clone)
    }

    /// About cells that could not be read.
    pub fn warning(&self) -> Option<Warning> {
        self.values.as_ref().ok()?.remark.as_ref().map(Warning::new)
    }
}

impl Sheet {
    /// `name` is for messages, and `zone` is that of local times unless something says otherwise.
    pub fn read(
        name: &str,
        bytes: &[u8],
        dialect: &Dialect,
        zone: &Zone,
        limits: &Limits,
    ) -> Result<Self> {
        let text = Text::decode(name, bytes, dialect)?;
        let layout = Layout::find(&text, dialect)?;
        let mut body = Body::new(&text, &layout, dialect);
        body.read(limits)?;
        let utc = Zone::utc();
        body.finish(dialect.zone.as_ref().map(|(zone, _)| zone).unwrap_or(if layout.says_utc() {
            &utc
        } else {
            zone
        }))
    }

    /// Whether a file that starts so is a table with a column of times.
    pub fn begins(start: &[u8], dialect: &Dialect) -> bool {
        Text::decode("", start, dialect).and_then(|text| Layout::find(&text, dialect)).is_ok()
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let values = self.columns.iter().map(|column| column.values().map_or(0, size_of_val));
        self.timeline.points() * BYTES_PER_ROW + values.sum::<usize>()
    }

    /// A column's rows within `range`, as [`Timeline::series`] gives them.
    pub fn series(&self, column: &Column, cf: Cf, range: Range<i64>) -> Result<Series> {
        match column.values()? {
            [] => Ok(Series { step: self.timeline.step(), ..Series::EMPTY }),
            values => self.timeline.series(values, cf, range),
        }
    }

    /// The column of this name or number. Case, punctuation and a unit in brackets count only
    /// where they tell columns apart.
    pub fn column(&self, name: &str) -> Result<&Column> {
        let (exact, wanted) = (raw::readable(name), loose(&raw::readable(name)));
        let is_like = |text: &str| !wanted.is_empty() && loose(text) == wanted;
        let tests: [&dyn Fn(&Column) -> bool; 6] = [
            &|column| column.name() == exact,
            &|column| name.parse() == Ok(column.number),
            &|column| is_like(column.name()),
            &|column| is_like(split_unit(column.name()).0),
            &|column| is_like(&[&column.heading.above, column.name()].concat()),
            &|column| is_like(&column.heading.above),
        ];
        for test in tests {
            let mut found = self.columns.iter().filter(|column| test(column));
            match (found.next(), found.next()) {
                (None, _) => {}
                (Some(column), None) => return Ok(column),
                (Some(first), Some(second)) => {
                    let (file, a, b) = (&self.name, first.number, second.number);
                    return Err(error!(
                        "'{file}' has several columns called '{name}'; give its number, {a} or {b}"
                    ));
                }
            }
        }
        let shown = |column: &Column| match column.name() {
            "" => column.number.to_string(),
            name => name.to_owned(),
        };
        let names: Vec<_> = self.columns.iter().map(shown).collect();
        Err(error!(NotFound: "No column called '{name}' in '{}'", self.name)
            .at(&format!(":{name}"), 1..1 + name.len())
            .suggest(name, &names)
            .hint(format!("its columns are {}", listing(&names))))
    }
}

/// What is left of a name when its spelling does not count.
pub fn loose(name: &str) -> String {
    name.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Parts `Power (kW)` or `Power [kW]` into a name and a unit, which may be empty.
pub fn split_unit(heading: &str) -> (&str, &str) {
    let parts =
        heading.strip_suffix([')', ']', '）']).and_then(|it| it.rsplit_once(['(', '[', '（']));
    parts.map_or((heading, ""), |(name, unit)| (name.trim(), unit.trim()))
}

/// The rows under the header, as they are read.
struct Body<'a> {
    text: &'a Text<'a>,
    layout: &'a Layout,
    dialect: &'a Dialect,
    times: Times,
    starts: Times,
    /// With their places in a row.
    columns: Vec<(usize, Numbers)>,
    /// The first row that has no time, and how many there are.
    left_out: Option<(Example, usize)>,
    /// A time that could not be read. In the last row, that is a file still being written.
    unreadable: Option<Example>,
}

impl<'a> Body<'a> {
    fn new(text: &'a Text, layout: &'a Layout, dialect: &'a Dialect) -> Self {
        let is_time = |place: usize| {
            let mut columns = layout.start.iter().chain([&layout.time]);
            columns.any(|column| column.date == place || column.clock == Some(place))
        };
        let places = (0..layout.headings.len()).filter(|&place| !is_time(place));
        let columns = places.map(|place| (place, Numbers::default())).collect();
        let (times, starts) = Default::default();
        Self { text, layout, dialect, times, starts, columns, left_out: None, unreadable: None }
    }

    fn read(&mut self, limits: &Limits) -> Result<()> {
        let content = &self.text.content.as_bytes()[self.layout.data..];
        let mut reader = layout::reader(content, self.layout.separator);
        let (mut record, mut at, mut cells) = (StringRecord::new(), 0, 0);
        let unreadable = |cause| error!(Input: "reading '{}': {cause}", self.text.name);
        while reader.read_record(&mut record).map_err(unreadable)? {
            let end = reader.position().byte() as usize;
            if end == content.len() {
                self.check_quotes(&record, &content[at..], self.layout.data + at)?;
            }
            self.row(&record, self.layout.data + at)?;
            at = end;
            cells += record.len();
            if cells > CELLS_BETWEEN_CHECKS {
                cells = 0;
                self.check(limits)?;
            }
        }
        self.check(limits)
    }

    fn check(&self, limits: &Limits) -> Result<()> {
        let columns = self.columns.iter().filter(|(_, numbers)| numbers.len() > 0).count();
        if self.times.len() * (BYTES_PER_ROW + 8 * columns) > limits.memory {
            return Err(Error::limit("bytes of memory for a CSV file", limits.memory));
        }
        limits.check()
    }

    /// A quote that is never closed swallows the rest of the file.
    fn check_quotes(&self, record: &StringRecord, written: &[u8], at: usize) -> Result<()> {
        let last = record.iter().next_back().unwrap_or_default();
        let is_open = written.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        if is_open && last.trim_end().contains(['\r', '\n']) {
            let example = Example::new(at, last.lines().next().unwrap_or_default());
            return Err(self.text.fault(&example, "follows a quote that is never closed"));
        }
        Ok(())
    }

    fn moment(&self, record: &StringRecord, column: TimeColumn) -> Option<(Date, Moment)> {
        let read = |place| date::parse(trim(record.get(place)?), self.dialect.date_order, true);
        let moment = read(column.date)?;
        Some((moment.date?, column.clock.map_or(Some(moment), read)?))
    }

    fn row(&mut self, record: &StringRecord, at: usize) -> Result<()> {
        let Layout { time, start, .. } = *self.layout;
        let cell = |place: usize| trim(record.get(place).unwrap_or_default());
        let Some((date, moment)) = self.moment(record, time) else {
            self.pass_over(record, at);
            return Ok(());
        };
        if let Some(example) = &self.unreadable {
            return Err(self.text.fault(example, "is not a time"));
        }
        let width = self.layout.headings.len();
        if let Some(extra) = (width..record.len()).map(cell).find(|cell| !cell.is_empty()) {
            let above =
                if self.layout.has_header { "the header has" } else { "the first rows have" };
            let predicate = format!("is in none of the {width} columns that {above}");
            let error = self.text.fault(&Example::new(at, extra), &predicate);
            return Err(error.hint("a cell that holds the separator needs quotes around it"));
        }
        if let Some(start) = start {
            let example = || Example::new(at, cell(start.date));
            let unreadable = || self.text.fault(&example(), "is not a time");
            let (date, moment) = self.moment(record, start).ok_or_else(unreadable)?;
            self.starts.push(date, moment, example);
        }
        for (place, numbers) in &mut self.columns {
            numbers.push(self.times.len(), cell(*place), at);
        }
        self.times.push(date, moment, || Example::new(at, cell(time.date)));
        Ok(())
    }

    /// Blank rows, comments and the header of a file that was appended need no mention.
    fn pass_over(&mut self, record: &StringRecord, at: usize) {
        let time = self.layout.time;
        let cell = |place: usize| trim(record.get(place).unwrap_or_default());
        let Some(first) = record.iter().map(trim).find(|cell| !cell.is_empty()) else { return };
        let (date, heading) = (cell(time.date), &self.layout.headings[time.date].name);
        if first.starts_with('#') || (date == heading && !date.is_empty()) {
            return;
        }
        let written = [date, time.clock.map_or("", cell)].join(" ");
        let example = Example::new(at, if date.is_empty() { first } else { written.trim() });
        if date.starts_with(|c: char| c.is_ascii_digit()) {
            self.unreadable.get_or_insert_with(|| example.clone());
        }
        self.left_out.get_or_insert((example, 0)).1 += 1;
    }

    fn finish(self, zone: &Zone) -> Result<Sheet> {
        let Self { text, layout, dialect, .. } = self;
        let (name, rows, mut warnings) = (text.name, self.times.len(), Vec::new());
        match (&self.left_out, &self.unreadable) {
            (Some((_, count)), Some(example)) if *count > 2 || rows == 0 => {
                return Err(text.fault(example, "is not a time"));
            }
            (Some((example, 1)), _) => {
                warnings
                    .push(Warning::new(text.remark(example, "is not a time; its row is left out")));
            }
            (Some((example, count)), _) => {
                let predicate = format!("is not a time; {count} such rows are left out");
                warnings.push(Warning::new(text.remark(example, &predicate)));
            }
            (None, _) => {}
        }
        if let Some(encoding) = text.guessed
            && layout.headings.iter().any(|heading| !heading.name.is_ascii())
        {
            warnings.push(Warning::routine(format!(
                "'{name}' is not Unicode and was read as {}; --csv-encoding names another",
                encoding.name()
            )));
        }

        let named = layout.is_stamped_at_start().then_some(Stamp::Start);
        let stamp = dialect.stamp.or(named).filter(|_| layout.start.is_none());
        if stamp.is_none() && layout.start.is_none() && !self.times.has_clock {
            warnings.push(Warning::routine(format!(
                "'{name}' has dates alone, so each value ends at the midnight that begins its date; \
                 --csv-stamp start makes it begin there"
            )));
        }
        let may_repeat = self.times.has_fraction;
        let times = self.times.finish(text, zone, &mut warnings)?;
        let holding = Holding { stamp: stamp.unwrap_or_default(), longest: dialect.gap };
        let mut timeline = Timeline::new(&times, holding)?;
        if layout.start.is_some() {
            timeline.begin_at(&self.starts.finish(text, zone, &mut Vec::new())?);
        }
        let repeats = timeline.repeats().count();
        if repeats > 0 && !may_repeat {
            warnings.push(Warning::new(format!(
                "'{name}' has several rows for {repeats} of its times; their values are consolidated"
            )));
        }

        let numeric = self.columns.iter().filter(|(_, numbers)| !numbers.is_foreign());
        let of_file = numeric.map(|(_, it)| it.evidence).fold(Evidence::default(), Evidence::and);
        let marks = Marks { given: dialect.decimal_mark, of_file, separator: layout.separator };
        let column = |(place, numbers): (usize, Numbers)| Column {
            number: place + 1,
            is_numeric: !numbers.is_foreign(),
            heading: layout.headings[place].clone(),
            values: numbers.finish(rows, text, marks),
        };
        // Even to ask for a column of text would tell whether it is there.
        let is_shown = |(_, numbers): &(usize, Numbers)| !dialect.is_discreet || !numbers.is_text();
        let columns: Vec<_> = self.columns.into_iter().filter(is_shown).map(column).collect();
        if dialect.is_discreet && !columns.iter().any(|column| column.is_numeric) {
            bail!(Input: "'{name}' has no column of numbers");
        }
        Ok(Sheet { name: name.to_owned(), timeline, columns, warnings })
    }
}
