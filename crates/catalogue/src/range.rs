//! The times that an automatic graph shows.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, DAY, Edge, HOUR, Span, Spec, Unit};
use rrdgraph_base::track::{Basis, Kind, SECOND, Timeline};
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::script::automatic::{Automatic, Shape};
use rrdgraph_engine::script::{Draft, Format};

use crate::description::History;
use crate::input::Input;
use crate::survey::{self, Host};
use crate::trace::Trace;

/// Finished data is shown whole. Archives are shown up to the present, or up to their last values if none
/// has any now, and from no earlier than their first. Gives a note if that leaves something unsaid.
pub fn choose(traces: &[Trace], draft: &mut Draft, host: &impl Host) -> Result<Option<String>> {
    let (is_picture, now) = (matches!(draft.format(), Format::Picture(_)), draft.clock.now);
    let [has_start, has_end] = draft.options.given_range().map(|edge| edge.is_some());
    if has_start && has_end {
        return Ok(None);
    }
    let (extent, stray) = extent(traces, is_picture, draft.options.per.is_some());
    let stray = stray.filter(|_| !has_start && !has_end);
    let inputs = inputs(traces);
    let usual = length(&inputs, draft.options.per);
    let seconds = usual.map_or(DAY, |(count, unit)| count * unit.mean_seconds());
    let known = if extent.is_some() { None } else { known(&inputs, seconds, draft, host) };
    let updates = || inputs.iter().map(|input| input.description.history.stale_since(now));
    let last_update = updates().collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
    // Updates may go on long after the last value.
    let last_value = known
        .map(|it| it.end)
        .filter(|&end| end < last_update.unwrap_or(now).min(now) - seconds / 2);
    let Draft { options, clock, warnings, .. } = draft;

    if let Some(last) = extent.map(|it| it.end).or(last_value).or(last_update).filter(|_| !has_end)
    {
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
    let last = time::resolve(&Spec::day_before_end(), &end, clock).map_or(now, |it| it.end);
    let held =
        known.map(|it| last - it.start).filter(|held| (1..seconds - seconds / 10).contains(held));
    let first = match (extent, held) {
        _ if has_start => None,
        (Some(extent), _) => Some(Spec::at(extent.start)),
        _ if end.counts_from() == Some(Edge::Start) => None,
        (None, Some(held)) if held > 3 * DAY => {
            Some(Spec::before_end((held - 1) / DAY + 1, Unit::Day))
        }
        (None, Some(held)) => Some(Spec::before_end((held - 1) / 60 + 1, Unit::Minute)),
        (None, None) => usual.map(|(count, unit)| Spec::before_end(count, unit)),
    };
    options.start =
        first.filter(|start| time::resolve(start, &end, clock).is_ok()).or(options.start.take());
    let silent = last_value
        .filter(|_| !has_end)
        .map(|time| format!("No values since {}", clock.strftime("%F %R %Z", time)));
    Ok(stray
        .map(|time| format!("Not shown: a lone row at {}", clock.strftime("%F %R", time)))
        .or(silent))
}

fn inputs<'a>(traces: &[Trace<'a>]) -> Vec<&'a Input> {
    let mut inputs = Vec::from_iter(traces.iter().flat_map(Trace::leaves).map(|trace| trace.input));
    inputs.sort_by_key(|input| std::ptr::from_ref(*input));
    inputs.dedup_by_key(|input| std::ptr::from_ref(*input));
    inputs
}

/// When the files' values begin and end. One file that is up to date and has the usual length settles it.
fn known(inputs: &[&Input], length: i64, draft: &Draft, host: &impl Host) -> Option<Span> {
    const FIRST_TRIES: usize = 4;
    let look = |input: &&Input| survey::known(input, length, draft, host);
    let joined = |a: Span, b: Span| Span { start: a.start.min(b.start), end: a.end.max(b.end) };
    let newest = inputs.iter().filter_map(|input| input.description.history.last_update()).max()?;
    let is_full =
        |span: &Span| newest - span.end < length / 20 && newest - span.start > length - length / 20;
    let mut seen = Vec::new();
    for input in inputs.iter().take(FIRST_TRIES) {
        match look(input) {
            Some(span) if is_full(&span) => return Some(span),
            span => seen.push(span),
        }
    }
    let others = host.map(&inputs[seen.len()..], look);
    seen.into_iter().chain(others).flatten().reduce(joined)
}

