//! The page's route for the [`Overview`]: the hosts, or the graphs of a host, a topic or a search.

use std::time::Duration;

use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_catalogue::{Pick, is_pattern};
use serde_json::{Value, json};

use super::form::Form;
use super::index::Search;
use super::problem::Problem;
use super::reply::Reply;
use super::screen::typed;
use super::{App, files};
use crate::overview::{Condition, Graph, Host, Overview};

/// How long a request waits for the first look at the files, before it says that one is under way.
const PATIENCE: Duration = Duration::from_secs(1);
const VITAL_SIGNS: usize = 3;
/// Stands for the host of the files that have none.
const NAMELESS: &str = "/";

pub fn list(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (offset, limit) = files::page(form)?;
    let wanted = match form.get("health").as_deref() {
        None => Condition::Ok,
        Some("stale") => Condition::Stale,
        Some("damaged") => Condition::Damaged,
        Some(_) => return Err(Problem::usage("'health' must be stale or damaged")),
    };
    let (search, opened) =
        (Search::new(&form.get("search").unwrap_or_default())?, app.served.current());
    let Some((overview, refreshing)) = opened.overview.get_within(PATIENCE)? else {
        return Ok(Reply::json(&json!({ "total": 0, "refreshing": true })));
    };
    let topic = form.get("across").map(|it| topic(&overview, it));
    let is_narrowed = topic.is_some() || !search.is_empty();
    let host = match (form.get("host"), &overview.hosts[..]) {
        (None, [only]) if !is_narrowed && form.get("only").is_none() => Some(id(only).to_owned()),
        (host, _) => host,
    };
    let mut reply = json!({
        "refreshing": refreshing,
        "host_total": overview.hosts.len(),
        "tally": overview.tally,
        "links_leading_out": if overview.files.is_empty() { files::links_leading_out(&opened.confinement.folder) } else { 0 },
    });
    if host.is_none() && !is_narrowed {
        let hosts = Vec::from_iter(overview.hosts.iter().filter(|it| it.tally.has(wanted)));
        reply["total"] = hosts.len().into();
        reply["hosts"] = hosts.into_iter().skip(offset).take(limit).map(host_json).collect();
        return Ok(Reply::json(&reply));
    }

    let shows_details = form.get("details").is_some() || is_narrowed || wanted != Condition::Ok;
    let (mut found, mut details) = (Vec::new(), 0);
    for owner in overview.hosts.iter().filter(|it| host.as_ref().is_none_or(|name| name == id(it)))
    {
        limits.check()?;
        if host.is_some() {
            (reply["tally"], reply["host"]) = (json!(owner.tally), id(owner).into());
        }
        let is_of_topic = |it: &Graph| topic.as_ref().is_none_or(|topic| it.entry.topic == *topic);
        for graph in owner.graphs.iter().filter(|it| it.tally.has(wanted) && is_of_topic(it)) {
            if !shows_details && !owner.features(graph) {
                details += 1;
            } else if search.is_empty() || search.finds(&words(owner, graph)) {
                found.push((owner, graph));
            }
        }
    }
    if let Some((_, graph)) = found.first().filter(|_| topic.is_some()) {
        let files =
            Vec::from_iter(found.iter().flat_map(|(_, it)| &it.entry.files).map(String::as_str));
        let data = pattern(&files).map_or_else(|| ".".to_owned(), |it| Pick::argument(&it));
        let text = typed::lay_out(&graph.entry.across_hosts(&data));
        reply["across"] = json!({ "topic": graph.entry.topic, "text": text });
    }
    (reply["total"], reply["details"]) = (found.len().into(), details.into());
    reply["graphs"] = found.into_iter().skip(offset).take(limit).map(graph_json).collect();
    Ok(Reply::json(&reply))
}

/// A graph that is not the catalogue's knows only its files, so one of those stands for its topic too.
fn topic(overview: &Overview, name: String) -> String {
    let entries = || overview.graphs().map(|(_, graph)| &graph.entry);
    let of_file = entries().find(|it| it.files.contains(&name) && !it.topic.is_empty());
    of_file
        .filter(|_| entries().all(|it| it.topic != name))
        .map_or(name.clone(), |it| it.topic.clone())
}

/// One that finds these files and those of hosts to come, so that a graph need not look into all others.
fn pattern(files: &[&str]) -> Option<String> {
    let paths = Vec::from_iter(files.iter().map(|file| Vec::from_iter(file.split('/'))));
    let first = paths.first().filter(|first| paths.iter().all(|it| it.len() == first.len()))?;
    let mut parts = Vec::<String>::new();
    for (level, name) in first.iter().enumerate() {
        let is_shared = |&end: &usize| paths.iter().all(|it| it[level].starts_with(&name[..end]));
        let shared = name.char_indices().map(|(at, _)| at).take_while(is_shared).last()?;
        parts.push(match paths.iter().all(|it| it[level] == *name) {
            true => (*name).to_owned(),
            // The first that differs is the host's.
            false if !parts.iter().any(|it| it.ends_with('*')) => "*".to_owned(),
            false => format!("{}*", &name[..shared]),
        });
    }
    (!files.iter().any(|file| is_pattern(file) || file.contains(':'))).then(|| parts.join("/"))
}

/// All that is written on a graph, and the names of its files.
fn words(host: &Host, Graph { entry, .. }: &Graph) -> String {
    let all = [&host.name, &entry.subject, &entry.topic]
        .into_iter()
        .chain(&entry.names)
        .chain(&entry.files);
    Search::folded(&Vec::from_iter(all.map(String::as_str)).join(" "))
}

fn id(host: &Host) -> &str {
    if host.name.is_empty() { NAMELESS } else { &host.name }
}

fn host_json(host: &Host) -> Value {
    let sign = |Graph { entry, .. }: &Graph| {
        let arguments = [vec!["--only-graph".to_owned()], entry.arguments.clone()].concat();
        json!({ "subject": raw::readable(&entry.subject), "text": typed::lay_out(&arguments) })
    };
    let signs = Vec::from_iter(host.vital_signs().take(VITAL_SIGNS).map(sign));
    json!({ "host": id(host), "graphs": host.graphs.len(), "tally": host.tally, "signs": signs })
}

fn graph_json((host, Graph { entry, health, tally }): (&Host, &Graph)) -> Value {
    let mut graph = json!(health);
    (graph["host"], graph["subject"]) = (id(host).into(), raw::readable(&entry.subject).into());
    (graph["topic"], graph["files"]) = (json!(entry.topic), json!(entry.files));
    (graph["text"], graph["stale"]) = (typed::lay_out(&entry.arguments).into(), tally.stale.into());
    graph
}

#[cfg(test)]
mod tests {
    use super::pattern;

    #[test]
    fn a_pattern_leaves_the_host_open() {
        let files = ["rrd/web1/cpu-0/cpu-user.rrd", "rrd/web2/cpu-1/cpu-idle.rrd"];
        assert_eq!(pattern(&files).unwrap(), "rrd/*/cpu-*/cpu-*");
        assert_eq!([pattern(&["a/b.rrd", "b.rrd"]), pattern(&["a[1]/b.rrd"])], [None, None]);
    }
}
