//! What series and their graphs are called.

use std::collections::{HashMap, HashSet};

use rrdgraph_base::{keyword, raw, time};
use rrdgraph_engine::syntax::defined_name;

use crate::description::History;
use crate::group;
use crate::meaning::Meaning;
use crate::trace::Trace;

/// For each, those of its words that tell it from the others.
pub fn labels(traces: &[Trace]) -> Vec<String> {
    let differs = [0, 1, 2, 3].map(|word| {
        traces.iter().any(|it| it.meaning.words()[word] != traces[0].meaning.words()[word])
    });
    let label = |trace: &Trace| {
        let words @ [host, topic, instance, name] = trace.meaning.words();
        let telling =
            words.into_iter().zip(differs).filter(|(word, differs)| *differs && !word.is_empty());
        let lone = if topic.is_empty() { [name, instance, host] } else { [name, instance, topic] };
        match Vec::from_iter(telling.map(|(word, _)| word)).join(" ") {
            label if label.is_empty() => {
                lone.into_iter().find(|word| !word.is_empty()).unwrap_or_default().to_owned()
            }
            label => label,
        }
    };
    let labels = Vec::from_iter(traces.iter().map(label));
    let mut counts = HashMap::<&str, usize>::new();
    traces
        .iter()
        .zip(&labels)
        .filter(|(it, _)| it.lag.is_none())
        .for_each(|(_, label)| *counts.entry(label).or_default() += 1);
    let whole = |(trace, label): (&Trace, &String)| {
        let folder = trace.input.file.rsplit_once('/').filter(|_| counts.get(&**label) > Some(&1));
        let label = folder.map_or_else(|| label.clone(), |(folder, _)| format!("{folder} {label}"));
        trace.lag.map_or_else(|| label.clone(), |lag| earlier(&label, lag))
    };
    traces.iter().zip(&labels).map(whole).collect()
}

/// Such as `In, 1 week earlier`.
pub fn earlier(label: &str, (count, unit): (i64, time::Unit)) -> String {
    let unit = match unit {
        time::Unit::Second => "second",
        time::Unit::Minute => "minute",
        _ => keyword::name(&time::Unit::PERIODS, &unit),
    };
    format!("{label}, {count} {unit}{} earlier", if count == 1 { "" } else { "s" })
}

pub fn are_of_several_wholes(traces: &[Trace]) -> bool {
    group::count(traces, |trace| (&trace.meaning.host, &trace.meaning.instance)) > 1
}

fn distinct<'t>(traces: &'t [Trace], word: fn(&Meaning) -> &str) -> Vec<&'t str> {
    let mut seen = HashSet::new();
    traces
        .iter()
        .map(|trace| word(&trace.meaning))
        .filter(|word| !word.is_empty() && seen.insert(*word))
        .collect()
}

/// Such as `a, b and 4 more`.
pub fn list(words: &[impl AsRef<str>], most: usize) -> String {
    let listed = Vec::from_iter(words.iter().take(most).map(AsRef::as_ref)).join(", ");
    if words.len() > most { format!("{listed} and {} more", words.len() - most) } else { listed }
}

/// Such as `Traffic eth0`. Some of a file's columns are told from its others by their names.
pub fn subject(traces: &[Trace]) -> String {
    const LISTED: usize = 3;
    let subject = list(
        &distinct(traces, |it| if it.topic.is_empty() { &it.instance } else { &it.topic }),
        LISTED,
    );
    let is_of_one_instance = group::count(traces, |trace| &trace.meaning.instance) == 1;
    match (&distinct(traces, |it| &it.topic)[..], &distinct(traces, |it| &it.instance)[..]) {
        ([_], [instance]) if is_of_one_instance => format!("{subject} {instance}"),
        _ => subject,
    }
}

