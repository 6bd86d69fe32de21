//! Reads a script's DEFs, opening each file once.

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::series::Series;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::Fetched;
use rrdgraph_rrd::request::{Reducer, Reduction, Request, Sink};

use super::LONGEST_TIME;
use super::budget::{Budget, STEPS_PER_COLUMN, STEPS_PER_ROW};
use crate::rpn::Work;
use crate::script::Script;
use crate::script::element::{Def, Element};
use crate::source::Source;
use rrdgraph_base::limits::Limits;

pub struct Reader<'a> {
    script: &'a Script,
    source: &'a dyn Source,
    limits: &'a Limits,
    budget: Budget,
    fault: Option<Error>,
}

/// What DEFs must have in common for one to take another's rows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Kin<'a> {
    file: &'a str,
    daemon: Option<&'a str>,
    cf: Cf,
    reduce: Reducer,
    start: i64,
    end: i64,
}

/// The DEFs of one kin. Each of their data sources is read at each of their steps.
struct Family<'a> {
    kin: Kin<'a>,
    sources: Vec<&'a str>,
    steps: Vec<i64>,
    /// One for each step, once they are read.
    readings: Vec<Result<Reading>>,
    /// The readings that DEFs have taken so far, the latest last.
    taken: Vec<usize>,
}

/// A family's data sources at one wanted step, reduced.
struct Reading {
    step: i64,
    series: Vec<Result<Series>>,
}

/// Where a DEF's rows are to be found.
struct Address {
    family: usize,
    source: usize,
    step: usize,
}

impl<'a> Reader<'a> {
    pub fn new(
        script: &'a Script,
        source: &'a dyn Source,
        limits: &'a Limits,
        budget: Budget,
    ) -> Self {
        Self { script, source, limits, budget, fault: None }
    }

    pub fn finish(self) -> (Budget, Option<Error>) {
        (self.budget, self.fault)
    }

    /// All of the script's series, of which the CDEFs are still empty.
    pub fn defs(&mut self, graph_step: i64) -> Result<Vec<Series>> {
        let graph_step = graph_step.min(LONGEST_TIME);
        let defs = || {
            let elements = self.script.elements.iter().enumerate();
            elements.filter_map(|(index, element)| match element {
                Element::Def(def) => Some((index, def)),
                _ => None,
            })
        };
        let defs: Vec<_> = defs().collect();
        let (mut families, addresses) =
            families(defs.iter().map(|&(_, def)| def), graph_step, &mut self.budget.work)?;
        let mut by_file: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, family) in families.iter().enumerate() {
            by_file.entry(family.kin.file).or_default().push(index);
        }

        let mut all = vec![Series::EMPTY; self.script.series_names.len()];
        for ((element, def), address) in defs.into_iter().zip(addresses) {
            let script = self.script;
            let blame = |error: Error| script.blame(element, error);
            if let Some(members) = by_file.remove(def.file.as_str()) {
                self.read_file(&mut families, &members, graph_step).map_err(blame)?;
            }
            let found = families[address.family].take(&address).map_err(blame)?;
            self.budget.allocate(found.values.len())?;
            all[def.series] = found.clone();
        }
        Ok(all)
    }

    /// Fills in the readings of the families that name one file.
    fn read_file(
        &mut self,
        families: &mut [Family],
        members: &[usize],
        graph_step: i64,
    ) -> Result<()> {
        self.limits.check()?;
        let daemons: Vec<_> =
            members.iter().map(|&member| self.reachable_daemon(families[member].kin)).collect();
        let mut routes = Vec::new();
        daemons.iter().for_each(|&daemon| _ = place_in(&mut routes, daemon));
        let mut fetched = Vec::new();
        for route in routes {
            let (owners, requests): (Vec<_>, Vec<_>) = (members.iter().zip(&daemons))
                .filter(|(_, daemon)| **daemon == route)
                .flat_map(|(&member, _)| {
                    families[member].requests(graph_step).map(move |request| (member, request))
                })
                .unzip();
            let answers = self.source.fetch(&requests, route, self.limits);
            for ((member, request), answer) in owners.into_iter().zip(&requests).zip(answers) {
                fetched.push((member, self.reading(answer, request)?));
            }
        }
        for (member, reading) in fetched {
            families[member].readings.push(reading);
        }
        Ok(())
    }

    /// A daemon that cannot be reached is passed over, and reported when the work is done.
    fn reachable_daemon<'k>(&mut self, kin: Kin<'k>) -> Option<&'k str>
    where
        'a: 'k,
    {
        let address = kin.daemon.or(self.script.options.daemon.as_deref())?;
        if address.is_empty() || self.fault.is_some() {
            return None;
        }
        self.fault = self.source.connect(address).err();
        self.fault.is_none().then_some(address)
    }

    /// The outer error is a limit, and ends the command. The inner waits for the DEF it concerns.
    fn reading(&mut self, answer: Result<Fetched>, request: &Request) -> Result<Result<Reading>> {
        let excused = |error: &Error| self.script.options.missing_is_unknown && !error.is_limit();
        let Fetched { start, end, step, columns, .. } = match answer {
            Ok(fetched) => fetched,
            Err(error) if excused(&error) => nothing(request, self.limits)?,
            Err(error) => return Ok(Err(error)),
        };
        let column = |column: Result<Vec<f64>>| match column {
            Ok(values) => Ok(Series { start, step, values }),
            Err(error) if excused(&error) => Series::unknown(start, end, step),
            Err(error) => Err(error),
        };
        let rows = ((end - start) / step) as usize;
        self.budget.allocate(rows.saturating_mul(columns.len()))?;
        Ok(Ok(Reading { step, series: columns.into_iter().map(column).collect() }))
    }
}

