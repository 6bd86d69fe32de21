//! Every series and single value of a script, fetched and computed.
//!
//! As in rrdtool, all DEFs are read first, and then CDEFs, VDEFs and SHIFTs are worked through in
//! order. A DEF arrives from its [`Source`] already reduced to about a row for each pixel, so memory
//! follows the picture's width and not its range. `--per` reduces to [`Periods`] instead.
//!
//! Beside those rows a series may have its [`Exact`] form: its own points, or the finest rows that
//! there are. Statistics that must not depend on the width come from that, and so does all of a DEF
//! that is a table's or has a kind.

mod budget;
mod derive;
mod exact;
mod joining;
mod periods;
mod read;
mod tally;
mod tracks;
mod walk;
mod warnings;

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::track::Profile;
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

use crate::rpn::Statistic;
use crate::script::Script;
use crate::script::element::{Element, Scalar};
use crate::source::Source;
use budget::Budget;
pub use exact::Exact;
pub use periods::Periods;
use read::Reader;
pub use read::Updates;

/// Longer steps and shifts are held to this many seconds, so that no sum of them overflows.
const LONGEST_TIME: i64 = 1 << 48;

#[derive(Debug)]
pub struct Dataset {
    /// DEFs and CDEFs, by their index. Those that are measured have no rows unless something needs them.
    pub series: Vec<Series>,
    /// The same as they are, as far as that was needed.
    pub exact: Vec<Option<Exact>>,
    /// What to draw of those that are measured and plotted.
    pub profiles: Vec<Option<Profile>>,
    /// VDEFs, and CDEFs of those, by their index.
    pub values: Vec<Statistic>,
    /// Under `--per`, every series has a row for each of these, whatever its step says.
    pub periods: Option<Periods>,
    marks: Vec<Marks>,
    /// The value of each `PRINT:series:CF`.
    summaries: HashMap<(usize, Reducer), Statistic>,
    /// A daemon could not be reached, and the files were read in its place.
    pub fault: Option<Error>,
    pub warnings: Vec<Warning>,
    /// What was assumed or left out, for the picture to say.
    pub notes: Vec<String>,
    /// Those that were read, each with how it is kept up to date if its source can tell.
    pub files: Vec<(String, Option<Updates>)>,
    /// Those that it was loaded under, which hold for its export too.
    pub(crate) limits: Limits,
}

/// What is to be said of each of a series' periods. Either list may be empty.
#[derive(Debug, Clone, Default)]
pub struct Marks {
    /// It is only partly known.
    pub partial: Vec<bool>,
    /// Rows that reach beyond it were shared out by time.
    pub estimated: Vec<bool>,
}

impl Dataset {
    /// When a command is only checked, nothing is read, and no series has any rows.
    pub fn load(script: &Script, source: &dyn Source, limits: &Limits) -> Result<Self> {
        let mut dataset = Self::empty(script, limits)?;
        if script.options.check {
            return check(script).map(|()| dataset);
        }
        let mut reader = Reader::new(script, source, Budget::new(limits));
        walk::run(&mut dataset, &mut reader)?;
        let files =
            reader.files.into_iter().map(|(name, updates)| (name.to_owned(), updates)).collect();
        let notes = std::mem::take(&mut reader.warnings.notes);
        Ok(Self {
            fault: reader.fault,
            files,
            notes,
            warnings: reader.warnings.finish(),
            ..dataset
        })
    }

    fn empty(script: &Script, limits: &Limits) -> Result<Self> {
        let periods = |unit| Periods::covering(script.span, unit, &script.shown_clock());
        let is_shift = |element: &Element| matches!(element, Element::Shift { .. });
        if let Some(index) = script.options.per.and(script.elements.iter().position(is_shift)) {
            let error = error!("SHIFT cannot be used with --per, as periods differ in length");
            return Err(
                script.blame(index, error.hint("PREV(name) is a series one period earlier"))
            );
        }
        let count = script.series_names.len();
        Ok(Self {
            series: vec![Series::EMPTY; count],
            exact: vec![None; count],
            profiles: vec![None; count],
            values: vec![Statistic::UNKNOWN; script.value_names.len()],
            periods: script
                .options
                .per
                .filter(|_| !script.options.check)
                .map(periods)
                .transpose()?,
            marks: vec![Marks::default(); count],
            summaries: HashMap::new(),
            fault: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            files: Vec::new(),
            limits: limits.clone(),
        })
    }

    pub fn number(&self, scalar: Scalar) -> f64 {
        scalar.resolve(&self.values)
    }

    /// A number as a Unix time, or a VDEF's time: 0 if it has none.
    pub fn time(&self, scalar: Scalar) -> i64 {
        match scalar {
            Scalar::Number(number) => number as i64,
            Scalar::Vdef(index) => self.values[index].time.unwrap_or(0),
        }
    }

    /// A series' finite rows as one value, as `PRINT:series:CF` takes them.
    pub fn summary(&self, series: usize, cf: Cf) -> Statistic {
        self.summaries.get(&(series, cf.into())).copied().unwrap_or(Statistic::UNKNOWN)
    }

    pub fn marks(&self, series: usize) -> &Marks {
        &self.marks[series]
    }
}

/// Finds the faults of the expressions that need no data to show.
fn check(script: &Script) -> Result<()> {
    for (index, element) in script.elements.iter().enumerate() {
        if let Element::Cdef { expression, .. } | Element::Formula { expression, .. } = element {
            expression.check().map_err(|error| script.blame(index, error))?;
        }
    }
    Ok(())
}
