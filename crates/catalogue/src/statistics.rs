//! A table with a row for each series.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::time::Span;
use rrdgraph_base::track::Kind;
use rrdgraph_base::unit::Unit;
use rrdgraph_engine::data::Exact;
use rrdgraph_engine::report::statistics::{Row, Statistics};
use rrdgraph_engine::rpn::{Aggregate, Statistic};
use rrdgraph_engine::script::Draft;
use rrdgraph_engine::script::automatic::{Automatic, Figure};

use crate::design::names;
use crate::survey::{self, Host};
use crate::trace::{Joining, Trace};

pub fn figure(figure: Figure, trace: &Trace, exact: &Exact) -> Result<Statistic> {
    let (aggregate, scale) = match figure {
        Figure::Minimum => (Aggregate::MINIMUM, 1.0),
        Figure::Average => (Aggregate::AVERAGE, 1.0),
        Figure::Maximum => (Aggregate::MAXIMUM, 1.0),
        Figure::Last => (Aggregate::LAST, 1.0),
        Figure::Percentile => (Aggregate::percentile(95.0), 1.0),
        Figure::Total => {
            (Aggregate::TOTAL, trace.meaning.quantity.total().map_or(1.0, |it| it.scale))
        }
    };
    let statistic = exact.statistic(&aggregate)?;
    Ok(Statistic { value: statistic.value * scale, ..statistic })
}

pub fn table(
    traces: Vec<Trace>,
    automatic: &Automatic,
    draft: &Draft,
    host: &impl Host,
) -> Result<Statistics> {
    let mut traces = with_ports(traces);
    if let Some(lag) = automatic.compare {
        traces = traces
            .into_iter()
            .flat_map(|trace| [trace.earlier(lag), trace].into_iter().rev())
            .collect();
    }
    let Span { start, end } = survey::span(draft)?;
    let row = |trace: &Trace, exact: &Exact| {
        let quantity = &trace.meaning.quantity;
        let total =
            quantity.total().filter(|_| !matches!(trace.joined, Some((Joining::Greatest, _))));
        let mut figures = [Statistic::UNKNOWN; Figure::NAMES.len()];
        for (_, which) in
            Figure::NAMES.into_iter().filter(|(_, it)| *it != Figure::Total || total.is_some())
        {
            figures[which as usize] = figure(which, trace, exact)?;
        }
        let symbol = match &quantity.symbol {
            symbol if symbol.is_empty() && quantity.caption.ends_with("per second") => "/s".into(),
            symbol => symbol.clone(),
        };
        Ok(Row {
            name: String::new(),
            file: trace
                .joined
                .is_none()
                .then(|| (trace.input.file.clone(), trace.column.name.clone())),
            unit: Unit { symbol, prefixes: quantity.prefixes },
            total_unit: total.map(|it| it.unit),
            figures,
            known: exact.known_share()?,
        })
    };
    let survey::Measured { each: mut rows, notes } = survey::measure(&traces, draft, host, row)?;
    rows.iter_mut().zip(names::labels(&traces)).for_each(|(row, label)| row.name = label);
    Ok(Statistics {
        title: names::title(&traces),
        span: Span { start, end },
        clock: draft.shown_clock(),
        rows,
        notes,
    })
}

/// Adds, after both directions of each port, the greater of them at each time. That is what is billed.
fn with_ports(traces: Vec<Trace>) -> Vec<Trace> {
    let (mut all, mut waiting) = (Vec::with_capacity(traces.len()), HashMap::new());
    for trace in traces {
        let (meaning, quantity) = (&trace.meaning, &trace.meaning.quantity);
        let is_traffic = quantity.kind == Kind::Rate
            && matches!(quantity.unit(), "bit/s" | "B/s" | "per second");
        let [host, topic, instance, _] = meaning.words();
        let port = is_traffic.then(|| {
            [host, topic, instance, &meaning.name_either_way(), quantity.unit()].join("\n")
        });
        let other = port.and_then(|port| waiting.insert(port, all.len())).map(|place| &all[place]);
        let greater =
            other.filter(|other: &&Trace| other.meaning.name != meaning.name).map(|other| {
                let mut greater =
                    Trace::join(Joining::Greatest, vec![other.clone(), trace.clone()]);
                greater.meaning.name =
                    format!("greater of {} and {}", other.meaning.name, meaning.name);
                greater
            });
        all.extend([trace].into_iter().chain(greater));
    }
    all
}