/// Such as `Traffic eth0 on web1`.
pub fn title(traces: &[Trace]) -> String {
    // A name that all have is in no label.
    let subject = match distinct(traces, |it| &it.name)[..] {
        [name]
            if are_of_several_wholes(traces) && traces.iter().all(|it| it.meaning.name == name) =>
        {
            format!("{}: {name}", subject(traces))
        }
        _ => subject(traces),
    };
    match distinct(traces, |it| &it.host)[..] {
        [host] if traces.iter().any(|trace| trace.meaning.host != host) => subject,
        [host] if subject.is_empty() => host.to_owned(),
        [host] => format!("{subject} on {host}"),
        _ => subject,
    }
}

/// The same for one of several graphs of a file that has no topics, which its columns tell apart.
pub fn title_among_others(traces: &[Trace]) -> String {
    let (title, first) = (title(traces), &traces[0]);
    let is_a_part = first.meaning.topic.is_empty()
        && traces.iter().all(|trace| std::ptr::eq(trace.input, first.input))
        && traces.len() < first.input.shown(1).len();
    if is_a_part {
        format!("{title}: {}", list(&distinct(traces, |it| &it.name), 2))
    } else {
        title
    }
}

/// The variables of a stack's total, and of the gaps in a sum.
pub const STACK: &str = "stack";
pub const GAPS: &str = "gaps";

/// Lower case keeps them apart from RPN's operators.
pub fn variables(traces: &[Trace], labels: &[String], own_elements: &[String]) -> Vec<String> {
    const LONGEST: usize = 24;
    /// These read as numbers, or as keys of an element.
    const RESERVED: &str = "inf infinity nan vname rrd ds cf rpn cmd step start end reduce daemon debug dashes \
        skipscale strftime valstrftime valstrfduration";
    let defined: Vec<_> = own_elements.iter().filter_map(|it| defined_name(it)).collect();
    let mut taken: HashSet<String> =
        RESERVED.split(' ').chain([STACK, GAPS]).map(String::from).collect();
    // How often each stem has been used, and the names whose helpers would be called as a trace is.
    let (mut counts, mut stems) = (HashMap::new(), HashSet::new());
    let variable = |(place, (trace, label)): (usize, (&Trace, &String))| {
        let is_plain = trace.meaning.topic.is_empty() || trace.meaning.name.is_empty();
        let words = if is_plain { label } else { &trace.meaning.name }.to_ascii_lowercase();
        if trace.input.description.history == (History::Points { is_nameless: true }) {
            return format!("p{place}");
        }
        let words = words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let mut stem = raw::cut(&words.collect::<Vec<_>>().join("_"), LONGEST).into_owned();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        // Its helpers are named with a suffix after an underscore.
        let extends = |long: &str, short: &str| long.strip_prefix(short).is_some_and(is_suffix);
        let is_free = |name: &String| {
            !taken.contains(name)
                && !defined.iter().any(|own| own == name || extends(own, name))
                && !name
                    .rsplit_once('_')
                    .is_some_and(|(start, _)| extends(name, start) && taken.contains(start))
                && !stems.contains(name)
        };
        let count = counts.entry(stem.clone()).or_insert(0);
        let numbered = |n: usize| (n, if n == 1 { stem.clone() } else { format!("{stem}_{n}") });
        let name;
        (*count, name) =
            (*count + 1..).map(numbered).find(|(_, name)| is_free(name)).unwrap_or_default();
        stems.extend(
            name.rsplit_once('_')
                .map(|(start, _)| start.to_owned())
                .filter(|it| extends(&name, it)),
        );
        taken.insert(name.clone());
        name
    };
    traces.iter().zip(labels).enumerate().map(variable).collect()
}

/// Whether a trace's variable, followed by this, may name one of its helpers.
fn is_suffix(text: &str) -> bool {
    const PLAIN: [&str; 8] = ["min", "avg", "max", "last", "sum", "total", "down", "earlier"];
    const NUMBERED: [&str; 3] = ["band", "ping", "part"];
    let Some(suffix) = text.strip_prefix('_') else { return false };
    PLAIN.contains(&suffix)
        || NUMBERED.contains(&suffix.trim_end_matches(|c: char| c.is_ascii_digit()))
}
