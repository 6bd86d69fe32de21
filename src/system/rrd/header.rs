//! The part of a file before its values.

use std::borrow::Cow;
use std::ops::Range;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{MAX_STEP, is_time};

use super::archive::Archive;
use super::file::{File, Status};
use super::layout::{Fields, HEAD_BYTES, Layout, TEXT_BYTES};

pub const MAGIC: &[u8; 4] = b"RRD\0";
const NEWEST_VERSION: u32 = 5;

const MAX_SOURCES: u64 = 100_000;
const MAX_ARCHIVES: u64 = 10_000;

const SOURCE_BYTES: usize = 120;
const SOURCE_STATE_BYTES: usize = 112;
const ARCHIVE_STATE_BYTES: usize = 80;

/// One read of this size gets the whole header of most files.
const FIRST_READ: usize = 4096;

/// Two headers of a file are equal only if nothing was written between the two reads.
#[derive(Debug, PartialEq)]
pub struct Header {
    pub layout: Layout,
    pub archives: Vec<Archive>,
    source_definitions: Vec<u8>,
    last_update: Vec<u8>,
    status: Status,
}

impl Header {
    pub fn read(file: &File) -> Result<Self> {
        let reader = Reader::new(file)?;
        let mut head = Head::parse(reader.head()?, file.name)?;
        let mut sections = head.sections(reader.status.length)?;
        head.check(file.name)?;

        let definitions = reader.read(&sections.archives)?;
        let definitions = head.layout.fields(&definitions);
        let value_bytes = head.value_bytes(definitions, file.name)?;
        if head.layout.time == 4 && has_wide_time(&reader, &head, &sections, value_bytes)? {
            head.layout = head.layout.with_wide_time();
            sections = head.sections(reader.status.length)?;
        }
        let length = sections.positions.end + value_bytes;
        if reader.status.length < length {
            bail!("'{}' is too small (should be {length} bytes)", file.name);
        }

        let last_update = reader.read(&sections.last_update)?.into_owned();
        let time = head.layout.fields(&last_update).time(0);
        Ok(Self {
            layout: head.layout,
            archives: archives(&reader, &head, &sections, definitions, time)?,
            source_definitions: reader.read(&sections.sources)?.into_owned(),
            last_update,
            status: reader.status,
        })
    }

    /// The names of the data sources, in the order of a row.
    pub fn sources(&self) -> Vec<Cow<'_, str>> {
        let definitions = self.layout.fields(&self.source_definitions).records(SOURCE_BYTES);
        definitions.map(|definition| definition.text(0, TEXT_BYTES)).collect()
    }
}

/// Only the length tells a 32-bit machine's 64-bit time from a 32-bit one. If that is not exact,
/// what follows the time does: the first source's last input, as text.
fn has_wide_time(reader: &Reader, head: &Head, narrow: &Sections, values: u64) -> Result<bool> {
    let size = |layout: Layout| layout.last_update_bytes(head.version) as u64;
    let extra = size(head.layout.with_wide_time()) - size(head.layout);
    let input_at = |at: u64| -> Result<bool> {
        Ok(matches!(*reader.read(&(at..at + 1))?, [b'U' | b'0'..=b'9' | b'-' | b'+' | b'.']))
    };
    let after = narrow.last_update.end;
    Ok(reader.status.length == narrow.positions.end + values + extra
        || (!input_at(after)? && input_at(after + extra)?))
}

fn archives(
    reader: &Reader,
    head: &Head,
    sections: &Sections,
    definitions: Fields,
    last_update: i64,
) -> Result<Vec<Archive>> {
    let (layout, name) = (head.layout, reader.file.name);
    if !is_time(last_update) {
        return Err(damaged(name, "its last update is out of range"));
    }
    let positions = reader.read(&sections.positions)?;
    let positions = layout.fields(&positions).records(layout.word);
    let mut next = sections.positions.end;
    let archive = |(definition, position): (Fields, Fields)| {
        let cf = definition.text(0, TEXT_BYTES);
        let [rows, samples] = [0, 1].map(|index| definition.word(layout.archive_count_at(index)));
        let step = head.step.saturating_mul(samples);
        if rows == 0 || !(1..=MAX_STEP as u64).contains(&step) {
            return Err(damaged(name, &format!("an archive has {rows} rows of {step} seconds")));
        }
        let offset = next;
        next += rows * head.row_bytes();
        Ok(Archive {
            cf: Cf::from_name(&cf)
                .ok_or_else(|| error!("unknown consolidation function '{cf}'"))?,
            holds_lone_samples: samples == 1,
            step: step as i64,
            rows: rows as i64,
            newest_row: (position.word(0) % rows) as i64,
            last_update,
            offset,
            row_bytes: head.row_bytes() as usize,
        })
    };
    definitions.records(layout.archive_bytes()).zip(positions).map(archive).collect()
}

