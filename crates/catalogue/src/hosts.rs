//! A folder as hosts and their graphs, for those who list them.

use rrdgraph_base::error::Result;
use rrdgraph_engine::script::automatic::Automatic;

use crate::design::names;
use crate::input::{Input, Pick, is_pattern};
use crate::meaning::Rank;
use crate::survey::Host;
use crate::trace::{self, Trace};
use crate::{fleet, group};

/// In the order of their files.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Catalogue {
    pub hosts: Vec<HostEntry>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct HostEntry {
    /// Empty for the files that nothing gives a host, and that lie in no folder of their own.
    pub name: String,
    /// Health first, and details last.
    pub graphs: Vec<GraphEntry>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct GraphEntry {
    /// Such as `Traffic eth0`.
    pub subject: String,
    /// What its like on other hosts is called, such as `Traffic`.
    pub topic: String,
    pub rank: Rank,
    /// Those of its series.
    pub names: Vec<String>,
    pub files: Vec<String>,
    /// The arguments that draw it alone.
    pub arguments: Vec<String>,
}

impl Catalogue {
    pub fn new(inputs: &[Input], host: &impl Host) -> Result<Self> {
        let entry = |inputs: &Vec<&Input>| {
            let graphs =
                group::by_host(trace::traces(inputs.iter().copied(), &Automatic::default())?);
            Ok(HostEntry {
                name: inputs[0].host().to_owned(),
                graphs: graphs.iter().map(|graph| GraphEntry::new(graph)).collect(),
            })
        };
        let by_host =
            group::by(inputs.iter().filter(|input| !input.shown(2).is_empty()), |input| {
                input.host()
            });
        Ok(Self { hosts: host.map(&by_host, entry).into_iter().collect::<Result<_>>()? })
    }
}

impl GraphEntry {
    fn new(graph: &[Trace]) -> Self {
        let mut files =
            Vec::from_iter(graph.iter().flat_map(Trace::leaves).map(|it| it.input.file.clone()));
        files.sort_unstable();
        files.dedup();
        let (subject, meaning) = (names::subject(graph), &graph[0].meaning);
        let topic = if meaning.topic.is_empty() { &subject } else { &meaning.topic }.clone();
        let is_whole_file =
            matches!(&files[..], [_] if graph.len() == graph[0].input.shown(1).len());
        let arguments = match &files[..] {
            _ if is_whole_file => vec![Pick::argument(&files[0])],
            [_] if meaning.topic.is_empty() => Vec::from_iter(
                graph.iter().map(|it| Pick::argument(&format!("{}:{}", files[0], it.column.name))),
            ),
            _ => [
                covering(&files).iter().map(|it| Pick::argument(it)).collect(),
                vec![
                    "--graph".to_owned(),
                    if meaning.host.is_empty() { subject.clone() } else { names::title(graph) },
                ],
            ]
            .concat(),
        };
        Self { subject, topic, rank: meaning.rank, names: names::labels(graph), files, arguments }
    }

    /// The arguments that draw its topic for the highest hosts under a folder.
    pub fn across_hosts(&self, folder: &str) -> Vec<String> {
        [folder, "--graph", &self.topic, "--top", &fleet::NAMED.to_string()]
            .map(String::from)
            .into()
    }
}

/// Sorted files as few words: their folder, or a pattern of how they all begin.
fn covering(files: &[String]) -> Vec<String> {
    let (first, last) = (&files[0], &files[files.len() - 1]);
    let same = first
        .char_indices()
        .zip(last.chars())
        .find(|((_, a), b)| a != b)
        .map_or(0, |((at, _), _)| at);
    match &first[..same] {
        start if files.len() < 3 || start.is_empty() || is_pattern(start) => files.to_vec(),
        start if start.ends_with('/') => vec![start.to_owned()],
        start => vec![format!("{start}*")],
    }
}
