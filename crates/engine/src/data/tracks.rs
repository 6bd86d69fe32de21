//! Decides which series are needed as they are, and reads the DEFs among those.

use std::collections::HashMap;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::series::{Series, UNKNOWN, align_down, align_up};
use rrdgraph_base::time::Span;
use rrdgraph_base::track::{Basis, Kind, SECOND, Side, Track};
use rrdgraph_base::unit::Unit;
use rrdgraph_rrd::request::{Reducer, Reduction, Request};

use super::exact::Exact;
use super::joining::{Joined, Joiner};
use super::read::{Order, Reader};
use crate::rpn::Aggregate;
use crate::script::element::{Def, Element, Measure, Print, Subject};
use crate::script::{Format, Script};

/// In a group whose series are only drawn, or of which only means and extremes are wanted.
const ENOUGH_VALUES: usize = 4_000_000;

/// What a script asks of each of its series.
pub struct Needs {
    /// It is a DEF with a [`Measure`], or is made row by row from such.
    pub is_measured: Vec<bool>,
    /// Its statistics, or those of a series that is made from it, are of its own rows.
    pub is_exact: Vec<bool>,
    /// Means and extremes would not do for that.
    needs_every_row: Vec<bool>,
    /// Under `--per`, its percentiles mean the same of its rows as of its periods.
    is_plain: Vec<bool>,
}

impl Needs {
    pub fn of(script: &Script) -> Self {
        let none = vec![false; script.series_names.len()];
        let exports = matches!(script.format(), Format::Data(_));
        let mut needs = Self {
            is_measured: none.clone(),
            is_exact: none.clone(),
            is_plain: none.clone(),
            needs_every_row: vec![exports; none.len()],
        };
        for element in &script.elements {
            match *element {
                Element::Def(Def { series, measure, reduce, .. }) => {
                    needs.is_measured[series] = measure.is_some();
                    needs.is_plain[series] = reduce == Reducer::Average;
                }
                Element::Cdef { series, ref expression } if !expression.looks_at_other_rows() => {
                    let all = |flags: &[bool]| expression.series_used().all(|input| flags[input]);
                    needs.is_measured[series] = all(&needs.is_measured);
                    needs.is_plain[series] = all(&needs.is_plain)
                        && !expression.looks_at_times()
                        && expression.values_used().next().is_none();
                }
                Element::Vdef { of, ref aggregate, .. }
                    if needs.takes_rows(script, of, aggregate) =>
                {
                    needs.is_exact[of] = true;
                    needs.needs_every_row[of] |= !aggregate.is_summary();
                }
                Element::Print(Print { subject: Subject::Series(of, _), .. }) => {
                    needs.is_exact[of] |= needs.takes_rows(script, of, &Aggregate::AVERAGE);
                }
                _ => {}
            }
        }
        for element in script.elements.iter().rev() {
            if let Element::Cdef { series, expression } = element {
                needs.is_exact[*series] |=
                    needs.is_measured[*series] && script.options.per.is_none();
                for input in
                    expression.series_used().filter(|_| needs.is_exact[*series]).collect::<Vec<_>>()
                {
                    (needs.is_exact[input], needs.needs_every_row[input]) = (true, true);
                }
            }
        }
        needs
    }

    /// Whether a statistic of a series is of its own rows, and not of those that are drawn.
    pub fn takes_rows(&self, script: &Script, series: usize, aggregate: &Aggregate) -> bool {
        match script.options.per {
            Some(_) => aggregate.is_percentile() && self.is_plain[series],
            None => script.options.exact_stats || self.is_measured[series],
        }
    }
}

/// DEFs that are read from the archives of one file at once, each with the span that it is read over.
pub struct Group<'a>(Vec<(Order<'a>, Span)>);

/// Of the DEFs that are needed as they are or that have no other form, those that cost nothing to
/// have, and groups of the others.
pub type Sorted<'a> = (Vec<(Order<'a>, Exact)>, Vec<Group<'a>>);

