//! Reads DEFs, opening each file once.
//!
//! DEFs that differ only in their data source and step are a family, which is read together. That
//! saves work, and is also how rrdtool comes to give one DEF the rows that another asked for.

use std::collections::{BTreeMap, HashMap};

use rrdgraph_base::error::{Error, ErrorKind, Result, error};
use rrdgraph_base::memory;
use rrdgraph_base::series::{Series, UNKNOWN};
use rrdgraph_base::time::Span;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Fetched, Reach, Reducer, Reduction, Request, Sink};

use super::LONGEST_TIME;
use super::budget::Budget;
use super::warnings::{Topic, Warnings, date};
use crate::script::Script;
use crate::script::element::{Def, Element};
use crate::source::Source;

/// Steps of work for finding a data source in a file, or wording its absence.
const STEPS_PER_COLUMN: u64 = 2000;

/// A source gets at most this many requests at once, and the limits are checked in between.
const BATCH: usize = 16;

pub struct Reader<'a> {
    pub script: &'a Script,
    pub source: &'a dyn Source,
    pub budget: Budget<'a>,
    pub warnings: Warnings<'a>,
    /// Whether each daemon that has been tried could be reached.
    daemons: HashMap<&'a str, bool>,
    /// Why the first of them could not.
    pub fault: Option<Error>,
    pub files: BTreeMap<&'a str, Option<Updates>>,
}

/// How a file is kept up to date.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Updates {
    pub last: i64,
    /// The seconds to a row of its finest archive.
    pub step: i64,
}

/// What is wanted of one DEF.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    /// Its place among the elements.
    pub element: usize,
    pub def: &'a Def,
    pub span: Span,
    pub resolution: Resolution,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Resolution {
    /// The step that guides the choice of archive.
    pub wanted: i64,
    /// Shorter rows are reduced.
    pub least: i64,
}

/// What was read for an [`Order`].
pub struct Reading {
    pub series: Series,
    /// Empty unless the rows are periods.
    pub known_seconds: Vec<i64>,
    pub archive_step: i64,
    pub finer: Vec<Reach>,
}

/// What the DEFs of a family have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FamilyKey<'a> {
    file: &'a str,
    daemon: Option<&'a str>,
    cf: Cf,
    reduce: Reducer,
    start: i64,
    end: i64,
}

/// Each of its data sources is read at each of its resolutions.
struct Family<'a> {
    key: FamilyKey<'a>,
    sources: Vec<&'a str>,
    /// For each data source, how many DEFs have yet to take it.
    takers: Vec<usize>,
    resolutions: Vec<Resolution>,
    /// One for each resolution, once they are read.
    answers: Vec<Result<Fetched>>,
    /// The answers that DEFs have taken from so far, the latest last.
    taken: Vec<usize>,
}

/// Where a DEF's rows are to be found.
struct Address {
    family: usize,
    source: usize,
    resolution: usize,
}

impl<'a> Order<'a> {
    /// One for each DEF, at its own step if it has one, and with rows no shorter than `step`.
    pub fn all(script: &'a Script, step: i64) -> Vec<Self> {
        let order = |(element, found): (usize, &'a Element)| {
            let Element::Def(def) = found else { return None };
            let wanted = def.step.unwrap_or(step).min(LONGEST_TIME);
            let resolution = Resolution { wanted, least: wanted.max(step).min(LONGEST_TIME) };
            Some(Self { element, def, span: def.span, resolution })
        };
        script.elements.iter().enumerate().filter_map(order).collect()
    }
}

impl<'a> Reader<'a> {
    pub fn new(script: &'a Script, source: &'a dyn Source, budget: Budget<'a>) -> Self {
        let (warnings, daemons) = (Warnings::default(), HashMap::new());
        Self { script, source, budget, warnings, daemons, fault: None, files: BTreeMap::new() }
    }

