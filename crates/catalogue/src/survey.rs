//! Looks at the values themselves, where a choice depends on them.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{self, Span, Spec};
use rrdgraph_engine::data::{Dataset, Exact, Periods};
use rrdgraph_engine::script::{Builder, Command, Draft, Options};
use rrdgraph_engine::source::Source;
use rrdgraph_rrd::request::Reduction;
use rrdgraph_rrd::{Fetched, Request};

use crate::description::History;
use crate::input::Input;
use crate::trace::Trace;

/// What the program around the catalogue lends it.
pub trait Host: Sync {
    fn source(&self) -> &dyn Source;
    fn limits(&self) -> &Limits;
    /// The results, in the order of the items. The work may be shared among threads.
    fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R>;
}

/// Something of each trace, and the engine's notes on what it left out.
pub struct Measured<T> {
    pub each: Vec<T>,
    pub notes: Vec<String>,
}

/// Under `--per`, it is of whole periods.
pub fn span(draft: &Draft) -> Result<Span> {
    let [start, end] = draft.options.range();
    let span = time::resolve(&start, &end, &draft.clock)?;
    draft
        .options
        .per
        .map_or(Ok(span), |unit| Ok(Periods::covering(span, unit, &draft.shown_clock())?.span()))
}

/// Reads the traces over the draft's range, a few at a time, and keeps only what `take` makes of each.
pub fn measure<T: Send>(
    traces: &[Trace],
    draft: &Draft,
    host: &impl Host,
    take: impl Fn(&Trace, &Exact) -> Result<T> + Sync,
) -> Result<Measured<T>> {
    const MOST_TRACES: i64 = 32;
    const ENOUGH_ROWS: i64 = 500_000;
    let (span, mut reading) = (span(draft)?, draft.clone());
    reading.command = Command::Xport;
    reading.options = Options {
        start: Some(Spec::at(span.start)),
        end: Some(Spec::at(span.end)),
        daemon: draft.options.daemon.clone(),
        spreadsheet: true,
        ..Options::default()
    };
    let rows = |trace: &Trace| {
        let history = &trace.input.description.history;
        history.archives().iter().map(|it| (span.end - span.start.max(it.start)) / it.step).max()
    };
    let share =
        (ENOUGH_ROWS / traces.iter().filter_map(rows).fold(1, i64::max)).clamp(1, MOST_TRACES);
    let read = |traces: &&[Trace]| {
        let mut builder = Builder::new(reading.clone())?;
        let defined = traces
            .iter()
            .enumerate()
            .map(|(place, it)| it.define(&mut builder, &format!("s{place}")));
        let defined = defined.collect::<Result<Vec<_>>>()?;
        let dataset = Dataset::load(&builder.finish(), host.source(), host.limits())?;
        let taken = |(trace, series): (&Trace, usize)| {
            let exact = dataset.exact[series].as_ref();
            take(trace, exact.ok_or_else(|| error!(Input: "'{}' is computed from other rows than its own", trace.input.file))?)
        };
        let each = traces.iter().zip(defined).map(taken).collect::<Result<Vec<_>>>()?;
        dataset.fault.map_or(Ok(Measured { each, notes: dataset.notes }), Err)
    };
    let mut all = Measured { each: Vec::with_capacity(traces.len()), notes: Vec::new() };
    for some in host.map(&Vec::from_iter(traces.chunks(share as usize)), read) {
        let Measured { each, notes } = some?;
        all.each.extend(each);
        all.notes
            .extend(Vec::from_iter(notes.into_iter().filter(|note| !all.notes.contains(note))));
    }
    Ok(all)
}

/// The rows of a span, if the file has archives and they can be read. If not, drawing it will say why.
fn fetch(
    input: &Input,
    names: &[&str],
    Span { start, end }: Span,
    step: i64,
    draft: &Draft,
    host: &impl Host,
) -> Option<Fetched> {
    let (file, cf) = (&*input.file, input.description.history.cf());
    let request = Request {
        file,
        cf,
        start,
        end: end.max(start + 1),
        step,
        names,
        reduction: Reduction::None,
    };
    host.source().fetch(&[request], draft.daemon(), host.limits()).remove(0).ok()
}

/// Gives the traces of RRDs the extremes of the last rows in the range, which tell their size and their sign.
pub fn sample(traces: &mut [Trace], draft: &Draft, host: &impl Host) -> Result<()> {
    const ROWS: i64 = 300;
    let span = span(draft)?;
    for same in traces.chunk_by_mut(|a, b| std::ptr::eq(a.input, b.input)) {
        host.limits().check()?;
        let input = same[0].input;
        let History::Archives { last_update, archives, .. } = &input.description.history else {
            continue;
        };
        let (step, end) =
            (archives.iter().map(|it| it.step).min().unwrap_or(1), span.end.min(*last_update));
        let start = span.start.max(end - ROWS * step).min(end);
        let names = Vec::from_iter(same.iter().map(|trace| &*trace.column.name));
        let columns =
            fetch(input, &names, Span { start, end }, step, draft, host).map(|it| it.columns);
        for (trace, values) in
            same.iter_mut().zip(columns.unwrap_or_default()).filter(|(it, _)| it.joined.is_none())
        {
            trace.extremes = extremes(&values.unwrap_or_default()).or(trace.extremes.take());
        }
    }
    Ok(())
}

fn extremes(values: &[f64]) -> Option<RangeInclusive<f64>> {
    let finite = values.iter().filter(|value| value.is_finite()).map(|&value| (value, value));
    finite.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map(|(least, most)| least..=most)
}

/// From the first known row of an RRD to its last. If it has values over all of the `length` before its
/// last update, that is all that is found out.
pub fn known(input: &Input, length: i64, draft: &Draft, host: &impl Host) -> Option<Span> {
    const MOST_ROWS: i64 = 200_000;
    let history = &input.description.history;
    let History::Archives { last_update, ref archives, .. } = *history else { return None };
    let names = Vec::from_iter(
        input.shown(1).into_iter().map(|place| &*input.description.columns[place].name),
    );
    // The first known row and the last.
    let look = |start: i64, step: i64| {
        let fetched =
            fetch(input, &names, Span { start, end: last_update - 1 }, step, draft, host)?;
        let columns = || fetched.columns.iter().flatten();
        let first = columns().filter_map(|it| it.iter().position(|value| !value.is_nan())).min()?;
        let last = columns().filter_map(|it| it.iter().rposition(|value| !value.is_nan())).max()?;
        let start = |row: usize| fetched.start + row as i64 * fetched.step;
        Some([first, last].map(|row| Span { start: start(row), end: start(row + 1) }))
    };
    let usual = Span { start: last_update - length, end: last_update };
    let is_full = |[first, last]: [Span; 2]| {
        first.end - usual.start < length / 20 && usual.end - last.end < length / 100
    };
    if look(usual.start, (length / 400).max(1)).is_some_and(is_full) {
        return Some(usual);
    }
    let mut own = Vec::from_iter(archives.iter().filter(|archive| archive.cf == history.cf()));
    own.sort_by_key(|archive| archive.step);
    let found = own
        .into_iter()
        .filter_map(|it| look(it.start.max(last_update - MOST_ROWS * it.step), it.step));
    // A coarser row adds something only if it lies wholly outside what the finer ones have.
    found.fold(None, |known: Option<Span>, [first, last]| {
        Some(Span {
            start: known
                .map(|it| it.start)
                .filter(|&start| start < first.end)
                .unwrap_or(first.start),
            end: known.map(|it| it.end).filter(|&end| end > last.start).unwrap_or(last.end),
        })
    })
}
