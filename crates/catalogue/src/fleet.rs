//! Many series in one graph: the highest of them, their sum, or a crowd behind a few.

use rrdgraph_base::error::Result;
use rrdgraph_base::keyword;
use rrdgraph_engine::rpn::Aggregate;
use rrdgraph_engine::script::Draft;
use rrdgraph_engine::script::automatic::{Automatic, Figure, Shape};

use crate::group;
use crate::meaning::Role;
use crate::survey::{self, Host};
use crate::trace::{Joining, Trace};

/// A legend of more files' series than this names only the highest.
const CROWD: usize = 20;
pub const NAMED: usize = 10;

#[derive(Clone, Default)]
pub struct Graph<'a> {
    pub traces: Vec<Trace<'a>>,
    /// They are drawn in grey, and have no names.
    pub crowd: Vec<Trace<'a>>,
    /// Where it is 1, a sum lacks some of its series.
    pub gaps: Option<Trace<'a>>,
    /// The traces are in the order in which to name them.
    pub is_sorted: bool,
    pub notes: Vec<String>,
}

impl<'a> Graph<'a> {
    pub fn of(traces: Vec<Trace<'a>>) -> Self {
        Self { traces, ..Self::default() }
    }

    /// The highest first, and those without values last.
    pub fn sort(&mut self, by: Figure, draft: &Draft, host: &impl Host) -> Result<()> {
        let value =
            |trace: &Trace, exact: &_| Ok(crate::statistics::figure(by, trace, exact)?.value);
        let values = survey::measure(&self.traces, draft, host, value)?.each;
        let values = values
            .into_iter()
            .map(|value: f64| if value.is_nan() { f64::NEG_INFINITY } else { value });
        let mut ranked = Vec::from_iter(values.enumerate());
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut traces = Vec::from_iter(self.traces.drain(..).map(Some));
        self.traces = ranked.into_iter().filter_map(|(place, _)| traces[place].take()).collect();
        self.is_sorted = true;
        Ok(())
    }

    /// Does what `--top`, `--by` and `--sum` ask.
    pub fn select(&mut self, automatic: &Automatic, draft: &Draft, host: &impl Host) -> Result<()> {
        let by = automatic.by.unwrap_or(Figure::Average);
        if automatic.top.is_some() || automatic.by.is_some() {
            self.sort(by, draft, host)?;
        }
        if let Some(top) =
            automatic.top.map(|top| top as usize).filter(|&top| top < self.traces.len())
        {
            let (all, by) = (self.traces.len(), keyword::name(&Figure::NAMES, &by));
            self.notes.push(format!("The highest {top} of {all} by {by}; {} left out", all - top));
            self.traces.truncate(top);
        }
        if automatic.sum { self.add_up(draft, host) } else { Ok(()) }
    }

    /// Where names repeat, as In and Out do, each has its own sum.
    fn add_up(&mut self, draft: &Draft, host: &impl Host) -> Result<()> {
        let all = std::mem::take(&mut self.traces);
        let has_namesakes = group::count(&all, |trace| &trace.meaning.name) < all.len();
        let gaps = Trace::join(Joining::Gaps, all.clone());
        let gaps =
            gaps.changed(|trace| trace.meaning.quantity.kind = rrdgraph_base::track::Kind::Level);
        let share =
            |_: &Trace, exact: &rrdgraph_engine::data::Exact| exact.statistic(&Aggregate::AVERAGE);
        let share = survey::measure(std::slice::from_ref(&gaps), draft, host, share)?.each[0].value;
        if share > 0.0 {
            self.notes.push(format!(
                "For {:.1}% of the range, some of the series are unknown and count as nothing",
                (100.0 * share).max(0.1)
            ));
            self.gaps = Some(gaps);
        }
        let sums = group::by(all, |trace| has_namesakes.then(|| trace.meaning.name.clone()));
        self.traces = sums
            .into_iter()
            .map(|parts| sum(parts, |name, count| format!("{name}, sum of {count}")))
            .collect();
        Ok(())
    }

    /// Sorts the series of several hosts, and names only the highest of very many.
    pub fn thin_out(
        &mut self,
        automatic: &Automatic,
        is_fleet: bool,
        draft: &Draft,
        host: &impl Host,
    ) -> Result<()> {
        let is_crowded = automatic.top.is_none()
            && group::count(&self.traces, |trace| &trace.input.file) > 1
            && self.traces.len() > CROWD;
        let has_one_unit = group::units(&self.traces) == 1;
        if !self.is_sorted && has_one_unit && (is_crowded || is_fleet) {
            self.sort(Figure::Average, draft, host)?;
        }
        if !is_crowded || !has_one_unit {
            return Ok(());
        }
        let is_stack = automatic
            .shape
            .map_or(crate::design::is_one_whole(&self.traces), |shape| shape == Shape::Stack);
        let rest = self.traces.split_off(NAMED);
        if is_stack {
            let mut others = sum(rest, |_, count| format!("{count} others"));
            others.meaning.role = Role::Rest;
            self.traces.push(others);
        } else {
            self.notes.push(format!("In grey: {} more, which are lower", rest.len()));
            self.crowd = rest;
        }
        Ok(())
    }
}

/// It keeps those of its words that all parts have. `name` is given their name and their number.
fn sum<'a>(parts: Vec<Trace<'a>>, name: impl Fn(&str, usize) -> String) -> Trace<'a> {
    if let [only] = &parts[..] {
        return only.clone();
    }
    let is_shared =
        [0, 1, 2, 3].map(|word| group::count(&parts, |trace| trace.meaning.words()[word]) == 1);
    let (count, mut sum) = (parts.len(), Trace::join(Joining::Sum, parts));
    let meaning = &mut sum.meaning;
    let words = [&mut meaning.host, &mut meaning.topic, &mut meaning.instance, &mut meaning.name];
    words
        .into_iter()
        .zip(is_shared)
        .filter(|(_, is_shared)| !is_shared)
        .for_each(|(word, _)| word.clear());
    meaning.name = name(&meaning.name, count).trim_start_matches(", ").to_owned();
    meaning.bounds = [None; 2];
    sum
}
