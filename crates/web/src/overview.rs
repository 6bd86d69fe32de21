//! A folder as its hosts, each with its graphs and its health. The page and the site both show this.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::os::unix::fs::MetadataExt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::{ending, raw};
use rrdgraph_catalogue::{Catalogue, GraphEntry, Pick, Rank};
use rrdgraph_system::command::inspect::{Facts, State};
use rrdgraph_system::confine::Confinement;
use rrdgraph_system::folder::natural_order;
use rrdgraph_system::{parallel, pipeline};
use serde::Serialize;

/// A collector may describe its files anew without adding or removing any.
const CATALOGUE_KEEPS: Duration = Duration::from_secs(300);

pub struct Overview {
    pub hosts: Vec<Host>,
    pub files: BTreeMap<String, File>,
    /// Of the files that are in a graph, so that each count leads to graphs.
    pub tally: Tally,
    pub has_tables: bool,
    catalogued: Arc<Catalogued>,
}

pub struct Host {
    /// Empty for the files that have none.
    pub name: String,
    /// Those of damaged files, and then in the catalogue's order.
    pub graphs: Vec<Graph>,
    pub tally: Tally,
}

pub struct Graph {
    pub entry: GraphEntry,
    /// It is stale if all of its files are.
    pub health: Health,
    pub tally: Tally,
}

#[derive(Clone)]
pub struct File {
    pub health: Health,
    /// Where the oldest row of an RRD begins.
    pub oldest: i64,
    pub version: Version,
}

/// It changes whenever the file does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Hash)]
pub struct Version {
    pub inode: u64,
    pub length: u64,
    modified: (i64, i64),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Health {
    pub state: Condition,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_update: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Condition {
    Ok,
    Stale,
    Damaged,
    /// Reading it would go past a limit, which says nothing of its health.
    Unread,
}

/// Counts of files.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub files: usize,
    pub stale: usize,
    pub damaged: usize,
    pub last_update: i64,
}

/// The costly part, which serves for as long as the same files are there.
struct Catalogued {
    catalogue: Catalogue,
    /// The files that it is of, with the version of each that is no RRD.
    sound: Vec<(String, Option<Version>)>,
    failed: Vec<(String, Health)>,
    made: Instant,
}

impl Overview {
    /// What has not changed since `before` is not read again.
    pub fn new(
        confinement: &Confinement,
        paths: &[String],
        before: Option<&Self>,
        (threads, limits): (usize, &Limits),
    ) -> Result<Self> {
        let read = |path: &String| {
            let known = before.and_then(|it| it.files.get(path));
            (path.clone(), File::read(confinement, path, known, limits))
        };
        let files = parallel::map(paths, threads, read);
        let sound = files.iter().filter(|(_, file)| file.health.problem.is_none());
        let sound =
            sound.map(|(path, it)| (path.clone(), ending::is_csv(path).then_some(it.version)));
        let sound: Vec<_> = sound.collect();
        let catalogued = match before.map(|it| &it.catalogued) {
            Some(old) if old.sound == sound && old.made.elapsed() < CATALOGUE_KEEPS => old.clone(),
            _ => Arc::new(Catalogued::new(confinement, sound, limits)?),
        };
        let mut files = BTreeMap::from_iter(files);
        for (path, health) in &catalogued.failed {
            files.entry(path.clone()).and_modify(|file| file.health = health.clone());
        }
        let hosts = hosts(&catalogued.catalogue, &files);
        let has_tables = paths.iter().any(|path| ending::is_csv(path));
        let tally =
            Tally::of(hosts.iter().flat_map(|host| &host.graphs).map(|it| &it.entry), &files);
        Ok(Self { hosts, tally, files, has_tables, catalogued })
    }

