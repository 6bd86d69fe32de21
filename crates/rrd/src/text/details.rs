//! The whole header, checked so that printing it cannot fail halfway.

use rrdgraph_base::error::{Error, Result, error};

use super::slots::{Kind, LONGEST_WINDOW, Slot, WINDOW};
use crate::cf::Cf;
use crate::formula;
use crate::header::{ArchiveRecord, Header, copied};
use crate::layout::Fields;
use crate::origin::Origin;
use crate::sections::{ARCHIVE_STATE_BYTES, damaged};
use crate::summary::SourceType;

/// Sources times archives. The states of this many take 320 MB.
const MAX_STATES: u64 = 4_000_000;

/// One value of a header.
#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    /// A word or a time.
    Integer(i128),
    Real(f64),
    Text(String),
}

/// All that `info` shows, and `dump` besides the rows.
pub struct Details {
    pub(super) header: Header,
    /// For each source, if it is a COMPUTE one.
    pub(super) formulas: Vec<Option<String>>,
    archive_states: Vec<u8>,
}

impl Details {
    /// Reads the rest of a header from the origin that it came from.
    pub fn read(header: &Header, origin: &dyn Origin) -> Result<Self> {
        if header.head.sources * header.head.archives > MAX_STATES {
            return Err(Error::limit("data sources times archives", MAX_STATES));
        }
        let names = header.source_names();
        let formulas = header.source_records().map(|source| {
            let is_computed = SourceType::from_name(&source.kind) == SourceType::Compute;
            is_computed.then(|| formula::text(source.parameters, &names, header)).transpose()
        });
        let formulas = formulas.collect::<Result<_>>()?;
        if let Some(steps) =
            header.archive_records().map(|it| it.window()).find(|&it| it > LONGEST_WINDOW)
        {
            return Err(damaged(header.name(), &format!("it has a window of {steps} steps")));
        }
        let archive_states = copied(origin, &header.sections.archive_states)?;
        Ok(Self { header: header.clone(), formulas, archive_states })
    }

    /// Fails for a type or function that rrdtool does not know. It shows them all the same, as
    /// GAUGE and AVERAGE, and complains of the last one afterwards.
    pub fn check_names(&self) -> Result<()> {
        let kinds = self.header.source_records().map(|source| SourceType::from_name(&source.kind));
        let unknown = kinds.filter(|kind| matches!(kind, SourceType::Unknown(_))).last();
        match (self.header.unknown_cf(), unknown) {
            (Some(error), _) => Err(error),
            (_, Some(kind)) => {
                Err(error!(Input: "unknown data acquisition function '{}'", kind.name()))
            }
            (None, None) => Ok(()),
        }
    }

    /// The state of each source in one archive.
    pub(super) fn states(&self, archive: usize) -> impl Iterator<Item = Fields<'_>> {
        let bytes = self.formulas.len() * ARCHIVE_STATE_BYTES;
        let states = &self.archive_states[archive * bytes..][..bytes];
        self.header.head.layout.fields(states).records(ARCHIVE_STATE_BYTES)
    }
}

impl ArchiveRecord<'_> {
    /// The function whose slots it is shown with.
    pub(super) fn shown_as(&self) -> Cf {
        Cf::from_name(&self.cf).unwrap_or(Cf::Average)
    }

    /// The steps that a FAILURES archive keeps a history of.
    pub(super) fn window(&self) -> u64 {
        if self.shown_as() == Cf::Failures { self.parameters.word(WINDOW.0 * 8) } else { 0 }
    }
}

impl Slot {
    /// Its value among `slots`. Only a history has a `window`.
    pub(super) fn read(self, slots: Fields, window: u64) -> Item {
        let Self(place, kind, ..) = self;
        match kind {
            Kind::Word => Item::Integer(slots.word(place * 8).into()),
            Kind::Real => Item::Real(slots.float(place * 8)),
            Kind::History => Item::Text(
                (0..window as usize).map(|at| (slots.byte(at) as i8).to_string()).collect(),
            ),
        }
    }
}