    /// A reading for each order, of periods if there are `bounds`. The first DEF that fails is the
    /// error.
    pub fn read(&mut self, orders: &[Order<'a>], bounds: &[i64]) -> Result<Vec<Reading>> {
        let (mut families, addresses) = self.families(orders)?;
        let mut by_file: HashMap<_, Vec<usize>> = HashMap::with_capacity(families.len());
        for (index, family) in families.iter().enumerate() {
            by_file.entry(family.key.file).or_default().push(index);
        }
        let mut readings = Vec::with_capacity(orders.len());
        for (order, address) in orders.iter().zip(addresses) {
            let script = self.script;
            let blame = |error| script.blame(order.element, error);
            if let Some(members) = by_file.remove(families[address.family].key.file) {
                self.read_file(&mut families, &members, bounds).map_err(blame)?;
            }
            readings
                .push(self.take(&mut families[address.family], &address, order).map_err(blame)?);
        }
        Ok(readings)
    }

    fn families(&mut self, orders: &[Order<'a>]) -> Result<(Vec<Family<'a>>, Vec<Address>)> {
        let (mut families, mut addresses) = (Vec::new(), Vec::with_capacity(orders.len()));
        let mut indexes = HashMap::with_capacity(orders.len());
        for &Order { def, span: Span { start, end }, resolution, .. } in orders {
            let (file, daemon) = (def.file.as_str(), def.daemon.as_deref());
            let key = FamilyKey { file, daemon, cf: def.cf, reduce: def.reduce, start, end };
            let index = *indexes.entry(key).or_insert_with(|| {
                families.push(Family::new(key));
                families.len() - 1
            });
            let family = &mut families[index];
            self.budget.work.spend(family.sources.len() + family.resolutions.len(), 4)?;
            let source = place_in(&mut family.sources, &def.source);
            family.takers.resize(family.sources.len(), 0);
            family.takers[source] += 1;
            let resolution = place_in(&mut family.resolutions, resolution);
            addresses.push(Address { family: index, source, resolution });
        }
        for Family { sources, resolutions, .. } in &families {
            let columns = sources.len().saturating_mul(resolutions.len());
            self.budget.work.spend(columns, STEPS_PER_COLUMN)?;
        }
        Ok((families, addresses))
    }

    /// Fills in the answers of the families that name one file. Only a limit is an error here: any
    /// other waits for the DEF that it concerns.
    fn read_file(
        &mut self,
        families: &mut [Family<'a>],
        members: &[usize],
        bounds: &[i64],
    ) -> Result<()> {
        let mut requests = Vec::new();
        for &member in members {
            let daemon = self.reachable_daemon(families[member].key.daemon);
            requests.extend(families[member].requests(bounds).map(|request| (daemon, request)));
        }
        let mut answers = Vec::with_capacity(requests.len());
        while let Some(&(daemon, _)) = requests.get(answers.len()) {
            self.budget.limits.check()?;
            let batch = self.next_batch(&requests[answers.len()..]);
            let mut fetched = self.source.fetch(&batch, daemon, self.budget.limits).into_iter();
            for request in &batch {
                let unanswered = || Err(error!(Internal: "'{}' gave no answer", request.file));
                match self.accept(fetched.next().unwrap_or_else(unanswered), request) {
                    Err(error) if error.is_limit() => return Err(error),
                    answer => answers.push(answer),
                }
            }
        }
        let mut answers = answers.into_iter();
        for &member in members {
            let family = &mut families[member];
            family.answers = answers.by_ref().take(family.resolutions.len()).collect();
        }
        Ok(())
    }

    /// The answers to a few requests for one file, where no DEF need get the rows of another.
    pub fn fetch(&mut self, requests: &[Request], def: &'a Def) -> Vec<Result<Fetched>> {
        let daemon = self.reachable_daemon(def.daemon.as_deref());
        let answers = self.source.fetch(requests, daemon, self.budget.limits);
        answers
            .into_iter()
            .zip(requests)
            .map(|(answer, request)| self.accept(answer, request))
            .collect()
    }

    /// Whether `-Z` lets an error pass.
    pub fn excuses(&mut self, error: &Error) -> bool {
        let excuses = self.script.options.missing_is_unknown
            && !matches!(error.kind(), ErrorKind::Limit | ErrorKind::Refused);
        if excuses && error.kind() != ErrorKind::NotFound {
            self.warnings.excused(error);
        }
        excuses
    }

    /// Keeps how a DEF's file is updated, and warns if that ended before its range.
    pub fn note_updates(&mut self, def: &'a Def, fetched: &Fetched) {
        if let Some(time) = fetched.last_update.filter(|&time| time < def.span.start) {
            let (file, clock) = (def.file.as_str(), &self.script.clock);
            self.warnings.about(Topic::Stale, file, || {
                format!("'{file}' was last updated at {}, before the range", date(clock, time))
            });
        }
        let step = fetched.finer.iter().map(|it| it.step).fold(fetched.archive_step, i64::min);
        self.files
            .entry(&def.file)
            .or_insert(fetched.last_update.map(|last| Updates { last, step }));
    }

    /// The first request, and those after it that go the same way and are sure to fit in memory.
    fn next_batch<'r>(&self, requests: &[(Option<&str>, Request<'r>)]) -> Vec<Request<'r>> {
        let (mut batch, mut values) = (Vec::new(), 0_u64);
        for &(daemon, request) in requests.iter().take(BATCH) {
            values = values.saturating_add(request.most_values());
            if !batch.is_empty() && (daemon != requests[0].0 || !self.budget.has_room_for(values)) {
                break;
            }
            batch.push(request);
        }
        batch
    }

    /// A daemon that cannot be reached is passed over, and reported when the work is done.
    fn reachable_daemon(&mut self, named: Option<&'a str>) -> Option<&'a str> {
        let address = named.or(self.script.daemon()).filter(|it| !it.is_empty())?;
        let is_reachable = *self.daemons.entry(address).or_insert_with(|| {
            let connected = self.source.connect(address);
            connected.map_err(|error| _ = self.fault.get_or_insert(error)).is_ok()
        });
        is_reachable.then_some(address)
    }

    /// Pays for an answer, and under `-Z` puts unknown rows in the place of what is missing.
    fn accept(&mut self, answer: Result<Fetched>, request: &Request) -> Result<Fetched> {
        let excuses = self.script.options.missing_is_unknown;
        let mut fetched = match answer {
            Err(error) if self.excuses(&error) => self.nothing(request)?,
            answer => answer?,
        };
        let rows = match request.reduction {
            Reduction::Periods { bounds, .. } => bounds.len() - 1,
            _ => ((fetched.end - fetched.start) / fetched.step) as usize,
        };
        self.budget.hold(rows as u64 * request.names.len() as u64)?;
        self.budget.count_read(fetched.values_read)?;
        for column in fetched.columns.iter_mut().filter(|column| excuses && column.is_err()) {
            *column = Ok(memory::filled(rows, UNKNOWN)?);
        }
        fetched.warnings.drain(..).for_each(|warning| self.warnings.push(warning));
        Ok(fetched)
    }

    /// What `-Z` makes of a file or archive that is not there: rows, in which no source is found.
    fn nothing(&self, request: &Request) -> Result<Fetched> {
        let step =
            if request.step > 0 { request.step } else { (request.end - request.start) / 100 };
        Ok(Sink::new(request, step.max(1), &[""; 0], self.budget.limits)?.finish())
    }

    /// rrdtool gives a DEF the rows of an earlier one that ended up at the step it wants, even
    /// if those came from another archive than its own would.
    fn take(
        &mut self,
        family: &mut Family,
        address: &Address,
        order: &Order<'a>,
    ) -> Result<Reading> {
        let Family { answers, taken, takers, .. } = family;
        let wanted = order.resolution.wanted;
        let fits = |&index: &usize| answers[index].as_ref().is_ok_and(|it| it.step == wanted);
        let index = taken.iter().copied().rfind(fits).unwrap_or(address.resolution);
        taken.retain(|&other| other != index);
        taken.push(index);

        let fetched = answers[index].as_mut().map_err(|error| error.clone())?;
        let column = fetched.columns[address.source].as_mut().map_err(|error| error.clone())?;
        takers[address.source] -= 1;
        let values = if takers[address.source] == 0 {
            std::mem::take(column)
        } else {
            self.budget.hold(column.len() as u64)?;
            memory::copied(column)?
        };
        self.note_updates(order.def, fetched);
        let known_seconds = fetched.known_seconds.get(address.source).cloned().unwrap_or_default();
        Ok(Reading {
            series: Series { start: fetched.start, step: fetched.step, values },
            known_seconds,
            archive_step: fetched.archive_step,
            finer: fetched.finer.clone(),
        })
    }
}

/// Where an item is in a list, to which it is added if it is new.
fn place_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl<'a> Family<'a> {
    fn new(key: FamilyKey<'a>) -> Self {
        Self {
            key,
            sources: Vec::new(),
            takers: Vec::new(),
            resolutions: Vec::new(),
            answers: Vec::new(),
            taken: Vec::new(),
        }
    }

    fn requests<'r>(&'r self, bounds: &'r [i64]) -> impl Iterator<Item = Request<'r>> {
        let FamilyKey { file, cf, start, end, reduce: by, .. } = self.key;
        self.resolutions.iter().map(move |&Resolution { wanted, least }| {
            let reduction = match bounds {
                [] => Reduction::Step { least, by },
                _ => Reduction::Periods { bounds, by },
            };
            Request { file, cf, start, end, step: wanted, names: &self.sources, reduction }
        })
    }
}