pub fn sort<'a>(
    reader: &mut Reader<'a>,
    orders: &[Order<'a>],
    needs: &Needs,
) -> Result<Sorted<'a>> {
    let (script, mut found, mut groups, mut places) =
        (reader.script, Vec::new(), Vec::new(), HashMap::new());
    for order @ &Order { def, element, .. } in orders {
        let lag = def.measure.and_then(|measure| measure.lag);
        let [start, end] =
            [order.span.start, order.span.end].map(|time| Exact::earlier(time, lag, &script.clock));
        let span = Span {
            start,
            end: if script.options.per.is_some() {
                end
            } else {
                start + (order.span.end - order.span.start)
            },
        };
        let exact = match points(reader, order, span) {
            Some(track) => track.and_then(|track| exact(reader, order, span, track, None)),
            None if sums_up_rates(reader, def) => {
                Err(error!("bad reduce CF: {}", def.reduce.name())
                    .hint("this source holds rates, which reduce=TOTAL adds up"))
            }
            None if def.step.is_some() && !gives_rows(def) && needs.is_exact[def.series] => {
                at_its_own_step(reader, order)
            }
            None if gives_rows(def) || needs.is_exact[def.series] => {
                let key =
                    (&def.file, &def.daemon, def.cf, [span.start, span.end], def.measure.is_some());
                let place = *places.entry(key).or_insert(groups.len());
                groups.resize_with(places.len(), || Group(Vec::new()));
                groups[place].0.push((*order, span));
                continue;
            }
            None => continue,
        };
        found.push((*order, exact.map_err(|error| script.blame(element, error))?));
    }
    Ok((found, groups))
}

/// Whether the even rows of a DEF on archives come from its track, and not as in rrdtool.
pub fn gives_rows(def: &Def) -> bool {
    def.measure.is_some() || matches!(def.reduce, Reducer::Sum | Reducer::Increase)
}

/// rrdtool refuses these two functions, and in one of its commands a counter's rates give them no meaning.
fn sums_up_rates(reader: &Reader, def: &Def) -> bool {
    let is_rrdtools = def.measure.is_none() && reader.script.options.per.is_none();
    is_rrdtools && gives_rows(def) && reader.source.holds_rates(&def.file, &def.source)
}

impl<'a> Group<'a> {
    pub fn defs(&self) -> impl Iterator<Item = &'a Def> {
        self.0.iter().map(|(order, _)| order.def)
    }

    pub fn read(self, reader: &mut Reader<'a>, needs: &Needs) -> Result<Vec<(Order<'a>, Exact)>> {
        let (script, (first, span), names) =
            (reader.script, self.0[0], Vec::from_iter(self.defs().map(|def| &*def.source)));
        let room =
            (reader.budget.limits.memory / size_of::<f64>() / 4).min(ENOUGH_VALUES) / names.len();
        let most_rows = if self.defs().any(|def| needs.needs_every_row[def.series]) {
            i64::MAX
        } else {
            room.max(1000) as i64
        };
        let joined = Joiner { reader, def: first.def, names: &names, most_rows }.read(span);
        let Joined { tracks, base_step } =
            joined.map_err(|error| script.blame(first.element, error))?;
        let member = |((order, _), track): ((Order<'a>, Span), Result<Track>)| {
            let found = track.and_then(|track| exact(reader, &order, span, track, Some(base_step)));
            Ok((order, found.map_err(|error| script.blame(order.element, error))?))
        };
        self.0.into_iter().zip(tracks).map(member).collect()
    }
}

fn points<'a>(
    reader: &mut Reader<'a>,
    order: &Order<'a>,
    Span { start, end }: Span,
) -> Option<Result<Track>> {
    let Def { file, source, cf, measure, points, .. } = order.def;
    let step = if measure.is_some() { 1 } else { order.resolution.wanted };
    let request =
        Request { file, cf: *cf, start, end, step, names: &[source], reduction: Reduction::None };
    let found = points
        .clone()
        .map(|track| Ok(track.into()))
        .or_else(|| reader.source.points(&request, reader.budget.limits))?;
    reader.files.insert(file, None);
    Some(match found {
        Ok(points) => {
            points.warnings.into_iter().for_each(|warning| reader.warnings.push(warning));
            points
                .notes
                .into_iter()
                .filter(|_| measure.is_some())
                .for_each(|note| reader.warnings.note(note));
            Ok(points.track)
        }
        Err(error) if reader.excuses(&error) => Track::of_rows(Series::EMPTY),
        Err(error) => Err(error),
    })
}

