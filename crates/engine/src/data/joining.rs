//! Reads a file's archives as tracks, taking the finest for each stretch of time.

use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;
use rrdgraph_base::series::{Extent, UNKNOWN, align_down, align_up};
use rrdgraph_base::time::Span;
use rrdgraph_base::track::{SECOND, Timeline, Track};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Fetched, Reducer, Reduction, Request};

use super::read::Reader;
use crate::script::element::Def;

/// Up to so many rows before or after a file's archives cost little, and keep all rows evenly spaced.
const MOST_ROWS_OUTSIDE: i64 = 200_000;

/// Some data sources of one file.
pub struct Joiner<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    /// Names the file, the function and the daemon.
    pub def: &'a Def,
    pub names: &'r [&'r str],
    /// More rows of one archive than this are reduced, and their extremes kept beside them.
    pub most_rows: i64,
}

/// One track for each name.
pub struct Joined {
    pub tracks: Vec<Result<Track>>,
    /// The seconds to one sample.
    pub base_step: i64,
}

/// Consecutive rows of one length.
struct Part {
    extent: Extent,
    /// Nothing for a stretch that the file does not keep.
    fetched: Option<Fetched>,
    /// The least and the greatest values, as far as they are to be had.
    extremes: [Option<Fetched>; 2],
}

impl Part {
    /// One row, if there is room for it.
    fn unknown(start: i64, end: i64) -> Option<Self> {
        let extent = Extent { start, end, step: end - start };
        (start < end).then_some(Self { extent, fetched: None, extremes: [None, None] })
    }
}

impl Joiner<'_, '_> {
    pub fn read(mut self, span: Span) -> Result<Joined> {
        let (kept, mut parts) = (self.kept_of(span), Vec::new());
        self.cover(kept, &mut parts)?;
        let (first, last) = (parts[0].extent, parts[parts.len() - 1].extent);
        parts.splice(..0, Part::unknown(align_down(span.start, first.step), first.start));
        parts.extend(Part::unknown(last.end, align_up(span.end, last.step)));
        let timeline = Timeline::of_rows(&Vec::from_iter(parts.iter().map(|part| part.extent)))?;
        let base_step = parts
            .iter()
            .find_map(|part| part.fetched.as_ref()?.base_step)
            .unwrap_or(timeline.spacing / SECOND);
        let tracks =
            (0..self.names.len()).map(|place| track(&mut parts, place, &timeline)).collect();
        Ok(Joined { tracks, base_step })
    }

    /// A span less any long stretch before or after the archives, so that a longer range costs no more.
    /// Only a DEF with a kind can do with one row for each, as a plain one's rows are even.
    fn kept_of(&self, span: Span) -> Span {
        let is_long = |from: i64, to: i64, step: i64| {
            to.saturating_sub(from) / step.max(1) > MOST_ROWS_OUTSIDE
        };
        let may_be_cut = self.def.measure.is_some() && self.def.daemon.is_none();
        let kept = (may_be_cut && is_long(span.start, span.end, 1))
            .then(|| self.reader.source.kept(&self.def.file));
        let Some(Extent { start, end, step }) = kept.flatten() else { return span };
        let start =
            if is_long(span.start, start, step) { start.min(span.end - 1) } else { span.start };
        Span {
            start,
            end: if is_long(end, span.end, step) { end.max(start + 1) } else { span.end },
        }
    }

    /// Adds the parts of a span, oldest first.
    fn cover(&mut self, span: Span, parts: &mut Vec<Part>) -> Result<()> {
        self.reader.budget.limits.check()?;
        let least = (span.end - span.start) / self.most_rows;
        let request =
            self.request(span, self.def.cf, 1, Reduction::Step { least, by: self.def.cf.into() });
        let fetched = self.reader.fetch(&[request], self.def).remove(0)?;
        self.reader.note_updates(self.def, &fetched);
        let step = fetched.step;
        let finer = fetched
            .finer
            .iter()
            .map(|archive| align_up(archive.start, step).max(align_down(span.start, step) + step));
        let finer = finer.min().filter(|&time| time < span.end);
        let (start, end) = match step > fetched.archive_step {
            // A reduced row is whole or unknown, so the rows at both ends are read as they are.
            true => (align_up(span.start, step), finer.unwrap_or(align_down(span.end - 1, step))),
            false => (align_down(span.start, step), finer.unwrap_or(align_up(span.end, step))),
        };
        if start > span.start {
            self.cover(Span { end: start, ..span }, parts)?;
        }
        let extremes = self.extremes(Span { start, end }, &fetched)?;
        parts.push(Part { extent: Extent { start, end, step }, fetched: Some(fetched), extremes });
        if end < span.end { self.cover(Span { start: end, ..span }, parts) } else { Ok(()) }
    }

