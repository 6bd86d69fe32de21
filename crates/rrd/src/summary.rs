//! What a file holds, as typed values.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::series::{UNKNOWN, align_down};

use crate::archive::Archive;
use crate::cf::Cf;
use crate::formula;
use crate::header::Header;
use crate::origin::Origin;
use crate::request::{MAX_STEP, is_time};
use crate::text::Item;

/// What an RRD holds. Times are in seconds since 1970, and an unknown number is NaN.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The version of the format, from 1 to 5.
    pub version: u32,
    /// The bits in a word of the machine that wrote the file: 32 or 64.
    pub word_bits: u32,
    /// The base step, in seconds.
    pub step: i64,
    /// When it was last updated.
    pub last_update: i64,
    /// In the order of a row. There is at least one.
    pub sources: Vec<DataSource>,
    /// In the order of the file. There is at least one.
    pub archives: Vec<ArchiveSummary>,
}

/// One column of an RRD.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DataSource {
    /// What a DEF calls it.
    pub name: String,
    /// How its inputs become values.
    pub kind: SourceType,
    /// The longest gap between inputs that still gives a value, in seconds. COMPUTE has none.
    pub heartbeat: Option<u64>,
    /// The least value that is accepted.
    pub min: Option<f64>,
    /// The greatest value that is accepted.
    pub max: Option<f64>,
    /// How a COMPUTE source is computed, in RPN.
    pub formula: Option<String>,
    /// The last input as it was typed, or `U`. For a counter this is the count, not the rate.
    pub last_input: String,
    /// The value in the newest row of the finest archive, an AVERAGE one if there is a choice.
    pub newest: f64,
}

/// How a data source's inputs become values.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SourceType {
    /// The input is the value.
    Gauge,
    /// The rate of a count that only grows, and wraps around.
    Counter,
    /// The rate of a count that may also fall.
    Derive,
    /// The rate of a count that begins anew with each input.
    Absolute,
    /// As `Counter`, with fractions.
    DCounter,
    /// As `Derive`, with fractions.
    DDerive,
    /// Computed from other sources.
    Compute,
    /// A name that rrdtool does not know either. Its rows can still be read.
    Unknown(String),
}

/// One archive of an RRD.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ArchiveSummary {
    /// How it makes one row out of several base steps.
    pub cf: Cf,
    /// Seconds in a row.
    pub step: i64,
    /// How many rows it keeps.
    pub rows: i64,
    /// When the oldest row begins.
    pub start: i64,
    /// When the newest row ends.
    pub end: i64,
    /// The share of a row that may be unknown. Holt-Winters archives have none.
    pub xff: Option<f64>,
}

impl SourceType {
    const KNOWN: [Self; 7] = [
        Self::Gauge,
        Self::Counter,
        Self::Derive,
        Self::Absolute,
        Self::DCounter,
        Self::DDerive,
        Self::Compute,
    ];

    pub(crate) fn from_name(name: &str) -> Self {
        let known = Self::KNOWN.into_iter().find(|kind| kind.name() == name);
        known.unwrap_or_else(|| Self::Unknown(name.to_owned()))
    }

    /// As the file spells it.
    pub fn name(&self) -> &str {
        match self {
            Self::Gauge => "GAUGE",
            Self::Counter => "COUNTER",
            Self::Derive => "DERIVE",
            Self::Absolute => "ABSOLUTE",
            Self::DCounter => "DCOUNTER",
            Self::DDerive => "DDERIVE",
            Self::Compute => "COMPUTE",
            Self::Unknown(name) => name,
        }
    }

    /// Whether its values are rates per second.
    pub fn is_rate(&self) -> bool {
        !matches!(self, Self::Gauge | Self::Compute | Self::Unknown(_))
    }
}

impl Summary {
    /// The archive with the shortest rows of plain values, an AVERAGE one if there is a choice.
    pub fn finest(&self) -> Option<&ArchiveSummary> {
        let plain = self.archives.iter().filter(|archive| archive.cf.keeps_a_lone_sample());
        plain.min_by_key(|archive| (archive.step, archive.cf != Cf::Average))
    }