/// What `-Z` makes of a file or archive that is not there: rows, in which no source is found.
fn nothing(request: &Request, limits: &Limits) -> Result<Fetched> {
    let step = if request.step > 0 { request.step } else { (request.end - request.start) / 100 };
    Ok(Sink::new(request, step.max(1), &[""; 0], limits)?.finish())
}

fn families<'a>(
    defs: impl Iterator<Item = &'a Def>,
    graph_step: i64,
    work: &mut Work,
) -> Result<(Vec<Family<'a>>, Vec<Address>)> {
    let mut families = Vec::new();
    let mut indexes = HashMap::new();
    let address = |def: &'a Def| {
        let Def { cf, reduce, span, .. } = *def;
        let daemon = def.daemon.as_deref();
        let kin = Kin { file: &def.file, daemon, cf, reduce, start: span.start, end: span.end };
        let index = *indexes.entry(kin).or_insert_with(|| {
            families.push(Family::new(kin));
            families.len() - 1
        });
        let family: &mut Family = &mut families[index];
        let wanted = def.step.map_or(graph_step, |step| step.min(LONGEST_TIME));
        work.spend(family.sources.len() + family.steps.len(), STEPS_PER_ROW)?;
        let source = place_in(&mut family.sources, &def.source);
        Ok(Address { family: index, source, step: place_in(&mut family.steps, wanted) })
    };
    let addresses = defs.map(address).collect::<Result<_>>()?;
    for Family { sources, steps, .. } in &families {
        work.spend(sources.len().saturating_mul(steps.len()), STEPS_PER_COLUMN)?;
    }
    Ok((families, addresses))
}

/// Where an item is in a list, to which it is added if it is new.
fn place_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl<'a> Family<'a> {
    fn new(kin: Kin<'a>) -> Self {
        Self {
            kin,
            sources: Vec::new(),
            steps: Vec::new(),
            readings: Vec::new(),
            taken: Vec::new(),
        }
    }

    fn requests(&self, graph_step: i64) -> impl Iterator<Item = Request<'_>> {
        let Kin { file, cf, start, end, reduce, .. } = self.kin;
        self.steps.iter().map(move |&step| Request {
            file,
            cf,
            start,
            end,
            step,
            names: &self.sources,
            reduction: Reduction::Step { least: step.max(graph_step), by: reduce },
        })
    }

    /// rrdtool gives a DEF the rows of an earlier one that ended up at the step it wants, even
    /// if those came from another archive than its own would.
    fn take(&mut self, address: &Address) -> Result<&Series> {
        let wanted = self.steps[address.step];
        let fits = |&index: &usize| self.readings[index].as_ref().is_ok_and(|r| r.step == wanted);
        let index = self.taken.iter().copied().rfind(fits).unwrap_or(address.step);
        self.taken.retain(|&other| other != index);
        self.taken.push(index);
        let reading = self.readings[index].as_ref().map_err(Error::clone)?;
        reading.series[address.source].as_ref().map_err(Error::clone)
    }
}
