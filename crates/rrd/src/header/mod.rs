//! The part of a file before its rows.

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;

use rrdgraph_base::error::{Error, Result, bail, error};

use crate::archive::Archive;
use crate::cf::Cf;
use crate::layout::{Fields, TEXT_BYTES};
use crate::origin::Origin;
use crate::request::{MAX_STEP, is_time};
use crate::sections::{
    Head, MAGIC, SOURCE_BYTES, SOURCE_STATE_BYTES, Sections, VERSION_BYTES, damaged,
};

/// One read of this size gets the whole header of most files.
const FIRST_READ: u64 = 6 << 10;

/// The field for a source's last input.
const INPUT_BYTES: usize = 30;

/// A copy of the header of a file that is known to be long enough for all that it describes.
///
/// Every update changes it, so two are equal only if none was made between the two reads.
#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    name: String,
    pub(crate) head: Head,
    pub(crate) sections: Sections,
    /// The file up to the archives' states, which can be many and are seldom wanted.
    front: Vec<u8>,
    positions: Vec<u8>,
}

/// What the header says of one data source.
pub(crate) struct SourceRecord<'a> {
    pub name: Cow<'a, str>,
    pub kind: Cow<'a, str>,
    pub parameters: Fields<'a>,
    pub last_input: Cow<'a, str>,
    pub state: Fields<'a>,
}

/// What the header says of one archive, which may be nonsense.
pub(crate) struct ArchiveRecord<'a> {
    pub cf: Cow<'a, str>,
    pub rows: u64,
    pub steps_per_row: u64,
    pub position: u64,
    pub parameters: Fields<'a>,
}

impl Header {
    /// Reads and checks a header. Errors call the file `name`.
    pub fn read(origin: &dyn Origin, name: &str) -> Result<Self> {
        let length = origin.length();
        let mut front = Vec::new();
        extend(&mut front, origin, FIRST_READ.min(length))?;
        let head = Head::parse(&front, name)?;
        let wide = (head.layout.time == 4)
            .then(|| Head { layout: head.layout.with_wide_time(), ..head.clone() });
        let mut header = Self::laid_out(head, front, origin, name)?;

        // Only the contents tell a 32-bit machine's 64-bit time from a 32-bit one. The length does
        // not: rrdtool 1.4.0 to 1.4.5 leave a spare time at the end of a file. Wide times can pass
        // for narrow ones by the chance of their microseconds, so they win if both make sense.
        let wide =
            wide.and_then(|head| Self::laid_out(head, header.front.clone(), origin, name).ok());
        if let Some(wide) = wide
            && wide.oddities() < header.oddities().max(1)
        {
            header = wide;
        }
        let needed = header.sections.positions.end + header.ring_bytes()?;
        if length < needed {
            bail!(Input: "'{name}' is too small (should be {needed} bytes)");
        }
        if header.is_misaligned() {
            return Err(damaged(name, "its header fits no machine's layout"));
        }
        Ok(header)
    }

    /// `front` is what has been read of the file's start.
    fn laid_out(head: Head, mut front: Vec<u8>, origin: &dyn Origin, name: &str) -> Result<Self> {
        let sections = head.sections(origin.length(), name)?;
        extend(&mut front, origin, sections.source_states.end)?;
        let positions = match front.as_slice().lend(sections.positions.clone()) {
            Some(bytes) => bytes.to_vec(),
            None => copied(origin, &sections.positions)?,
        };
        front.truncate(sections.source_states.end as usize);
        Ok(Self { name: name.into(), head, sections, front, positions })
    }

