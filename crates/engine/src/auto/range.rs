//! The times that an automatic graph shows.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock, DAY, Edge, Span, Spec, Unit};
use rrdgraph_base::warning::Warning;

use super::{Choices, History, Input};
use crate::script::options::Options;

/// A range may not begin before this, in rrdtool.
const EARLIEST: i64 = 3650 * DAY;

pub struct Range {
    pub span: Span,
    /// Says which files are stale, if that shows in the span.
    pub note: Option<String>,
}

/// Finished data is shown whole. Archives are shown up to the present, or up to their last update
/// if all are stale.
pub fn choose(
    inputs: &[Input],
    options: &Options,
    choices: &mut Choices,
    warnings: &mut Vec<Warning>,
) -> Result<Range> {
    let clock = &options.clock;
    let (has_start, has_end) = (choices.is_given("start"), choices.is_given("end"));
    let (mut start, mut end) = (options.start.clone(), options.end.clone());
    let extent = extent(inputs);
    let stale: Vec<_> = inputs.iter().filter_map(|input| stale(input, clock.now)).collect();
    let last_update =
        stale.iter().map(|&(_, time)| time).max().filter(|_| stale.len() == inputs.len());

    if !choices.is_given("period") {
        if let Some(last) = extent.map(|it| it.end).or(last_update).filter(|_| !has_end) {
            let fits =
                time::resolve(&start, &Spec::at(last), clock).is_ok_and(|it| it.start < last);
            if fits {
                end = Spec::at(last);
                choices.set("end", iso(last, clock));
            } else {
                let last = clock.strftime("%F %R", last);
                warnings.push(Warning::new(format!(
                    "the data ends at {last}, before the range; --start end-1w counts back from there"
                )));
            }
        }
        let first = match extent {
            _ if has_start => None,
            Some(extent) => Some(iso(extent.start.max(EARLIEST), clock)),
            None if end.counts_from() == Some(Edge::Start) => None,
            None => length(inputs, options.per).map(|length| format!("end-{length}")),
        };
        if let Some(text) = first {
            let chosen = Spec::parse(&text, clock)?;
            if time::resolve(&chosen, &end, clock).is_ok() {
                start = chosen;
                choices.set("start", text);
            }
            if extent.is_some_and(|extent| extent.start < EARLIEST) {
                warnings.push(Warning::new("data from before 1980 is left out"));
            }
        }
    }

    let span = time::resolve(&start, &end, clock)?;
    let shown: Vec<_> = stale.iter().copied().filter(|&(_, time)| time <= span.end).collect();
    Ok(Range { span, note: note(&shown, inputs.len(), clock) })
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
fn length(inputs: &[Input], per: Option<Unit>) -> Option<String> {
    const FEWEST_ROWS: i64 = 24;
    const LONGER: [(i64, &str); 4] = [(7, "1w"), (31, "1month"), (366, "1y"), (3650, "10y")];
    let archives = inputs.iter().filter_map(|input| match &input.description.history {
        History::Archives { last_update, archives, .. } => {
            let step = archives.iter().map(|archive| archive.step).min()?;
            Some((step, last_update - archives.iter().map(|archive| archive.start).min()?))
        }
        History::Points { .. } => None,
    });
    let (step, held) = archives.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    if held < DAY - step {
        return Some(format!("{}min", held / 60 + 1));
    }
    let for_periods = match per {
        Some(Unit::Day) => Some((30, "30d")),
        Some(Unit::Week) => Some((182, "26w")),
        Some(Unit::Month) => Some((365, "1y")),
        Some(Unit::Year) => Some((3650, "10y")),
        _ => None,
    };
    if let Some((days, text)) = for_periods {
        return Some(if held < days * DAY {
            format!("{}d", (held / DAY).max(1))
        } else {
            text.into()
        });
    }
    let enough = LONGER.iter().find(|(days, _)| days * DAY >= FEWEST_ROWS * step);
    (DAY < FEWEST_ROWS * step).then(|| enough.unwrap_or(&LONGER[3]).1.to_owned())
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

/// With its offset, so that it means the same in any zone.
fn iso(time: i64, clock: &Clock) -> String {
    let mut text = clock.strftime("%FT%T%z", time);
    text.insert(text.len().saturating_sub(2), ':');
    let is_faithful = time::instant(&text, clock).is_ok_and(|read| read == time);
    if is_faithful { text } else { time.to_string() }
}