    /// From the keys and values of `info`, as rrdcached gives them, unless they make no sense.
    /// They have no rows, so the newest values are unknown; and no word size, which is then 0.
    pub fn from_info(entries: &[(String, Item)]) -> Option<Self> {
        let all: HashMap<&str, &Item> = entries.iter().map(|(key, item)| (&**key, item)).collect();
        let text = |key: String| match all.get(&*key)? {
            Item::Text(text) => Some(text.clone()),
            _ => None,
        };
        let real = |key: String| match all.get(&*key)? {
            Item::Real(real) => Some(*real).filter(|real| !real.is_nan()),
            _ => None,
        };
        let integer = |key: &str| match all.get(key)? {
            Item::Integer(integer) => i64::try_from(*integer).ok().filter(|&it| is_time(it)),
            _ => None,
        };
        let (base_step, last_update) = (integer("step")?, integer("last_update")?);
        let source = |name: &str| {
            let key = |field: &str| format!("ds[{name}].{field}");
            Some(DataSource {
                name: name.to_owned(),
                kind: SourceType::from_name(&text(key("type"))?),
                heartbeat: integer(&key("minimal_heartbeat")).and_then(|it| it.try_into().ok()),
                min: real(key("min")),
                max: real(key("max")),
                formula: text(key("cdef")),
                last_input: text(key("last_ds")).unwrap_or_default(),
                newest: UNKNOWN,
            })
        };
        let archive = |index: usize| {
            let key = |field: &str| format!("rra[{index}].{field}");
            let (cf, rows) = (Cf::from_name(&text(key("cf"))?)?, integer(&key("rows"))?);
            let step = base_step.checked_mul(integer(&key("pdp_per_row"))?);
            let step = step.filter(|step| (1..=MAX_STEP).contains(step))?;
            let end = align_down(last_update, step);
            let start = end - rows.checked_mul(step).filter(|&length| is_time(length))?;
            Some(ArchiveSummary { cf, step, rows, start, end, xff: real(key("xff")) })
        };
        let names =
            entries.iter().filter_map(|(key, _)| key.strip_prefix("ds[")?.strip_suffix("].type"));
        Some(Self {
            version: text("rrd_version".into()).and_then(|it| it.parse().ok()).unwrap_or_default(),
            word_bits: 0,
            step: base_step,
            last_update,
            sources: names.map(source).collect::<Option<_>>()?,
            archives: (0..).map_while(archive).collect(),
        })
    }
}

impl Header {
    /// Reads one row besides, for the newest values.
    pub fn summary(&self, origin: &dyn Origin) -> Result<Summary> {
        let archives = self.archives()?;
        if let Some(error) = self.unknown_cf() {
            return Err(error);
        }
        let summaries = archives.iter().zip(self.archive_records()).filter_map(|(it, record)| {
            let (cf, step, rows) = (it.cf?, it.step, it.rows);
            let xff = cf.keeps_a_lone_sample().then(|| record.parameters.float(0));
            Some(ArchiveSummary { cf, step, rows, start: it.start(), end: it.end(), xff })
        });
        Ok(Summary {
            version: self.head.version,
            word_bits: self.head.layout.word as u32 * 8,
            step: self.step() as i64,
            last_update: self.last_update(),
            sources: self.data_sources(&newest_row(&archives, origin)?),
            archives: summaries.collect(),
        })
    }

    fn data_sources(&self, newest: &[f64]) -> Vec<DataSource> {
        let names = self.source_names();
        let sources = self.source_records().enumerate().map(|(index, record)| {
            let kind = SourceType::from_name(&record.kind);
            let slots = Some(record.parameters).filter(|_| kind != SourceType::Compute);
            let bound = |slot: usize| Some(slots?.float(slot * 8)).filter(|it| !it.is_nan());
            let formula = || formula::text(record.parameters, &names, self).ok();
            DataSource {
                name: record.name.to_string(),
                heartbeat: slots.map(|slots| slots.word(0)),
                min: bound(1),
                max: bound(2),
                formula: slots.is_none().then(formula).flatten(),
                kind,
                last_input: record.last_input.to_string(),
                newest: newest.get(index).copied().filter(|it| !it.is_nan()).unwrap_or(UNKNOWN),
            }
        });
        sources.collect()
    }
}

/// Empty if the file has only Holt-Winters archives.
fn newest_row(archives: &[Archive], origin: &dyn Origin) -> Result<Vec<f64>> {
    let plain = archives.iter().filter(|archive| archive.cf.is_some_and(Cf::keeps_a_lone_sample));
    let mut cells = Vec::new();
    if let Some(finest) = plain.min_by_key(|it| (it.step, it.cf != Some(Cf::Average))) {
        finest.between(finest.end() - finest.step, finest.end()).copy(origin, &mut cells)?;
    }
    Ok(cells.into_iter().map(f64::from_ne_bytes).collect())
}