    /// The name that it was read under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The version of the format, such as `0003`.
    pub fn version(&self) -> Cow<'_, str> {
        self.head.layout.fields(&self.front).text(MAGIC.len(), VERSION_BYTES)
    }

    /// The base step, in seconds.
    pub fn step(&self) -> u64 {
        self.head.step
    }

    /// In seconds since 1970.
    pub fn last_update(&self) -> i64 {
        self.section(&self.sections.last_update).time(0)
    }

    /// The names of the data sources, in the order of a row.
    pub fn source_names(&self) -> Vec<Cow<'_, str>> {
        let definitions = self.section(&self.sections.sources).records(SOURCE_BYTES);
        definitions.map(|definition| definition.text(0, TEXT_BYTES)).collect()
    }

    /// The last input of each data source, as it was typed.
    pub fn last_inputs(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.source_records().map(|source| source.last_input)
    }

    /// The archives, unless one of them makes no sense.
    pub fn archives(&self) -> Result<Vec<Archive>> {
        let last_update = self.last_update();
        if !is_time(last_update) {
            return Err(damaged(&self.name, "its last update is out of range"));
        }
        let mut next = self.sections.positions.end;
        let archive = |(index, record): (usize, ArchiveRecord)| {
            let (rows, step) = (record.rows, self.head.step.saturating_mul(record.steps_per_row));
            let lasts = i64::try_from(rows.saturating_mul(step)).is_ok_and(is_time);
            if rows == 0 || !(1..=MAX_STEP as u64).contains(&step) || !lasts {
                let how = format!("an archive has {rows} rows of {step} seconds");
                return Err(damaged(&self.name, &how));
            }
            let offset = next;
            next += rows * self.head.row_bytes();
            Ok(Archive {
                index,
                cf: Cf::from_name(&record.cf),
                holds_lone_samples: record.steps_per_row == 1,
                step: step as i64,
                rows: rows as i64,
                newest: last_update.div_euclid(step as i64),
                position: (record.position % rows) as i64,
                offset,
                sources: self.head.sources as usize,
                is_native_order: self.head.layout.is_native_order(),
            })
        };
        self.archive_records().enumerate().map(archive).collect()
    }

    /// The complaint about the last archive whose consolidation function is none of the ten.
    pub fn unknown_cf(&self) -> Option<Error> {
        let names = self.archive_records().map(|record| record.cf);
        let name = names.filter(|name| Cf::from_name(name).is_none()).last()?;
        Some(error!(Input: "unknown consolidation function '{name}'"))
    }

    /// Whether this is what updates alone have made of an `earlier` header.
    pub fn follows(&self, earlier: &Self) -> bool {
        let definitions = ..self.sections.last_update.start as usize;
        self.sections == earlier.sections
            && self.front[definitions] == earlier.front[definitions]
            && self.last_instant() > earlier.last_instant()
    }

    pub(crate) fn source_records(&self) -> impl Iterator<Item = SourceRecord<'_>> {
        let definitions = self.section(&self.sections.sources).records(SOURCE_BYTES);
        let states = self.section(&self.sections.source_states).records(SOURCE_STATE_BYTES);
        definitions.zip(states).map(|(definition, state)| SourceRecord {
            name: definition.text(0, TEXT_BYTES),
            kind: definition.text(TEXT_BYTES, TEXT_BYTES),
            parameters: definition.slots(),
            last_input: state.text(0, INPUT_BYTES),
            state: state.slots(),
        })
    }

    pub(crate) fn archive_records(&self) -> impl Iterator<Item = ArchiveRecord<'_>> {
        let layout = self.head.layout;
        let positions = layout.fields(&self.positions);
        let definitions = self.section(&self.sections.archives).records(layout.archive_bytes());
        definitions.enumerate().map(move |(index, definition)| ArchiveRecord {
            cf: definition.text(0, TEXT_BYTES),
            rows: definition.word(layout.archive_count_at(0)),
            steps_per_row: definition.word(layout.archive_count_at(1)),
            position: positions.word(index * layout.word),
            parameters: definition.slots(),
        })
    }

    fn section(&self, range: &Range<u64>) -> Fields<'_> {
        self.head.layout.fields(&self.front[range.start as usize..range.end as usize])
    }

    /// The last update with its microseconds.
    fn last_instant(&self) -> (i64, u64) {
        (self.last_update(), self.section(&self.sections.last_update).word(self.head.layout.time))
    }

    /// The size of all archives together.
    fn ring_bytes(&self) -> Result<u64> {
        let rows = self.archive_records().map(|record| record.rows).fold(0, u64::saturating_add);
        match rows.saturating_mul(self.head.row_bytes()) {
            bytes if i64::try_from(bytes).is_ok() => Ok(bytes),
            _ => Err(damaged(&self.name, &format!("it claims to hold {rows} rows"))),
        }
    }

    /// How many fields hold what rrdtool never writes there.
    fn oddities(&self) -> usize {
        let (time, microseconds) = self.last_instant();
        let inputs = self.last_inputs().filter(|input| !is_input(input)).count();
        let positions = self.archive_records().filter(|it| it.position >= it.rows).count();
        usize::from(!is_time(time)) + usize::from(microseconds >= 1_000_000) + inputs + positions
    }

    /// Whether the fields lie elsewhere than the layout says, so that the rows would be garbage.
    /// rrdtool reads a file with one odd field, and so that alone is no reason to refuse it.
    fn is_misaligned(&self) -> bool {
        !self.last_inputs().any(|input| is_input(&input))
            && self.oddities() > self.head.sources as usize
    }
}

/// Whether a text begins as an update's value does.
fn is_input(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, 'U' | '-' | '+' | '.'))
}

/// Makes `front` hold at least the first `length` bytes of the file.
fn extend(front: &mut Vec<u8>, origin: &dyn Origin, length: u64) -> Result<()> {
    let held = front.len();
    if length <= held as u64 {
        return Ok(());
    }
    front.resize(length as usize, 0);
    origin.copy(held as u64, &mut front[held..])
}

pub(crate) fn copied(origin: &dyn Origin, range: &Range<u64>) -> Result<Vec<u8>> {
    let mut bytes = vec![0; (range.end - range.start) as usize];
    origin.copy(range.start, &mut bytes)?;
    Ok(bytes)
}
