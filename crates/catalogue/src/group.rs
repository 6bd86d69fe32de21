//! Which series make one graph.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::meaning::{Instances, Rank, Role};
use crate::quantity::Quantity;
use crate::trace::{Joining, Trace};

/// A picture has an axis for each of so many units.
const AXES: usize = 2;

/// The items with equal keys, in the order of the first of each.
pub fn by<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), HashMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(places.len(), Vec::new);
        groups[place].push(item);
    }
    groups
}

pub fn count<'t, T, K: Hash + Eq>(items: &'t [T], key: impl Fn(&'t T) -> K) -> usize {
    items.iter().map(key).collect::<HashSet<_>>().len()
}

pub fn units(traces: &[Trace]) -> usize {
    count(traces, |trace| trace.meaning.quantity.unit())
}

/// Whether files that were named together hold more than one picture can show.
pub fn is_too_various(traces: &[Trace]) -> bool {
    let of_one_file =
        count(traces, |trace| &trace.input.file) == 1 && traces[0].input.picked.is_none();
    units(traces) > AXES || (of_one_file && count(traces, |trace| &trace.meaning.topic) > 1)
}

/// A graph for each topic and unit, whatever the hosts.
pub fn by_topic(traces: Vec<Trace>) -> Vec<Vec<Trace>> {
    let mut graphs =
        by(traces, |it| (it.meaning.topic.clone(), it.meaning.quantity.unit().to_owned()));
    graphs.sort_by_key(|graph| graph[0].meaning.rank);
    graphs
}

/// Each host's graphs, in the order of their ranks.
pub fn by_host(traces: Vec<Trace>) -> Vec<Vec<Trace>> {
    let of_host = |traces| {
        let topics = by(traces, |trace: &Trace| {
            let meaning = &trace.meaning;
            (
                meaning.topic.clone(),
                (meaning.instances == Instances::Apart).then(|| meaning.instance.clone()),
            )
        });
        let split =
            |graph: Vec<_>| if units(&graph) > AXES { by_topic(graph) } else { vec![graph] };
        let mut graphs = Vec::from_iter(topics.into_iter().flat_map(split).map(condensed));
        graphs.sort_by_key(|graph| graph[0].meaning.rank);
        graphs
    };
    by(traces, |trace| trace.meaning.host.clone()).into_iter().flat_map(of_host).collect()
}

/// Cores become one processor, without its idle time, and each file system one line.
fn condensed<'a>(graph: Vec<Trace<'a>>) -> Vec<Trace<'a>> {
    let whole = |mut trace: Trace<'a>| {
        trace.meaning.bounds = [Some(0.0), Some(100.0)];
        trace
    };
    let processor = |cores: Vec<Trace<'a>>| {
        let mut mean =
            if let [only] = &cores[..] { only.clone() } else { Trace::join(Joining::Mean, cores) };
        mean.meaning.instance.clear();
        whole(mean)
    };
    let fullness = |parts: &[Trace<'a>]| {
        let part = |name| parts.iter().find(|it| it.meaning.name == name).cloned();
        let mut share = Trace::join(Joining::Share, vec![part("used")?, part("free")?]);
        let quantity = Quantity { caption: "% used".into(), ..Quantity::PERCENT };
        (share.meaning.quantity, share.meaning.role, share.extremes) =
            (quantity, Role::Plain, None);
        share.meaning.name.clear();
        Some(whole(share))
    };
    let made: Option<Vec<_>> = match graph[0].meaning.instances {
        Instances::Averaged => {
            let busy = graph.iter().filter(|trace| trace.meaning.role != Role::Rest).cloned();
            Some(by(busy, |trace| trace.meaning.name.clone()).into_iter().map(processor).collect())
        }
        Instances::Fullness => by(graph.iter().cloned(), |trace| trace.meaning.instance.clone())
            .iter()
            .map(|it| fullness(it))
            .collect(),
        _ => None,
    };
    made.filter(|made| !made.is_empty()).unwrap_or(graph)
}

/// One graph for each topic, in which the hosts are compared.
pub fn across_hosts(graphs: Vec<Vec<Trace>>) -> Vec<Vec<Trace>> {
    // Files that nothing describes are alike if they have the same sources, or else the same name.
    let kind = |trace: &Trace| {
        let (meaning, columns) = (&trace.meaning, &trace.input.description.columns);
        let sources = columns
            .iter()
            .map(|it| &*it.name)
            .chain(Some(&*meaning.instance).filter(|_| columns[0].name == "value"));
        let topic = if meaning.topic.is_empty() {
            Vec::from_iter(sources).join(" ")
        } else {
            meaning.topic.clone()
        };
        (topic, meaning.quantity.unit().to_owned())
    };
    let mut merged = by(graphs.into_iter().flat_map(headline), kind);
    merged.sort_by_key(|graph| graph[0].meaning.rank);
    merged
}

/// What stands for a graph beside those of other hosts: of a stack, the part that is in use.
fn headline(mut graph: Vec<Trace>) -> Vec<Trace> {
    let is_main = |trace: &Trace| match trace.meaning.rank {
        Rank::Memory | Rank::Space => matches!(&*trace.meaning.name, "used" | "apps"),
        Rank::Load => trace.meaning.name == "5 minutes",
        _ => false,
    };
    let is_busy = |trace: &Trace| trace.meaning.role == Role::Part;
    if graph.iter().any(is_main) {
        graph.retain(is_main);
    } else if graph.iter().filter(|it| is_busy(it)).count() > 1 {
        graph.retain(is_busy);
        graph = vec![Trace::join(Joining::Sum, graph)];
        graph[0].meaning.name.clear();
    }
    for trace in
        graph.iter_mut().filter(|it| it.meaning.is_part() || it.meaning.role == Role::Mirrored)
    {
        trace.meaning.role = Role::Plain;
    }
    graph.iter_mut().for_each(|trace| trace.meaning.order = None);
    graph
}
