//! The first record of a file, and where it puts the other parts of the header.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result, bail, error};

use crate::layout::{HEAD_BYTES, Layout};

/// How every RRD begins.
pub const MAGIC: &[u8; 4] = b"RRD\0";
pub const VERSION_BYTES: usize = 5;
const NEWEST_VERSION: u32 = 5;

const MAX_SOURCES: u64 = 100_000;
const MAX_ARCHIVES: u64 = 10_000;

pub const SOURCE_BYTES: usize = 120;
pub const SOURCE_STATE_BYTES: usize = 112;
pub const ARCHIVE_STATE_BYTES: usize = 80;

/// The first record, which fixes the size of the rest of the header.
#[derive(Debug, Clone, PartialEq)]
pub struct Head {
    pub layout: Layout,
    pub version: u32,
    pub sources: u64,
    pub archives: u64,
    pub step: u64,
}

/// The parts of the header after the head, which follow one another in this order.
#[derive(Debug, Clone, PartialEq)]
pub struct Sections {
    pub sources: Range<u64>,
    pub archives: Range<u64>,
    pub last_update: Range<u64>,
    /// For each source, the base step that is not yet finished.
    pub source_states: Range<u64>,
    /// For each archive and source, the row that is not yet finished.
    pub archive_states: Range<u64>,
    /// For each archive, the place of the newest row in its ring. The rings come next.
    pub positions: Range<u64>,
}

/// What a file that starts so is, if people take such files for RRDs.
pub fn lookalike(start: &[u8]) -> Option<&'static str> {
    let has = |text: &[u8]| start.windows(text.len()).any(|part| part == text);
    if start.starts_with(b"<") && (has(b"DOCTYPE rrd") || has(b"<rrd") || has(b"Round Robin")) {
        Some("an XML dump of one; rrdtool restore makes an RRD of it")
    } else if start.starts_with(b"\0R\0R\0D\x004\0J") || start.starts_with(b"\0J\0R\0o\0b") {
        Some(
            "one of the Java library rrd4j or JRobin; dump it as XML there, and rrdtool restore makes an RRD of that",
        )
    } else {
        None
    }
}

impl Head {
    pub fn parse(bytes: &[u8], name: &str) -> Result<Self> {
        let bytes = bytes.first_chunk::<HEAD_BYTES>().ok_or_else(|| ends_within("stat_head"))?;
        if !bytes.starts_with(MAGIC) {
            let what = lookalike(bytes).map(|what| format!(", but {what}")).unwrap_or_default();
            bail!(Input: "'{name}' is not an RRD file{what}");
        }
        let Some(layout) = Layout::detect(bytes) else {
            bail!(Input: "This RRD was created on another architecture");
        };
        let fields = layout.fields(bytes);
        let version = fields.text(MAGIC.len(), VERSION_BYTES);
        let Ok(version @ ..=NEWEST_VERSION) = version.parse() else {
            bail!(Input: "can't handle RRD file version {version}");
        };
        let [sources, archives, step] = [0, 1, 2].map(|index| fields.word(layout.count_at(index)));
        Ok(Self { layout, version, sources, archives, step })
    }

    /// Fails unless they all lie within the file, and their counts are sane.
    pub fn sections(&self, file_length: u64, name: &str) -> Result<Sections> {
        let layout = self.layout;
        let mut end = layout.head_bytes() as u64;
        let mut next = |part: &str, items: u64, size: usize| {
            let start = end;
            end = start.saturating_add(items.saturating_mul(size as u64));
            if end <= file_length { Ok(start..end) } else { Err(ends_within(part)) }
        };
        let time_part = if self.version < 3 { "legacy_last_up" } else { "live_head" };
        let states = self.sources.saturating_mul(self.archives);
        let sections = Sections {
            sources: next("ds_def", self.sources, SOURCE_BYTES)?,
            archives: next("rra_def", self.archives, layout.archive_bytes())?,
            last_update: next(time_part, 1, layout.last_update_bytes(self.version))?,
            source_states: next("pdp_prep", self.sources, SOURCE_STATE_BYTES)?,
            archive_states: next("cdp_prep", states, ARCHIVE_STATE_BYTES)?,
            positions: next("rra_ptr", self.archives, layout.word)?,
        };
        match (self.sources, self.archives) {
            (0, _) => Err(damaged(name, "it has no data source")),
            (_, 0) => Err(damaged(name, "it has no archive")),
            (n, _) if n > MAX_SOURCES => Err(Error::limit("data sources in a file", MAX_SOURCES)),
            (_, n) if n > MAX_ARCHIVES => Err(Error::limit("archives in a file", MAX_ARCHIVES)),
            _ => Ok(sections),
        }
    }

    pub fn row_bytes(&self) -> u64 {
        self.sources * 8
    }
}

pub fn damaged(name: &str, how: &str) -> Error {
    error!(Input: "'{name}' is damaged: {how}")
}

/// `part` is rrdtool's name for a section.
fn ends_within(part: &str) -> Error {
    error!(Input: "reached EOF while loading header rrd->{part}")
        .hint("the file is cut short or no RRD")
}
