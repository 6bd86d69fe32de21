//! The times that an automatic graph shows.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock, DAY, Edge, Span, Spec, Unit};
use rrdgraph_base::warning::Warning;

use rrdgraph_engine::script::Draft;

use crate::description::History;
use crate::input::Input;

/// Finished data is shown whole. Archives are shown up to the present, or up to their last update
/// if all are stale. Gives a note that says which files are stale, if that shows in the range.
pub fn choose(inputs: &[Input], draft: &mut Draft) -> Result<Option<String>> {
    let Draft { options, clock, warnings, .. } = draft;
    let [has_start, has_end] = options.given_range().map(|edge| edge.is_some());
    let extent = extent(inputs);
    let stale: Vec<_> = inputs.iter().filter_map(|input| stale(input, clock.now)).collect();
    let last_update =
        stale.iter().map(|&(_, time)| time).max().filter(|_| stale.len() == inputs.len());

    if let Some(last) = extent.map(|it| it.end).or(last_update).filter(|_| !has_end) {
        let [start, _] = options.range();
        if time::resolve(&start, &Spec::at(last), clock).is_ok_and(|it| it.start < last) {
            options.end = Some(Spec::at(last));
        } else {
            let last = clock.strftime("%F %R", last);
            warnings.push(Warning::new(format!(
                "the data ends at {last}, before the range; --start end-1w counts back from there"
            )));
        }
    }
    let [_, end] = options.range();
    let first = match extent {
        _ if has_start => None,
        Some(extent) => Some(Spec::at(extent.start)),
        None if end.counts_from() == Some(Edge::Start) => None,
        None => length(inputs, options.per).map(|(count, unit)| Spec::before_end(count, unit)),
    };
    options.start =
        first.filter(|start| time::resolve(start, &end, clock).is_ok()).or(options.start.take());

    let [start, end] = options.range();
    let end = time::resolve(&start, &end, clock)?.end;
    let shown: Vec<_> = stale.iter().copied().filter(|&(_, time)| time <= end).collect();
    Ok(note(&shown, inputs.len(), clock))
}

/// Of all finished data together.
fn extent(inputs: &[Input]) -> Option<Span> {
    let spans = inputs.iter().filter_map(|input| match &input.description.history {
        History::Points { extent, .. } => Some(Span { start: extent.start, end: extent.end }),
        History::Archives { .. } => None,
    });
    spans.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) })
}

/// The file's name and its last update.
fn stale(input: &Input, now: i64) -> Option<(&str, i64)> {
    match input.description.history {
        History::Archives { last_update, stale_after, .. } if now > stale_after => {
            Some((input.file.rsplit('/').next()?, last_update))
        }
        _ => None,
    }
}

/// Nothing for the usual day, which does unless the files hold less or it would have few rows.
fn length(inputs: &[Input], per: Option<Unit>) -> Option<(i64, Unit)> {
    const FEWEST_ROWS: i64 = 24;
    const LONGER: [(i64, (i64, Unit)); 4] = [
        (7, (1, Unit::Week)),
        (31, (1, Unit::Month)),
        (366, (1, Unit::Year)),
        (3650, (10, Unit::Year)),
    ];
    let archives = inputs.iter().filter_map(|input| match &input.description.history {
        History::Archives { last_update, archives, .. } => {
            let step = archives.iter().map(|archive| archive.step).min()?;
            Some((step, last_update - archives.iter().map(|archive| archive.start).min()?))
        }
        History::Points { .. } => None,
    });
    let (step, held) = archives.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    if held < DAY - step {
        return Some((held / 60 + 1, Unit::Minute));
    }
    let for_periods = match per {
        Some(Unit::Day) => Some((30, (30, Unit::Day))),
        Some(Unit::Week) => Some((182, (26, Unit::Week))),
        Some(Unit::Month) => Some((365, (1, Unit::Year))),
        Some(Unit::Year) => Some((3650, (10, Unit::Year))),
        _ => None,
    };
    if let Some((days, length)) = for_periods {
        return Some(if held < days * DAY { ((held / DAY).max(1), Unit::Day) } else { length });
    }
    let enough = LONGER.iter().find(|(days, _)| days * DAY >= FEWEST_ROWS * step);
    (DAY < FEWEST_ROWS * step).then(|| enough.unwrap_or(&LONGER[3]).1)
}

fn note(stale: &[(&str, i64)], files: usize, clock: &Clock) -> Option<String> {
    let &(file, time) = stale.iter().max_by_key(|(_, time)| time)?;
    let time = clock.strftime("%F %R %Z", time);
    Some(match stale.len() {
        count if count == files => format!("Stale: last updated {time}"),
        1 => format!("Stale: {file} was last updated {time}"),
        count => format!("Stale: {file} and {} more were last updated by {time}", count - 1),
    })
}