    pub fn graphs(&self) -> impl Iterator<Item = (&Host, &Graph)> {
        self.hosts.iter().flat_map(|host| host.graphs.iter().map(move |graph| (host, graph)))
    }
}

impl Catalogued {
    fn new(
        confinement: &Confinement,
        sound: Vec<(String, Option<Version>)>,
        limits: &Limits,
    ) -> Result<Self> {
        let paths = Vec::from_iter(sound.iter().map(|(path, _)| path.clone()));
        let (catalogue, survey) =
            pipeline::catalogue(&paths, &confinement.glance(limits.clone()).context)?;
        let health = |path: &str, error| Health::of(Facts::damaged(path, error).state, 0);
        let failed =
            survey.failed.into_iter().map(|(path, error)| (path.clone(), health(&path, error)));
        Ok(Self { catalogue, sound, failed: failed.collect(), made: Instant::now() })
    }
}

/// A file that cannot be read joins the host of the files around it, or else is one with its top folder.
fn hosts(catalogue: &Catalogue, files: &BTreeMap<String, File>) -> Vec<Host> {
    let mut entries: Vec<_> =
        catalogue.hosts.iter().map(|it| (&*it.name, it.graphs.clone())).collect();
    // For each folder, the place of the only host that has files under it.
    let mut owners: HashMap<&str, Option<usize>> = HashMap::new();
    for (place, host) in catalogue.hosts.iter().enumerate() {
        for folder in host.graphs.iter().flat_map(|it| &it.files).flat_map(|path| folders(path)) {
            owners.entry(folder).or_insert(Some(place)).take_if(|owner| *owner != place);
        }
    }
    for path in
        files.iter().rev().filter(|(_, it)| it.health.problem.is_some()).map(|(path, _)| path)
    {
        let owner = folders(path).find_map(|folder| owners.get(folder).copied().flatten());
        let name = folders(path).last().unwrap_or_default();
        let place = owner.or_else(|| entries.iter().position(|(known, _)| *known == name));
        let place = place.unwrap_or_else(|| {
            entries.push((name, Vec::new()));
            entries.len() - 1
        });
        let entry = GraphEntry {
            subject: path.clone(),
            topic: String::new(),
            rank: Rank::Trouble,
            names: Vec::new(),
            files: vec![path.clone()],
            arguments: vec![Pick::argument(path)],
        };
        entries[place].1.insert(0, entry);
    }
    entries.sort_by(|a, b| natural_order(a.0, b.0));
    let graph = |entry: GraphEntry| {
        let tally = Tally::of([&entry], files);
        let state = if tally.stale == tally.files { Condition::Stale } else { Condition::Ok };
        let sound = Health { state, last_update: Some(tally.last_update), problem: None };
        let first = entry.files.first().and_then(|path| files.get(path));
        let health =
            first.filter(|it| it.health.problem.is_some()).map_or(sound, |it| it.health.clone());
        Graph { entry, health, tally }
    };
    let host = |(name, graphs): (&str, Vec<GraphEntry>)| {
        let tally = Tally::of(&graphs, files);
        Host { name: name.to_owned(), tally, graphs: graphs.into_iter().map(graph).collect() }
    };
    entries.into_iter().map(host).collect()
}

/// Those that a file lies in, from the innermost.
fn folders(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(at, _)| &path[..at])
}

impl Host {
    /// Whether a graph is among the few that tell how the host is doing.
    pub fn features(&self, graph: &Graph) -> bool {
        graph.entry.rank != Rank::Detail
            || self.graphs.iter().all(|it| it.entry.rank == Rank::Detail)
    }

    /// The first graph of each of its first topics.
    pub fn vital_signs(&self) -> impl Iterator<Item = &Graph> {
        let mut topics = HashSet::new();
        self.graphs
            .iter()
            .filter(move |it| it.health.problem.is_none() && topics.insert(&it.entry.topic))
    }
}

impl File {
    /// A table has no header that tells its state, so it is read whole, but only when it has changed.
    fn read(confinement: &Confinement, path: &str, known: Option<&Self>, limits: &Limits) -> Self {
        let about =
            confinement.folder.file(&raw::path(path)).ok().and_then(|it| it.metadata().ok());
        let version = about.map_or_else(Version::default, |it| Version {
            inode: it.ino(),
            length: it.len(),
            modified: (it.mtime(), it.mtime_nsec()),
        });
        if let Some(known) = known.filter(|it| it.version == version && ending::is_csv(path)) {
            return known.clone();
        }
        let facts = confinement.facts(path, limits);
        let oldest = facts.archives.iter().map(|archive| archive.start).min().unwrap_or(0);
        Self { health: Health::of(facts.state, facts.last_update), oldest, version }
    }
}

impl Health {
    pub fn of(state: State, last_update: i64) -> Self {
        let sound = |state| Self { state, last_update: Some(last_update), problem: None };
        match state {
            State::Ok => sound(Condition::Ok),
            State::Stale => sound(Condition::Stale),
            State::Damaged(why) => Self::failed(Condition::Damaged, &why.to_string()),
            State::Unread(why) => Self::failed(Condition::Unread, &why.to_string()),
        }
    }

    fn failed(state: Condition, problem: &str) -> Self {
        Self { state, last_update: None, problem: Some(problem.to_owned()) }
    }
}

impl Tally {
    fn of<'a>(
        graphs: impl IntoIterator<Item = &'a GraphEntry>,
        files: &BTreeMap<String, File>,
    ) -> Self {
        let paths: HashSet<_> = graphs.into_iter().flat_map(|graph| &graph.files).collect();
        paths.into_iter().filter_map(|path| files.get(path)).fold(
            Self::default(),
            |sum, File { health, .. }| Self {
                files: sum.files + 1,
                stale: sum.stale + usize::from(health.state == Condition::Stale),
                damaged: sum.damaged + usize::from(health.state == Condition::Damaged),
                last_update: sum.last_update.max(health.last_update.unwrap_or(0)),
            },
        )
    }

    /// Whether any file is so.
    pub fn has(&self, condition: Condition) -> bool {
        match condition {
            Condition::Stale => self.stale > 0,
            Condition::Damaged => self.damaged > 0,
            Condition::Ok | Condition::Unread => true,
        }
    }
}