fn damaged(name: &str, how: &str) -> Error {
    error!("'{name}' is damaged: {how}")
}

fn ends_within(part: &str) -> Error {
    error!("reached EOF while loading header rrd->{part}").hint("the file is cut short or no RRD")
}

/// The first record of a file, which fixes the size of the rest of the header.
struct Head {
    layout: Layout,
    version: u32,
    sources: u64,
    archives: u64,
    step: u64,
}

/// Where the parts of the header lie that reading needs. The values follow the positions.
struct Sections {
    sources: Range<u64>,
    archives: Range<u64>,
    last_update: Range<u64>,
    positions: Range<u64>,
}

impl Head {
    fn parse(bytes: &[u8; HEAD_BYTES], name: &str) -> Result<Self> {
        if !bytes.starts_with(MAGIC) {
            bail!("'{name}' is not an RRD file");
        }
        let Some(layout) = Layout::detect(bytes) else {
            bail!("This RRD was created on another architecture");
        };
        let fields = layout.fields(bytes);
        let version = fields.text(MAGIC.len(), 5);
        let Ok(version @ ..=NEWEST_VERSION) = version.parse() else {
            bail!("can't handle RRD file version {version}");
        };
        let [sources, archives, step] = [0, 1, 2].map(|index| fields.word(layout.count_at(index)));
        Ok(Self { layout, version, sources, archives, step })
    }

    fn sections(&self, file_length: u64) -> Result<Sections> {
        let layout = self.layout;
        let mut end = layout.head_bytes() as u64;
        let mut next = |part: &str, items: u64, size: usize| {
            let start = end;
            end = start.saturating_add(items.saturating_mul(size as u64));
            if end <= file_length { Ok(start..end) } else { Err(ends_within(part)) }
        };
        let sources = next("ds_def", self.sources, SOURCE_BYTES)?;
        let archives = next("rra_def", self.archives, layout.archive_bytes())?;
        let part = if self.version < 3 { "legacy_last_up" } else { "live_head" };
        let last_update = next(part, 1, layout.last_update_bytes(self.version))?;
        next("pdp_prep", self.sources, SOURCE_STATE_BYTES)?;
        next("cdp_prep", self.sources.saturating_mul(self.archives), ARCHIVE_STATE_BYTES)?;
        let positions = next("rra_ptr", self.archives, layout.word)?;
        Ok(Sections { sources, archives, last_update, positions })
    }

    fn check(&self, name: &str) -> Result<()> {
        match (self.sources, self.archives) {
            (0, _) => Err(damaged(name, "it has no data source")),
            (_, 0) => Err(damaged(name, "it has no archive")),
            (n, _) if n > MAX_SOURCES => Err(Error::limit("data sources in a file", MAX_SOURCES)),
            (_, n) if n > MAX_ARCHIVES => Err(Error::limit("archives in a file", MAX_ARCHIVES)),
            _ => Ok(()),
        }
    }

    fn row_bytes(&self) -> u64 {
        self.sources * 8
    }

    /// The size of all archives together.
    fn value_bytes(&self, definitions: Fields, name: &str) -> Result<u64> {
        let definitions = definitions.records(self.layout.archive_bytes());
        let rows = definitions.map(|definition| definition.word(self.layout.archive_count_at(0)));
        let rows = rows.fold(0, u64::saturating_add);
        match rows.saturating_mul(self.row_bytes()) {
            bytes if i64::try_from(bytes).is_ok() => Ok(bytes),
            _ => Err(damaged(name, &format!("it claims to hold {rows} rows"))),
        }
    }
}

/// Serves parts of a header, from the first read where it can.
struct Reader<'a> {
    file: &'a File<'a>,
    status: Status,
    first: Vec<u8>,
}

impl<'a> Reader<'a> {
    fn new(file: &'a File) -> Result<Self> {
        let status = file.status()?;
        let mut first = vec![0; status.length.min(FIRST_READ as u64) as usize];
        file.read(0, &mut first)?;
        Ok(Self { file, status, first })
    }

    fn head(&self) -> Result<&[u8; HEAD_BYTES]> {
        self.first.first_chunk().ok_or_else(|| ends_within("stat_head"))
    }

    fn read(&self, range: &Range<u64>) -> Result<Cow<'_, [u8]>> {
        if range.end <= self.first.len() as u64 {
            return Ok(self.first[range.start as usize..range.end as usize].into());
        }
        let mut bytes = vec![0; (range.end - range.start) as usize];
        self.file.read(range.start, &mut bytes)?;
        Ok(bytes.into())
    }
}