/// A DEF with a `step=` has chosen its archive itself.
fn at_its_own_step<'a>(reader: &mut Reader<'a>, order: &Order<'a>) -> Result<Exact> {
    let (mut whole, step) = (*order, order.def.step.unwrap_or(1).clamp(1, super::LONGEST_TIME));
    (whole.resolution.least, whole.resolution.wanted) = (step, step);
    whole.span =
        Span { start: align_down(order.span.start, step), end: align_up(order.span.end, step) };
    let track = Track::of_rows(reader.read(&[whole], &[])?.remove(0).series)?;
    Ok(Exact { gives_rows: false, ..Exact::new(track, order.def, order.span) })
}

/// Makes of a track what its DEF asks for. `base_step` is that of its RRD, if it has one.
fn exact<'a>(
    reader: &mut Reader<'a>,
    order: &Order<'a>,
    span: Span,
    mut track: Track,
    base_step: Option<i64>,
) -> Result<Exact> {
    let def = order.def;
    let Measure { kind, scale, ceiling, lag } = def.measure.unwrap_or(Measure::new(Kind::Level));
    let kind = match def.reduce {
        Reducer::Sum => Kind::Amount,
        Reducer::Increase => Kind::Reading,
        _ => kind,
    };
    reader.budget.work.spend(track.values.len(), 1)?;
    if def.measure.is_some() {
        track.timeline = track.timeline.of_kind(kind);
    }
    if kind == Kind::Rate
        && base_step.is_some()
        && let Some(sound) = without_wraps(&track)?
    {
        reader
            .warnings
            .note("Left out: a counter's reset that was taken for a 64-bit wrap".to_owned());
        track = sound;
    }
    match (kind, base_step) {
        (Kind::Reading, _) => track = track.increases()?,
        // An archive's row is the mean of its samples, each of which is an amount.
        (Kind::Amount, Some(step)) => {
            track = Track { extremes: None, ..track }
                .map(|value, length| value * (length as f64 / (step * SECOND) as f64))?
        }
        _ => {}
    }
    if scale != 1.0 {
        // A thousandth is not exact in binary, but a thousand is.
        let divisor = Some(1.0 / scale).filter(|divisor| divisor.fract() == 0.0);
        track = track.map(|value, _| divisor.map_or(value * scale, |divisor| value / divisor))?;
    }
    if let Some(ceiling) = ceiling.filter(|&ceiling| any_value(&track, |value| value > ceiling)) {
        let limit = Unit::NONE.write(ceiling, reader.script.clock.locale.decimal_mark());
        reader.warnings.note(format!("Left out: values above {limit}"));
        track = track.map(|value, _| if value > ceiling { UNKNOWN } else { value })?;
    }
    if def.reduce == Reducer::Total && def.measure.is_none() && track.timeline.side != Side::Instant
    {
        track = track.map(|value, length| value * (length as f64 / SECOND as f64))?;
        track.timeline.basis =
            if track.timeline.basis == Basis::Assumed { Basis::Told } else { track.timeline.basis };
    }
    let exact = Exact::new(track, def, span);
    let gives_rows = base_step.is_none() || gives_rows(def);
    Ok(Exact { gives_rows, lag, shift: order.span.start - span.start, ..exact })
}

fn any_value(track: &Track, test: impl Fn(f64) -> bool) -> bool {
    let extremes = track.extremes.iter().flat_map(|both| &both[1]);
    track.values.iter().chain(extremes).any(|&value| test(value))
}

/// rrdtool takes a counter that was reset for one that has wrapped, and adds 2⁶⁴ to a row, or shares
/// that out between two. Nothing if no row has any.
fn without_wraps(track: &Track) -> Result<Option<Track>> {
    /// A petabyte a second, and 72 petabytes in a row, are beyond any real counter.
    const LEAST: f64 = (1_u64 << 56) as f64;
    let is_wrap = |value: f64, length: i64| {
        value.is_finite() && (value >= 1e15 || value * (length / SECOND) as f64 >= LEAST)
    };
    if !any_value(track, |value| value > 1e11) {
        return Ok(None);
    }
    let sound = track.map(|value, length| if is_wrap(value, length) { UNKNOWN } else { value })?;
    Ok(sound
        .values
        .iter()
        .zip(&*track.values)
        .any(|(new, old)| new.is_nan() != old.is_nan())
        .then_some(sound))
}