/// Of all finished data together. A first or last row that is so far from the rest that they would be
/// one pixel is left out of a picture, and its time then comes second.
fn extent(traces: &[Trace], is_picture: bool, has_periods: bool) -> (Option<Span>, Option<i64>) {
    const FAR: i64 = 1000;
    let mut stray = None;
    let spans = traces.iter().filter_map(|trace| {
        let (kind, timeline) = (trace.meaning.quantity.kind, trace.column.timeline.as_ref()?);
        let (timeline, last) = (timeline.of_kind(kind), timeline.len().checked_sub(1)?);
        let (mut all, second) =
            (timeline.seconds()?, |row: usize| timeline.stamp(row).div_euclid(SECOND));
        // Nothing follows the last reading or state, so no period begins with it.
        if last > 0
            && ((kind == Kind::Reading && is_picture)
                || (has_periods && (kind == Kind::Reading || timeline.basis == Basis::States)))
        {
            all = second(0)..(timeline.stamp(last) + SECOND - 1).div_euclid(SECOND);
        }
        if is_picture && last >= 10 && second(1) - second(0) > FAR * (all.end - second(1)) {
            (stray, all.start) = (Some(second(0)), timeline.interval(1).start.div_euclid(SECOND));
        } else if is_picture
            && last >= 10
            && second(last) - second(last - 1) > FAR * (second(last - 1) - all.start).max(1)
        {
            (stray, all.end) =
                (Some(second(last)), timeline.interval(last - 1).end.div_euclid(SECOND) + 1);
        }
        Some(Span { start: all.start, end: all.end })
    });
    (spans.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) }), stray)
}

/// The periods to show if none were asked for: rows that are days, months or years get a bar each, and
/// readings and totals get as many periods as make a picture.
pub fn periods(traces: &[Trace], automatic: &Automatic, draft: &Draft) -> Result<Option<Unit>> {
    const MOST_BARS: i64 = 400;
    const ENOUGH_BARS: i64 = 100;
    let Span { start, end } = survey::span(draft)?;
    let timelines = || traces.iter().filter_map(|trace| trace.column.timeline.as_ref());
    let spacing = timelines().map(|it| it.spacing / SECOND).max().unwrap_or(0);
    // A month may have only 28 days, and a day 23 hours.
    let holds_a_row = |unit: &Unit| unit.mean_seconds() + unit.mean_seconds() / 8 >= spacing;
    let count = |unit: &Unit| (end - start) / unit.mean_seconds();
    let mut units =
        [Unit::Hour, Unit::Day, Unit::Month, Unit::Year].into_iter().filter(holds_a_row);
    let fitting = units.clone().find(|unit| count(unit) <= ENOUGH_BARS).unwrap_or(Unit::Year);
    if traces.iter().any(|trace| trace.is_total) {
        return Ok(Some(fitting));
    }
    let wants_bars = automatic.shape == Some(Shape::Bar)
        || traces.iter().all(|trace| trace.meaning.quantity.adds_up());
    if !wants_bars || !matches!(draft.format(), Format::Picture(_)) {
        return Ok(None);
    }
    if traces.iter().any(|trace| trace.meaning.quantity.kind == Kind::Reading)
        || (automatic.shape.is_some() && timelines().next().is_none())
    {
        return Ok(Some(fitting).filter(|unit| count(unit) >= 3 || spacing > HOUR));
    }
    let is_a_row = |unit: &Unit| {
        let is_hourly = |timeline: &Timeline| {
            *unit == Unit::Hour
                && timeline.spacing == HOUR * SECOND
                && timeline.basis != Basis::Assumed
                && draft.clock.zone.wall(timeline.stamp(0) / SECOND) % HOUR == 0
        };
        let is_period = |timeline: &Timeline| {
            timeline.basis == Basis::Periods(*unit) || (!timeline.is_empty() && is_hourly(timeline))
        };
        timelines().count() == traces.len() && timelines().all(is_period)
    };
    Ok(units.find(is_a_row).filter(|unit| count(unit) <= MOST_BARS))
}

/// Nothing for the usual day, which does unless the files hold less or it would have few rows.
fn length(inputs: &[&Input], per: Option<Unit>) -> Option<(i64, Unit)> {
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

/// Says which files are stale, if that shows in the range.
pub fn stale_note(traces: &[Trace], draft: &Draft) -> Result<Option<String>> {
    let (inputs, end, clock) = (inputs(traces), survey::span(draft)?.end, &draft.clock);
    let stale = inputs
        .iter()
        .filter_map(|input| Some((input.description.history.stale_since(clock.now)?, *input)));
    let stale = Vec::from_iter(stale.filter(|&(time, _)| time <= end));
    let Some(&(time, input)) = stale.iter().max_by_key(|(time, _)| time) else { return Ok(None) };
    let has_several_hosts = crate::group::count(traces, |trace| &trace.meaning.host) > 1;
    let name = if has_several_hosts {
        input.host()
    } else {
        input.file.rsplit('/').next().unwrap_or_default()
    };
    let time = clock.strftime("%F %R %Z", time);
    Ok(Some(match stale.len() {
        count if count == inputs.len() => format!("Stale: last updated {time}"),
        1 => format!("Stale: {name} was last updated {time}"),
        count => format!("Stale: {name} and {} more files were last updated by {time}", count - 1),
    }))
}