    fn extremes(&mut self, span: Span, means: &Fetched) -> Result<[Option<Fetched>; 2]> {
        let is_consolidated = means.base_step.is_none_or(|base| means.archive_step > base);
        let has_archives =
            self.def.measure.is_some() && self.def.cf == Cf::Average && is_consolidated;
        if !has_archives && means.step == means.archive_step {
            return Ok([None, None]);
        }
        let requests = [Cf::Minimum, Cf::Maximum].map(|cf| {
            let reduction = Reduction::Step { least: means.step, by: Reducer::from(cf) };
            self.request(
                span,
                if has_archives { cf } else { self.def.cf },
                means.archive_step,
                reduction,
            )
        });
        let mut answers = self.reader.fetch(&requests, self.def).into_iter();
        let mut next = || match answers.next() {
            Some(Err(error)) if error.is_limit() => Err(error),
            // A coarser archive cannot say in which row its extreme lay.
            answer => Ok(answer.and_then(Result::ok).filter(|fetched| fetched.step == means.step)),
        };
        Ok([next()?, next()?])
    }

    fn request<'q>(
        &self,
        Span { start, end }: Span,
        cf: Cf,
        step: i64,
        reduction: Reduction<'q>,
    ) -> Request<'q>
    where
        Self: 'q,
    {
        Request {
            file: &self.def.file,
            cf,
            start,
            end: end.max(start + 1) - 1,
            step,
            names: self.names,
            reduction,
        }
    }
}

fn track(parts: &mut [Part], place: usize, timeline: &Timeline) -> Result<Track> {
    let (mut values, mut extremes) = (Vec::new(), [Vec::new(), Vec::new()]);
    let (mut coarse_until, mut blurred_until) = (i64::MIN, i64::MIN);
    let has_extremes = parts.iter().any(|part| part.extremes.iter().any(Option::is_some));
    for Part { extent, fetched, extremes: outer } in parts {
        let is_coarse = fetched
            .as_ref()
            .is_some_and(|fetched| extent.step > fetched.archive_step || !fetched.finer.is_empty());
        let means = rows(fetched.as_mut(), place, *extent)?;
        let mut outer =
            outer.iter_mut().filter(|_| has_extremes).map(|it| rows(it.as_mut(), place, *extent));
        let outer = [
            outer.next().transpose()?.unwrap_or_default(),
            outer.next().transpose()?.unwrap_or_default(),
        ];
        let end_of = |row: usize| (extent.start + (row as i64 + 1) * extent.step) * SECOND;
        let known = (0..means.len()).filter(|&row| is_coarse && !means[row].is_nan());
        coarse_until = known.clone().next_back().map_or(coarse_until, end_of);
        blurred_until = known
            .clone()
            .rfind(|&row| outer[1].get(row).is_none_or(|high| high.is_nan()))
            .map_or(blurred_until, end_of);
        let [lows, highs] = &mut extremes;
        for (all, more) in
            [&mut values, lows, highs].into_iter().zip([means].into_iter().chain(outer))
        {
            if all.is_empty() {
                *all = more;
            } else {
                memory::reserve(all, more.len())?;
                all.extend(more);
            }
        }
    }
    let extremes = has_extremes.then(|| Arc::new(extremes));
    Ok(Track { extremes, coarse_until, blurred_until, ..Track::new(timeline.clone(), values) })
}

/// Takes the rows of an extent out of an answer of the same step.
fn rows(fetched: Option<&mut Fetched>, place: usize, extent: Extent) -> Result<Vec<f64>> {
    let count = extent.rows() as usize;
    let Some(fetched) = fetched else { return memory::filled(count, UNKNOWN) };
    let mut values =
        std::mem::take(fetched.columns[place].as_mut().map_err(|error| error.clone())?);
    values.drain(
        ..(((extent.start - fetched.start) / extent.step).max(0) as usize).min(values.len()),
    );
    values.resize(count, UNKNOWN);
    Ok(values)
}
